/* A chord of length h, on an arc that turns by theta, cuts off the area h^2 theta / 12. So a facet
 * misses theta h^2 / 24 for each unit of a hinge where it meets the next at the angle theta; h is
 * its width across the hinge. That holds for triangles on a sphere too. */
#include "fem/estimate/chord_gap.h"

#include <stdlib.h>

#include "mesh/cell.h"
#include "mesh/vec3.h"

/* A sharper hinge is taken for a true corner. In radians: a circle of seven chords is smooth. */
static const double SMOOTH_ANGLE_MAX = 0.95;

/* A curved triangle lies this many times as far from the shape as its worst edge: as in a pipe. */
static const double TRIANGLE_GAP = 2.5;

typedef struct {
    int32_t ends[2]; /* ascending; in 2D twice the same */
    int32_t apex;    /* the facet's other vertex */
    const CellSide *side;
} Hinge;

static int compare_hinges(const void *first, const void *second) {
    const int32_t *a = ((const Hinge *)first)->ends, *b = ((const Hinge *)second)->ends;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

static Hinge hinge_of(const Mesh *mesh, const CellSide *side, int apex) {
    const int32_t *vertex = mesh_cell(mesh, side->cell);
    const int32_t a = vertex[side_corner(side, (apex + 1) % mesh->dim)];
    const int32_t b = vertex[side_corner(side, (apex + mesh->dim - 1) % mesh->dim)];
    return (Hinge){{a < b ? a : b, a < b ? b : a}, vertex[side_corner(side, apex)], side};
}

static Vec3 place_of(const Mesh *mesh, int32_t vertex) {
    const double *x = mesh_vertex(mesh, vertex);
    return (Vec3){x[0], x[1], mesh->dim == 3 ? x[2] : 0};
}

/* Positive where the true shape lies outside the facet. */
static double missed_volume(const Mesh *mesh, const Hinge *hinge, const Hinge *other) {
    const Vec3 normal = vec3_at(hinge->side->normal, 0), next = vec3_at(other->side->normal, 0);
    const double angle = atan2(vec3_length(vec3_cross(normal, next)), vec3_dot(normal, next));
    if (angle > SMOOTH_ANGLE_MAX)
        return 0;
    const Vec3 end = place_of(mesh, hinge->ends[0]);
    const double length = mesh->dim == 2 ? 1 : vec3_distance(end, place_of(mesh, hinge->ends[1]));
    const double width = (mesh->dim - 1) * hinge->side->area / length;
    const bool convex = vec3_dot(normal, vec3_minus(place_of(mesh, other->apex), end)) < 0;
    return (convex ? 1 : -1) * angle * length * width * width / 24;
}

Error *chord_gaps_of_sides(const Mesh *mesh, const CellSides *sides, double *gap) {
    SCRATCH(scratch);
    Hinge *hinges;
    const int32_t count = sides->count * mesh->dim;
    NEW(scratch, hinges, count);
    for (int32_t h = 0; h < count; h++)
        hinges[h] = hinge_of(mesh, &sides->items[h / mesh->dim], h % mesh->dim);
    qsort(hinges, count, sizeof *hinges, compare_hinges);

    for (int32_t s = 0; s < sides->count; s++)
        gap[s] = 0;
    for (const Hinge *h = hinges; h + 1 < hinges + count; h++)
        if (compare_hinges(h, h + 1) == 0) {
            gap[h[0].side - sides->items] += missed_volume(mesh, h, h + 1) / h[0].side->area;
            gap[h[1].side - sides->items] += missed_volume(mesh, h + 1, h) / h[1].side->area;
        }
    return NULL;
}

Error *chord_gaps_of_labels(const Mesh *mesh, double *gap) {
    SCRATCH(scratch);
    CellSides sides;
    double *of_side, *volume, *area;
    TRY(sides_create(scratch, mesh, &sides));
    NEW(scratch, of_side, sides.count);
    NEW_ZERO(scratch, volume, mesh->boundary.label_count);
    NEW_ZERO(scratch, area, mesh->boundary.label_count);
    TRY(chord_gaps_of_sides(mesh, &sides, of_side));
    for (int32_t s = 0; s < sides.count; s++) {
        volume[sides.items[s].label] += of_side[s] * sides.items[s].area;
        area[sides.items[s].label] += sides.items[s].area;
    }
    for (int label = 0; label < mesh->boundary.label_count; label++)
        gap[label] = area[label] > 0 ? fabs(volume[label]) / area[label] : 0;
    return NULL;
}

/* A parabola that rises by d over an arc of theta = 8 d / h lies d theta^2 / 120 from it. */
double curved_side_gap(const Mesh *mesh, const CellSide *side) {
    const Bend *bend = mesh_cell_bend(mesh, side->cell);
    const int32_t *vertex = mesh_cell(mesh, side->cell);
    double gap = 0;
    for (int e = 0; e < edges_per_cell(mesh->dim) && bend; e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        if (a == side->face || b == side->face)
            continue;
        const double rise = fabs(dot3(bend->offset[e], side->normal));
        const double angle =
            8 * rise / vec3_distance(place_of(mesh, vertex[a]), place_of(mesh, vertex[b]));
        gap = fmax(gap, rise * angle * angle / 120);
    }
    return mesh->dim == 2 ? gap : TRIANGLE_GAP * gap;
}

/* Judges a cell's map by the quadratic cells that will stand in for it. The children's nodes lie a
 * quarter of an edge apart, so they see all that a map of order four can do. */
#include "mesh/curved/quality.h"

#include "mesh/cell.h"
#include "mesh/curved/jacobian.h"
#include "mesh/points.h"
#include "mesh/refine/uniform.h"
#include "mesh/reorder.h"

MapPlace sketch_place(const Mesh *mesh, int32_t cell) {
    const int32_t *vertex = mesh_cell(mesh, cell);
    MapPlace place = {0};
    for (int k = 0; k <= mesh->dim; k++) {
        int lower = 0;
        for (int j = 0; j <= mesh->dim; j++)
            lower += vertex[j] < vertex[k];
        place.corner[k][lower] = 1;
    }
    return place;
}

/* The displacements at the middles between the cell's quadratic nodes, each found when it is first
 * needed. Such a point is four corners' mean, and its index has a digit in base 5 for how often
 * each of the last three corners is among those. */
enum { QUARTER_INDICES = 125 };

typedef struct {
    const Sketch *sketch;
    const SketchMap *map;
    MapPlace place;
    Vec3 corner[4];
    bool known[QUARTER_INDICES];
    Vec3 displacement[QUARTER_INDICES];
} QuarterPoints;

static const int DIGIT[4] = {0, 1, 5, 25};

static void points_start(const Sketch *sketch, int32_t cell, const SketchMap *map,
                         QuarterPoints *points) {
    points->sketch = sketch;
    points->map = map;
    points->place = sketch_place(sketch->mesh, cell);
    mesh_corners(sketch->mesh, cell, points->corner);
    for (int i = 0; i < QUARTER_INDICES; i++)
        points->known[i] = false;
}

static Vec3 displacement(QuarterPoints *points, int index) {
    if (!points->known[index]) {
        int quarters[4] = {4, index % 5, index / 5 % 5, index / 25};
        quarters[0] -= quarters[1] + quarters[2] + quarters[3];
        double at[4] = {0};
        for (int k = 0; k < 4; k++)
            for (int j = 0; j < 4; j++)
                at[j] += 0.25 * quarters[k] * points->place.corner[k][j];
        points->displacement[index] =
            map_displacement(&points->sketch->layout, points->map->bent, points->map->values, at);
        points->known[index] = true;
    }
    return points->displacement[index];
}

/* The quadratic cell whose corners are these nodes of the whole. */
static Bend interpolate(QuarterPoints *points, const int *node, Vec3 corner[4]) {
    const int dim = points->sketch->mesh->dim;
    int half[4] = {0};
    Vec3 moved[4];
    for (int k = 0; k <= dim; k++) {
        const int a = node[k] <= dim ? node[k] : CELL_EDGES[node[k] - dim - 1][0];
        const int b = node[k] <= dim ? node[k] : CELL_EDGES[node[k] - dim - 1][1];
        half[k] = DIGIT[a] + DIGIT[b];
        moved[k] = displacement(points, 2 * half[k]);
        corner[k] = vec3_plus(moved[k], 0.5, vec3_plus(points->corner[a], 1, points->corner[b]));
    }
    Bend bend = {0};
    for (int e = 0; e < edges_per_cell(dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        const Vec3 middle = displacement(points, half[a] + half[b]);
        vec3_store(bend.offset[e], 0, vec3_plus(middle, -0.5, vec3_plus(moved[a], 1, moved[b])));
    }
    return bend;
}

static const int WHOLE[4] = {0, 1, 2, 3};

Bend sketch_bend(const Sketch *sketch, int32_t cell) {
    const VertexSet simplex = vertices_of_cell(sketch->mesh, cell);
    SketchMap map;
    QuarterPoints points;
    Vec3 corner[4];
    sketch_map(sketch, &simplex, &map);
    points_start(sketch, cell, &map, &points);
    return interpolate(&points, WHOLE, corner);
}

static double least_jacobian(QuarterPoints *points, const int *node) {
    Vec3 corner[4] = {0};
    const Bend bend = interpolate(points, node, corner);
    return jacobian_lower_bound(points->sketch->mesh->dim, corner, &bend);
}

static int node_before_turn(int dim, const int *turn, int node) {
    if (node <= dim)
        return turn[node];
    const int *ends = CELL_EDGES[node - dim - 1];
    return dim + 1 + EDGE_BETWEEN[turn[ends[0]]][turn[ends[1]]];
}

double sketch_quality(const Sketch *sketch, int32_t cell) {
    const int dim = sketch->mesh->dim, children = 1 << dim;
    const VertexSet simplex = vertices_of_cell(sketch->mesh, cell);
    SketchMap map;
    sketch_map(sketch, &simplex, &map);
    if (!map.bent)
        return 1;
    QuarterPoints points;
    points_start(sketch, cell, &map, &points);
    double least = least_jacobian(&points, WHOLE);
    const int *turn = mesh_best_turn(sketch->mesh, cell, true);
    for (int child = 0; child < children && sketch->layout.order > 2; child++) {
        int node[4];
        for (int k = 0; k <= dim; k++)
            node[k] = node_before_turn(dim, turn, refine_child_nodes(dim, child)[k]);
        least = fmin(least, children * least_jacobian(&points, node));
    }
    return least / jacobian_straight(dim, points.corner);
}

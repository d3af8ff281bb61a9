/* Measures the mesh by its curved boundary facets, which also give its volume. */
#include "mesh/generate/surface/compare.h"

#include <stdio.h>

#include "mesh/cell.h"
#include "mesh/generate/surface/outward.h"

/* Strang and Fix's rule of degree 4 on a triangle: a weight, and the two equal coordinates. */
static const double RULE[2][2] = {{0.223381589678011, 0.445948490915965},
                                  {0.109951743655322, 0.091576213509771}};

/* A warning names so many parts, the worst first. */
enum { PARTS_NAMED = 3 };

/* A boundary facet that faces out of its cell. Offset k is that of the edge opposite corner k. */
typedef struct {
    Vec3 corner[3], offset[3];
} Facet;

static Facet facet_of(const Mesh *mesh, int32_t cell, int face) {
    const Bend *bend = mesh_cell_bend(mesh, cell);
    Facet facet = {0};
    for (int k = 0; k < 3; k++) {
        int corner = OUTWARD_CORNERS[face][k];
        facet.corner[k] = vec3_at(mesh->coordinates, mesh_cell(mesh, cell)[corner]);
        for (int edge = 0; bend && edge < 6; edge++) {
            const int *ends = CELL_EDGES[edge];
            if (ends[0] != face && ends[1] != face && ends[0] != corner && ends[1] != corner)
                facet.offset[k] = vec3_at(bend->offset[edge], 0);
        }
    }
    return facet;
}

/* Adds its area, and the volume of the cone from `origin`. */
static void measure_facet(const Facet *facet, Vec3 origin, double *area, double *volume) {
    for (int q = 0; q < 6; q++) {
        double weight = RULE[q / 3][0], equal = RULE[q / 3][1], at[3] = {equal, equal, equal};
        at[q % 3] = 1 - 2 * equal;
        Vec3 point = {0}, slope[3];
        for (int k = 0; k < 3; k++) {
            int a = (k + 1) % 3, b = (k + 2) % 3;
            Vec3 corner = vec3_minus(facet->corner[k], origin);
            point = vec3_plus(vec3_plus(point, at[k], corner), 4 * at[a] * at[b], facet->offset[k]);
            slope[k] = vec3_plus(vec3_plus(corner, 4 * at[a], facet->offset[b]), 4 * at[b],
                                 facet->offset[a]);
        }
        Vec3 normal = triangle_normal(slope[0], slope[1], slope[2]);
        *area += weight * vec3_length(normal);
        *volume += weight * vec3_dot(normal, point) / 3;
    }
}

/* Returns the volume, and adds up the area of each group. */
static double measure_mesh(const Mesh *mesh, double *areas) {
    const Boundary *boundary = &mesh->boundary;
    double volume = 0;
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR)
            continue;
        Facet facet = facet_of(mesh, face / 4, face % 4);
        double area = 0;
        measure_facet(&facet, vec3_at(mesh->coordinates, 0), &area, &volume);
        for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
            areas[boundary->label_groups[i]] += area;
    }
    return volume;
}

typedef struct {
    char text[600];
    int length;
} Findings;

static void add_finding(Findings *list, const char *what, const char *name, double change) {
    list->length += snprintf(list->text + list->length, sizeof list->text - list->length,
                             "%s%s%.60s is %.1f%% %s", list->length ? ", " : "", what, name,
                             100 * fabs(change), change < 0 ? "smaller" : "larger");
}

/* Consumes `change`. */
static void list_worst_parts(const Surface *file, double *change, Findings *list) {
    for (int named = 0; named < PARTS_NAMED; named++) {
        int worst = 0;
        for (int part = 1; part < file->part_count; part++)
            worst = fabs(change[part]) > fabs(change[worst]) ? part : worst;
        if (fabs(change[worst]) > NAMING_AREA_TOLERANCE)
            add_finding(list, "the area of ", file->part_names[worst], change[worst]);
        change[worst] = 0;
    }
}

Error *surface_compare(const Surface *file, const Mesh *mesh, Naming *naming, const Log *log) {
    SCRATCH(scratch);
    double *areas, *change;
    NEW_ZERO(scratch, areas, mesh->boundary.group_count);
    NEW(scratch, change, file->part_count);
    double volume_change = measure_mesh(mesh, areas) / file->volume - 1;
    for (int face = 0; face < naming->face_count; face++)
        naming->faces[face].meshed_area =
            areas[mesh->boundary.group_count - naming->face_count + face];
    for (int part = 0; part < file->part_count; part++)
        change[part] = areas[part] / file->part_areas[part] - 1;
    log_message(log, LOG_DETAIL, "the mesh's volume differs from the file's by %+.3f%%",
                100 * volume_change);

    Findings list = {0};
    if (fabs(volume_change) > NAMING_AREA_TOLERANCE)
        add_finding(&list, "the volume", "", volume_change);
    bool only_steps = file->texture == TEXTURE_VOXELS && list.length == 0;
    list_worst_parts(file, change, &list);
    if (list.length > 0)
        log_message(log, LOG_WARNING, "the mesh differs from the file: %s. %s", list.text,
                    only_steps ? "The file has the steps of an image, and they are rounded off; "
                                 "the volume is kept"
                               : "Raise --dofs to follow it more closely");
    return NULL;
}

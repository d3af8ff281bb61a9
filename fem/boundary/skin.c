#include "fem/boundary/skin.h"

#include "base/threads.h"

/* The cell's nodes on the face opposite a vertex, in the order of an element one dimension down. */
static const uint8_t FACE_NODES[2][4][FACET_NODES_MAX] = {
    {{1, 2, 4}, {0, 2, 5}, {0, 1, 3}},
    {{1, 2, 3, 5, 9, 8}, {0, 2, 3, 6, 9, 7}, {0, 1, 3, 4, 8, 7}, {0, 1, 2, 4, 5, 6}},
};

/* Its nodes are still those of the grid. */
static Facet make_facet(const Skin *skin, int32_t cell, int face) {
    const Mesh *mesh = skin->grid->mesh;
    const int dim = mesh->dim;
    Facet facet = {
        .cell = cell, .piece = mesh->cell_piece[cell], .label = mesh_face_label(mesh, cell, face)};
    facet.group = skin->problem->governing_group[facet.label];
    facet.wall = facet_condition(skin, &facet)->kind == CONDITION_NOSLIP;
    for (int k = 0; k < skin->element->nodes; k++) {
        facet.local[k] = FACE_NODES[dim - 2][face][k];
        facet.node[k] = grid_cell_nodes(skin->grid, dim, cell)[facet.local[k]];
    }
    Simplex simplex = grid_cell_simplex(skin->grid, cell);
    for (int k = 0; k < dim; k++)
        facet.normal[k] = -simplex.gradient[face][k];
    facet.area = dim * simplex.measure * normalize3(facet.normal);
    return facet;
}

static Error *list_facets(Pool *pool, Skin *skin) {
    const Mesh *mesh = skin->grid->mesh;
    const int32_t corners = mesh->dim + 1, faces = mesh->cell_count * corners;
    const int parts = threads_parts(faces);
    int64_t start[THREADS_MAX + 1];
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(faces, part, parts);
        int32_t count = 0;
        for (int32_t f = range.begin; f < range.end; f++)
            count += mesh->face_label[f] != FACE_INTERIOR;
        start[part + 1] = count;
    }
    skin->facet_count = (int32_t)offsets_from_sizes(start, parts);
    NEW(pool, skin->facets, skin->facet_count);
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(faces, part, parts);
        Facet *next = &skin->facets[start[part]];
        for (int32_t f = range.begin; f < range.end; f++)
            if (mesh->face_label[f] != FACE_INTERIOR)
                *next++ = make_facet(skin, f / corners, f % corners);
    }
    return NULL;
}

static Error *number_nodes(Pool *pool, Skin *skin) {
    SCRATCH(scratch);
    const Halo *all = &skin->grid->nodes.halo;
    const int32_t count = halo_size(all);
    double *touched;
    NEW_ZERO(scratch, touched, count);
    for (int32_t f = 0; f < skin->facet_count; f++)
        for (int k = 0; k < skin->element->nodes; k++)
            touched[skin->facets[f].node[k]] = 1;
    halo_combine(all, HALO_MAX, 1, touched);

    bool *keep;
    int32_t *index;
    NEW(scratch, keep, count);
    NEW(scratch, index, count);
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < count; n++)
        keep[n] = touched[n] > 0;
    TRY(halo_subset(pool, all, keep, index, &skin->halo));

    NEW(pool, skin->node, halo_size(&skin->halo));
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < count; n++)
        if (index[n] >= 0)
            skin->node[index[n]] = n;
    for (int32_t f = 0; f < skin->facet_count; f++)
        for (int k = 0; k < skin->element->nodes; k++)
            skin->facets[f].node[k] = index[skin->facets[f].node[k]];
    return NULL;
}

static Error *settle_holds(Pool *pool, Skin *skin) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&skin->halo);
    double *strongest;
    NEW_ZERO(scratch, strongest, count);
    for (int32_t f = 0; f < skin->facet_count; f++) {
        const Facet *facet = &skin->facets[f];
        Hold hold = condition_hold(facet_condition(skin, facet));
        for (int k = 0; k < skin->element->nodes; k++)
            if (hold > strongest[facet->node[k]])
                strongest[facet->node[k]] = hold;
    }
    halo_combine(&skin->halo, HALO_MAX, 1, strongest);
    NEW(pool, skin->hold, count);
    for (int32_t n = 0; n < count; n++)
        skin->hold[n] = (Hold)strongest[n];
    return NULL;
}

Error *skin_create(Pool *pool, const Grid *grid, const Problem *problem, Family family,
                   Skin *skin) {
    *skin = (Skin){.grid = grid, .problem = problem};
    skin->element = element_of(family, grid->mesh->dim - 1);
    TRY(rule_create(pool, skin->element, DEGREE_MAX, &skin->rule));
    for (int s = 0; s < skin->rule.count; s++) {
        const Sample *sample = &skin->rule.samples[s];
        for (int k = 0; k < skin->element->nodes; k++)
            skin->mean[k] += sample->weight * sample->basis.value[k];
    }
    TRY(list_facets(pool, skin));
    TRY(number_nodes(pool, skin));
    return settle_holds(pool, skin);
}

void facet_to_cell(const Skin *skin, const Facet *facet, const double point[4], double in_cell[4]) {
    for (int a = 0; a < 4; a++)
        in_cell[a] = 0;
    for (int a = 0; a <= skin->element->dim; a++)
        in_cell[facet->local[a]] = point[a];
}

double facet_flux(const Skin *skin, const Facet *facet, const Vector *velocity) {
    double mean = 0;
    for (int k = 0; k < skin->element->nodes; k++)
        mean += skin->mean[k] * dot3(velocity[facet->node[k]], facet->normal);
    return facet->area * mean;
}

Simplex facet_simplex(const Skin *skin, const Facet *facet) {
    Simplex cell = grid_cell_simplex(skin->grid, facet->cell);
    Simplex simplex = {.measure = facet->area};
    for (int a = 0; a <= skin->element->dim; a++) {
        for (int k = 0; k < 3; k++)
            simplex.gradient[a][k] = cell.gradient[facet->local[a]][k];
        project3(simplex.gradient[a], facet->normal);
    }
    return simplex;
}

#include "fem/boundary/surface.h"

#include "base/threads.h"

/* The cell's nodes on the face opposite a vertex, in the order of an element one dimension down. */
static const uint8_t FACE_NODES[2][4][FACET_NODES_MAX] = {
    {{1, 2, 4}, {0, 2, 5}, {0, 1, 3}},
    {{1, 2, 3, 5, 9, 8}, {0, 2, 3, 6, 9, 7}, {0, 1, 3, 4, 8, 7}, {0, 1, 2, 4, 5, 6}},
};

/* Its nodes are still those of the grid. */
static Facet make_facet(const Surface *surface, int32_t cell, int face) {
    const Mesh *mesh = surface->grid->mesh;
    const int dim = mesh->dim;
    Facet facet = {
        .cell = cell, .piece = mesh->cell_piece[cell], .label = mesh_face_label(mesh, cell, face)};
    facet.group = surface->problem->governing_group[facet.label];
    facet.wall = facet_condition(surface, &facet)->kind == CONDITION_NOSLIP;
    for (int k = 0; k < surface->element->nodes; k++) {
        facet.local[k] = FACE_NODES[dim - 2][face][k];
        facet.node[k] = grid_cell_nodes(surface->grid, dim, cell)[facet.local[k]];
    }
    Simplex simplex = grid_cell_simplex(surface->grid, cell);
    for (int k = 0; k < dim; k++)
        facet.normal[k] = -simplex.gradient[face][k];
    facet.area = dim * simplex.measure * normalize3(facet.normal);
    return facet;
}

static Error *list_facets(Pool *pool, Surface *surface) {
    const Mesh *mesh = surface->grid->mesh;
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
    surface->facet_count = (int32_t)offsets_from_sizes(start, parts);
    NEW(pool, surface->facets, surface->facet_count);
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(faces, part, parts);
        Facet *next = &surface->facets[start[part]];
        for (int32_t f = range.begin; f < range.end; f++)
            if (mesh->face_label[f] != FACE_INTERIOR)
                *next++ = make_facet(surface, f / corners, f % corners);
    }
    return NULL;
}

static Error *number_nodes(Pool *pool, Surface *surface) {
    SCRATCH(scratch);
    const Halo *all = &surface->grid->nodes.halo;
    const int32_t count = halo_size(all);
    double *touched;
    NEW_ZERO(scratch, touched, count);
    for (int32_t f = 0; f < surface->facet_count; f++)
        for (int k = 0; k < surface->element->nodes; k++)
            touched[surface->facets[f].node[k]] = 1;
    halo_combine(all, HALO_MAX, 1, touched);

    bool *keep;
    int32_t *index;
    NEW(scratch, keep, count);
    NEW(scratch, index, count);
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < count; n++)
        keep[n] = touched[n] > 0;
    TRY(halo_subset(pool, all, keep, index, &surface->halo));

    NEW(pool, surface->node, halo_size(&surface->halo));
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < count; n++)
        if (index[n] >= 0)
            surface->node[index[n]] = n;
    for (int32_t f = 0; f < surface->facet_count; f++)
        for (int k = 0; k < surface->element->nodes; k++)
            surface->facets[f].node[k] = index[surface->facets[f].node[k]];
    return NULL;
}

static Error *settle_holds(Pool *pool, Surface *surface) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&surface->halo);
    double *strongest;
    NEW_ZERO(scratch, strongest, count);
    for (int32_t f = 0; f < surface->facet_count; f++) {
        const Facet *facet = &surface->facets[f];
        Hold hold = condition_hold(facet_condition(surface, facet));
        for (int k = 0; k < surface->element->nodes; k++)
            if (hold > strongest[facet->node[k]])
                strongest[facet->node[k]] = hold;
    }
    halo_combine(&surface->halo, HALO_MAX, 1, strongest);
    NEW(pool, surface->hold, count);
    for (int32_t n = 0; n < count; n++)
        surface->hold[n] = (Hold)strongest[n];
    return NULL;
}

Error *surface_create(Pool *pool, const Grid *grid, const Problem *problem, Family family,
                      Surface *surface) {
    *surface = (Surface){.grid = grid, .problem = problem};
    surface->element = element_of(family, grid->mesh->dim - 1);
    TRY(rule_create(pool, surface->element, DEGREE_MAX, &surface->rule));
    for (int s = 0; s < surface->rule.count; s++) {
        const Sample *sample = &surface->rule.samples[s];
        for (int k = 0; k < surface->element->nodes; k++)
            surface->mean[k] += sample->weight * sample->basis.value[k];
    }
    TRY(list_facets(pool, surface));
    TRY(number_nodes(pool, surface));
    return settle_holds(pool, surface);
}

void facet_to_cell(const Surface *surface, const Facet *facet, const double point[4],
                   double in_cell[4]) {
    for (int a = 0; a < 4; a++)
        in_cell[a] = 0;
    for (int a = 0; a <= surface->element->dim; a++)
        in_cell[facet->local[a]] = point[a];
}

double facet_flux(const Surface *surface, const Facet *facet, const Vector *velocity) {
    double mean = 0;
    for (int k = 0; k < surface->element->nodes; k++)
        mean += surface->mean[k] * dot3(velocity[facet->node[k]], facet->normal);
    return facet->area * mean;
}

Simplex facet_simplex(const Surface *surface, const Facet *facet) {
    Simplex cell = grid_cell_simplex(surface->grid, facet->cell);
    Simplex simplex = {.measure = facet->area};
    for (int a = 0; a <= surface->element->dim; a++) {
        for (int k = 0; k < 3; k++)
            simplex.gradient[a][k] = cell.gradient[facet->local[a]][k];
        project3(simplex.gradient[a], facet->normal);
    }
    return simplex;
}

#include "fem/boundary/skin.h"

#include "base/threads.h"

const uint8_t *face_nodes(int dim, int face) {
    static const uint8_t FACE_NODES[2][4][FACET_NODES_MAX] = {
        {{1, 2, 4}, {0, 2, 5}, {0, 1, 3}},
        {{1, 2, 3, 5, 9, 8}, {0, 2, 3, 6, 9, 7}, {0, 1, 3, 4, 8, 7}, {0, 1, 2, 4, 5, 6}},
    };
    return FACE_NODES[dim - 2][face];
}

static void measure_facet(const Skin *skin, Facet *facet) {
    const bool curved = mesh_cell_bend(skin->grid->mesh, facet->cell);
    FacetPoint at;
    for (int s = 0; s < skin->rule.count; s++) {
        const Sample *sample = &skin->rule.samples[s];
        if (curved || s == 0)
            at = facet_point(skin, facet, sample->point);
        const double weight = sample->weight * at.area;
        facet->area += weight;
        add3(facet->normal, weight, at.normal);
        for (int i = 0; i < skin->element->nodes; i++)
            add3(facet->flux_weight[i], weight * sample->basis.value[i], at.normal);
    }
    normalize3(facet->normal);
}

/* Its nodes are still those of the grid. */
static Facet make_facet(const Skin *skin, int32_t cell, int face) {
    const Mesh *mesh = skin->grid->mesh;
    Facet facet = {.cell = cell,
                   .piece = mesh->cell_piece[cell],
                   .label = mesh_face_label(mesh, cell, face),
                   .face = face};
    facet.group = skin->problem->governing_group[facet.label];
    const Condition *condition = facet_condition(skin, &facet);
    facet.wall = condition->kind == CONDITION_NOSLIP || condition_friction(condition) > 0;
    for (int k = 0; k < skin->element->nodes; k++) {
        facet.local[k] = face_nodes(mesh->dim, face)[k];
        facet.node[k] = grid_cell_nodes(skin->grid, mesh->dim, cell)[facet.local[k]];
    }
    measure_facet(skin, &facet);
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
        Hold hold = facet_traits(skin, facet).hold;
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

FacetPoint facet_point(const Skin *skin, const Facet *facet, const double point[4]) {
    FacetPoint at = {0};
    facet_to_cell(skin, facet, point, at.in_cell);
    at.tangent = grid_tangent(skin->grid, facet->cell, at.in_cell);
    add3(at.normal, -1, at.tangent.gradient[facet->face]);
    at.area = skin->grid->mesh->dim * at.tangent.measure * normalize3(at.normal);
    return at;
}

void facet_gradient(const Facet *facet, const FacetPoint *at, int a, Vector gradient) {
    copy3(at->tangent.gradient[facet->local[a]], gradient);
    project3(gradient, at->normal);
}

void facet_node_place(const Skin *skin, const Facet *facet, int i, Vector x) {
    double in_cell[4];
    facet_to_cell(skin, facet, skin->element->position[i], in_cell);
    cell_point(skin->grid->mesh, facet->cell, in_cell, x);
}

double facet_flux(const Skin *skin, const Facet *facet, const Vector *velocity) {
    double flux = 0;
    for (int i = 0; i < skin->element->nodes && !facet_traits(skin, facet).sealed; i++)
        flux += dot3(velocity[facet->node[i]], facet->flux_weight[i]);
    return flux;
}

double facet_passing_flux(const Skin *skin, const Facet *facet, const double *velocity) {
    const int dim = skin->grid->mesh->dim;
    double flux = 0;
    for (int i = 0; i < skin->element->nodes; i++)
        for (int k = 0; k < dim; k++)
            flux +=
                velocity[(size_t)skin->node[facet->node[i]] * dim + k] * facet->flux_weight[i][k];
    return flux;
}

Facets skin_facets_of(const Skin *skin, int32_t cell) {
    const Mesh *mesh = skin->grid->mesh;
    int count = 0;
    for (int face = 0; face <= mesh->dim; face++)
        count += mesh_face_label(mesh, cell, face) != FACE_INTERIOR;
    int32_t low = 0, high = count ? skin->facet_count : 0;
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (skin->facets[middle].cell < cell)
            low = middle + 1;
        else
            high = middle;
    }
    return (Facets){skin->facets + low, skin->facets + low + count};
}

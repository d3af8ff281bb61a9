#include "fem/boundary/profile.h"

#include <string.h>

#include "base/buckets.h"
#include "fem/boundary/conjugate_gradients.h"
#include "fem/boundary/data.h"
#include "sparse/matrix_build.h"

/* A viscosity that depends on the shear rate is found by Picard's iteration. Its error falls by
 * |1 - n| in a step for a power law, so steps are halved once they overshoot. */
enum { PICARD_STEPS_MAX = 300 };
static const double PICARD_SETTLED = 1e-9; /* of the mean speed */

typedef double FacetMatrix[FACET_NODES_MAX][FACET_NODES_MAX];

typedef struct {
    const Patch *patch;
    double mean_speed;
    const double *w; /* the latest profile, of mean 1; NULL before the first */
    Buckets around;  /* for each node: facet * nodes + its place in the facet */
    bool *unknown;   /* the node is off the rim, but connected to it or to a wall with friction */
    double *weight;  /* the integral of each owned basis function */
    FacetMatrix *matrices;
} Poisson;

/* Spreads `reached` to all nodes of facets that have a reached one. Returns how many were new. */
static int64_t spread(const Patch *patch, double *reached) {
    const int nodes = patch->skin->element->nodes;
    int64_t news = 0;
    for (int32_t step = 0; step < 2 * patch->facet_count; step++) {
        int32_t f = step < patch->facet_count ? step : 2 * patch->facet_count - 1 - step;
        const int32_t *node = patch->facets[f].node;
        int count = 0;
        for (int k = 0; k < nodes; k++)
            count += reached[node[k]] > 0;
        for (int k = 0; k < nodes && count > 0; k++)
            reached[node[k]] = 1;
        news += count > 0 ? nodes - count : 0;
    }
    halo_combine(&patch->halo, HALO_MAX, 1, reached);
    return comm_total(patch->halo.comm, news);
}

static Error *find_unknowns(Pool *pool, Poisson *poisson) {
    const Patch *patch = poisson->patch;
    const int32_t count = halo_size(&patch->halo);
    double *reached;
    NEW(pool, reached, count);
    for (int32_t n = 0; n < count; n++)
        reached[n] = patch->on_rim[n] || patch->friction[n] > 0;
    while (spread(patch, reached) > 0)
        continue;
    NEW(pool, poisson->unknown, count);
    for (int32_t n = 0; n < count; n++)
        poisson->unknown[n] = reached[n] > 0 && !patch->on_rim[n];
    return NULL;
}

static Error *weigh_nodes(Pool *pool, Poisson *poisson) {
    const Patch *patch = poisson->patch;
    const Skin *skin = patch->skin;
    const int nodes = skin->element->nodes;
    const int32_t count = halo_size(&patch->halo);
    int32_t *listed;
    NEW(pool, listed, (size_t)patch->facet_count * nodes);
    NEW_ZERO(pool, poisson->weight, count);
    for (int32_t f = 0; f < patch->facet_count; f++) {
        const PatchFacet *facet = &patch->facets[f];
        memcpy(&listed[(size_t)f * nodes], facet->node, nodes * sizeof *listed);
        for (const Sample *at = skin->rule.samples; at < skin->rule.samples + skin->rule.count;
             at++) {
            const double area = at->weight * facet_point(skin, facet->facet, at->point).area;
            for (int i = 0; i < nodes; i++)
                poisson->weight[facet->node[i]] += area * at->basis.value[i];
        }
    }
    halo_combine(&patch->halo, HALO_SUM, 1, poisson->weight);
    return buckets_create(pool, listed, patch->facet_count * nodes, count, &poisson->around);
}

/* The basis functions' gradients at a point of a facet, and the area and viscosity there. */
typedef struct {
    Vector gradient[FACET_NODES_MAX];
    double area, viscosity;
} ProfilePoint;

static Error *profile_point(const Poisson *poisson, const PatchFacet *facet, const double point[4],
                            ProfilePoint *result) {
    const Skin *skin = poisson->patch->skin;
    const FacetPoint at = facet_point(skin, facet->facet, point);
    Basis basis;
    element_evaluate(skin->element, point, point, &basis);
    *result = (ProfilePoint){.area = at.area, .viscosity = 1};
    for (int a = 0; a <= skin->element->dim; a++) {
        Vector along;
        facet_gradient(facet->facet, &at, a, along);
        for (int i = 0; i < skin->element->nodes; i++)
            add3(result->gradient[i], basis.slope[a][i], along);
    }
    if (!skin->problem->laws)
        return NULL;
    Vector slope = {0};
    for (int i = 0; i < skin->element->nodes && poisson->w; i++)
        add3(slope, poisson->w[facet->node[i]], result->gradient[i]);
    const double shear = poisson->w ? fmax(norm3(slope), LEAST_SHEAR) : 1;
    return data_viscosity(skin, facet->facet->cell, 0, at.in_cell,
                          shear * poisson->mean_speed / skin->grid->length, &result->viscosity);
}

/* The share of the rim that a facet's node stands for, by Simpson's rule on the edges that lie on a
 * wall with friction, times that friction. In 2D the rim is a point. */
static double rim_friction(const Patch *patch, const PatchFacet *facet, int i) {
    const Skin *skin = patch->skin;
    if (skin->element->dim == 1)
        return skin->grid->length * patch->friction[facet->node[i]];
    double sum = 0;
    for (int e = 0; e < 3; e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1], on_edge[3] = {a, 3 + e, b};
        static const double TANGENT[3][3] = {{-3, 4, -1}, {-4, 0, 4}, {1, -4, 3}};
        const double friction = patch->friction[facet->node[3 + e]];
        for (int at = 0; at < 3 && friction > 0; at++) {
            Vector tangent = {0}, x;
            for (int n = 0; n < 3 && on_edge[at] == i; n++) {
                facet_node_place(skin, facet->facet, on_edge[n], x);
                add3(tangent, TANGENT[at][n] / 6, x);
            }
            sum += friction * norm3(tangent);
        }
    }
    return sum;
}

static Error *integrate_facet(const Poisson *poisson, const PatchFacet *facet, FacetMatrix matrix) {
    const Skin *skin = poisson->patch->skin;
    const int nodes = skin->element->nodes;
    ProfilePoint at;
    memset(matrix, 0, sizeof(FacetMatrix));
    for (int s = 0; s < skin->rule.count; s++) {
        TRY(profile_point(poisson, facet, skin->rule.samples[s].point, &at));
        const double weight = skin->rule.samples[s].weight * at.area * at.viscosity;
        for (int i = 0; i < nodes; i++)
            for (int j = 0; j < nodes; j++)
                matrix[i][j] += weight * dot3(at.gradient[i], at.gradient[j]);
    }
    for (int i = 0; i < nodes; i++)
        if (poisson->patch->friction[facet->node[i]] > 0) {
            TRY(profile_point(poisson, facet, skin->element->position[i], &at));
            matrix[i][i] += at.viscosity * rim_friction(poisson->patch, facet, i);
        }
    return NULL;
}

static Error *integrate_facets(const Poisson *poisson) {
    for (int32_t f = 0; f < poisson->patch->facet_count; f++)
        TRY(integrate_facet(poisson, &poisson->patch->facets[f], poisson->matrices[f]));
    return NULL;
}

/* The rows of other nodes than the unknown ones stay empty. */
static void fill_row(const void *context, int32_t index, Row *row) {
    const Poisson *poisson = context;
    const int nodes = poisson->patch->skin->element->nodes;
    const int32_t *start = &poisson->around.start[index];
    for (int32_t at = start[0]; at < start[1] && poisson->unknown[index]; at++) {
        const int32_t f = poisson->around.item[at] / nodes, i = poisson->around.item[at] % nodes;
        const int32_t *node = poisson->patch->facets[f].node;
        for (int j = 0; j < nodes; j++)
            if (poisson->unknown[node[j]])
                *row_entry(row, node[j], 1) += poisson->matrices[f][i][j];
    }
}

/* Improves `solution`, which is zero where it is not unknown. */
static Error *solve(const Poisson *poisson, double *solution) {
    SCRATCH(scratch);
    const Halo *halo = &poisson->patch->halo;
    TRY(comm_agree(halo->comm, integrate_facets(poisson)));
    Matrix partial, matrix;
    TRY(matrix_build(scratch, &(MatrixRecipe){halo_size(halo), 1, 1, halo, fill_row, poisson},
                     &partial));
    TRY(matrix_collect(scratch, halo, &partial, &matrix));
    double *load;
    NEW(scratch, load, halo->owned);
    for (int32_t n = 0; n < halo->owned; n++)
        load[n] = poisson->unknown[n] * poisson->weight[n];
    bool converged;
    TRY(conjugate_gradients(&matrix, load, solution, &converged));
    halo_update(halo, sizeof *solution, solution);
    return converged ? NULL
                     : error_input("its developed profile could not be computed: mend its facets, "
                                   "or give the velocity as an expression");
}

/* Completes a solution where nothing stops the flow, and scales it to a mean of 1. */
static void normalize(const Poisson *poisson, const double *solution, double *w) {
    const Patch *patch = poisson->patch;
    const int32_t count = halo_size(&patch->halo);
    double peak = 0, sums[2] = {0};
    for (int32_t n = 0; n < count; n++)
        peak = fmax(peak, solution[n]);
    comm_max(patch->halo.comm, &peak, 1);
    for (int32_t n = 0; n < count; n++)
        w[n] = poisson->unknown[n] || patch->on_rim[n] ? solution[n] : peak > 0 ? peak : 1;
    for (int32_t n = 0; n < patch->halo.owned; n++) {
        sums[0] += poisson->weight[n] * w[n];
        sums[1] += poisson->weight[n];
    }
    comm_sum(patch->halo.comm, sums, 2);
    for (int32_t n = 0; n < count && sums[0] > 0; n++)
        w[n] *= sums[1] / sums[0];
}

static Error *iterate_on_shear(Poisson *poisson, double *solution, double *w) {
    SCRATCH(scratch);
    const Halo *halo = &poisson->patch->halo;
    double *next, damping = 1, change = INFINITY;
    NEW(scratch, next, halo_size(halo));
    poisson->w = w;
    for (int step = 0; step < PICARD_STEPS_MAX && change > PICARD_SETTLED; step++) {
        TRY(solve(poisson, solution));
        normalize(poisson, solution, next);
        const double before = change;
        change = 0;
        for (int32_t n = 0; n < halo_size(halo); n++)
            change = fmax(change, fabs(next[n] - w[n]));
        comm_max(halo->comm, &change, 1);
        damping = change > before ? fmax(damping / 2, 1.0 / 8) : damping;
        for (int32_t n = 0; n < halo_size(halo); n++)
            w[n] += damping * (next[n] - w[n]);
    }
    return change < sqrt(PICARD_SETTLED)
               ? NULL
               : error_input("no developed profile was found for this viscosity: check that the "
                             "stress grows with the shear rate, or give the velocity as an "
                             "expression");
}

Error *developed_profile(const Patch *patch, double mean_speed, double *w) {
    SCRATCH(scratch);
    const Skin *skin = patch->skin;
    Poisson poisson = {.patch = patch, .mean_speed = mean_speed != 0 ? fabs(mean_speed) : 1};
    double *solution;
    NEW_ZERO(scratch, solution, halo_size(&patch->halo));
    NEW(scratch, poisson.matrices, patch->facet_count);
    TRY(find_unknowns(scratch, &poisson));
    TRY(weigh_nodes(scratch, &poisson));
    TRY(solve(&poisson, solution));
    normalize(&poisson, solution, w);
    return problem_depends_on_shear(skin->problem, skin->grid->mesh)
               ? iterate_on_shear(&poisson, solution, w)
               : NULL;
}

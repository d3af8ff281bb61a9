/* The Poisson problem on a patch. It is small beside the volume's, so conjugate gradients with a
 * diagonal preconditioner will do. */
#include "base/buckets.h"
#include "fem/boundary/patch.h"
#include "fem/element/form.h"
#include "sparse/matrix_build.h"

/* Well below the solver's tolerance, so that Poiseuille flow comes out exact. */
static const double TOLERANCE = 1e-13;

typedef struct {
    const Patch *patch;
    Form form;
    Buckets around; /* for each node: facet * nodes + its place in the facet */
    bool *unknown;  /* the node is off the rim, but connected to it */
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
        reached[n] = patch->on_rim[n];
    while (spread(patch, reached) > 0)
        continue;
    NEW(pool, poisson->unknown, count);
    for (int32_t n = 0; n < count; n++)
        poisson->unknown[n] = reached[n] > 0 && !patch->on_rim[n];
    return NULL;
}

/* The rows of other nodes than the unknown ones stay empty. */
static void fill_row(const void *context, int32_t index, Row *row) {
    const Poisson *poisson = context;
    const Skin *skin = poisson->patch->skin;
    const int dim = skin->element->dim, nodes = skin->element->nodes;
    const int32_t *start = &poisson->around.start[index];
    for (int32_t at = start[0]; at < start[1] && poisson->unknown[index]; at++) {
        const PatchFacet *facet = &poisson->patch->facets[poisson->around.item[at] / nodes];
        Simplex simplex = facet_simplex(skin, facet->facet);
        double factor[FORM_FACTORS_MAX] = {0};
        form_factors(FORM_STIFFNESS, dim, &simplex, factor);
        for (int j = 0; j < nodes; j++)
            if (poisson->unknown[facet->node[j]])
                *row_entry(row, facet->node[j], 1) +=
                    form_entry(FORM_STIFFNESS, dim, &poisson->form,
                               poisson->around.item[at] % nodes, j, factor, 0);
    }
}

static Error *assemble(Pool *pool, Poisson *poisson, Matrix *laplacian, double *load) {
    const Patch *patch = poisson->patch;
    const Skin *skin = patch->skin;
    const int nodes = skin->element->nodes;
    int32_t *listed;
    NEW(pool, listed, (size_t)patch->facet_count * nodes);
    for (int32_t f = 0; f < patch->facet_count; f++)
        for (int k = 0; k < nodes; k++) {
            int32_t node = listed[f * nodes + k] = patch->facets[f].node[k];
            load[node] += poisson->unknown[node] * patch->facets[f].facet->area * skin->mean[k];
        }
    halo_combine(&patch->halo, HALO_SUM, 1, load);

    const int32_t count = halo_size(&patch->halo);
    TRY(buckets_create(pool, listed, patch->facet_count * nodes, count, &poisson->around));
    TRY(form_create(FORM_STIFFNESS, skin->element, skin->element, &poisson->form));
    Matrix partial;
    TRY(matrix_build(pool, &(MatrixRecipe){count, 1, 1, &patch->halo, fill_row, poisson},
                     &partial));
    return matrix_collect(pool, &patch->halo, &partial, laplacian);
}

/* Sets z to the preconditioned residual, and returns its product with the residual. */
static double precondition(const Matrix *a, const double *diagonal, const double *r, double *z) {
    double product = 0;
    for (int32_t i = 0; i < a->rows; i++) {
        z[i] = diagonal[i] > 0 ? r[i] / diagonal[i] : 0;
        product += z[i] * r[i];
    }
    comm_sum(a->columns.comm, &product, 1);
    return product;
}

/* Adds the solution to `x`. The right-hand side `r` becomes the residual. */
static Error *conjugate_gradients(const Matrix *a, double *r, double *x) {
    SCRATCH(scratch);
    double *diagonal, *z, *p;
    NEW_ZERO(scratch, diagonal, a->rows);
    NEW(scratch, z, a->rows);
    NEW(scratch, p, a->rows);
    matrix_diagonal(a, diagonal);

    double rho = precondition(a, diagonal, r, p);
    const double goal = TOLERANCE * TOLERANCE * rho;
    const int64_t limit = 100 + 10 * halo_global_size(&a->columns);
    for (int64_t iteration = 0; rho > goal && iteration < limit; iteration++) {
        for (int32_t i = 0; i < a->rows; i++)
            z[i] = 0;
        TRY(matrix_add_product(a, 1, 1, p, z));
        double curvature = 0;
        for (int32_t i = 0; i < a->rows; i++)
            curvature += p[i] * z[i];
        comm_sum(a->columns.comm, &curvature, 1);
        const double step = rho / curvature, previous = rho;
        for (int32_t i = 0; i < a->rows; i++) {
            x[i] += step * p[i];
            r[i] -= step * z[i];
        }
        rho = precondition(a, diagonal, r, z);
        for (int32_t i = 0; i < a->rows; i++)
            p[i] = z[i] + rho / previous * p[i];
    }
    if (rho <= goal)
        return NULL;
    return error_input("its developed profile could not be computed: mend its facets, or give the "
                       "velocity as an expression");
}

Error *patch_developed_profile(const Patch *patch, double *w) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&patch->halo);
    Poisson poisson = {.patch = patch};
    Matrix laplacian;
    double *load;
    NEW_ZERO(scratch, load, count);
    TRY(find_unknowns(scratch, &poisson));
    TRY(assemble(scratch, &poisson, &laplacian, load));
    for (int32_t n = 0; n < count; n++)
        w[n] = 0;
    TRY(conjugate_gradients(&laplacian, load, w));
    halo_update(&patch->halo, sizeof *w, w);

    double peak = 0;
    for (int32_t n = 0; n < count; n++)
        peak = fmax(peak, w[n]);
    comm_max(patch->halo.comm, &peak, 1);
    for (int32_t n = 0; n < count; n++)
        if (!poisson.unknown[n] && !patch->on_rim[n])
            w[n] = peak > 0 ? peak : 1;
    return NULL;
}

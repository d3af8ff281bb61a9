/* The two reformulations: condensation, and outlets' pressures as unknowns.
 *
 * With F the outlets' fluxes and R their resistances, F^T R F would make A dense and as stiff as R
 * is high. With the pressures q = R F u as unknowns, the system is a saddle like any other:
 *
 *     [A  B^T   F^T ] [u]   [f]
 *     [B  0     0   ] [p] = [g]
 *     [F  0   -R^-1 ] [q]   [0]
 *
 * A smooth error has about the same q as the pressures beside the outlet, so coarser levels need no
 * unknown for it. */
#include "solver/reformulation.h"

#include "solver/dense_factors.h"
#include "solver/diagonals.h"
#include "solver/inner/gram.h"
#include "sparse/dense.h"
#include "sparse/matrix_combine.h"

static Error *reduce_condensed(const void *context, const double *rhs, double *small_rhs) {
    const Condensation *condensation = context;
    condensation->reduce(condensation->source, rhs, small_rhs);
    return NULL;
}

static Error *expand_condensed(const void *context, const double *rhs, const double *small_x,
                               double *x) {
    const Condensation *condensation = context;
    condensation->expand(condensation->source, rhs, small_x, x);
    return NULL;
}

Error *reformulate_condensed(Pool *pool, const LinearSystem *given, Reformulation *form) {
    Condensation *condensation;
    NEW(pool, condensation, 1);
    TRY(given->condense(given->source, pool, condensation));
    *form = (Reformulation){condensation->system, reduce_condensed, expand_condensed,
                            .context = condensation};
    return NULL;
}

typedef struct {
    const LinearSystem *given;
    double *compliance;       /* R^-1 */
    double *inverse_diagonal; /* D^-1, of A */
    DenseFactors mending;     /* F D^-1 F^T + R^-1 */
    Matrix embedding;
} Outlets;

static Error *add_outlet_rows(const void *context, const double *rhs, double *working_rhs) {
    const LinearSystem *given = ((const Outlets *)context)->given;
    size_t size = saddle_size(&given->k);
    dense_copy(size, rhs, working_rhs);
    dense_copy(given->outlets.rows, NULL, working_rhs + size);
    return NULL;
}

/* Just dropping q would multiply what is left of the last equation by R. So that is first solved
 * exactly, by the least change of the velocities on the outlets. */
static Error *drop_outlet_rows(const void *context, const double *rhs, const double *working_x,
                               double *x) {
    SCRATCH(scratch);
    (void)rhs;
    const Outlets *outlets = context;
    const Saddle *k = &outlets->given->k;
    const Matrix *flux = &outlets->given->outlets;
    size_t size = saddle_size(k), d = saddle_components(k);
    double *excess, *force;
    NEW(scratch, excess, flux->rows);
    NEW_ZERO(scratch, force, saddle_velocity_size(k));
    for (int32_t i = 0; i < flux->rows; i++)
        excess[i] = -outlets->compliance[i] * working_x[size + i];
    TRY(matrix_add_product(flux, 1, 1, working_x, excess));
    dense_factors_solve(&outlets->mending, excess, 1);
    TRY(matrix_add_transposed_product(flux, 1, -1, excess, force));
    dense_copy(size, working_x, x);
    for (size_t i = 0; i < saddle_velocity_size(k); i++)
        x[i] += outlets->inverse_diagonal[i / d] * force[i];
    return NULL;
}

static Error *prepare_mending(Pool *pool, Outlets *outlets) {
    SCRATCH(scratch);
    const LinearSystem *given = outlets->given;
    size_t count = given->outlets.rows;
    NEW(pool, outlets->inverse_diagonal, given->k.a.rows);
    inverse_diagonal(&given->k.a, outlets->inverse_diagonal);
    Matrix gram;
    double *dense;
    TRY(gram_matrix(scratch, &given->outlets, outlets->inverse_diagonal, &gram));
    NEW_ZERO(pool, dense, count * count);
    for (size_t i = 0; i < count; i++) {
        dense[i * count + i] = outlets->compliance[i];
        for (int64_t e = gram.start[i]; e < gram.start[i + 1]; e++)
            dense[i * count + gram.column[e]] += gram.value[e];
    }
    return dense_factors_create(pool, (int)count, dense, true, 0, &outlets->mending);
}

/* Each q is a mean of the pressures that push on its outlet, which are those with F B^T < 0. */
static Error *embed_pressures(Pool *pool, const LinearSystem *given, Matrix *embedding) {
    SCRATCH(scratch);
    Matrix transposed_flux, pushes, means, identity;
    TRY(matrix_transpose(scratch, &given->outlets, &transposed_flux));
    TRY(matrix_multiply(scratch, &given->k.b, &transposed_flux, &pushes));
    TRY(matrix_transpose(scratch, &pushes, &means));
    for (int32_t i = 0; i < means.rows; i++) {
        double sum = 0;
        for (int64_t e = means.start[i]; e < means.start[i + 1]; e++)
            sum += means.value[e] < 0 ? means.value[e] : 0;
        for (int64_t e = means.start[i]; e < means.start[i + 1]; e++)
            means.value[e] = means.value[e] < 0 ? means.value[e] / sum : 0;
    }
    TRY(matrix_from_diagonal(scratch, system_comm(given), given->k.b.rows, NULL, &identity));
    return matrix_stack(pool, &identity, &means, embedding);
}

static Error *extend_saddle(Pool *pool, const Outlets *outlets, Saddle *k) {
    SCRATCH(scratch);
    const LinearSystem *given = outlets->given;
    Matrix empty;
    TRY(matrix_empty(scratch, system_comm(given), given->k.b.rows, 1, &empty));
    TRY(matrix_extend(pool, &empty, given->outlets.rows, outlets->compliance, &k->c));
    return matrix_stack(pool, &given->k.b, &given->outlets, &k->b);
}

Error *reformulate_outlets(Pool *pool, const LinearSystem *given, Reformulation *form) {
    assert(given->outlets.rows == 0 || system_comm(given)->rank == 0);
    Outlets *outlets;
    NEW(pool, outlets, 1);
    outlets->given = given;
    NEW(pool, outlets->compliance, given->outlets.rows);
    for (int32_t i = 0; i < given->outlets.rows; i++) {
        assert(given->resistance[i] > 0);
        outlets->compliance[i] = 1 / given->resistance[i];
    }
    *form =
        (Reformulation){*given, add_outlet_rows, drop_outlet_rows, outlets, &outlets->embedding};
    form->system.outlets = (Matrix){0};
    TRY(prepare_mending(pool, outlets));
    TRY(embed_pressures(pool, given, &outlets->embedding));
    return extend_saddle(pool, outlets, &form->system.k);
}

void reformulation_refresh(Reformulation *form, const LinearSystem *given) {
    assert(form->reduce == add_outlet_rows);
    form->system.k.a = given->k.a;
    form->system.k.coupling = given->k.coupling;
    form->system.remainder = given->remainder;
}

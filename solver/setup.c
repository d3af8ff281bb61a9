/* Chooses the system to iterate on, slices it, and builds the preconditioner for it. */
#include "solver/setup.h"

#include "solver/diagonals.h"
#include "solver/methods.h"
#include "solver/upwind.h"
#include "sparse/dense.h"
#include "sparse/vector.h"

static Error *reformulate(Pool *pool, const Method *method, Setup *setup) {
    const LinearSystem *system = setup->system;
    if (matrix_exists(&system->outlets))
        TRY(reformulate_outlets(pool, system, &setup->reformulation));
    else if (method->condenses && system->condense)
        TRY(reformulate_condensed(pool, system, &setup->reformulation));
    setup->working = setup->reformulation.reduce ? &setup->reformulation.system : system;
    return NULL;
}

/* The row of a pressure that no velocity sees still counts, with a weight of 1. */
static Error *weigh_rows(Pool *pool, Setup *setup) {
    size_t size = saddle_size(&setup->working->k);
    NEW(pool, setup->weight, size);
    NEW(pool, setup->inverse_weight, size);
    NEW(pool, setup->work, size);
    TRY(saddle_inverse_roots(&setup->working->k, setup->weight));
    for (size_t i = 0; i < size; i++) {
        setup->weight[i] = setup->weight[i] > 0 ? setup->weight[i] : 1;
        setup->inverse_weight[i] = 1 / setup->weight[i];
    }
    return NULL;
}

Error *setup_ignore_free_motions(const Setup *setup, double *r) {
    SCRATCH(scratch);
    if (setup->motion_count == 0)
        return NULL;
    const Comm *comm = system_comm(setup->system);
    size_t size = saddle_velocity_size(&setup->system->k);
    double *along;
    NEW(scratch, along, setup->motion_count);
    TRY(dense_dots(comm, size, setup->motion_count, setup->motions, r, along));
    dense_subtract(comm, size, setup->motion_count, setup->motions, along, 1, r, NULL);
    return NULL;
}

/* Gram-Schmidt, which drops a motion that depends on those before it. */
static Error *orthonormalize_motions(Pool *pool, Setup *setup) {
    static const double INDEPENDENT = 1e-6;
    const FreeMotions *given = &setup->system->free_motions;
    const Comm *comm = system_comm(setup->system);
    size_t size = saddle_velocity_size(&setup->system->k);
    NEW(pool, setup->motions, given->count);
    for (int k = 0; k < given->count; k++) {
        double *motion;
        NEW_COPY(pool, motion, &given->vectors[k * size], size);
        double before = dense_norm(comm, size, motion);
        TRY(setup_ignore_free_motions(setup, motion));
        double after = dense_norm(comm, size, motion);
        if (!(after > INDEPENDENT * before))
            continue;
        dense_subtract(comm, size, 0, NULL, NULL, 1 / after, motion, NULL);
        setup->motions[setup->motion_count++] = motion;
    }
    return NULL;
}

Error *setup_create(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                    KeptTransfers *kept, Setup *setup) {
    SCRATCH(scratch);
    const Method *method = method_find(settings->solver);
    *setup = (Setup){.system = system, .settings = *settings};
    TRY(reformulate(pool, method, setup));
    const LinearSystem *working = setup->working;
    TRY(orthonormalize_motions(pool, setup));
    if (system->viscosity_varies)
        TRY(weigh_rows(pool, setup));
    TRY(mixed_pair_create(pool, &working->k.b, &setup->b));

    Saddle relaxed = working->k;
    if (working->convective)
        TRY(upwind(scratch, &working->k.a, &relaxed.a));
    TRY(sliced_saddle_create(pool, &relaxed, SLICED_SWEEPS, &setup->k));
    PreconditionerInput input = {.system = working,
                                 .relaxed = &relaxed,
                                 .k = &setup->k,
                                 .settings = &setup->settings,
                                 .pressure_embedding = setup->reformulation.pressure_embedding,
                                 .kept = kept};
    return method->setup(pool, &input, &setup->preconditioner);
}

double setup_norm(const Setup *setup, const double *r) {
    size_t size = saddle_size(&setup->system->k);
    if (setup->weight)
        dense_scale(size, setup->weight, r, setup->work);
    return dense_norm(setup->k.comm, size, setup->weight ? setup->work : r);
}

/* w = K z in double precision. */
static Error *multiply(const Setup *setup, const float *z, double *w) {
    const Saddle *k = &setup->working->k;
    const MomentumTerms terms = system_momentum_terms(setup->working);
    const size_t p = saddle_velocity_size(k);
    for (int t = 0; t < terms.count; t++)
        TRY(mixed_product(terms.matrix[t], saddle_components(k), 1, z, t > 0, w));
    TRY(mixed_pair_products(&setup->b, z, z + p, w + p, w));
    if (matrix_exists(&k->c))
        TRY(mixed_product(&k->c, 1, -1, z + p, true, w + p));
    return setup_ignore_free_motions(setup, w);
}

Error *setup_step(const void *context, float *v, float *z, double *w) {
    const Setup *setup = context;
    if (setup->weight)
        vector_scale_add(setup->k.size, setup->inverse_weight, v, NULL, v);
    setup->preconditioner.apply(setup->preconditioner.state, v, z);
    TRY(multiply(setup, z, w));
    if (setup->weight)
        dense_scale(setup->k.size, setup->weight, w, w);
    return NULL;
}

/* On the working system; z may be r. The scaling keeps any size of r within single precision. */
static Error *precondition(const Setup *setup, const double *r, double *z) {
    SCRATCH(scratch);
    size_t size = setup->k.size;
    float *rounded, *result;
    TRY(vector_new(scratch, size, &rounded));
    TRY(vector_new(scratch, size, &result));
    double norm = dense_norm(setup->k.comm, size, r);
    if (norm != 0) {
        dense_to_single(size, 1 / norm, r, rounded);
        setup->preconditioner.apply(setup->preconditioner.state, rounded, result);
    }
    dense_from_single(size, norm, result, z);
    return NULL;
}

Error *setup_apply(const Setup *setup, const double *r, double *z) {
    SCRATCH(scratch);
    const Reformulation *form = &setup->reformulation;
    if (!form->reduce)
        return precondition(setup, r, z);
    double *working;
    NEW(scratch, working, setup->k.size);
    TRY(form->reduce(form->context, r, working));
    TRY(precondition(setup, working, working));
    return form->expand(form->context, r, working, z);
}

#include "solver/inner/scalar_amg.h"

#include "solver/hierarchy.h"
#include "solver/inner/krylov.h"
#include "solver/paper_hierarchy.h"
#include "solver/spectrum.h"
#include "sparse/vector.h"

enum { COARSEST_ROWS = 200 };

struct ScalarAmg {
    ScalarAmgPlan plan;
    size_t size;
    int64_t rows, entries; /* over all ranks */
    const Sliced *m;
    Direct *direct; /* in place of all that follows */

    float *weight; /* Jacobi's, for each component of each row */
    float *residual;
    Krylov *krylov;

    ScalarAmg *coarser; /* NULL where coarsening stalls, as it does on a mass matrix */
    FieldTransfer transfer;
    float *coarse_b, *coarse_x;
};

static void product(const void *context, float scale, const float *x, const float *base, float *y) {
    const ScalarAmg *level = context;
    sliced_product(level->m, scale, x, base, y);
}

static void jacobi(const void *context, const float *r, float *z) {
    const ScalarAmg *level = context;
    vector_scale_add(level->size, level->weight, r, NULL, z);
}

static void relax(const ScalarAmg *level, int sweeps, bool from_zero, const float *b, float *x) {
    if (level->krylov) {
        if (from_zero)
            vector_zero(level->size, x);
        krylov_relax(level->krylov, sweeps, from_zero, b, x);
        return;
    }
    if (from_zero)
        jacobi(level, b, x);
    for (int sweep = from_zero; sweep < sweeps; sweep++) {
        product(level, -1, x, b, level->residual);
        vector_scale_add(level->size, level->weight, level->residual, x, x);
    }
}

void scalar_amg_cycle(const ScalarAmg *level, const float *b, float *x) {
    if (level->direct) {
        direct_solve(level->direct, b, x);
        return;
    }
    relax(level, level->plan.pre_sweeps, true, b, x);
    if (level->coarser) {
        product(level, -1, x, b, level->residual);
        sliced_product(&level->transfer.r, 1, level->residual, NULL, level->coarse_b);
        scalar_amg_cycle(level->coarser, level->coarse_b, level->coarse_x);
        sliced_product(&level->transfer.p, 1, level->coarse_x, x, x);
    }
    relax(level, level->plan.post_sweeps, false, b, x);
}

static Error *add_direct_solver(Pool *pool, const Matrix *m, ScalarAmg *level) {
    int64_t no_entries = 0;
    Matrix no_b = {.block_rows = 1,
                   .block_columns = level->plan.components,
                   .start = &no_entries,
                   .columns = m->columns};
    return direct_create(pool, &(Saddle){.a = *m, .b = no_b}, &level->direct);
}

static Error *add_relaxation(Pool *pool, const Matrix *m, ScalarAmg *level) {
    SCRATCH(scratch);
    const ScalarAmgPlan *plan = &level->plan;
    double *diagonal, radius = 0;
    NEW(scratch, diagonal, m->rows);
    if (!plan->krylov)
        TRY(jacobi_spectrum(m, LANCZOS_STEPS, diagonal, &radius));
    matrix_diagonal(m, diagonal);
    double damping = radius > 0 ? 4 / (3 * radius) : 1;
    TRY(vector_new(pool, level->size, &level->weight));
    TRY(vector_new(pool, level->size, &level->residual));
    for (size_t i = 0; i < (size_t)m->rows; i++)
        for (int c = 0; c < plan->components; c++)
            level->weight[i * plan->components + c] =
                diagonal[i] > 0 ? (float)(damping / diagonal[i]) : 0;
    if (!plan->krylov)
        return NULL;
    KrylovSystem system = {m->columns.comm, level->size, product, jacobi, level};
    return krylov_create(pool, system, sweeps_max(plan->pre_sweeps, plan->post_sweeps),
                         &level->krylov);
}

static Error *build_level(Pool *pool, const Field *field, const Sliced *sliced,
                          const ScalarAmgPlan *plan, ScalarAmg **amg);

static Error *add_coarser_levels(Pool *pool, const Field *field, ScalarAmg *level) {
    SCRATCH(scratch);
    Interpolation interpolation;
    Field coarse;
    TRY(smoothed_aggregation(scratch, field, &PAPER_COARSENING, &interpolation, &coarse));
    if (4 * halo_global_size(&coarse.a.columns) > 3 * level->rows)
        return NULL;
    TRY(zero_cancelled_rows(&field->a, &interpolation.r, &coarse.a));
    TRY(field_transfer_create(pool, &interpolation, level->plan.components, &level->transfer));
    TRY(build_level(pool, &coarse, NULL, &level->plan, &level->coarser));
    TRY(vector_new(pool, level->coarser->size, &level->coarse_b));
    return vector_new(pool, level->coarser->size, &level->coarse_x);
}

static Error *build_level(Pool *pool, const Field *field, const Sliced *sliced,
                          const ScalarAmgPlan *plan, ScalarAmg **amg) {
    const Matrix *m = &field->a;
    ScalarAmg *level;
    NEW(pool, level, 1);
    *level = (ScalarAmg){.plan = *plan,
                         .size = (size_t)m->rows * plan->components,
                         .rows = halo_global_size(&m->columns),
                         .entries = comm_total(m->columns.comm, matrix_entries(m)),
                         .m = sliced};
    *amg = level;
    if (level->rows <= COARSEST_ROWS)
        return add_direct_solver(pool, m, level);
    if (!sliced) {
        Sliced *made;
        NEW(pool, made, 1);
        TRY(sliced_create(pool, m, plan->components, SLICED_PLAIN, made));
        level->m = made;
    }
    TRY(add_relaxation(pool, m, level));
    return add_coarser_levels(pool, field, level);
}

Error *scalar_amg_create(Pool *pool, const Matrix *m, const Sliced *sliced,
                         const ScalarAmgPlan *plan, ScalarAmg **amg) {
    return build_level(pool, &(Field){.a = *m}, sliced, plan, amg);
}

int64_t scalar_amg_bytes(const ScalarAmg *level) {
    int64_t bytes = 0;
    for (; level && !level->direct; level = level->coarser) {
        bytes += sliced_bytes(level->m);
        if (level->coarser)
            bytes += sliced_bytes(&level->transfer.p) + sliced_bytes(&level->transfer.r);
    }
    return bytes;
}

void scalar_amg_summarize(const ScalarAmg *level, bool pressures, Preconditioner *preconditioner) {
    for (int l = 0; level && l < LEVELS_MAX; l++, level = level->coarser) {
        LevelSummary *summary = &preconditioner->levels[l];
        if (l == preconditioner->level_count)
            preconditioner->levels[preconditioner->level_count++] =
                (LevelSummary){.relax = level->direct ? "direct" : "jacobi"};
        *(pressures ? &summary->pressures : &summary->velocities) +=
            level->rows * level->plan.components;
        summary->entries += level->entries * level->plan.components;
    }
}

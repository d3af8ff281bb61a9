/* Builds levels without pressures, and relaxes them by Jacobi's method. */
#include "solver/inner/scalar_amg.h"

#include "solver/coarsening/smoothed_aggregation.h"
#include "solver/coarsening/void_rows.h"
#include "solver/inner/krylov.h"
#include "solver/multigrid.h"
#include "solver/spectrum.h"
#include "sparse/vector.h"

enum { COARSEST_ROWS = 200 };

/* Coarsening has stalled if it leaves more than this share of the rows, as on a mass matrix. */
static const double ROWS_LEFT_MAX = 0.75;

typedef struct {
    const SlicedSaddle *m;
    int sweeps[2]; /* for each RelaxSide */
    float *weight; /* for each component of each row */
    float *residual;
    Krylov *krylov;
} Jacobi;

static void product(const void *context, float scale, const float *x, const float *base, float *y) {
    const Jacobi *jacobi = context;
    sliced_product(&jacobi->m->a, scale, x, base, y);
}

static void weigh(const void *context, const float *r, float *z) {
    const Jacobi *jacobi = context;
    vector_scale_add(jacobi->m->size, jacobi->weight, r, NULL, z);
}

static void relax(void *state, RelaxSide side, float *b, float *x) {
    const Jacobi *jacobi = state;
    bool from_zero = side == RELAX_BEFORE;
    if (jacobi->krylov) {
        krylov_relax(jacobi->krylov, jacobi->sweeps[side], from_zero, b, x);
        return;
    }
    if (from_zero)
        weigh(jacobi, b, x);
    for (int sweep = from_zero; sweep < jacobi->sweeps[side]; sweep++) {
        product(jacobi, -1, x, b, jacobi->residual);
        vector_scale_add(jacobi->m->size, jacobi->weight, jacobi->residual, x, x);
    }
}

static Error *find_weights(const Matrix *m, const ScalarAmgPlan *plan, float *weight) {
    SCRATCH(scratch);
    double *diagonal, radius = 0;
    NEW(scratch, diagonal, m->rows);
    if (!plan->krylov)
        TRY(jacobi_spectrum(m, LANCZOS_STEPS, diagonal, &radius));
    matrix_diagonal(m, diagonal);
    double damping = radius > 0 ? 4 / (3 * radius) : 1;
    for (size_t i = 0; i < (size_t)m->rows; i++)
        for (int c = 0; c < plan->components; c++)
            weight[i * plan->components + c] = diagonal[i] > 0 ? (float)(damping / diagonal[i]) : 0;
    return NULL;
}

static Error *add_jacobi(Pool *pool, const Matrix *m, const ScalarAmgPlan *plan, Level *level) {
    const SlicedSaddle *k = level->k;
    Jacobi *jacobi;
    NEW(pool, jacobi, 1);
    *jacobi = (Jacobi){.m = k, .sweeps = {plan->pre_sweeps, plan->post_sweeps}};
    level->relaxation = (Relaxation){.name = "jacobi", .apply = relax, .state = jacobi};
    level->summary.relax = level->relaxation.name;
    TRY(vector_new(pool, k->size, &jacobi->weight));
    TRY(find_weights(m, plan, jacobi->weight));
    if (!plan->krylov)
        return vector_new(pool, k->size, &jacobi->residual);
    return krylov_create(pool, (KrylovSystem){k->comm, k->size, product, weigh, jacobi},
                         sweeps_max(plan->pre_sweeps, plan->post_sweeps), &jacobi->krylov);
}

static Error *make_level(Pool *pool, const Matrix *m, const Sliced *sliced,
                         const ScalarAmgPlan *plan, Level **level) {
    Saddle k = saddle_without_pressures(m, plan->components);
    SlicedSaddle *alone;
    NEW(pool, alone, 1);
    if (sliced)
        *alone = sliced_saddle_without_pressures(sliced);
    else
        TRY(sliced_saddle_create(pool, &k, SLICED_PLAIN, alone));
    TRY(level_create(pool, &k, alone, level));
    if (halo_global_size(&m->columns) <= COARSEST_ROWS)
        return level_add_direct(pool, *level, &k, true);
    return add_jacobi(pool, m, plan, *level);
}

static Error *build_below(Pool *pool, const Field *field, const ScalarAmgPlan *plan, Level *level) {
    SCRATCH(scratch);
    if (level->direct)
        return NULL;
    Interpolation interpolation;
    Field coarse;
    TRY(smoothed_aggregation(scratch, field, &PAPER_COARSENING, &interpolation, &coarse));
    if ((double)halo_global_size(&coarse.a.columns) >
        ROWS_LEFT_MAX * (double)halo_global_size(&field->a.columns))
        return NULL;
    TRY(zero_void_rows(&field->a, &interpolation.r, &coarse.a));
    Level *coarser;
    TRY(make_level(pool, &coarse.a, NULL, plan, &coarser));
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): too deep to see that NEW fails loudly */
    TRY(build_below(pool, &coarse, plan, coarser));
    return level_link(pool, level, &interpolation, NULL, coarser);
}

Error *scalar_amg_create(Pool *pool, const Matrix *m, const Sliced *sliced,
                         const ScalarAmgPlan *plan, Level **top) {
    TRY(make_level(pool, m, sliced, plan, top));
    return build_below(pool, &(Field){.a = *m}, plan, *top);
}

int64_t scalar_amg_bytes(const Level *level) {
    int64_t bytes = 0;
    for (; level && !level->direct; level = level->coarser) {
        bytes += sliced_bytes(&level->k->a);
        if (level->coarser)
            bytes += sliced_bytes(&level->velocity.p) + sliced_bytes(&level->velocity.r);
    }
    return bytes;
}

void scalar_amg_summarize(const Level *level, bool pressures, Preconditioner *preconditioner) {
    for (int l = 0; level && l < LEVELS_MAX; l++, level = level->coarser) {
        LevelSummary *summary = &preconditioner->levels[l];
        if (l == preconditioner->level_count)
            preconditioner->levels[preconditioner->level_count++] =
                (LevelSummary){.relax = level->summary.relax};
        *(pressures ? &summary->pressures : &summary->velocities) += level->summary.velocities;
        summary->entries += level->summary.entries;
    }
}

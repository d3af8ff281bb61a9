/* Distributive least-squares commutator relaxation: the paper's Algorithm 2. With L = B M_u^-1 B^T,
 * where M_u is the diagonal of the velocity mass matrix or the identity, one sweep is
 *
 *     v  ~ A^-1 (f - A u - B^T p)                  the momentum equation
 *     q  ~ L^-1 (g - B (u + v))                    the continuity equation
 *     dp ~ -L^-1 B M_u^-1 A M_u^-1 B^T q           the pressure correction
 *     u += v + M_u^-1 B^T q,    p += dp
 *
 * Each ~ is a Chebyshev polynomial. The variant of section 5 has one V-cycle of scalar AMG in the
 * two pressure stages. */
#include "solver/inner/chebyshev.h"
#include "solver/inner/gram.h"
#include "solver/inner/scalar_amg.h"
#include "solver/spectrum.h"
#include "sparse/vector.h"

typedef struct {
    int momentum, continuity, correction; /* the degrees */
    double lower_a, lower_l;              /* the intervals are [lower lambda, 1.1 lambda] */
} Stages;

/* By dimension. The paper has 1 / 2^d for both intervals. In 3D that brings the momentum stage so
 * near to an exact solve that the pressure correction overshoots: see docs/methods.md. */
static const Stages STAGES[] = {[2] = {3, 3, 6, 1. / 4, 1. / 4}, [3] = {4, 4, 16, 1. / 4, 1. / 8}};

static const ScalarAmgPlan PRESSURE_CYCLE = {.components = 1, .pre_sweeps = 2, .post_sweeps = 2};

typedef struct {
    const SlicedSaddle *k;
    const SolverSettings *settings;
    Stages stages;
    float *inverse_mass; /* for each component of each node; NULL for the identity */
    Sliced l;
    Chebyshev on_a, on_l;
    Level *amg; /* in place of on_l */
    float *velocity[2], *pressure_rhs, *q;
} Dlsc;

static void solve_l(const Dlsc *dlsc, int degree, float *b, float *x) {
    if (dlsc->amg)
        multigrid_cycle(dlsc->amg, b, x);
    else
        chebyshev_apply(&dlsc->on_l, degree, true, b, x);
}

static void divide_by_mass(const Dlsc *dlsc, float *u) {
    if (dlsc->inverse_mass)
        vector_scale_add(dlsc->k->velocity_size, dlsc->inverse_mass, u, NULL, u);
}

static void sweep(const Dlsc *dlsc, bool from_zero, const float *f, float *u) {
    const SlicedSaddle *k = dlsc->k;
    const float *g = f + k->velocity_size;
    float *p = u + k->velocity_size, *w = dlsc->velocity[0], *aw = dlsc->velocity[1];
    float *rhs = dlsc->pressure_rhs, *q = dlsc->q;

    if (!from_zero)
        sliced_product(&k->bt, -1, p, f, w);
    chebyshev_apply(&dlsc->on_a, dlsc->stages.momentum, from_zero, from_zero ? f : w, u);

    sliced_product(&k->b, -1, u, g, rhs);
    solve_l(dlsc, dlsc->stages.continuity, rhs, q);
    sliced_product(&k->bt, 1, q, NULL, w);
    divide_by_mass(dlsc, w);
    vector_combine(k->velocity_size, 1, u, 1, w, u);

    sliced_product(&k->a, 1, w, NULL, aw);
    divide_by_mass(dlsc, aw);
    sliced_product(&k->b, -1, aw, NULL, rhs);
    solve_l(dlsc, dlsc->stages.correction, rhs, q);
    vector_combine(k->size - k->velocity_size, 1, p, 1, q, p);
}

static void apply(void *state, RelaxSide side, float *b, float *x) {
    const Dlsc *dlsc = state;
    for (int done = 0; done < relaxation_sweeps(dlsc->settings, side); done++)
        sweep(dlsc, side == RELAX_BEFORE && done == 0, b, x);
}

static Error *make_chebyshev(Pool *pool, const Matrix *m, const Sliced *sliced, double lower,
                             Chebyshev *chebyshev) {
    double lambda;
    TRY(largest_eigenvalue(m, NULL, LANCZOS_STEPS, &lambda));
    return chebyshev_create(pool, sliced, lower * lambda, 1.1 * lambda, chebyshev);
}

/* Sets dlsc->inverse_mass, and `of_node` to the same with one value a node. */
static Error *invert_mass(Pool *pool, const Matrix *mass, double *of_node, Dlsc *dlsc) {
    size_t components = dlsc->k->components;
    TRY(vector_new(pool, dlsc->k->velocity_size, &dlsc->inverse_mass));
    matrix_diagonal(mass, of_node);
#pragma omp parallel for schedule(static) if (threads_parts(mass->rows) > 1)
    for (int32_t i = 0; i < mass->rows; i++) {
        of_node[i] = of_node[i] > 0 ? 1 / of_node[i] : 0;
        for (size_t c = 0; c < components; c++)
            dlsc->inverse_mass[i * components + c] = (float)of_node[i];
    }
    return NULL;
}

static Error *prepare_pressure_stages(Pool *pool, const RelaxationInput *input, Dlsc *dlsc) {
    SCRATCH(scratch);
    double *inverse_mass = NULL;
    if (input->velocity_mass) {
        NEW(scratch, inverse_mass, input->k->a.rows);
        TRY(invert_mass(pool, input->velocity_mass, inverse_mass, dlsc));
    }
    Matrix l;
    TRY(gram_matrix(scratch, &input->k->b, inverse_mass, &l));
    TRY(sliced_create(pool, &l, 1, SLICED_PLAIN, &dlsc->l));
    if (!setting_is(input->settings->dlsc_pressure, "amg"))
        return make_chebyshev(pool, &l, &dlsc->l, dlsc->stages.lower_l, &dlsc->on_l);
    return scalar_amg_create(pool, &l, &dlsc->l, &PRESSURE_CYCLE, &dlsc->amg);
}

Error *dlsc_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    Dlsc *dlsc;
    NEW(pool, dlsc, 1);
    *dlsc = (Dlsc){.k = k, .settings = input->settings, .stages = STAGES[input->dim]};
    TRY(make_chebyshev(pool, &input->k->a, &k->a, dlsc->stages.lower_a, &dlsc->on_a));
    TRY(prepare_pressure_stages(pool, input, dlsc));
    for (int v = 0; v < LENGTH(dlsc->velocity); v++)
        TRY(vector_new(pool, k->velocity_size, &dlsc->velocity[v]));
    TRY(vector_new(pool, k->size - k->velocity_size, &dlsc->pressure_rhs));
    TRY(vector_new(pool, k->size - k->velocity_size, &dlsc->q));

    int64_t bytes = dlsc->amg ? scalar_amg_bytes(dlsc->amg) : sliced_bytes(&dlsc->l);
    if (dlsc->inverse_mass)
        bytes += (int64_t)(k->velocity_size * sizeof(float));
    *relaxation = (Relaxation){.name = "dlsc", .apply = apply, .state = dlsc, .bytes = bytes};
    return NULL;
}

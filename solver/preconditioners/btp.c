/* The paper's baseline, the inexact block-triangular preconditioner (section 4):
 *
 *     du = Q_A^-1 r_u,    dp = Q_B^-1 (B du - r_p).
 *
 * Q_A^-1 is one V-cycle of scalar AMG on A, and Q_B^-1 one on the pressure mass matrix. For
 * discontinuous pressures that matrix is block diagonal, and is inverted exactly. */
#include "solver/inner/scalar_amg.h"
#include "sparse/vector.h"

typedef struct {
    const SlicedSaddle *k;
    Level *q_a, *q_b;
    Sliced inverse_mass; /* if there is no q_b */
    float *continuity;
} Btp;

static void apply(void *state, float *r, float *z) {
    const Btp *btp = state;
    size_t p = btp->k->velocity_size;
    multigrid_cycle(btp->q_a, r, z);
    vector_combine(btp->k->size - p, -1, r + p, 0, r + p, btp->continuity);
    sliced_product(&btp->k->b, 1, z, btp->continuity, btp->continuity);
    if (btp->q_b)
        multigrid_cycle(btp->q_b, btp->continuity, z + p);
    else
        sliced_product(&btp->inverse_mass, 1, btp->continuity, NULL, z + p);
}

/* A triangle's block is m (I + J), with J all ones, and its inverse is (I - J / 4) / m. */
static void invert_blocks(Matrix *mass) {
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(mass)) > 1)
    for (int32_t i = 0; i < mass->rows; i++)
        for (int64_t e = mass->start[i]; e < mass->start[i + 1]; e++)
            mass->value[e] = (mass->column[e] == i ? 1.5 : -0.25) / mass->value[e];
}

Error *btp_setup(Pool *pool, const PreconditionerInput *input, Preconditioner *preconditioner) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    Btp *btp;
    NEW(pool, btp, 1);
    *btp = (Btp){.k = input->k};
    *preconditioner = (Preconditioner){.apply = apply, .state = btp};
    TRY(vector_new(pool, system->k.b.rows, &btp->continuity));

    ScalarAmgPlan plan = {.components = input->k->components,
                          .pre_sweeps = input->settings->pre_sweeps,
                          .post_sweeps = input->settings->post_sweeps,
                          .krylov = true};
    TRY(scalar_amg_create(pool, &system->k.a, &input->k->a, &plan, &btp->q_a));
    scalar_amg_summarize(btp->q_a, false, preconditioner);

    Matrix mass;
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_MASS, &mass));
    if (system->discontinuous_pressure) {
        preconditioner->levels[0].pressures = halo_global_size(&mass.columns);
        invert_blocks(&mass);
        return sliced_create(pool, &mass, 1, SLICED_PLAIN, &btp->inverse_mass);
    }
    plan.components = 1;
    TRY(scalar_amg_create(pool, &mass, NULL, &plan, &btp->q_b));
    scalar_amg_summarize(btp->q_b, true, preconditioner);
    return NULL;
}

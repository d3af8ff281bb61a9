/* The paper's defect correction (section 3.1). Its error propagation is
 *
 *     (I - omega_0 M_0^-1 K_0)^nu_2 (I - P_0 (I - G_1^gamma) K_1^-1 eta R_0 K_0)
 *                                                                   (I - omega_0 M_0^-1 K_0)^nu_1,
 *
 * where K_1 is the P1isoP2/P1 operator and G_1 a V-cycle of its hierarchy. dc-all relaxes on every
 * level, dc-skip0 not on K_0, and dc-skip1 not on K_1.
 *
 * P_0 and R_0 are the identity, except on discontinuous pressures. */
#include "solver/paper_hierarchy.h"
#include "solver/preconditioners/pressure_transfer.h"
#include "solver/relaxation/table.h"
#include "sparse/vector.h"

typedef enum { SKIP_NONE, SKIP_K0, SKIP_K1 } Skip;

typedef struct {
    Level *k0, *k1;
    PressureTransfer *transfer; /* NULL for the identity */
    float eta_u, eta_p;
    int gamma;
    float *residual;      /* on K0 */
    float *b, *x;         /* on K1 */
    float *defect, *step; /* on K1, if gamma > 1 */
} DefectCorrection;

/* b = eta R_0 r. */
static void restrict_residual(const DefectCorrection *dc, const float *r) {
    size_t velocities = dc->k1->k->velocity_size, pressures = dc->k1->k->size - velocities;
    const float *r_p = r + velocities;
    float *b_p = dc->b + velocities;
    if (dc->transfer) {
        pressure_transfer_restrict(dc->transfer, r_p, b_p);
        r_p = b_p;
    }
    vector_combine(velocities, dc->eta_u, r, 0, r, dc->b);
    vector_combine(pressures, dc->eta_p, r_p, 0, r_p, b_p);
}

/* x = (I - G_1^gamma) K_1^-1 b. */
static void solve_low_order(const DefectCorrection *dc) {
    multigrid_cycle(dc->k1, dc->b, dc->x);
    for (int cycle = 1; cycle < dc->gamma; cycle++) {
        sliced_saddle_residual(dc->k1->k, dc->b, dc->x, dc->defect);
        multigrid_cycle(dc->k1, dc->defect, dc->step);
        vector_combine(dc->k1->k->size, 1, dc->x, 1, dc->step, dc->x);
    }
}

/* z += P_0 x. */
static void add_correction(const DefectCorrection *dc, float *z) {
    size_t velocities = dc->k0->k->velocity_size;
    vector_combine(dc->transfer ? velocities : dc->k0->k->size, 1, z, 1, dc->x, z);
    if (dc->transfer)
        pressure_transfer_add(dc->transfer, dc->x + velocities, z + velocities);
}

static void apply(void *state, float *r, float *z) {
    const DefectCorrection *dc = state;
    const Relaxation *relaxation = &dc->k0->relaxation;
    vector_zero(dc->k0->k->size, z);
    if (relaxation->apply) {
        relaxation->apply(relaxation->state, RELAX_BEFORE, r, z);
        sliced_saddle_residual(dc->k0->k, r, z, dc->residual);
    }
    restrict_residual(dc, relaxation->apply ? dc->residual : r);
    solve_low_order(dc);
    add_correction(dc, z);
    if (relaxation->apply)
        relaxation->apply(relaxation->state, RELAX_AFTER, r, z);
}

static Error *relax_k0(Pool *pool, const PreconditionerInput *input, Level *k0) {
    SCRATCH(scratch);
    LevelMatrices matrices;
    TRY(paper_system_matrices(scratch, input, &matrices));
    return level_add_relaxation(
        pool, k0, relax_method_find(input->settings->relax)->setup,
        (RelaxationInput){.k = &matrices.k,
                          .velocity_mass = matrices.velocity_mass,
                          .settings = input->settings,
                          .dim = input->system->dim,
                          .discontinuous = input->system->discontinuous_pressure});
}

static Error *build_k1(Pool *pool, const PreconditionerInput *input, Skip skip, Level **k1) {
    SCRATCH(scratch);
    LevelMatrices matrices = {0};
    TRY(system_assemble(input->system, scratch, OPERATOR_ISO_A, &matrices.k.a));
    TRY(system_assemble(input->system, scratch, OPERATOR_ISO_B, &matrices.k.b));
    return paper_hierarchy_build(pool, input, matrices, 1, skip == SKIP_K1, k1);
}

static Error *setup(Pool *pool, const PreconditionerInput *input, Skip skip,
                    Preconditioner *preconditioner) {
    const SolverSettings *settings = input->settings;
    DefectCorrection *dc;
    NEW(pool, dc, 1);
    *dc = (DefectCorrection){
        .eta_u = (float)settings->eta_u, .eta_p = (float)settings->eta_p, .gamma = settings->gamma};
    TRY(build_k1(pool, input, skip, &dc->k1));
    TRY(level_create(pool, &input->system->k, input->k, &dc->k0));
    if (skip != SKIP_K0)
        TRY(relax_k0(pool, input, dc->k0));
    if (input->system->discontinuous_pressure)
        TRY(pressure_transfer_create(pool, input->system, &dc->transfer));

    size_t size = dc->k1->k->size;
    TRY(vector_new(pool, skip == SKIP_K0 ? 0 : input->k->size, &dc->residual));
    TRY(vector_new(pool, size, &dc->b));
    TRY(vector_new(pool, size, &dc->x));
    TRY(vector_new(pool, dc->gamma > 1 ? size : 0, &dc->defect));
    TRY(vector_new(pool, dc->gamma > 1 ? size : 0, &dc->step));
    *preconditioner = (Preconditioner){.apply = apply, .state = dc};
    multigrid_summarize(dc->k0, preconditioner);
    multigrid_summarize(dc->k1, preconditioner);
    return NULL;
}

Error *dc_all_setup(Pool *pool, const PreconditionerInput *input, Preconditioner *preconditioner) {
    return setup(pool, input, SKIP_NONE, preconditioner);
}

Error *dc_skip0_setup(Pool *pool, const PreconditionerInput *input,
                      Preconditioner *preconditioner) {
    return setup(pool, input, SKIP_K0, preconditioner);
}

Error *dc_skip1_setup(Pool *pool, const PreconditionerInput *input,
                      Preconditioner *preconditioner) {
    return setup(pool, input, SKIP_K1, preconditioner);
}

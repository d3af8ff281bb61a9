/* Additive Vanka relaxation (section 3.3.1 of the paper), on one rank:
 *
 *     M^-1 = sum over the patches i of V_i^T W_i (V_i K V_i^T)^-1 V_i,
 *
 * where W is one over the number of patches that an unknown is in. A patch is one pressure and the
 * velocities in its row of B, and each sweep is a step of FGMRES. With discontinuous pressures a
 * patch has the three pressures of a cell, and the sweeps are stationary, with the damping omega_0.
 */
#include "base/buckets.h"
#include "solver/inner/krylov.h"
#include "solver/relaxation/relaxation.h"
#include "solver/relaxation/vanka_patches.h"
#include "sparse/kernels/kernels.h"
#include "sparse/vector.h"

/* Each patch leaves its velocities in places of its own, and each node then takes the mean of its
 * places. So no two threads write to one place, and the sums have one order. */
typedef struct {
    const SlicedSaddle *k;
    const SolverSettings *settings;
    Patches patches;
    float *patch_velocities;  /* for each entry of patches.node */
    Sliced mean;              /* from those to the nodes: all the V_i^T W_i, side by side */
    Krylov *krylov;           /* or, for stationary sweeps, */
    float *residual, *update; /* these */
} Vanka;

/* z = M^-1 r. */
static void solve_patches(const void *context, const float *r, float *z) {
    const Vanka *vanka = context;
    const Patches *patches = &vanka->patches;
    size_t p = vanka->k->velocity_size;
#pragma omp parallel for schedule(static) if (patches->parts > 1)
    for (int part = 0; part < patches->parts; part++)
        kernels()->solve_patches(patches, part, r, r + p, vanka->patch_velocities, z + p);
    sliced_product(&vanka->mean, 1, vanka->patch_velocities, NULL, z);
}

static void product(const void *context, float scale, const float *x, const float *base, float *y) {
    const Vanka *vanka = context;
    sliced_saddle_product(vanka->k, scale, x, base, y);
}

static void apply_krylov(void *state, RelaxSide side, float *b, float *x) {
    const Vanka *vanka = state;
    krylov_relax(vanka->krylov, relaxation_sweeps(vanka->settings, side), side == RELAX_BEFORE, b,
                 x);
}

static void apply_stationary(void *state, RelaxSide side, float *b, float *x) {
    const Vanka *vanka = state;
    for (int done = 0; done < relaxation_sweeps(vanka->settings, side); done++) {
        bool from_zero = side == RELAX_BEFORE && done == 0;
        if (!from_zero)
            sliced_saddle_residual(vanka->k, b, x, vanka->residual);
        solve_patches(vanka, from_zero ? b : vanka->residual, vanka->update);
        vector_combine(vanka->k->size, 1, x, (float)vanka->settings->omega, vanka->update, x);
    }
}

static Error *make_mean(Pool *pool, const int32_t *node, int32_t places, int32_t nodes,
                        int components, Sliced *mean) {
    SCRATCH(scratch);
    Buckets of_node;
    TRY(buckets_create(scratch, node, places, nodes, &of_node));
    Matrix m = {.rows = nodes, .block_rows = 1, .block_columns = 1, .column = of_node.item};
    TRY(halo_create(scratch, comm_self(), places, &m.columns));
    NEW(scratch, m.start, nodes + 1);
    NEW(scratch, m.value, places);
    m.start[0] = 0;
#pragma omp parallel for schedule(static) if (threads_parts(places) > 1)
    for (int32_t i = 0; i < nodes; i++) {
        int32_t begin = of_node.start[i], end = of_node.start[i + 1];
        m.start[i + 1] = end;
        for (int32_t e = begin; e < end; e++)
            m.value[e] = 1.0 / (end - begin);
    }
    return sliced_create(pool, &m, components, SLICED_PLAIN, mean);
}

Error *vanka_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    const SolverSettings *settings = input->settings;
    Vanka *vanka;
    NEW(pool, vanka, 1);
    *vanka = (Vanka){.k = k, .settings = settings};
    Patches *patches = &vanka->patches;
    TRY(vanka_patches_create(pool, input->k, input->discontinuous ? 3 : 1, patches));
    int32_t places = (int32_t)patches->node_start[patches->count];
    TRY(make_mean(pool, patches->node, places, input->k->a.rows, k->components, &vanka->mean));
    TRY(vector_new(pool, (size_t)places * k->components, &vanka->patch_velocities));

    *relaxation = (Relaxation){.name = "vanka",
                               .apply = input->discontinuous ? apply_stationary : apply_krylov,
                               .state = vanka,
                               .bytes = vanka_patches_bytes(patches),
                               .dense_patch_bytes = vanka_patches_dense_bytes(patches)};
    if (input->discontinuous) {
        TRY(vector_new(pool, k->size, &vanka->residual));
        return vector_new(pool, k->size, &vanka->update);
    }
    return krylov_create(pool, (KrylovSystem){k->comm, k->size, product, solve_patches, vanka},
                         sweeps_max(settings->pre_sweeps, settings->post_sweeps), &vanka->krylov);
}

/* Additive Vanka relaxation (section 3.3.1 of the paper), on one rank:
 *
 *     M^-1 = sum over the patches i of V_i^T W_i (V_i K V_i^T)^-1 V_i,
 *
 * where W is one over the number of patches that an unknown is in. A patch is one pressure and the
 * velocities in its row of B, and each sweep is a step of FGMRES. On Scott-Vogelius a patch has the
 * three pressures of a cell, and the sweeps are stationary, with the damping omega_0. */
#include "base/buckets.h"
#include "base/kernels/kernels.h"
#include "base/vector.h"
#include "solver/inner/krylov.h"
#include "solver/relaxation/relaxation.h"
#include "solver/relaxation/vanka_patches.h"

/* Each patch leaves its velocities in places of its own, and each node then takes the mean of its
 * places. So no two threads write to one place, and the sums have one order. */
typedef struct {
    const SlicedSaddle *k;
    const SolverSettings *settings;
    Patches patches;
    Buckets places; /* of each node, in patches.node */
    float *patch_velocities;
    Krylov *krylov;           /* or, for stationary sweeps, */
    float *residual, *update; /* these */
} Vanka;

INLINE void average_nodes(const Vanka *vanka, Range nodes, float *u, int components) {
    const Buckets places = vanka->places;
    for (size_t i = nodes.begin; i < (size_t)nodes.end; i++) {
        float sum[3] = {0};
        int32_t begin = places.start[i], end = places.start[i + 1];
        for (int32_t at = begin; at < end; at++)
            for (int c = 0; c < components; c++)
                sum[c] += vanka->patch_velocities[(size_t)places.item[at] * components + c];
        float weight = end > begin ? 1.0f / (float)(end - begin) : 0;
        for (int c = 0; c < components; c++)
            u[i * components + c] = weight * sum[c];
    }
}

/* z = M^-1 r. */
static void solve_patches(const void *context, const float *r, float *z) {
    const Vanka *vanka = context;
    const Patches *patches = &vanka->patches;
    size_t p = vanka->k->velocity_size;
    int parts = patches->parts;
#pragma omp parallel if (parts > 1)
    {
#pragma omp for schedule(static)
        for (int part = 0; part < parts; part++)
            kernels()->solve_patches(patches, part, r, r + p, vanka->patch_velocities, z + p);
#pragma omp for schedule(static)
        for (int part = 0; part < parts; part++) {
            Range nodes = range_part((int32_t)(p / patches->components), part, parts);
            if (patches->components == 2)
                average_nodes(vanka, nodes, z, 2);
            else
                average_nodes(vanka, nodes, z, 3);
        }
    }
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

Error *vanka_setup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation) {
    const SlicedSaddle *k = input->sliced;
    const SolverSettings *settings = input->settings;
    Vanka *vanka;
    NEW(pool, vanka, 1);
    *vanka = (Vanka){.k = k, .settings = settings};
    Patches *patches = &vanka->patches;
    TRY(vanka_patches_create(pool, input->k, input->discontinuous ? 3 : 1, patches));
    int64_t places = patches->node_start[patches->count];
    TRY(buckets_create(pool, patches->node, (int32_t)places, input->k->a.rows, &vanka->places));
    TRY(vector_new(pool, places * k->components, &vanka->patch_velocities));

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

/* Puts levels together, and runs the V-cycle. */
#include "solver/multigrid.h"

#include "sparse/vector.h"

/* As if K were written out, with the coupling's entries beside those of `a`. */
static int64_t written_entries(const Saddle *k) {
    int64_t d = saddle_components(k), entries = matrix_entries(&k->a);
    if (saddle_has_pressures(k))
        entries += 2 * matrix_entries(&k->b);
    if (matrix_exists(&k->coupling))
        entries += d * matrix_entries(&k->coupling);
    return d * entries;
}

Error *level_create(Pool *pool, const Saddle *k, const SlicedSaddle *sliced, Level **level) {
    if (!sliced) {
        SlicedSaddle *made;
        NEW(pool, made, 1);
        TRY(sliced_saddle_create(pool, k, SLICED_SWEEPS, made));
        sliced = made;
    }
    int64_t counts[] = {(int64_t)sliced->velocity_size, k->b.rows, written_entries(k)};
    comm_sum_counts(sliced->comm, counts, LENGTH(counts));
    NEW(pool, *level, 1);
    **level = (Level){.k = sliced,
                      .summary = {.relax = "none",
                                  .velocities = counts[0],
                                  .pressures = counts[1],
                                  .entries = counts[2]}};
    return NULL;
}

Error *level_add_relaxation(Pool *pool, Level *level, RelaxationSetup *setup,
                            RelaxationInput input) {
    input.sliced = level->k;
    TRY(setup(pool, &input, &level->relaxation));
    level->summary.relax = level->relaxation.name;
    level->summary.relax_bytes = comm_total(level->k->comm, level->relaxation.bytes);
    level->summary.dense_patch_bytes =
        comm_total(level->k->comm, level->relaxation.dense_patch_bytes);
    return NULL;
}

Error *level_add_direct(Pool *pool, Level *level, const Saddle *k, bool symmetric) {
    Direct *direct;
    TRY(direct_create(pool, k, symmetric, &direct));
    level->direct = direct;
    level->summary.relax = "direct";
    return NULL;
}

static Error *field_transfer_create(Pool *pool, const Interpolation *from, int components,
                                    FieldTransfer *transfer) {
    TRY(sliced_create(pool, &from->p, components, SLICED_PLAIN, &transfer->p));
    return sliced_create(pool, &from->r, components, SLICED_PLAIN, &transfer->r);
}

Error *level_link(Pool *pool, Level *level, const Interpolation *velocity,
                  const Interpolation *pressure, Level *coarser) {
    level->coarser = coarser;
    level->velocity_share = level->pressure_share = 1;
    TRY(field_transfer_create(pool, velocity, coarser->k->components, &level->velocity));
    if (pressure)
        TRY(field_transfer_create(pool, pressure, 1, &level->pressure));
    TRY(vector_new(pool, level->k->size, &level->residual));
    TRY(vector_new(pool, coarser->k->size, &level->coarse_b));
    return vector_new(pool, coarser->k->size, &level->coarse_x);
}

static void correct_from_below(const Level *level, const float *residual, float *x) {
    size_t p = level->k->velocity_size, coarse_p = level->coarser->k->velocity_size;
    sliced_product(&level->velocity.r, 1, residual, NULL, level->coarse_b);
    if (level->k->has_pressures)
        sliced_product(&level->pressure.r, 1, residual + p, NULL, level->coarse_b + coarse_p);
    multigrid_cycle(level->coarser, level->coarse_b, level->coarse_x);
    sliced_product(&level->velocity.p, level->velocity_share, level->coarse_x, x, x);
    if (level->k->has_pressures)
        sliced_product(&level->pressure.p, level->pressure_share, level->coarse_x + coarse_p, x + p,
                       x + p);
}

static void relax(const Level *level, RelaxSide side, float *b, float *x) {
    const Relaxation *relaxation = &level->relaxation;
    for (int turn = 0; turn <= level->repeats; turn++)
        relaxation->apply(relaxation->state, turn == 0 ? side : RELAX_AFTER, b, x);
}

static void find_residual(const Level *level, const float *b, const float *x) {
    if (level->relaxation.residual)
        level->relaxation.residual(level->relaxation.state, b, x, level->residual);
    else
        sliced_saddle_residual(level->k, b, x, level->residual);
}

void multigrid_cycle(const Level *level, float *b, float *x) {
    if (level->direct) {
        direct_solve(level->direct, b, x);
        return;
    }
    vector_zero(level->k->size, x);
    if (!level->relaxation.apply) {
        correct_from_below(level, b, x);
        return;
    }
    relax(level, RELAX_BEFORE, b, x);
    for (int visit = 0; visit <= level->revisits; visit++) {
        if (level->coarser) {
            find_residual(level, b, x);
            correct_from_below(level, level->residual, x);
        }
        relax(level, RELAX_AFTER, b, x);
    }
    sliced_solve_held(&level->k->a, b, x);
}

void multigrid_summarize(const Level *top, Preconditioner *preconditioner) {
    for (const Level *level = top; level && preconditioner->level_count < LEVELS_MAX;
         level = level->coarser)
        preconditioner->levels[preconditioner->level_count++] = level->summary;
}

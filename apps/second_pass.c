#include "apps/second_pass.h"

#include "sparse/dense.h"

#include <math.h>

/* Shares of the norm of the right-hand side. Viscous forces bear about the root of (cell size /
 * length) of it if pressures drive the flow, and more if velocities do. */
static const double SWAMPED = 1e-4, ROUNDING = 1e-16;

/* How far above the residual the viscous forces must stand for the velocity to be trusted. */
static const double MARGIN = 1e3;

static double weighted_norm(const LinearSystem *system, double continuity_weight, const double *r) {
    const Comm *comm = system->k.a.columns.comm;
    const size_t p = saddle_velocity_size(&system->k);
    return hypot(dense_norm(comm, p, r),
                 continuity_weight * dense_norm(comm, system->k.b.rows, r + p));
}

/* Leaves -A u in `r`. */
static Error *weigh_viscous(const LinearSystem *system, const double *x, double *r, double *share) {
    const Saddle *k = &system->k;
    dense_copy(saddle_size(k), NULL, r);
    TRY(matrix_add_product(&k->a, saddle_components(k), -1, x, r));
    *share = weighted_norm(system, 1, r) / weighted_norm(system, 1, system->rhs);
    return NULL;
}

/* Turns -A u in `r` into the residual, and records its size. */
static Error *finish_residual(const LinearSystem *system, const double *x, double *r,
                              SolveResult *result) {
    const Saddle *k = &system->k;
    const size_t p = saddle_velocity_size(k);
    const double weight = system->continuity_weight;
    TRY(matrix_add_transposed_product(&k->b, 1, -1, x + p, r));
    TRY(matrix_add_product(&k->b, 1, -1, x, r + p));
    for (size_t i = 0; i < saddle_size(k); i++)
        r[i] += system->rhs[i];
    result->residual = weighted_norm(system, 1, r) / weighted_norm(system, 1, system->rhs);
    result->residual_unscaled =
        weighted_norm(system, weight, r) / weighted_norm(system, weight, system->rhs);
    return NULL;
}

static Error *add_account(Pool *pool, const SolveResult *second, SolveResult *result) {
    RESERVE(pool, result->history, result->iterations + second->iterations + 1);
    for (int i = 1; i <= second->iterations; i++)
        result->history[++result->iterations] = result->residual * second->history[i];
    result->setup_seconds += second->setup_seconds;
    result->solve_seconds += second->solve_seconds;
    result->traffic.messages += second->traffic.messages;
    result->traffic.bytes += second->traffic.bytes;
    result->traffic.reductions += second->traffic.reductions;
    return NULL;
}

/* `remainder` is the system with the residual of `x` on its right. */
static Error *correct(Pool *pool, const LinearSystem *remainder, const SolverSettings *settings,
                      double *x, SolveResult *result) {
    SCRATCH(scratch);
    const size_t size = saddle_size(&remainder->k);
    double *correction = NULL;
    NEW(scratch, correction, size);
    SolveResult second;
    TRY(solver_solve_once(scratch, remainder, settings, NULL, correction, &second));
    if (!(second.residual < 1))
        return NULL;
    for (size_t i = 0; i < size; i++)
        x[i] += correction[i];
    return add_account(pool, &second, result);
}

Error *second_pass_if_needed(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                             const Log *log, double *x, SolveResult *result) {
    SCRATCH(scratch);
    double *r = NULL, share = 0;
    NEW(scratch, r, saddle_size(&system->k));
    TRY(weigh_viscous(system, x, r, &share));
    if (!(share < SWAMPED))
        return NULL;

    SolverSettings rest = *settings;
    rest.rtol = fmax(settings->rtol * share, ROUNDING) / result->residual;
    rest.max_iterations -= result->iterations;
    if (rest.rtol < 0.1 && rest.max_iterations > 0) {
        log_message(log, LOG_STAGE, "solving once more, as the pressure bears nearly all the load");
        TRY(finish_residual(system, x, r, result));
        LinearSystem remainder = *system;
        remainder.rhs = r;
        TRY(correct(pool, &remainder, &rest, x, result));
        TRY(weigh_viscous(system, x, r, &share));
        TRY(finish_residual(system, x, r, result));
    }
    if (share < MARGIN * fmax(result->residual, ROUNDING))
        log_message(log, LOG_WARNING,
                    "the pressure balances nearly all the load, so the velocity may be mostly "
                    "numerical noise. If the fluid should move, take the hydrostatic or ambient "
                    "pressure out of --force and the tractions");
    return NULL;
}

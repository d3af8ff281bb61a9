/* Compares the viscous forces with the residual, and solves on until they stand clear of it. The
 * forces of an unfinished solution may be all error, so they are weighed again after each pass. */
#include "solver/second_pass.h"

#include <math.h>

#include "sparse/dense.h"

/* Shares of the norm of the right-hand side. Viscous forces bear about the root of (cell size /
 * length) of it if pressures drive the flow, and more if velocities do. Below SWAMPED, the
 * tolerance is taken relative to them. Below PRESSURE_BEARS, the pressure is not what hides them.
 */
static const double SWAMPED = 1e-4, PRESSURE_BEARS = 0.5, ROUNDING = 1e-16;

/* The viscous forces of an error can be (length / cell size) times its residual. So they must stand
 * MARGIN above the residual for the velocity to be trusted. */
static const double MARGIN = 1e3;

/* A pass is not worth starting for less than this gain, and goes that much further than it must. */
static const double PASS_GAIN = 0.1;
enum { PASSES_MAX = 12 };

typedef struct {
    double viscous, pressure;
    double resisted; /* by the outlets: a flow that they hold back is no noise, however smooth */
} Shares;

/* `work` is a vector. */
static Error *weigh_forces(const Iteration *first, const double *x, double *work, Shares *shares) {
    const Setup *setup = first->setup;
    const Saddle *k = &setup->system->k;
    double load = setup_norm(setup, first->rhs);
    dense_copy(saddle_size(k), NULL, work);
    TRY(system_add_momentum(setup->system, 1, x, work));
    shares->viscous = setup_norm(setup, work) / load;
    shares->resisted = 0;
    if (matrix_exists(&setup->system->outlets)) {
        dense_copy(saddle_size(k), NULL, work);
        TRY(system_add_outlet_loads(setup->system, 1, x, work));
        shares->resisted = setup_norm(setup, work) / load;
    }
    shares->pressure = 1;
    if (!(shares->viscous >= SWAMPED && shares->viscous < MARGIN * first->rtol))
        return NULL; /* it would change nothing */
    dense_copy(saddle_size(k), NULL, work);
    TRY(matrix_add_transposed_product(&k->b, 1, 1, x + saddle_velocity_size(k), work));
    shares->pressure = setup_norm(setup, work) / load;
    return NULL;
}

static bool may_be_noise(Shares shares, double residual) {
    return shares.pressure > PRESSURE_BEARS &&
           fmax(shares.viscous, shares.resisted) < MARGIN * fmax(residual, ROUNDING);
}

/* The relative residual to solve on to. */
static double needed_residual(Shares shares, double residual, double rtol) {
    double needed = shares.viscous < SWAMPED ? rtol * shares.viscous : residual;
    if (may_be_noise(shares, residual))
        needed = fmin(needed, PASS_GAIN * shares.viscous / MARGIN);
    return fmax(needed, ROUNDING);
}

/* Solves for the residual of x, to `gain` times it. `r` is a vector. */
static Error *correct(Pool *pool, const Iteration *first, double gain, double *r, double *x,
                      SolveResult *result) {
    SCRATCH(scratch);
    size_t size = saddle_size(&first->setup->system->k);
    double *correction;
    NEW_ZERO(scratch, correction, size);
    TRY(iteration_residual(first, x, r, result));
    Iteration pass = {.setup = first->setup,
                      .rhs = r,
                      .rtol = gain,
                      .max_iterations = first->max_iterations - result->iterations,
                      .x_is_zero = true,
                      .adaptive = first->adaptive,
                      .impatient = first->impatient};
    SolveResult account = {0};
    TRY(iteration_run(scratch, &pass, correction, &account));
    if (!(account.residual < 1))
        return NULL;
    dense_add(size, correction, x);
    RESERVE(pool, result->history, result->iterations + account.iterations + 1);
    for (int i = 1; i <= account.iterations; i++)
        result->history[++result->iterations] = result->residual * account.history[i];
    return iteration_residual(first, x, r, result);
}

Error *second_pass_if_needed(Pool *pool, const Iteration *first, double *x, SolveResult *result) {
    SCRATCH(scratch);
    if (setup_norm(first->setup, first->rhs) == 0)
        return NULL;
    double *work;
    NEW(scratch, work, saddle_size(&first->setup->system->k));
    Shares shares;
    TRY(weigh_forces(first, x, work, &shares));
    for (int pass = 0; pass < PASSES_MAX && result->iterations < first->max_iterations; pass++) {
        double before = result->residual;
        double gain = needed_residual(shares, before, first->rtol) / before;
        if (!(gain < PASS_GAIN))
            break;
        if (pass == 0)
            log_message(first->log, LOG_STAGE,
                        "solving once more, as the pressure bears nearly all the load");
        TRY(correct(pool, first, gain, work, x, result));
        TRY(weigh_forces(first, x, work, &shares));
        if (result->residual > gain * before / PASS_GAIN)
            break; /* rounding has the last word */
    }
    result->velocity_in_doubt = may_be_noise(shares, result->residual);
    return NULL;
}

#include "apps/failure.h"

/* A residual that stalls below this has met the rounding of double precision. */
static const double ROUNDING_RESIDUAL = 1e-11;

static bool met_rounding(const SolveResult *result) {
    return result->stop == STOP_STAGNATION && result->residual < ROUNDING_RESIDUAL;
}

static Error *no_steady_flow(const Solution *solution) {
    return error_new(ERROR_NOT_CONVERGED,
                     "no steady flow was found at a Reynolds number of about %.3g; the highest "
                     "that was reached is %.3g. The real flow may be unsteady, or the cells too "
                     "coarse for it. No result was written. Lower the speed or --density, or "
                     "refine the mesh",
                     solution->reynolds, solution->reynolds_reached);
}

static const char *choose_mend(const Solution *solution) {
    if (solution->result.stop == STOP_ITERATION_LIMIT)
        return "Raise --max-iter";
    if (met_rounding(&solution->result))
        return "That is near the limit of double precision, so raise --rtol";
    if (solution->nonlinear_steps > 0)
        return "Check that the stress, which is the viscosity times the shear rate, grows with the "
               "shear rate, and that the viscosity has a bound";
    return "Check the conditions and the quality of the mesh";
}

/* Only the default solver and Taylor-Hood cells take an extension. */
static const char *choose_alternative(const Pipeline *pipeline, const SolveResult *result) {
    if (met_rounding(result) || pipeline->posed.extension)
        return "";
    return pipeline->the_case->discretization == DISC_SV
               ? ", or try another --solver. Stretched cells are hard for --disc sv; there, use "
                 "--disc th"
               : ", or try another --solver";
}

Error *failure_explain(const Pipeline *pipeline, const Solution *solution) {
    const SolveResult *result = &solution->result;
    if (result->stop == STOP_STAGNATION && !met_rounding(result) &&
        solution->reynolds_reached < solution->reynolds)
        return no_steady_flow(solution);
    return error_new(ERROR_NOT_CONVERGED,
                     "not converged (%s): the residual is %.2e at iteration %d, and --rtol is "
                     "%g. No result was written. %s%s",
                     solver_stop_name(result->stop), result->residual, result->iterations,
                     solution->settings.rtol, choose_mend(solution),
                     choose_alternative(pipeline, result));
}

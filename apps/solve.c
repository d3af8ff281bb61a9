/* Solves the assembled problem, and totals what the ranks sent. */
#include "apps/solve.h"

#include "apps/solver_flags.h"
#include "fem/nonlinear.h"
#include "fem/reynolds.h"
#include "solver/nonlinear/newton.h"
#include "solver/result_sum.h"

static void total_traffic(const Comm *comm, Solution *solution) {
    Traffic mine = solution->result.traffic;
    double most[2] = {(double)mine.messages, (double)mine.bytes};
    comm_max(comm, most, 2);
    solution->busiest_rank = (Traffic){(int64_t)most[0], (int64_t)most[1], mine.reductions};
    solution->all_ranks = mine;
    solution->all_ranks.messages = comm_total(comm, mine.messages);
    solution->all_ranks.bytes = comm_total(comm, mine.bytes);
}

/* Solves for each push with one set-up, until one fails. */
static Error *solve_linear(Pool *pool, const Pipeline *pipeline, Solution *solution) {
    const LinearSystem *system = discrete_system(pipeline->discrete);
    const bool pushed = pipeline->posed.problem.pushed;
    if (pushed)
        TRY(pushes_create(pool, pipeline->discrete, &solution->pushes));
    SOLVER(solver);
    TRY(solver_create(system, &solution->settings, pipeline->log, &solver));
    for (int k = 0; k < solution->pushes.count && solution->result.stop == STOP_CONVERGED; k++) {
        const SolveRequest request = {.rhs = discrete_system(solution->pushes.discrete[k])->rhs};
        SolveResult result;
        if (k > 0)
            NEW(pool, solution->pushed_x[k], saddle_size(&system->k));
        TRY(solver_solve(pool, solver, request, solution->pushed_x[k], &result));
        TRY(result_add(pool, &result, 1, &solution->result));
    }
    if (pushed && solution->result.stop == STOP_CONVERGED)
        pushes_permeability(&solution->pushes, solution->pushed_x, solution->permeability);
    return NULL;
}

static Error *solve_nonlinear(Pool *pool, const Pipeline *pipeline, Solution *solution) {
    const NonlinearSystem system = discrete_nonlinear_system(pipeline->discrete);
    NewtonResult found;
    TRY(newton_solve(pool, &system, &solution->settings, pipeline->log, solution->x, &found));
    solution->result = found.total;
    solution->nonlinear_steps = found.steps;
    if (!system.has_inertia)
        return NULL;
    Reynolds reynolds;
    TRY(reynolds_measure(pipeline->discrete, solution->x, &reynolds));
    solution->reynolds = reynolds.number;
    solution->reynolds_reached = found.share * reynolds.number;
    REQUIRE_MEMORY(solution->reynolds_basis = pool_format(pool, "%s", reynolds.basis));
    return reynolds_warn(pipeline->discrete, solution->x, pipeline->log);
}

Error *pipeline_solve(Pool *pool, const Pipeline *pipeline, const SolverSettings *settings,
                      Solution *solution) {
    const LinearSystem *system = discrete_system(pipeline->discrete);
    *solution = (Solution){.settings = pipeline_settings(pipeline, settings),
                           .pushes = {1, {pipeline->discrete}}};
    TRY(solver_flags_resolve(&solution->settings, system_traits(system)));
    NEW(pool, solution->x, saddle_size(&system->k));
    solution->pushed_x[0] = solution->x;
    TRY(discrete_is_nonlinear(pipeline->discrete) ? solve_nonlinear(pool, pipeline, solution)
                                                  : solve_linear(pool, pipeline, solution));
    solver_flags_warn(&solution->result, pipeline->log);
    total_traffic(pipeline->comm, solution);
    return NULL;
}

/* Solves the assembled problem, and totals what the ranks sent. */
#include "apps/solve.h"

#include "apps/solver_flags.h"

static void total_traffic(const Comm *comm, Solution *solution) {
    Traffic mine = solution->result.traffic;
    double most[2] = {(double)mine.messages, (double)mine.bytes};
    comm_max(comm, most, 2);
    solution->busiest_rank = (Traffic){(int64_t)most[0], (int64_t)most[1], mine.reductions};
    solution->all_ranks = mine;
    solution->all_ranks.messages = comm_total(comm, mine.messages);
    solution->all_ranks.bytes = comm_total(comm, mine.bytes);
}

Error *pipeline_solve(Pool *pool, const Pipeline *pipeline, const SolverSettings *settings,
                      Solution *solution) {
    const LinearSystem *system = discrete_system(pipeline->discrete);
    *solution = (Solution){.settings = pipeline_settings(pipeline, settings)};
    TRY(solver_flags_resolve(&solution->settings, system_traits(system)));
    NEW(pool, solution->x, saddle_size(&system->k));
    SOLVER(solver);
    TRY(solver_create(system, &solution->settings, pipeline->log, &solver));
    TRY(solver_solve(pool, solver, (SolveRequest){0}, solution->x, &solution->result));
    solver_flags_warn(&solution->result, pipeline->log);
    total_traffic(pipeline->comm, solution);
    return NULL;
}

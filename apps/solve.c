#include "apps/solve.h"

#include "apps/second_pass.h"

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
    TRY(solver_resolve(&solution->settings, system->dim, system->disc, pipeline->comm->size));
    NEW(pool, solution->x, saddle_size(&system->k));
    TRY(solver_solve_once(pool, system, &solution->settings, pipeline->log, solution->x,
                          &solution->result));
    if (solution->result.stop == STOP_CONVERGED)
        TRY(second_pass_if_needed(pool, system, &solution->settings, pipeline->log, solution->x,
                                  &solution->result));
    total_traffic(pipeline->comm, solution);
    return NULL;
}

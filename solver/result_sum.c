#include "solver/result_sum.h"

Error *result_add(Pool *pool, const SolveResult *solve, double scale, SolveResult *total) {
    const SolveResult before = *total;
    *total = *solve;
    total->history = before.history;
    total->iterations += before.iterations;
    RESERVE(pool, total->history, total->iterations + 1);
    for (int k = before.history ? 1 : 0; k <= solve->iterations; k++)
        total->history[before.iterations + k] = scale * solve->history[k];

    total->fell_back |= before.fell_back;
    total->velocity_in_doubt |= before.velocity_in_doubt;
    total->setup_seconds += before.setup_seconds;
    total->solve_seconds += before.solve_seconds;
    total->traffic.messages += before.traffic.messages;
    total->traffic.bytes += before.traffic.bytes;
    total->traffic.reductions += before.traffic.reductions;
    return NULL;
}

/* The names of the reasons to stop. */
#include "solver/result.h"

const char *solver_stop_name(StopReason reason) {
    static const char *const names[] = {
        [STOP_CONVERGED] = "converged",          [STOP_ITERATION_LIMIT] = "iteration limit",
        [STOP_STAGNATION] = "stagnation",        [STOP_BREAKDOWN] = "breakdown",
        [STOP_NOT_FINITE] = "non-finite values",
    };
    return names[reason];
}

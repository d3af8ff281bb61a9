/* Which flows go with which solver. */
#include "apps/options/options.h"

#include <string.h>

Error *options_check_solver(const Options *options, const char *extension) {
    const char *solver = options->solver.solver, *relax = options->solver.relax;
    bool other_solver = solver && strcmp(solver, "auto") != 0;
    bool other_relax = relax && strcmp(relax, "uzawa") != 0;
    if (!extension || !(other_solver || other_relax))
        return NULL;
    return error_input(
        "%s needs the default solver: %s %s is only for Stokes flow of one viscosity, "
        "with given velocities and open ends. Leave it out",
        extension, other_solver ? "--solver" : "--relax", other_solver ? solver : relax);
}

/* The peak memory of each method: that of the built-in problems at a million unknowns with the
 * default restart, and a few percent more. */
#include "solver/choice.h"
#include "solver/relaxation/table.h"

/* Bytes per unknown, in 2D and in 3D. */
static const double DEFAULT_SOLVER[] = {620, 800};

/* What it needs besides: for Newton's blocks and vectors, for the stress form, and for the coarse
 * rotations, which any varying viscosity may call for unless there is inertia. */
static const double FOR_INERTIA[] = {780, 1450}, FOR_STRESS_FORM[] = {550, 2900},
                    FOR_ROTATIONS[] = {750, 1200};

/* The paper's methods, by the number of levels as fine as the system that have Vanka's patches. */
static const double BY_PATCH_LEVELS[][2] = {{720, 1150}, {1150, 2450}, {1420, 3000}};

static double default_solver_bytes(SystemTraits traits) {
    int k = traits.dim - 2;
    double bytes = DEFAULT_SOLVER[k] + (traits.convective ? FOR_INERTIA[k] : 0);
    if (traits.viscosity_varies)
        bytes += FOR_STRESS_FORM[k] + (traits.convective ? 0 : FOR_ROTATIONS[k]);
    return bytes;
}

double settings_bytes_per_unknown(const SolverSettings *settings, SystemTraits traits) {
    int dim = traits.dim;
    if (setting_is(settings->solver, "auto"))
        return default_solver_bytes(traits);
    const RelaxMethod *relaxation = relax_method_find(settings->relax);
    int patch_levels = relaxation && relaxation->has_patches;
    if (setting_is(settings->solver, "dc-all") && setting_is(settings->relax, "vanka"))
        patch_levels = 2;
    return BY_PATCH_LEVELS[patch_levels][dim - 2];
}

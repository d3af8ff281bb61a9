/* Words the solver's refusals and warnings with the flags that cause and mend them. */
#include "apps/solver_flags.h"

#include <string.h>

SystemTraits solver_flags_traits(int dim, Discretization disc, int ranks) {
    return (SystemTraits){.dim = dim,
                          .ranks = ranks,
                          .discontinuous_pressure = disc == DISC_SV,
                          .low_order = disc == DISC_ISO};
}

static const char *term_flags(SystemTraits traits) {
    return traits.convective         ? "--density"
           : traits.viscosity_varies ? "--viscosity"
           : traits.has_outlets      ? "--bc NAME=resistance"
                                     : "slip, symmetry, stress and free boundaries";
}

static Error *word(Refusal refusal, const SolverSettings *s, SystemTraits traits) {
    switch (refusal.kind) {
    case REFUSAL_NONE:
        break;
    case REFUSAL_UNKNOWN_SOLVER:
        return error_input("there is no solver '%s'", s->solver);
    case REFUSAL_UNKNOWN_RELAXATION:
        return error_input("there is no relaxation '%s'", s->relax);
    case REFUSAL_NO_RELAXATION:
        return error_input("--solver %s has no monolithic relaxation to choose: leave --relax out",
                           s->solver);
    case REFUSAL_DISCONTINUOUS_SOLVER:
        return error_input("--solver %s does not work with --disc sv, whose pressures are "
                           "discontinuous: %s. Use --solver dc-all or auto",
                           s->solver, refusal.reason);
    case REFUSAL_DISCONTINUOUS_RELAXATION:
        return error_input("--relax %s does not work with --disc sv, whose pressures are "
                           "discontinuous: %s. Use %s",
                           s->relax, refusal.reason,
                           strcmp(s->relax, "dlsc") == 0
                               ? "--relax vanka-dlsc, which keeps it for the coarser levels"
                               : "--solver auto, or --relax vanka");
    case REFUSAL_PAIR:
        return error_input("--solver %s does not work with --relax %s: %s. Use --solver dc-skip1, "
                           "or --relax vanka",
                           s->solver, s->relax, refusal.reason);
    case REFUSAL_RANKS:
        return error_input("Vanka relaxation (--relax %s) runs on one rank only, and there are %d. "
                           "Run without mpirun, on threads, or use %s",
                           s->relax, traits.ranks,
                           traits.discontinuous_pressure ? "--solver auto or btp" : "--relax dlsc");
    case REFUSAL_TERM:
        return error_input("--solver %s with %s relaxation cannot take %s (%s): %s. Leave --solver "
                           "and --relax out",
                           s->solver, s->relax, refusal.subject, term_flags(traits),
                           refusal.reason);
    case REFUSAL_DISCONTINUOUS_TERM:
        return error_input("--disc sv cannot take %s (%s), as its pressures are discontinuous: %s. "
                           "Use --disc th",
                           refusal.subject, term_flags(traits), refusal.reason);
    case REFUSAL_UNUSED_PARAMETER:
        return error_input("--%s would have no effect on --solver %s with %s relaxation: %s. Leave "
                           "it out, or choose such a method",
                           refusal.subject, s->solver, s->relax, refusal.reason);
    }
    return NULL;
}

Error *solver_flags_resolve(SolverSettings *settings, SystemTraits traits) {
    if (traits.discontinuous_pressure && traits.dim == 3)
        return error_input(
            "--disc sv is for 2D only: P2 velocities with discontinuous P1 pressures "
            "are not stable on split tetrahedra. Use --disc th");
    return word(settings_complete(settings, traits), settings, traits);
}

void solver_flags_warn(const SolveResult *result, const Log *log) {
    if (result->velocity_in_doubt)
        log_message(log, LOG_WARNING,
                    "the pressure balances nearly all the load, so the velocity may be mostly "
                    "numerical noise. If the fluid should move, take the hydrostatic or ambient "
                    "pressure out of --force and the tractions");
}

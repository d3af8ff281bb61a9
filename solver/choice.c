/* From what the user asked for to settings that can run: defaults, and refusals with reasons. */
#include "solver/choice.h"

#include "solver/methods.h"
#include "solver/paper_parameters.h"
#include "solver/relaxation/table.h"

/* The relaxation inside btp's scalar cycles. It has no other. */
static const char BTP_RELAXATION[] = "jacobi";

#define DEFAULT(field, value) ((field) = (field) ? (field) : (value))

static const Refusal ACCEPTED = {REFUSAL_NONE};

/* With one of the paper's relaxations, `auto` is the method that the paper recommends for it. */
static Refusal choose_method(SolverSettings *s, SystemTraits traits) {
    DEFAULT(s->solver, "auto");
    const Method *method = method_find(s->solver);
    if (!method)
        return (Refusal){.kind = REFUSAL_UNKNOWN_SOLVER};
    if (!(method->uses & USES_RELAX)) {
        DEFAULT(s->relax, BTP_RELAXATION);
        if (setting_is(s->relax, BTP_RELAXATION))
            return ACCEPTED;
        return (Refusal){REFUSAL_NO_RELAXATION,
                         .reason = "it has no monolithic relaxation to choose"};
    }
    bool automatic = setting_is(s->solver, "auto");
    DEFAULT(s->relax, automatic ? "uzawa" : "vanka");
    if (!relax_method_find(s->relax))
        return (Refusal){.kind = REFUSAL_UNKNOWN_RELAXATION};
    if (automatic && !setting_is(s->relax, "uzawa"))
        s->solver = traits.discontinuous_pressure ? "dc-all"
                    : traits.low_order            ? "ho-amg"
                                                  : "dc-skip1";
    return ACCEPTED;
}

static Refusal check_terms(const SolverSettings *s, SystemTraits traits) {
    const char *term = traits.convective         ? "inertia"
                       : traits.viscosity_varies ? "a viscosity that varies"
                       : traits.has_outlets      ? "outlets with a resistance"
                       : traits.coupled          ? "coupled velocity components"
                                                 : NULL;
    if (!term)
        return ACCEPTED;
    if (traits.discontinuous_pressure)
        return (Refusal){REFUSAL_DISCONTINUOUS_TERM, term,
                         "their condensation is for plain Stokes flow"};
    if (setting_is(s->solver, "auto"))
        return ACCEPTED;
    return (Refusal){REFUSAL_TERM, term,
                     "the paper's methods are built on one constant Laplacian for all components"};
}

static Refusal check_discontinuous(const SolverSettings *s) {
    if (setting_is(s->solver, "auto") || setting_is(s->solver, "btp"))
        return ACCEPTED;
    if (setting_is(s->solver, "ho-amg"))
        return (Refusal){REFUSAL_DISCONTINUOUS_SOLVER,
                         .reason = "the paper finds that aggregating the discontinuous pressure "
                                   "converges poorly or not at all"};
    if (!setting_is(s->solver, "dc-all"))
        return (Refusal){REFUSAL_DISCONTINUOUS_SOLVER,
                         .reason = "the paper finds that they need relaxation on all levels"};
    if (setting_is(s->relax, "dlsc"))
        return (Refusal){REFUSAL_DISCONTINUOUS_RELAXATION,
                         .reason = "the paper finds DLSC ineffective on them"};
    if (setting_is(s->relax, "uzawa"))
        return (Refusal){REFUSAL_DISCONTINUOUS_RELAXATION,
                         .reason = "it needs the condensed system of the default solver"};
    return ACCEPTED;
}

static Refusal check_relaxation(const SolverSettings *s, SystemTraits traits) {
    const RelaxMethod *relaxation = relax_method_find(s->relax);
    if (!relaxation)
        return ACCEPTED;
    if (!traits.low_order && setting_is(s->solver, "dc-skip0") &&
        relaxation->uses & USES_DLSC_PRESSURE)
        return (Refusal){REFUSAL_PAIR, .reason = "the paper finds DLSC poor on all its problems "
                                                 "when K0 is not relaxed"};
    if (relaxation->has_patches && traits.ranks > 1)
        return (Refusal){REFUSAL_RANKS, .reason = "Vanka's patches run on one rank only"};
    return ACCEPTED;
}

static int parameters_used(const SolverSettings *s, SystemTraits traits) {
    const RelaxMethod *relaxation = relax_method_find(s->relax);
    int uses = method_find(s->solver)->uses | (relaxation ? relaxation->uses : 0);
    if (relaxation && relaxation->has_patches && traits.discontinuous_pressure)
        uses |= USES_OMEGA;
    /* DLSC never scales on the levels that come from K1. */
    bool dlsc_on_k0 = setting_is(s->relax, "dlsc") && !setting_is(s->solver, "dc-skip0");
    if (!dlsc_on_k0 && !setting_is(s->solver, "ho-amg"))
        uses &= ~USES_DLSC_MASS;
    return uses;
}

static Refusal check_parameters(const SolverSettings *s, int uses) {
    static const char for_dc[] = "it is for the solvers dc-all, dc-skip0 and dc-skip1";
    const struct {
        bool given;
        Uses use;
        const char *name, *reason;
    } parameters[] = {
        {s->eta_u != 0, USES_ETA, "eta-u", for_dc},
        {s->eta_p != 0, USES_ETA, "eta-p", for_dc},
        {s->gamma != 0, USES_GAMMA, "gamma", for_dc},
        {s->omega != 0, USES_OMEGA, "omega",
         "it is for Uzawa relaxation, and for Vanka on discontinuous pressures"},
        {s->pressure_coarsening != NULL, USES_PRESSURE_COARSENING, "pressure-coarsening",
         "it is for ho-amg and the dc methods"},
        {s->dlsc_mass != NULL, USES_DLSC_MASS, "dlsc-mass",
         "it is for DLSC on the system itself, or on the levels of ho-amg"},
        {s->dlsc_pressure != NULL, USES_DLSC_PRESSURE, "dlsc-pressure",
         "it is for the relaxations dlsc and vanka-dlsc"},
    };
    for (int k = 0; k < LENGTH(parameters); k++)
        if (parameters[k].given && !(uses & parameters[k].use))
            return (Refusal){REFUSAL_UNUSED_PARAMETER, parameters[k].name, parameters[k].reason};
    return ACCEPTED;
}

static void fill_auto_defaults(SolverSettings *s, int dim) {
    DEFAULT(s->max_iterations, 500);
    DEFAULT(s->restart, 40);
    DEFAULT(s->pre_sweeps, dim - 1);
    DEFAULT(s->post_sweeps, dim - 1);
}

static void fill_paper_defaults(SolverSettings *s, SystemTraits traits, int uses) {
    PaperWeights weights = paper_weights(s, traits);
    DEFAULT(s->restart, 20);
    DEFAULT(s->max_iterations, setting_is(s->solver, "btp") ? 5000 : 500);
    DEFAULT(s->pre_sweeps, 2);
    DEFAULT(s->post_sweeps, 2);
    if (uses & USES_ETA) {
        DEFAULT(s->eta_u, weights.eta_u);
        DEFAULT(s->eta_p, weights.eta_p);
    }
    if (uses & USES_GAMMA)
        DEFAULT(s->gamma, 1);
    if (uses & USES_OMEGA && traits.discontinuous_pressure) /* Uzawa chooses its own */
        DEFAULT(s->omega, weights.omega);
    if (uses & USES_PRESSURE_COARSENING)
        DEFAULT(s->pressure_coarsening, "laplacian");
    if (uses & USES_DLSC_MASS)
        DEFAULT(s->dlsc_mass, traits.low_order ? "identity" : "diagonal");
    if (uses & USES_DLSC_PRESSURE)
        DEFAULT(s->dlsc_pressure, "chebyshev");
}

static Refusal check(const SolverSettings *s, SystemTraits traits) {
    Refusal refusals[] = {
        check_terms(s, traits), traits.discontinuous_pressure ? check_discontinuous(s) : ACCEPTED,
        check_relaxation(s, traits), check_parameters(s, parameters_used(s, traits))};
    for (int k = 0; k < LENGTH(refusals); k++)
        if (refusals[k].kind != REFUSAL_NONE)
            return refusals[k];
    return ACCEPTED;
}

Refusal settings_complete(SolverSettings *settings, SystemTraits traits) {
    Refusal refusal = choose_method(settings, traits);
    if (refusal.kind == REFUSAL_NONE)
        refusal = check(settings, traits);
    if (refusal.kind != REFUSAL_NONE)
        return refusal;
    DEFAULT(settings->rtol, 1e-10);
    if (setting_is(settings->solver, "auto"))
        fill_auto_defaults(settings, traits.dim);
    else
        fill_paper_defaults(settings, traits, parameters_used(settings, traits));
    return ACCEPTED;
}

Error *settings_resolve(SolverSettings *settings, SystemTraits traits) {
    Refusal refusal = settings_complete(settings, traits);
    if (refusal.kind == REFUSAL_NONE)
        return NULL;
    if (refusal.kind == REFUSAL_UNKNOWN_SOLVER)
        return error_input("there is no solver '%s'", settings->solver);
    if (refusal.kind == REFUSAL_UNKNOWN_RELAXATION)
        return error_input("there is no relaxation '%s'", settings->relax);
    return error_input("the solver %s with %s relaxation cannot take %s%s: %s", settings->solver,
                       settings->relax, refusal.subject ? refusal.subject : "this system",
                       traits.discontinuous_pressure ? " with discontinuous pressures" : "",
                       refusal.reason);
}

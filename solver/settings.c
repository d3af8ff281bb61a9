/* From what the user asked for to settings that can run: defaults, and refusals with reasons. */
#include "solver/methods.h"
#include "solver/paper_parameters.h"

/* The relaxation inside btp's scalar cycles. It has no other. */
static const char BTP_RELAXATION[] = "jacobi";

#define DEFAULT(field, value) ((field) = (field) ? (field) : (value))

/* With one of the paper's relaxations, `auto` is the method that the paper recommends for it. */
static Error *choose_method(SolverSettings *s, Discretization disc) {
    static const char *const recommended[] = {
        [DISC_TH] = "dc-skip1", [DISC_SV] = "dc-all", [DISC_ISO] = "ho-amg"};
    DEFAULT(s->solver, "auto");
    const Method *method = method_find(s->solver);
    if (!method)
        return error_input("there is no solver '%s'", s->solver);
    if (!(method->uses & USES_RELAX)) {
        DEFAULT(s->relax, BTP_RELAXATION);
        if (setting_is(s->relax, BTP_RELAXATION))
            return NULL;
        return error_input("--solver %s has no monolithic relaxation to choose: leave --relax out",
                           s->solver);
    }
    bool automatic = setting_is(s->solver, "auto");
    DEFAULT(s->relax, automatic ? "uzawa" : "vanka");
    if (!relax_method_find(s->relax))
        return error_input("there is no relaxation '%s'", s->relax);
    if (automatic && !setting_is(s->relax, "uzawa"))
        s->solver = recommended[disc];
    return NULL;
}

static Error *check_scott_vogelius(const SolverSettings *s) {
    if (setting_is(s->solver, "auto") || setting_is(s->solver, "btp"))
        return NULL;
    if (setting_is(s->solver, "ho-amg"))
        return error_input("--solver ho-amg does not work with --disc sv: the paper finds that "
                           "aggregating the discontinuous pressure converges poorly or not at "
                           "all. Use --solver dc-all or auto");
    if (!setting_is(s->solver, "dc-all"))
        return error_input("--solver %s does not work with --disc sv: the paper finds that "
                           "Scott-Vogelius needs relaxation on all levels. Use --solver dc-all "
                           "or auto",
                           s->solver);
    if (setting_is(s->relax, "dlsc"))
        return error_input("--relax dlsc does not work with --disc sv: the paper finds DLSC "
                           "ineffective on P2/P1disc. Use --relax vanka-dlsc, which keeps it for "
                           "the coarser levels");
    if (setting_is(s->relax, "uzawa"))
        return error_input("--relax uzawa works with --disc sv only on the condensed system of "
                           "--solver auto. Use that, or --relax vanka");
    return NULL;
}

static Error *check_combination(const SolverSettings *s, Discretization disc, int ranks) {
    const RelaxMethod *relaxation = relax_method_find(s->relax);
    if (disc == DISC_SV)
        TRY(check_scott_vogelius(s));
    if (!relaxation)
        return NULL;
    if (disc == DISC_TH && setting_is(s->solver, "dc-skip0") &&
        relaxation->uses & USES_DLSC_PRESSURE)
        return error_input("--solver dc-skip0 does not work with --relax %s: the paper finds DLSC "
                           "poor on all its problems when K0 is not relaxed. Use --solver "
                           "dc-skip1, or --relax vanka",
                           s->relax);
    if (relaxation->has_patches && ranks > 1)
        return error_input("Vanka relaxation (--relax %s) runs on one rank only, and there are "
                           "%d. Run without mpirun, on threads, or use %s",
                           s->relax, ranks,
                           disc == DISC_SV ? "--solver auto or btp" : "--relax dlsc");
    return NULL;
}

static int parameters_used(const SolverSettings *s, Discretization disc) {
    const RelaxMethod *relaxation = relax_method_find(s->relax);
    int uses = method_find(s->solver)->uses | (relaxation ? relaxation->uses : 0);
    if (relaxation && relaxation->has_patches && disc == DISC_SV)
        uses |= USES_OMEGA;
    /* DLSC never scales on the levels that come from K1. */
    bool dlsc_on_k0 = setting_is(s->relax, "dlsc") && !setting_is(s->solver, "dc-skip0");
    if (!dlsc_on_k0 && !setting_is(s->solver, "ho-amg"))
        uses &= ~USES_DLSC_MASS;
    return uses;
}

static Error *check_parameters(const SolverSettings *s, int uses) {
    static const char defect_correction[] = "--solver dc-all, dc-skip0 and dc-skip1";
    const struct {
        bool given;
        Uses use;
        const char *flag, *users;
    } parameters[] = {
        {s->eta_u != 0, USES_ETA, "eta-u", defect_correction},
        {s->eta_p != 0, USES_ETA, "eta-p", defect_correction},
        {s->gamma != 0, USES_GAMMA, "gamma", defect_correction},
        {s->omega != 0, USES_OMEGA, "omega", "--relax uzawa, and Vanka with --disc sv"},
        {s->pre_sweeps != 0, USES_SWEEPS, "pre-sweeps", "the paper's methods"},
        {s->post_sweeps != 0, USES_SWEEPS, "post-sweeps", "the paper's methods"},
        {s->pressure_coarsening != NULL, USES_PRESSURE_COARSENING, "pressure-coarsening",
         "--solver ho-amg and the dc methods"},
        {s->dlsc_mass != NULL, USES_DLSC_MASS, "dlsc-mass",
         "DLSC on the system itself, or on the levels of ho-amg"},
        {s->dlsc_pressure != NULL, USES_DLSC_PRESSURE, "dlsc-pressure",
         "--relax dlsc and vanka-dlsc"},
    };
    for (int k = 0; k < LENGTH(parameters); k++)
        if (parameters[k].given && !(uses & parameters[k].use))
            return error_input("--%s would have no effect on --solver %s with %s relaxation: it is "
                               "for %s. Leave it out, or choose such a method",
                               parameters[k].flag, s->solver, s->relax, parameters[k].users);
    return NULL;
}

static void fill_auto_defaults(SolverSettings *s, int dim) {
    DEFAULT(s->max_iterations, 500);
    DEFAULT(s->restart, 40);
    DEFAULT(s->pre_sweeps, dim - 1);
    DEFAULT(s->post_sweeps, dim - 1);
}

static void fill_paper_defaults(SolverSettings *s, int dim, Discretization disc, int uses) {
    PaperWeights weights = paper_weights(s, dim, disc);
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
    if (uses & USES_OMEGA && disc == DISC_SV) /* Uzawa chooses its own */
        DEFAULT(s->omega, weights.omega);
    if (uses & USES_PRESSURE_COARSENING)
        DEFAULT(s->pressure_coarsening, "laplacian");
    if (uses & USES_DLSC_MASS)
        DEFAULT(s->dlsc_mass, disc == DISC_ISO ? "identity" : "diagonal");
    if (uses & USES_DLSC_PRESSURE)
        DEFAULT(s->dlsc_pressure, "chebyshev");
}

Error *solver_resolve(SolverSettings *settings, int dim, Discretization disc, int ranks) {
    if (disc == DISC_SV && dim == 3)
        return error_input(
            "--disc sv is for 2D only: P2 velocities with discontinuous P1 pressures "
            "are not stable on split tetrahedra. Use --disc th");
    TRY(choose_method(settings, disc));
    TRY(check_combination(settings, disc, ranks));
    int uses = parameters_used(settings, disc);
    TRY(check_parameters(settings, uses));
    DEFAULT(settings->rtol, 1e-10);
    if (setting_is(settings->solver, "auto"))
        fill_auto_defaults(settings, dim);
    else
        fill_paper_defaults(settings, dim, disc, uses);
    return NULL;
}

/* The paper's two tables of optimal parameters. */
#include "solver/paper_parameters.h"

/* For continuous pressures: eta = eta_u = eta_p, in 2D and in 3D. */
static const struct {
    const char *relax, *solver;
    double structured[2], unstructured[2];
} CONTINUOUS[] = {
    {"vanka", "dc-skip1", {0.86, 1.00}, {0.75, 1.00}},
    {"vanka", "dc-all", {0.75, 1.00}, {0.80, 1.00}},
    {"dlsc", "dc-skip1", {1.00, 0.60}, {1.00, 1.00}},
    {"dlsc", "dc-all", {1.00, 1.10}, {1.00, 1.06}},
};

static const struct {
    const char *relax;
    PaperWeights structured, unstructured;
} DISCONTINUOUS[] = {
    {"vanka", {1, 2.68, 0.78}, {1, 4.00, 0.58}},
    {"vanka-dlsc", {1, 2.96, 0.87}, {1, 3.80, 0.58}},
};

PaperWeights paper_weights(const SolverSettings *settings, SystemTraits traits) {
    bool structured = settings->structured_mesh;
    for (int k = 0; traits.discontinuous_pressure && k < LENGTH(DISCONTINUOUS); k++)
        if (setting_is(settings->relax, DISCONTINUOUS[k].relax))
            return structured ? DISCONTINUOUS[k].structured : DISCONTINUOUS[k].unstructured;
    double eta = 1;
    for (int k = 0; !traits.low_order && k < LENGTH(CONTINUOUS); k++)
        if (setting_is(settings->relax, CONTINUOUS[k].relax) &&
            setting_is(settings->solver, CONTINUOUS[k].solver))
            eta = (structured ? CONTINUOUS[k].structured
                              : CONTINUOUS[k].unstructured)[traits.dim - 2];
    return (PaperWeights){eta, eta, 1};
}

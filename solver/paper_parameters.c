/* The paper's two tables of optimal parameters. */
#include "solver/paper_parameters.h"

#include "solver/methods.h"

/* eta = eta_u = eta_p, in 2D and in 3D. */
static const struct {
    const char *relax, *solver;
    double structured[2], unstructured[2];
} TAYLOR_HOOD[] = {
    {"vanka", "dc-skip1", {0.86, 1.00}, {0.75, 1.00}},
    {"vanka", "dc-all", {0.75, 1.00}, {0.80, 1.00}},
    {"dlsc", "dc-skip1", {1.00, 0.60}, {1.00, 1.00}},
    {"dlsc", "dc-all", {1.00, 1.10}, {1.00, 1.06}},
};

static const struct {
    const char *relax;
    PaperWeights structured, unstructured;
} SCOTT_VOGELIUS[] = {
    {"vanka", {1, 2.68, 0.78}, {1, 4.00, 0.58}},
    {"vanka-dlsc", {1, 2.96, 0.87}, {1, 3.80, 0.58}},
};

PaperWeights paper_weights(const SolverSettings *settings, int dim, Discretization disc) {
    bool structured = settings->structured_mesh;
    for (int k = 0; disc == DISC_SV && k < LENGTH(SCOTT_VOGELIUS); k++)
        if (setting_is(settings->relax, SCOTT_VOGELIUS[k].relax))
            return structured ? SCOTT_VOGELIUS[k].structured : SCOTT_VOGELIUS[k].unstructured;
    double eta = 1;
    for (int k = 0; disc == DISC_TH && k < LENGTH(TAYLOR_HOOD); k++)
        if (setting_is(settings->relax, TAYLOR_HOOD[k].relax) &&
            setting_is(settings->solver, TAYLOR_HOOD[k].solver))
            eta = (structured ? TAYLOR_HOOD[k].structured : TAYLOR_HOOD[k].unstructured)[dim - 2];
    return (PaperWeights){eta, eta, 1};
}

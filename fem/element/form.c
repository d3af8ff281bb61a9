#include "fem/element/form.h"

#include "fem/element/quadrature.h"

/* Every constant is a multiple of 1 / 8!. Rounding to that makes zeros and symmetry exact. */
static const double DENOMINATOR = 40320;

static double edge_slope(const Basis *basis, int node, int from, int to) {
    return basis->slope[to][node] - basis->slope[from][node];
}

/* The gradients of the barycentric coordinates sum to zero. That leaves one term of the divergence
 * for each vertex but the first, and one term of the stiffness for each edge. */
static double integrand(FormKind kind, int term, const Basis *test, int i, const Basis *trial,
                        int j) {
    if (kind == FORM_MASS)
        return test->value[i] * trial->value[j];
    if (kind == FORM_DIVERGENCE)
        return -test->value[i] * edge_slope(trial, j, 0, term + 1);
    const int *ends = CELL_EDGES[term];
    return -edge_slope(test, i, ends[0], ends[1]) * edge_slope(trial, j, ends[0], ends[1]);
}

Error *form_create(FormKind kind, const Element *test, const Element *trial, Form *form) {
    SCRATCH(scratch);
    Rule rule, tests;
    TRY(rule_create(scratch, trial, kind == FORM_MASS ? 4 : 2, &rule));
    TRY(rule_for_element(scratch, &rule, test, &tests));

    for (int i = 0; i < test->nodes; i++)
        for (int j = 0; j < trial->nodes; j++)
            for (int term = 0; term < form_terms(kind, trial->dim); term++) {
                double sum = 0;
                for (int s = 0; s < rule.count; s++)
                    sum += rule.samples[s].weight * integrand(kind, term, &tests.samples[s].basis,
                                                              i, &rule.samples[s].basis, j);
                form->constant[i][j][term] = round(sum * DENOMINATOR) / DENOMINATOR;
            }
    return NULL;
}

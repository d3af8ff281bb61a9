#include "fem/element/quadrature.h"

#include <assert.h>

/* The points of equal weight that have `ones` coordinates equal to `value`, and the rest of the
 * unit shared evenly by the others. */
typedef struct {
    int dim, degree;
    int ones;
    double value, weight;
} Orbit;

/* Degree 5 is Gauss's rule, Radon's, and the 14 points of Walkington (2000). */
static const Orbit ORBITS[] = {
    {1, 1, 0, 0, 1},
    {2, 1, 0, 0, 1},
    {3, 1, 0, 0, 1},
    {1, 2, 1, 0.21132486540518711775, 1.0 / 2},
    {2, 2, 2, 1.0 / 6, 1.0 / 3},
    {3, 2, 3, 0.13819660112501051518, 1.0 / 4},
    {1, 5, 0, 0, 4.0 / 9},
    {1, 5, 1, 0.11270166537925831148, 5.0 / 18},
    {2, 5, 0, 0, 9.0 / 40},
    {2, 5, 2, 0.10128650732345633880, 0.12593918054482715260},
    {2, 5, 2, 0.47014206410511508977, 0.13239415278850618074},
    {3, 5, 3, 0.31088591926330060980, 0.11268792571801585080},
    {3, 5, 3, 0.09273525031089122640, 0.07349304311636194954},
    {3, 5, 2, 0.04550370412564964949, 0.04254602077708146644},
};

enum { POINTS_PER_PART_MAX = 14 };

static void add_orbit(const Element *element, const Part *part, const Orbit *orbit, Rule *rule) {
    const int corners = element->dim + 1;
    const double rest = (1 - orbit->ones * orbit->value) / (corners - orbit->ones);
    for (unsigned chosen = 0; chosen < 1U << corners; chosen++) {
        if (__builtin_popcount(chosen) != orbit->ones)
            continue;
        Sample sample = {.weight = orbit->weight / element->part_count};
        for (int k = 0; k < corners; k++)
            for (int a = 0; a < corners; a++)
                sample.point[a] += (chosen >> k & 1 ? orbit->value : rest) * part->corner[k][a];
        element_evaluate(element, part->centre, sample.point, &sample.basis);
        rule->samples[rule->count++] = sample;
    }
}

Error *rule_create(Pool *pool, const Element *element, int degree, Rule *rule) {
    assert(degree <= DEGREE_MAX);
    const int tabulated = degree <= 1 ? 1 : degree == 2 ? 2 : DEGREE_MAX;
    rule->count = 0;
    NEW(pool, rule->samples, element->part_count * POINTS_PER_PART_MAX);
    for (int part = 0; part < element->part_count; part++)
        for (int o = 0; o < LENGTH(ORBITS); o++)
            if (ORBITS[o].dim == element->dim && ORBITS[o].degree == tabulated)
                add_orbit(element, &element->parts[part], &ORBITS[o], rule);
    return NULL;
}

Error *rule_for_element(Pool *pool, const Rule *rule, const Element *element, Rule *other) {
    other->count = rule->count;
    NEW_COPY(pool, other->samples, rule->samples, rule->count);
    for (Sample *at = other->samples; at < other->samples + other->count; at++)
        element_evaluate(element, at->point, at->point, &at->basis);
    return NULL;
}

/* Quadrature on the simplex of an element, with the element's basis at each point. */
#pragma once

#include "fem/element/element.h"

enum { DEGREE_MAX = 5 };

typedef struct {
    double weight; /* the weights sum to one */
    double point[4];
    Basis basis;
} Sample;

typedef struct {
    int count;
    Sample *samples;
} Rule;

/* Exact for functions that are polynomials of `degree` on each part of the element. The points lie
 * inside the parts, and the rule does not change when the vertices are permuted. */
Error *rule_create(Pool *pool, const Element *element, int degree, Rule *rule);

/* The points and weights of `rule`, with the basis of another element, which has no parts unless it
 * is the same one. */
Error *rule_for_element(Pool *pool, const Rule *rule, const Element *element, Rule *other);

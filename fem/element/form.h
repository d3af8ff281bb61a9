/* The bilinear forms. On any simplex, an entry of the element matrix is a short sum of constants of
 * the element pair times factors of the geometry, so no quadrature is left to do cell by cell. */
#pragma once

#include "fem/element/element.h"

typedef enum {
    FORM_MASS,       /* the integral of test times trial */
    FORM_STIFFNESS,  /* of grad test . grad trial */
    FORM_DIVERGENCE, /* of -test grad trial, which has `dim` components */
} FormKind;

enum { FORM_TERMS_MAX = 6, FORM_FACTORS_MAX = 9 };

typedef struct {
    double constant[CELL_NODES_MAX][CELL_NODES_MAX][FORM_TERMS_MAX]; /* [test][trial][term] */
} Form;

/* If either element has parts, it must be `trial`. */
Error *form_create(FormKind kind, const Element *test, const Element *trial, Form *form);

INLINE int form_terms(FormKind kind, int dim) {
    return kind == FORM_MASS ? 1 : kind == FORM_DIVERGENCE ? dim : dim * (dim + 1) / 2;
}

/* The components of an entry. */
INLINE int form_width(FormKind kind, int dim) {
    return kind == FORM_DIVERGENCE ? dim : 1;
}

/* form_width factors for each term. */
INLINE void form_factors(FormKind kind, int dim, const Simplex *simplex, double *factor) {
    const double(*gradient)[3] = simplex->gradient;
    for (int t = 0; t < form_terms(kind, dim); t++) {
        if (kind == FORM_MASS)
            factor[t] = simplex->measure;
        else if (kind == FORM_STIFFNESS)
            factor[t] =
                simplex->measure * dot3(gradient[CELL_EDGES[t][0]], gradient[CELL_EDGES[t][1]]);
        else
            for (int c = 0; c < dim; c++)
                factor[t * dim + c] = simplex->measure * gradient[t + 1][c];
    }
}

/* Component `c` of an entry. */
INLINE double form_entry(FormKind kind, int dim, const Form *form, int test, int trial,
                         const double *factor, int c) {
    const double *constant = form->constant[test][trial];
    double sum = constant[0] * factor[c];
    for (int t = 1; t < form_terms(kind, dim); t++)
        sum += constant[t] * factor[t * form_width(kind, dim) + c];
    return sum;
}

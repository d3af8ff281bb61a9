/* The basis functions of a cell at one point of quadrature, and what that point adds to the element
 * matrices. Callers pass `dim` as a constant, so that the loops unroll and vectorize. */
#pragma once

#include "fem/element/element.h"

typedef struct {
    double value[CELL_NODES_MAX];
    double gradient[3][CELL_NODES_MAX]; /* one direction of all functions side by side */
} Shapes;

/* An element matrix whose entries have `width` numbers holds number c of the entry (i, j) in
 * rows[i * width + c][j]. */
typedef double ElementRow[CELL_NODES_MAX];
enum { ELEMENT_ROWS_MAX = 9 * CELL_NODES_MAX };

/* `tangent` is the straight cell that has the Jacobian of the point. */
INLINE void shapes_at(int dim, const Basis *restrict basis, const Simplex *restrict tangent,
                      Shapes *restrict shapes) {
    for (int i = 0; i < nodes_per_cell(dim); i++)
        shapes->value[i] = basis->value[i];
    for (int k = 0; k < dim; k++)
        for (int i = 0; i < nodes_per_cell(dim); i++) {
            double sum = basis->slope[0][i] * tangent->gradient[0][k];
            for (int a = 1; a <= dim; a++)
                sum += basis->slope[a][i] * tangent->gradient[a][k];
            shapes->gradient[k][i] = sum;
        }
}

/* row += scale values */
INLINE void add_to_row(int dim, double scale, const double *restrict values, double *restrict row) {
    for (int j = 0; j < nodes_per_cell(dim); j++)
        row[j] += scale * values[j];
}

/* These add the rows of the first `count` test functions. */

INLINE void add_mass(int dim, double weight, const double *test, int count, const double *trial,
                     ElementRow *rows) {
    for (int i = 0; i < count; i++)
        add_to_row(dim, weight * test[i], trial, rows[i]);
}

INLINE void add_stiffness(int dim, double weight, const Shapes *restrict shapes, int count,
                          ElementRow *restrict rows) {
    for (int i = 0; i < count; i++)
        for (int j = 0; j < nodes_per_cell(dim); j++) {
            double product = 0;
            for (int k = 0; k < dim; k++)
                product += shapes->gradient[k][i] * shapes->gradient[k][j];
            rows[i][j] += weight * product;
        }
}

INLINE void add_divergence(int dim, double weight, const double *test, int count,
                           const Shapes *trial, ElementRow *rows) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < dim; k++)
            add_to_row(dim, -weight * test[i], trial->gradient[k], rows[i * dim + k]);
}

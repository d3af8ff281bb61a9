/* An element matrix from quadrature is a sum of outer products of a row of test functions and a row
 * of trial functions. They are listed first and summed at once, so that the sums stay in vector
 * registers. Callers pass `dim` as a constant. */
#pragma once

#include <assert.h>

#include "fem/element/shapes.h"

/* Compiles a function for wider vectors too, to be chosen when the program is loaded. */
#if defined(STOKES_X86_KERNELS) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((target_clones("default", "avx2")))
#else
#define WIDE_VECTORS
#endif

enum { CELL_POINTS_MAX = 14, PRODUCTS_MAX = 4 * CELL_POINTS_MAX };

typedef struct {
    int count;
    ElementRow test[PRODUCTS_MAX], trial[PRODUCTS_MAX];
} Products;

/* Lists weight test trial^T, for the first `tests` test functions. */
INLINE void products_list(int dim, double weight, const double *restrict test, int tests,
                          const double *restrict trial, Products *restrict products) {
    assert(products->count < PRODUCTS_MAX);
    for (int i = 0; i < tests; i++)
        products->test[products->count][i] = weight * test[i];
    for (int j = 0; j < nodes_per_cell(dim); j++)
        products->trial[products->count][j] = trial[j];
    products->count++;
}

/* A row has 6 or 10 numbers: one or two fours, and a pair. */
typedef double RowFour __attribute__((vector_size(32), aligned(8), may_alias));
typedef double RowPair __attribute__((vector_size(16), aligned(8), may_alias));

INLINE void products_sum_two_rows(int dim, const Products *products, int i, double *first,
                                  double *second) {
    const int fours = dim - 1;
    RowFour four[2][2] = {{{0}}};
    RowPair pair[2] = {{0}};
    for (int p = 0; p < products->count; p++)
        for (int r = 0; r < 2; r++) {
            const double test = products->test[p][i + r], *trial = products->trial[p];
            for (int f = 0; f < fours; f++)
                four[r][f] += test * *(const RowFour *)&trial[4 * f];
            pair[r] += test * *(const RowPair *)&trial[4 * fours];
        }
    for (int r = 0; r < 2; r++) {
        double *row = r == 0 ? first : second;
        for (int f = 0; f < fours && row; f++)
            *(RowFour *)&row[4 * f] += four[r][f];
        if (row)
            *(RowPair *)&row[4 * fours] += pair[r];
    }
}

/* Adds row i of the sum to rows[i * stride], and empties the list. Rows go in pairs, so for an odd
 * number of `tests` the list must have one more. */
INLINE void products_sum(int dim, Products *products, int tests, ElementRow *rows, int stride) {
    for (int i = 0; i < tests; i += 2)
        products_sum_two_rows(dim, products, i, rows[i * stride],
                              i + 1 < tests ? rows[(i + 1) * stride] : NULL);
    products->count = 0;
}

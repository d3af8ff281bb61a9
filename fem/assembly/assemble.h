/* From element matrices to sparse ones. Each row is summed by one thread from the cells around its
 * node, so there are no races and the bits do not depend on the thread count. Collective. */
#pragma once

#include "fem/assembly/element_cache.h"
#include "fem/assembly/space.h"
#include "fem/element/form.h"
#include "fem/element/shapes.h"

typedef enum {
    PATTERN_NONZERO, /* without the entries that are zero up to rounding */
    PATTERN_FULL,    /* every pair of unknowns that share a cell */
} Pattern;

/* The cells whose element matrices need quadrature. Both are called from any thread. */
typedef struct {
    bool (*takes)(const void *context, int32_t cell);
    ElementIntegral *integrate; /* adds to zeros */
    const void *context;
} Integrator;

typedef struct {
    const Space *test, *trial;
    FormKind kind;
    Pattern pattern;
    const double *cell_weight; /* optional: a factor on the form in each cell */
    Integrator integrator;     /* optional: replaces the form in the cells that it takes */
} FormRecipe;

/* Straight cells take the form's tables, and curved ones quadrature. */
Error *assemble_form(Pool *pool, const Grid *grid, FormRecipe recipe, Matrix *matrix);

/* A matrix of dim x dim blocks, to which only the cells that `integrator` takes add anything. */
Error *assemble_blocks(Pool *pool, const Grid *grid, const Space *space, Integrator integrator,
                       Matrix *matrix);

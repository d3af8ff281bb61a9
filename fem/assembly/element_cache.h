/* Element matrices that come from quadrature. A matrix is built row by row, so each is wanted once
 * for every node of its cell. Rows that follow each other are close in space, so a thread keeps
 * the latest ones, and computes few of them twice. */
#pragma once

#include "fem/element/shapes.h"

typedef void ElementIntegral(const void *context, int32_t cell, ElementRow *rows);

typedef struct {
    ElementIntegral *integrate; /* adds to zeros */
    const void *context;
    int rows;         /* of one matrix */
    int32_t slots;    /* for each thread; a power of two */
    int32_t *cell;    /* in each slot, plus one */
    ElementRow *kept; /* `rows` for each slot */
} ElementCache;

/* Completes a cache whose first three members are set, for a mesh of so many cells. */
Error *element_cache_reserve(Pool *pool, int32_t cells, ElementCache *cache);

/* The cell's matrix, which lasts until this thread asks for another. */
const ElementRow *element_cache_get(const ElementCache *cache, int32_t cell);

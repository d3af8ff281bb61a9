/* A table as VTK stores compressed data: a header of sizes, then a zlib stream for each block. */
#pragma once

#include "output/grid.h"
#include "output/staged.h"

typedef struct {
    Table table;
    int64_t count;
    uint64_t *header; /* the count, a whole block's size, the last's, and each one's packed size */
} Blocks;

/* The packed sizes start as zeros. */
Error *blocks_create(Pool *pool, const Table *table, Blocks *blocks);

size_t blocks_header_size(const Blocks *blocks);

/* With the header. */
int64_t blocks_packed_size(const Blocks *blocks);

/* Packs the blocks on all threads, holding one at a time on each, and records their sizes. Writes
 * them in order, without the header, unless `file` is NULL. */
Error *blocks_pack(Blocks *blocks, const Grid *grid, StagedFile *file);

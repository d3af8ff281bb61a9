#include "output/vtu_blocks.h"

#include "base/threads.h"

#include <libdeflate.h>
#include <omp.h>

enum { BLOCK_ROWS = 8192, SAMPLE_BYTES = 2048, HEADER_WORDS = 3 };

/* One thread's tools. */
typedef struct {
    struct libdeflate_compressor *fast, *storing;
    char *plain, *packed;
    size_t room;
} Packer;

Error *blocks_create(Pool *pool, const Table *table, Blocks *blocks) {
    *blocks = (Blocks){.table = *table, .count = (table->rows + BLOCK_ROWS - 1) / BLOCK_ROWS};
    NEW_ZERO(pool, blocks->header, HEADER_WORDS + blocks->count);
    blocks->header[0] = blocks->count;
    blocks->header[1] = BLOCK_ROWS * table_row_size(table);
    /* VTK takes a zero here for a whole block, but other readers do not. */
    if (blocks->count > 0)
        blocks->header[2] = ((table->rows - 1) % BLOCK_ROWS + 1) * table_row_size(table);
    return NULL;
}

size_t blocks_header_size(const Blocks *blocks) {
    return (HEADER_WORDS + blocks->count) * sizeof *blocks->header;
}

int64_t blocks_packed_size(const Blocks *blocks) {
    uint64_t size = blocks_header_size(blocks);
    for (int64_t block = 0; block < blocks->count; block++)
        size += blocks->header[HEADER_WORDS + block];
    return (int64_t)size;
}

static Error *packer_create(Pool *pool, size_t block_size, Packer *packer) {
    REQUIRE_MEMORY(packer->fast = libdeflate_alloc_compressor(1));
    REQUIRE_MEMORY(packer->storing = libdeflate_alloc_compressor(0));
    packer->room = libdeflate_zlib_compress_bound(NULL, block_size);
    NEW(pool, packer->plain, block_size);
    NEW(pool, packer->packed, packer->room);
    return NULL;
}

/* The digits of computed doubles are noise. Searching them for repeats is the slowest thing that
 * deflate does and gains little, so a block is only stored unless a sample of it shrinks well. */
static bool worth_compressing(const Packer *packer, const Blocks *blocks, size_t size) {
    if (blocks->table.type != NUMBER_DOUBLE || blocks->count == 1 || size < SAMPLE_BYTES)
        return true;
    const char *sample = packer->plain + (size - SAMPLE_BYTES) / 2;
    return libdeflate_zlib_compress(packer->fast, sample, SAMPLE_BYTES, packer->packed,
                                    SAMPLE_BYTES / 3) > 0;
}

static size_t pack_block(const Packer *packer, const Blocks *blocks, const Grid *grid,
                         int64_t block) {
    const Table *table = &blocks->table;
    size_t size = blocks->header[block + 1 < blocks->count ? 1 : 2];
    table->fill(grid, block * BLOCK_ROWS, (int)(size / table_row_size(table)), packer->plain);
    return libdeflate_zlib_compress(worth_compressing(packer, blocks, size) ? packer->fast
                                                                            : packer->storing,
                                    packer->plain, size, packer->packed, packer->room);
}

static Error *pack_in_order(const Packer *packers, int threads, Blocks *blocks, const Grid *grid,
                            StagedFile *file) {
    Error *error = NULL;
#pragma omp parallel for ordered schedule(dynamic) if (threads > 1)
    for (int64_t block = 0; block < blocks->count; block++) {
        const Packer *packer = &packers[omp_get_thread_num()];
        size_t size = pack_block(packer, blocks, grid, block);
        blocks->header[HEADER_WORDS + block] = size;
#pragma omp ordered
        if (file && !error)
            error = staged_write(file, packer->packed, size);
    }
    return error;
}

Error *blocks_pack(Blocks *blocks, const Grid *grid, StagedFile *file) {
    SCRATCH(scratch);
    int threads = threads_parts(blocks->table.rows) > 1 ? threads_count() : 1;
    Packer *packers;
    NEW_ZERO(scratch, packers, threads);
    Error *error = NULL;
    for (int k = 0; k < threads && !error; k++)
        error = packer_create(scratch, blocks->header[1], &packers[k]);
    if (!error)
        error = pack_in_order(packers, threads, blocks, grid, file);
    for (int k = 0; k < threads; k++) {
        libdeflate_free_compressor(packers[k].fast);
        libdeflate_free_compressor(packers[k].storing);
    }
    return error;
}

/* Matches the faces of cells through a small hash table for the faces at each lowest vertex. */
#include "mesh/check/faces.h"

#include <assert.h>
#include <string.h>

#include "base/threads.h"

/* With a constant number of corners the loops over them unroll, and lose their branches. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* The vertices of a cell in ascending order, each times four plus its place in the cell. */
typedef struct {
    int64_t key[4];
    int parity; /* of the permutation */
} SortedCell;

ALWAYS_INLINE void order_pair(SortedCell *cell, int a, int b) {
    int64_t p = cell->key[a], q = cell->key[b], swap = -(int64_t)(q < p);
    cell->key[a] = p ^ ((p ^ q) & swap);
    cell->key[b] = q ^ ((p ^ q) & swap);
    cell->parity ^= (int)(swap & 1);
}

ALWAYS_INLINE SortedCell sort_cell(const int32_t *cells, int32_t index, int corners) {
    SortedCell cell = {0};
    for (int k = 0; k < corners; k++)
        cell.key[k] = (int64_t)cells[(size_t)index * corners + k] * 4 + k;
    order_pair(&cell, 0, 1);
    if (corners == 4)
        order_pair(&cell, 2, 3);
    order_pair(&cell, 0, 2);
    if (corners == 4)
        order_pair(&cell, 1, 3);
    order_pair(&cell, 1, 2);
    return cell;
}

Error *faces_collect(Pool *pool, const Mesh *mesh, Buckets *buckets) {
    SCRATCH(scratch);
    int32_t(*lowest)[2];
    NEW(scratch, lowest, mesh->cell_count);
#pragma omp parallel for schedule(static) if (threads_parts(mesh->cell_count) > 1)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        SortedCell cell =
            mesh->dim == 2 ? sort_cell(mesh->cells, c, 3) : sort_cell(mesh->cells, c, 4);
        lowest[c][0] = (int32_t)(cell.key[0] >> 2);
        lowest[c][1] = (int32_t)(cell.key[1] >> 2);
    }
    return buckets_create(pool, lowest[0], 2 * mesh->cell_count, mesh->vertex_count, buckets);
}

/* An item enters up to three faces, and the table is at most half full. A larger one than that has
 * fewer collisions, as long as it fits the fastest cache. */
enum { SLOTS_PER_ITEM = 6, TABLE_BITS_MIN = 9 };

/* As a fraction of 2^64, for Knuth's multiplicative hashing. */
static const uint64_t GOLDEN_RATIO = 0x9e3779b97f4a7c15U;

/* A place in a hash table of the faces of one bucket. It is free if it is another bucket's. */
typedef struct {
    uint64_t others; /* the face's vertices but the lowest */
    int32_t lowest, face;
    int32_t cell, side; /* on which side of the face its cell lies */
} Slot;

typedef struct {
    Slot *slots;
    int bits;
    int32_t *neighbour;
    FaceClash clash;
} FaceTable;

ALWAYS_INLINE void enter_face(FaceTable *table, SortedCell cell, int32_t index, int omit,
                              int corners) {
    uint64_t second = cell.key[1 + (omit <= 1)] >> 2;
    uint64_t third = corners == 4 ? cell.key[2 + (omit <= 2)] >> 2 : 0;
    Slot face = {.others = second << 32 | third,
                 .lowest = (int32_t)(cell.key[omit == 0] >> 2),
                 .face = index * corners + (int32_t)(cell.key[omit] & 3),
                 .cell = index,
                 .side = (cell.parity + omit) & 1};
    uint64_t at = face.others * GOLDEN_RATIO >> (64 - table->bits);
    while ((table->slots[at].lowest == face.lowest) & (table->slots[at].others != face.others))
        at = (at + 1) & (((uint64_t)1 << table->bits) - 1);
    Slot *twin = &table->slots[at];
    if (twin->lowest != face.lowest) {
        *twin = face;
    } else if (twin->side + face.side == 1) {
        table->neighbour[twin->face] = face.cell;
        table->neighbour[face.face] = twin->cell;
        twin->side = 2; /* both */
    } else if (table->clash.face == NO_FACE) {
        table->clash = (FaceClash){face.face, .overlap = twin->side == face.side};
    }
}

ALWAYS_INLINE void enter_items(FaceTable *table, const int32_t *cells, int corners,
                               const int32_t *item, const int32_t *end) {
    for (; item < end; item++) {
        if (end - item > MESH_LOOK_AHEAD) {
            __builtin_prefetch(&cells[(size_t)(item[MESH_LOOK_AHEAD] >> 1) * corners]);
            __builtin_prefetch(&table->neighbour[(size_t)(item[MESH_LOOK_AHEAD] >> 1) * corners],
                               1);
        }
        int32_t index = *item >> 1;
        SortedCell cell = sort_cell(cells, index, corners);
        if (*item & 1) {
            enter_face(table, cell, index, 0, corners);
            continue;
        }
        enter_face(table, cell, index, 1, corners);
        enter_face(table, cell, index, 2, corners);
        if (corners == 4)
            enter_face(table, cell, index, 3, corners);
    }
}

typedef struct {
    const Mesh *mesh;
    const Buckets *buckets;
    int32_t *neighbour;
    FaceClash clashes[THREADS_MAX]; /* the first of each part */
} Matching;

/* Low vertices have the fuller buckets, so the parts are cut by items. */
static int32_t first_vertex(const Matching *job, int part, int parts) {
    int32_t target = range_part(2 * job->mesh->cell_count, part, parts).begin, vertex = 0;
    for (int32_t step = 1 << 30; step > 0; step /= 2)
        if (step <= job->mesh->vertex_count - vertex &&
            job->buckets->start[vertex + step] <= target)
            vertex += step;
    return vertex;
}

static Error *match_part(void *context, int part, int parts) {
    Matching *job = context;
    const int32_t *start = job->buckets->start, *item = job->buckets->item;
    Range range = {first_vertex(job, part, parts), first_vertex(job, part + 1, parts)};
    FaceTable table = {
        .bits = TABLE_BITS_MIN, .neighbour = job->neighbour, .clash = {.face = NO_FACE}};
    for (int32_t v = range.begin; v < range.end; v++)
        while ((int64_t)1 << table.bits < (int64_t)SLOTS_PER_ITEM * (start[v + 1] - start[v]))
            table.bits++;
    SCRATCH(scratch);
    NEW(scratch, table.slots, (size_t)1 << table.bits);
    memset(table.slots, -1, sizeof *table.slots << table.bits);
    if (job->mesh->dim == 2)
        enter_items(&table, job->mesh->cells, 3, item + start[range.begin],
                    item + start[range.end]);
    else
        enter_items(&table, job->mesh->cells, 4, item + start[range.begin],
                    item + start[range.end]);
    job->clashes[part] = table.clash;
    return NULL;
}

Error *faces_match(const Mesh *mesh, const Buckets *buckets, int32_t *neighbour, FaceClash *clash) {
    memset(neighbour, -1, (size_t)mesh->cell_count * (mesh->dim + 1) * sizeof *neighbour);
    Matching job = {.mesh = mesh, .buckets = buckets, .neighbour = neighbour};
    int parts = threads_parts(mesh->cell_count);
    TRY(threads_run(parts, match_part, &job));
    *clash = job.clashes[0];
    for (int part = 1; part < parts && clash->face == NO_FACE; part++)
        *clash = job.clashes[part];
    return NULL;
}

Error *faces_neighbours(Pool *pool, const Mesh *mesh, const Buckets *buckets, int32_t **neighbour) {
    FaceClash clash;
    NEW(pool, *neighbour, (size_t)mesh->cell_count * (mesh->dim + 1));
    TRY(faces_match(mesh, buckets, *neighbour, &clash));
    assert(clash.face == NO_FACE);
    return NULL;
}

int32_t faces_across(const Mesh *mesh, const int32_t *neighbour, int32_t face) {
    int32_t other = neighbour[face] * (mesh->dim + 1);
    while (neighbour[other] != face / (mesh->dim + 1))
        other++;
    return other;
}

int32_t faces_find(const Mesh *mesh, const Buckets *buckets, const int32_t *vertices) {
    int32_t a = vertices[0], b = vertices[1], c = vertices[mesh->dim - 1];
    int32_t lowest = a < b ? a : b;
    lowest = c < lowest ? c : lowest;
    if (lowest < 0)
        return NO_FACE;
    for (int32_t i = buckets->start[lowest]; i < buckets->start[lowest + 1]; i++) {
        int32_t index = buckets->item[i] >> 1;
        const int32_t *cell = mesh_cell(mesh, index);
        int others = 0, opposite = 0;
        for (int k = 0; k <= mesh->dim; k++) {
            bool other = (cell[k] != a) & (cell[k] != b) & (cell[k] != c);
            others += other;
            opposite += other * k;
        }
        if (others == 1)
            return index * (mesh->dim + 1) + opposite;
    }
    return NO_FACE;
}

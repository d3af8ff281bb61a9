#include "mesh/builder/faces.h"

#include <string.h>

#include "base/threads.h"

/* Each part of the counting sort keeps a counter for every vertex. */
enum { SORT_PARTS_MAX = 16 };

static inline void order_pair(int32_t *keys, int a, int b) {
    int32_t low = keys[a] < keys[b] ? keys[a] : keys[b];
    keys[b] ^= keys[a] ^ low;
    keys[a] = low;
}

/* The vertices of a cell in ascending order, and the place of each in the cell. */
typedef struct {
    int32_t vertex[4];
    int place[4];
    int parity; /* of the permutation */
} SortedCell;

static inline SortedCell sort_cell(const int32_t *cell, int corners) {
    SortedCell sorted = {0};
    for (int i = 0; i < corners; i++) {
        int rank = 0;
        for (int j = 0; j < corners; j++) {
            rank += cell[j] < cell[i];
            sorted.parity ^= j > i && cell[j] < cell[i];
        }
        sorted.vertex[rank] = cell[i];
        sorted.place[rank] = i;
    }
    return sorted;
}

static inline void count_faces(const int32_t *cells, int corners, Range range, int32_t *count) {
    for (int32_t c = range.begin; c < range.end; c++) {
        SortedCell cell = sort_cell(&cells[(size_t)c * corners], corners);
        count[cell.vertex[0]] += corners - 1;
        count[cell.vertex[1]]++;
    }
}

static inline void file_faces(const int32_t *cells, int corners, Range range, int32_t *next,
                              FaceEntry *entries) {
    for (int32_t c = range.begin; c < range.end; c++) {
        SortedCell cell = sort_cell(&cells[(size_t)c * corners], corners);
        for (int omit = 0; omit < corners; omit++)
            entries[next[cell.vertex[omit == 0]]++] = (FaceEntry){
                .second = cell.vertex[1 + (omit <= 1)],
                .third = corners == 4 ? cell.vertex[2 + (omit <= 2)] : 0,
                .face = c * corners + cell.place[omit],
                .side = (cell.parity + omit) & 1,
            };
    }
}

/* Turns each part's counts into the places where it files its faces. */
static void place_buckets(int32_t vertices, int parts, int32_t *counts, int64_t *start) {
    int32_t total = 0;
    for (int32_t v = 0; v < vertices; v++) {
        start[v] = total;
        for (int part = 0; part < parts; part++) {
            int32_t *count = &counts[(size_t)part * vertices + v];
            total += *count;
            *count = total - *count;
        }
    }
    start[vertices] = total;
}

Error *faces_collect(Pool *pool, const Mesh *mesh, FaceTable *table) {
    int32_t vertices = mesh->vertex_count;
    int parts = threads_parts(mesh->cell_count);
    parts = parts < SORT_PARTS_MAX ? parts : SORT_PARTS_MAX;
    SCRATCH(scratch);
    int32_t *counts;
    NEW_ZERO(scratch, counts, (size_t)parts * vertices);
    table->dim = mesh->dim;
    NEW(pool, table->start, vertices + 1);
    NEW(pool, table->entries, (size_t)mesh->cell_count * (mesh->dim + 1));

    /* A constant number of corners lets the compiler unroll the loops over them. */
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(mesh->cell_count, part, parts);
        if (mesh->dim == 2)
            count_faces(mesh->cells, 3, range, &counts[(size_t)part * vertices]);
        else
            count_faces(mesh->cells, 4, range, &counts[(size_t)part * vertices]);
    }
    place_buckets(vertices, parts, counts, table->start);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(mesh->cell_count, part, parts);
        if (mesh->dim == 2)
            file_faces(mesh->cells, 3, range, &counts[(size_t)part * vertices], table->entries);
        else
            file_faces(mesh->cells, 4, range, &counts[(size_t)part * vertices], table->entries);
    }
    return NULL;
}

typedef struct {
    const Mesh *mesh;
    const FaceTable *table;
    int32_t *neighbour;
    FaceClash clashes[THREADS_MAX]; /* the first of each part */
} Matching;

static bool same_face(const FaceEntry *a, const FaceEntry *b) {
    return a->second == b->second && a->third == b->third;
}

static int32_t cell_of(uint32_t face, int dim) {
    return (int32_t)(dim == 2 ? face / 3 : face / 4);
}

/* `slots` is a hash table of 2^bits places in `entries`; those before the bucket are free. */
static FaceClash match_bucket(const Matching *m, Range bucket, int32_t *slots, int bits) {
    const FaceEntry *entries = m->table->entries;
    for (int32_t i = bucket.begin; i < bucket.end; i++) {
        const FaceEntry *entry = &entries[i];
        uint32_t hash = (uint32_t)entry->second * 0x9e3779b1U + entry->third * 0x85ebca6bU;
        uint32_t slot = hash >> (32 - bits);
        while (slots[slot] >= bucket.begin && !same_face(&entries[slots[slot]], entry))
            slot = (slot + 1) & ((1U << bits) - 1);
        if (slots[slot] < bucket.begin) {
            slots[slot] = i;
            continue;
        }
        const FaceEntry *twin = &entries[slots[slot]];
        bool paired = m->neighbour[twin->face] >= 0;
        if (paired || twin->side == entry->side)
            return (FaceClash){entry->face, .overlap = !paired};
        m->neighbour[twin->face] = cell_of(entry->face, m->table->dim);
        m->neighbour[entry->face] = cell_of(twin->face, m->table->dim);
    }
    return (FaceClash){.face = NO_FACE};
}

static Error *match_part(void *context, int part, int parts) {
    Matching *m = context;
    const int64_t *start = m->table->start;
    Range range = range_part_by_size(start, m->mesh->vertex_count, part, parts);
    int bits = 10;
    for (int32_t v = range.begin; v < range.end; v++)
        while (bits < 31 && (int64_t)1 << bits < 2 * (start[v + 1] - start[v]))
            bits++;
    SCRATCH(scratch);
    int32_t *slots;
    NEW(scratch, slots, (size_t)1 << bits);
    memset(slots, -1, sizeof *slots << bits);

    FaceClash clash = {.face = NO_FACE};
    for (int32_t v = range.begin; v < range.end && clash.face == NO_FACE; v++)
        clash = match_bucket(m, (Range){start[v], start[v + 1]}, slots, bits);
    m->clashes[part] = clash;
    return NULL;
}

Error *faces_match(const Mesh *mesh, const FaceTable *table, int32_t *neighbour, FaceClash *clash) {
    memset(neighbour, -1, table->start[mesh->vertex_count] * sizeof *neighbour);
    Matching matching = {.mesh = mesh, .table = table, .neighbour = neighbour};
    int parts = threads_parts(mesh->cell_count);
    TRY(threads_run(parts, match_part, &matching));
    *clash = matching.clashes[0];
    for (int part = 1; part < parts && clash->face == NO_FACE; part++)
        *clash = matching.clashes[part];
    return NULL;
}

int32_t faces_find(const FaceTable *table, const int32_t *vertices) {
    int32_t keys[3] = {vertices[0], vertices[1], table->dim == 3 ? vertices[2] : 0};
    order_pair(keys, 0, 1);
    if (table->dim == 3) {
        order_pair(keys, 1, 2);
        order_pair(keys, 0, 1);
    }
    if (keys[0] < 0)
        return NO_FACE;
    FaceEntry wanted = {.second = keys[1], .third = keys[2]};
    for (int64_t i = table->start[keys[0]]; i < table->start[keys[0] + 1]; i++)
        if (same_face(&table->entries[i], &wanted))
            return table->entries[i].face;
    return NO_FACE;
}

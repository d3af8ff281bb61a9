#include "fem/constraints/periodic.h"

#include <stdlib.h>
#include <string.h>

#include "fem/constraints/face_match.h"

/* A translation adds a direction if more than this share of it is outside the others' span. */
static const double INDEPENDENT = 1e-6;

/* A numbering in which linked indices are one. Each class keeps the place of its lowest member. */
typedef struct {
    int64_t count;
    int64_t *index;   /* those that have links, ascending */
    int64_t *leader;  /* for each of them, the place in `index` of its class's lowest */
    int64_t *dropped; /* for each place up to `count`: how many before it lead no class */
} Merger;

static int compare_indices(const void *a, const void *b) {
    const int64_t x = *(const int64_t *)a, y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

/* The first place whose index is not below `index`. */
static int64_t place_of(const Merger *merger, int64_t index) {
    int64_t low = 0, high = merger->count;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (merger->index[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int64_t find_leader(int64_t *leader, int64_t place) {
    while (leader[place] != place)
        place = leader[place] = leader[leader[place]];
    return place;
}

static Error *merger_create(Pool *pool, const Links *links, Merger *merger) {
    *merger = (Merger){0};
    NEW_COPY(pool, merger->index, links->items, 2 * links->count);
    qsort(merger->index, 2 * links->count, sizeof(int64_t), compare_indices);
    for (int64_t k = 0; k < 2 * links->count; k++)
        if (k == 0 || merger->index[k] != merger->index[merger->count - 1])
            merger->index[merger->count++] = merger->index[k];

    NEW(pool, merger->leader, merger->count);
    NEW_ZERO(pool, merger->dropped, merger->count + 1);
    for (int64_t place = 0; place < merger->count; place++)
        merger->leader[place] = place;
    for (int64_t k = 0; k < links->count; k++) {
        const int64_t a = find_leader(merger->leader, place_of(merger, links->items[k][0]));
        const int64_t b = find_leader(merger->leader, place_of(merger, links->items[k][1]));
        merger->leader[a > b ? a : b] = a > b ? b : a;
    }
    for (int64_t place = 0; place < merger->count; place++) {
        merger->leader[place] = find_leader(merger->leader, place);
        merger->dropped[place + 1] = merger->dropped[place] + (merger->leader[place] != place);
    }
    return NULL;
}

/* How many new indices stand for the old ones below `index`. */
static int64_t merged_count(const Merger *merger, int64_t index) {
    return index - merger->dropped[place_of(merger, index)];
}

static int64_t merged_index(const Merger *merger, int64_t index) {
    int64_t place = place_of(merger, index);
    if (place == merger->count || merger->index[place] != index)
        return index - merger->dropped[place];
    place = merger->leader[place];
    return merger->index[place] - merger->dropped[place];
}

static Error *join_halo(Pool *pool, const Halo *apart, const Merger *merger, int32_t *new_local,
                        Halo *halo) {
    SCRATCH(scratch);
    const int64_t *range = &apart->first[apart->comm->rank];
    const int32_t count = halo_size(apart);
    int64_t *global;
    NEW(scratch, global, count);
    for (int32_t n = 0; n < count; n++)
        global[n] = merged_index(merger, halo_global_index(apart, n));
    Halo owners;
    TRY(halo_create(scratch, apart->comm,
                    (int32_t)(merged_count(merger, range[1]) - merged_count(merger, range[0])),
                    &owners));
    TRY(halo_with_ghosts(pool, &owners, global, count, halo));
    for (int32_t n = 0; n < count; n++)
        new_local[n] = halo_local_index(halo, global[n]);
    return NULL;
}

static Error *join_nodes(Pool *pool, const Mesh *mesh, const Nodes *apart, const Links *links,
                         Nodes *nodes) {
    SCRATCH(scratch);
    Merger merger;
    int32_t *new_local;
    TRY(merger_create(scratch, links, &merger));
    NEW(scratch, new_local, halo_size(&apart->halo));
    *nodes = (Nodes){0};
    TRY(join_halo(pool, &apart->halo, &merger, new_local, &nodes->halo));

    const size_t entries = (size_t)mesh->cell_count * nodes_per_cell(mesh->dim);
    NEW(pool, nodes->of_cell, entries);
    for (size_t k = 0; k < entries; k++)
        nodes->of_cell[k] = new_local[apart->of_cell[k]];
    NEW(pool, nodes->ends, halo_size(&nodes->halo));
    if (apart->offset)
        NEW(pool, nodes->offset, halo_size(&nodes->halo));
    for (int32_t n = halo_size(&apart->halo) - 1; n >= 0; n--) {
        memcpy(nodes->ends[new_local[n]], apart->ends[n], sizeof apart->ends[n]);
        if (apart->offset)
            nodes->offset[new_local[n]] = apart->offset[n];
    }
    return NULL;
}

static Error *join_pieces(Pool *pool, const Mesh *apart, const Links *links, const Mesh **joined) {
    SCRATCH(scratch);
    Merger merger;
    TRY(merger_create(scratch, links, &merger));
    Mesh *mesh;
    NEW_COPY(pool, mesh, apart, 1);
    mesh->piece_count = (int32_t)merged_count(&merger, apart->piece_count);
    NEW(pool, mesh->cell_piece, mesh->cell_count);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        mesh->cell_piece[cell] = (int32_t)merged_index(&merger, apart->cell_piece[cell]);
    *joined = mesh;
    return NULL;
}

Error *periodic_join(Pool *pool, const Mesh *mesh, const Nodes *nodes, const Problem *problem,
                     Periodicity *periodicity) {
    SCRATCH(scratch);
    *periodicity = (Periodicity){.mesh = mesh, .nodes = *nodes};
    Links node_links = {0}, piece_links = {0};
    for (int group = 0; group < mesh->boundary.group_count; group++) {
        const Condition *condition = &problem->conditions[group];
        if (condition->kind != CONDITION_PERIODIC || condition->partner < group)
            continue;
        if (!periodicity->translation)
            NEW_ZERO(pool, periodicity->translation, mesh->boundary.group_count);
        double *translation = periodicity->translation[group];
        TRY(periodic_faces_link(scratch, mesh, nodes, problem, group, &node_links, &piece_links,
                                translation));
        add3(periodicity->translation[condition->partner], -1, translation);
    }
    if (!periodicity->translation)
        return NULL;
    TRY(join_nodes(pool, mesh, nodes, &node_links, &periodicity->nodes));
    return join_pieces(pool, mesh, &piece_links, &periodicity->mesh);
}

bool lattice_add(Lattice *lattice, const Vector translation) {
    Vector across;
    copy3(translation, across);
    for (int k = 0; k < lattice->count; k++)
        project3(across, lattice->direction[k]);
    const double height = normalize3(across);
    if (lattice->count == 3 || !(height > INDEPENDENT * norm3(translation)))
        return false;
    lattice->measure = lattice->count ? lattice->measure * height : height;
    copy3(across, lattice->direction[lattice->count++]);
    return true;
}

Lattice periodic_lattice(const Periodicity *periodicity) {
    Lattice spanned = {0}, aligned = {0};
    for (int g = 0; periodicity->translation && g < periodicity->mesh->boundary.group_count; g++)
        lattice_add(&spanned, periodicity->translation[g]);
    for (int axis = 0; axis < 3 && aligned.count < spanned.count; axis++) {
        Vector shadow = {0};
        for (int k = 0; k < spanned.count; k++)
            add3(shadow, spanned.direction[k][axis], spanned.direction[k]);
        if (norm3(shadow) > INDEPENDENT)
            lattice_add(&aligned, shadow);
    }
    aligned.measure = spanned.measure;
    return aligned;
}

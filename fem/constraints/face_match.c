/* Facets are matched by their centres, and then their nodes. Nodes alone would not do: the two
 * sides of a thin wall have theirs in the same places. */
#include "fem/constraints/face_match.h"

#include <stdlib.h>

#include "base/threads.h"
#include "fem/boundary/skin.h"

/* How far partners may be off, as a share of the shortest edge. It allows for rounded files. */
static const double MISMATCH = 1e-3;

/* No plane of a mesh is likely to be normal to this, so few facets share a place along it. */
static const Vector SORTING_DIRECTION = {0.5370861555295747, 0.6494423170516914,
                                         0.5383011206425113};

/* A facet as every rank sees it. Its nodes lie on the chords. */
typedef struct {
    double key; /* the centre, along SORTING_DIRECTION */
    Vector centre, place[FACET_NODES_MAX];
    int64_t node[FACET_NODES_MAX], piece;
} Tile;

typedef struct {
    const char *name;
    int64_t count;
    Tile *tiles; /* by rising key */
} Side;

static int tile_nodes(const Mesh *mesh) {
    return mesh->dim == 2 ? 3 : 6;
}

static Tile make_tile(const Mesh *mesh, const Nodes *nodes, int32_t cell, int face) {
    Tile tile = {.piece = mesh->cell_piece[cell]};
    for (int i = 0; i < tile_nodes(mesh); i++) {
        const int32_t node = nodes->of_cell[(size_t)cell * nodes_per_cell(mesh->dim) +
                                            face_nodes(mesh->dim, face)[i]];
        tile.node[i] = halo_global_index(&nodes->halo, node);
        for (int end = 0; end < 2; end++)
            for (int k = 0; k < mesh->dim; k++)
                tile.place[i][k] += mesh_vertex(mesh, nodes->ends[node][end])[k] / 2;
        add3(tile.centre, 1.0 / tile_nodes(mesh), tile.place[i]);
    }
    tile.key = dot3(tile.centre, SORTING_DIRECTION);
    return tile;
}

static int compare_tiles(const void *a, const void *b) {
    const double x = ((const Tile *)a)->key, y = ((const Tile *)b)->key;
    return (x > y) - (x < y);
}

static Error *gather_side(Pool *pool, const Mesh *mesh, const Nodes *nodes, const Problem *problem,
                          int group, Side *side) {
    const Comm *comm = mesh->comm;
    const int64_t corners = mesh->dim + 1, faces = mesh->cell_count * corners;
    int64_t mine = 0, *start;
    for (int64_t f = 0; f < faces; f++)
        mine += mesh->face_label[f] != FACE_INTERIOR &&
                problem->governing_group[mesh->face_label[f]] == group;
    NEW(pool, start, comm->size + 1);
    comm_gather_all(comm, &mine, sizeof mine, start + 1);
    *side = (Side){.name = mesh->boundary.groups[group].name,
                   .count = offsets_from_sizes(start, comm->size)};
    NEW(pool, side->tiles, side->count);
    Tile *next = &side->tiles[start[comm->rank]];
    for (int64_t f = 0; f < faces; f++)
        if (mesh->face_label[f] != FACE_INTERIOR &&
            problem->governing_group[mesh->face_label[f]] == group)
            *next++ = make_tile(mesh, nodes, (int32_t)(f / corners), (int)(f % corners));
    for (int rank = 0; rank < comm->size; rank++)
        comm_broadcast(comm, rank, &side->tiles[start[rank]],
                       (start[rank + 1] - start[rank]) * sizeof(Tile));
    qsort(side->tiles, side->count, sizeof(Tile), compare_tiles);
    return NULL;
}

/* Adds `sign` times the middle of the side's bounding box to `sum`. */
static void add_middle(const Mesh *mesh, const Side *side, double sign, Vector sum) {
    for (int k = 0; k < mesh->dim; k++) {
        double low = INFINITY, high = -INFINITY;
        for (const Tile *tile = side->tiles; tile < side->tiles + side->count; tile++)
            for (int a = 0; a < mesh->dim; a++) {
                low = fmin(low, tile->place[a][k]);
                high = fmax(high, tile->place[a][k]);
            }
        sum[k] += sign * (low / 2 + high / 2);
    }
}

/* From a to b + shift. */
static double gap(const Vector a, const Vector b, const Vector shift) {
    return hypot(hypot(b[0] + shift[0] - a[0], b[1] + shift[1] - a[1]), b[2] + shift[2] - a[2]);
}

static double tolerance_of(const Mesh *mesh, const Tile *tile) {
    double shortest = INFINITY;
    for (int a = 0; a < mesh->dim; a++)
        shortest =
            fmin(shortest, gap(tile->place[a], tile->place[(a + 1) % mesh->dim], (Vector){0}));
    return MISMATCH * shortest;
}

/* The tile of `side` whose centre `shift` moves onto that of `tile`, or NULL. */
static const Tile *find_tile(const Side *side, const Tile *tile, const Vector shift,
                             double tolerance) {
    const double key = tile->key - dot3(shift, SORTING_DIRECTION);
    int64_t low = 0, high = side->count;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (side->tiles[middle].key < key - tolerance)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < side->count && side->tiles[low].key <= key + tolerance; low++)
        if (gap(tile->centre, side->tiles[low].centre, shift) <= tolerance)
            return &side->tiles[low];
    return NULL;
}

static void add_link(Links *links, int64_t a, int64_t b) {
    links->items[links->count][0] = a;
    links->items[links->count++][1] = b;
}

/* Returns whether the tile has a partner with all its nodes. */
static bool link_tile(const Mesh *mesh, const Tile *tile, const Side *there, const Vector shift,
                      Links *node_links, Links *piece_links) {
    const double tolerance = tolerance_of(mesh, tile);
    const Tile *partner = find_tile(there, tile, shift, tolerance);
    if (!partner)
        return false;
    add_link(piece_links, tile->piece, partner->piece);
    for (int i = 0; i < tile_nodes(mesh); i++) {
        int j = 0;
        while (j < tile_nodes(mesh) && gap(tile->place[i], partner->place[j], shift) > tolerance)
            j++;
        if (j == tile_nodes(mesh))
            return false;
        add_link(node_links, tile->node[i], partner->node[j]);
    }
    return true;
}

static Error *mismatch(const Mesh *mesh, const Side *here, const Side *there, const Tile *tile,
                       const Vector shift) {
    Vector x, by;
    mesh_point_to_user(mesh, tile->centre, x);
    mesh_vector_to_user(mesh, shift, by);
    return error_input("the periodic faces '%s' (%lld facets) and '%s' (%lld) do not match: moved "
                       "by (%g, %g, %g), '%s' has no facet like that of '%s' at (%g, %g, %g). Both "
                       "must have the same shape and the same mesh: give the geometry in place of "
                       "the mesh, or mesh it with Gmsh's Periodic command",
                       here->name, (long long)here->count, there->name, (long long)there->count,
                       by[0], by[1], by[2], there->name, here->name, x[0], x[1], x[2]);
}

/* `here` has at least as many facets as `there`, so any that is left over shows. */
static Error *link_sides(Pool *pool, const Mesh *mesh, const Side *here, const Side *there,
                         const Vector shift, Links *node_links, Links *piece_links) {
    RESERVE(pool, node_links->items, node_links->count + here->count * tile_nodes(mesh));
    RESERVE(pool, piece_links->items, piece_links->count + here->count);
    for (const Tile *tile = here->tiles; tile < here->tiles + here->count; tile++)
        if (!link_tile(mesh, tile, there, shift, node_links, piece_links))
            return mismatch(mesh, here, there, tile, shift);
    return NULL;
}

Error *periodic_faces_link(Pool *pool, const Mesh *mesh, const Nodes *nodes, const Problem *problem,
                           int group, Links *node_links, Links *piece_links, Vector translation) {
    SCRATCH(scratch);
    Side here, there;
    TRY(gather_side(scratch, mesh, nodes, problem, group, &here));
    TRY(gather_side(scratch, mesh, nodes, problem, problem->conditions[group].partner, &there));
    if (here.count == 0 || there.count == 0)
        return error_input("'%s' is periodic, but other conditions hold on all its facets: give "
                           "them to other groups",
                           here.count == 0 ? here.name : there.name);
    translation[0] = translation[1] = translation[2] = 0;
    add_middle(mesh, &here, 1, translation);
    add_middle(mesh, &there, -1, translation);
    if (norm3(translation) <= tolerance_of(mesh, here.tiles))
        return error_input("the periodic faces '%s' and '%s' have the same middle, so no "
                           "translation leads from one to the other: name opposite sides",
                           here.name, there.name);
    if (here.count >= there.count)
        return link_sides(pool, mesh, &here, &there, translation, node_links, piece_links);
    const Vector back = {0 - translation[0], 0 - translation[1], 0 - translation[2]};
    return link_sides(pool, mesh, &there, &here, back, node_links, piece_links);
}

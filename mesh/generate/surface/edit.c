/* Splits, flips and collapses, as changes to the corners and twins of the triangles. */
#include "mesh/generate/surface/edit.h"

static void set_from(Surface *s, int32_t side, int32_t vertex) {
    s->triangles[side / 3].corner[side % 3] = vertex;
    s->vertices[vertex].side = side;
}

/* `side` takes over the edge of `old`: its twin, and whether it is a crease. */
static void take_edge(Surface *s, int32_t side, int32_t old) {
    surface_join(s, side, surface_twin(s, old), surface_is_crease(s, old));
}

/* Cuts (a, b, c) into (a, m, c) and a new (m, b, c). Returns the side from m to b. */
static int32_t split_triangle(Surface *s, int32_t side, int32_t middle) {
    int32_t added = 3 * s->triangle_count++, next = side_next(side);
    s->triangles[added / 3] = s->triangles[side / 3];
    set_from(s, added, middle);
    set_from(s, added + 1, surface_from(s, next));
    set_from(s, added + 2, surface_to(s, next));
    take_edge(s, added + 1, next);
    set_from(s, next, middle);
    surface_join(s, next, added + 2, false);
    return added;
}

Error *surface_split(Pool *pool, Surface *s, int32_t side, SurfaceVertex middle) {
    if (s->triangle_count > INT32_MAX / 3 - 2)
        return error_input("the surface needs more triangles than can be indexed: lower --dofs");
    RESERVE(pool, s->vertices, s->vertex_count + 1);
    RESERVE(pool, s->triangles, s->triangle_count + 2);
    int32_t vertex = s->vertex_count++, twin = surface_twin(s, side);
    bool crease = surface_is_crease(s, side);
    s->vertices[vertex] = middle;
    surface_join(s, twin, split_triangle(s, side, vertex), crease);
    surface_join(s, side, split_triangle(s, twin, vertex), crease);
    return NULL;
}

static bool are_neighbours(const Surface *s, int32_t a, int32_t b) {
    FOR_EACH_SPOKE (side, s, s->vertices[a].side)
        if (surface_to(s, side) == b)
            return true;
    return false;
}

static int32_t apex_of(const Surface *s, int32_t side) {
    return surface_from(s, side_previous(side));
}

bool surface_can_flip(const Surface *s, int32_t side) {
    int32_t c = apex_of(s, side), d = apex_of(s, surface_twin(s, side));
    return !surface_is_crease(s, side) && c != d && !are_neighbours(s, c, d);
}

/* (a, b, c) and (b, a, d) become (a, d, c) and (b, c, d). */
void surface_flip(Surface *s, int32_t side) {
    int32_t twin = surface_twin(s, side), c = apex_of(s, side), d = apex_of(s, twin);
    take_edge(s, side, side_next(twin));
    take_edge(s, twin, side_next(side));
    surface_join(s, side_next(side), side_next(twin), false);
    set_from(s, side_next(side), d);
    set_from(s, side_next(twin), c);
    s->vertices[surface_from(s, side)].side = side;
    s->vertices[surface_from(s, twin)].side = twin;
}

/* Collapsing `side` lays the other two edges of its triangle on each other, and takes an edge
 * from its apex. */
static bool can_fold(const Surface *s, int32_t side) {
    int32_t spoke = side_previous(side);
    bool has_three = surface_turn(s, surface_turn(s, surface_turn(s, spoke))) == spoke;
    return !has_three && !(surface_is_crease(s, side_next(side)) && surface_is_crease(s, spoke));
}

bool surface_can_collapse(const Surface *s, int32_t side) {
    int32_t from = surface_from(s, side), to = surface_to(s, side), creases[2];
    if (s->vertices[from].pinned ||
        (!surface_is_crease(s, side) && surface_creases_at(s, from, creases) > 0))
        return false;
    int shared = 0;
    FOR_EACH_SPOKE (spoke, s, side)
        shared += are_neighbours(s, surface_to(s, spoke), to);
    return shared == 2 && can_fold(s, side) && can_fold(s, surface_twin(s, side));
}

static void fold(Surface *s, int32_t side) {
    int32_t a = surface_twin(s, side_next(side)), b = surface_twin(s, side_previous(side));
    surface_join(s, a, b, surface_is_crease(s, a) || surface_is_crease(s, b));
    s->vertices[surface_from(s, a)].side = a;
    s->vertices[surface_from(s, b)].side = b;
    s->triangles[side / 3].removed = true;
}

void surface_collapse(Surface *s, int32_t side) {
    int32_t from = surface_from(s, side), to = surface_to(s, side), twin = surface_twin(s, side);
    FOR_EACH_SPOKE (spoke, s, side)
        set_from(s, spoke, to);
    fold(s, side);
    fold(s, twin);
    s->vertices[from].side = NO_SIDE;
}

Error *surface_compact(Surface *s) {
    SCRATCH(scratch);
    int32_t *new_vertex, *new_triangle, vertices = 0, triangles = 0;
    NEW(scratch, new_vertex, s->vertex_count);
    NEW(scratch, new_triangle, s->triangle_count);
    for (int32_t v = 0; v < s->vertex_count; v++)
        if (s->vertices[v].side != NO_SIDE)
            s->vertices[new_vertex[v] = vertices++] = s->vertices[v];
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (!s->triangles[t].removed)
            s->triangles[new_triangle[t] = triangles++] = s->triangles[t];
    s->vertex_count = vertices;
    s->triangle_count = triangles;
    for (int32_t side = 0; side < 3 * triangles; side++) {
        int32_t twin = surface_twin(s, side);
        s->triangles[side / 3].twin[side % 3] = 3 * new_triangle[twin / 3] + twin % 3;
        set_from(s, side, new_vertex[surface_from(s, side)]);
    }
    return NULL;
}

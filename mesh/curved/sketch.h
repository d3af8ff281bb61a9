/* The true shape of a whole mesh while it is being made: the bulges of its edges, faces and cells,
 * each kept once, so that any of them can be changed and the cells still fit together. */
#pragma once

#include "mesh/curved/map.h"
#include "mesh/curved/twins.h"

typedef struct {
    VertexSet simplex;
    size_t first; /* of its values */
    double share; /* of them that counts: less than 1 where a cell would have folded */
    bool bent;    /* false if the values are all zero */
} Bulge;

typedef struct {
    Pool *pool;
    Mesh *mesh;
    MapLayout layout;
    Walls walls;
    Twins twins;
    int32_t bulge_count;
    Bulge *bulges;
    size_t value_count;
    Vec3 *values;
    int32_t *slots; /* a hash table of the bulges; -1 where it is free */
    size_t slot_count;
    bool *touched; /* for each vertex: whether it has any bulge */
} Sketch;

/* A straight sketch. `interface` is as in walls_create. */
Error *sketch_create(Pool *pool, Mesh *mesh, const bool *interface, int order, Sketch *sketch);

/* NULL if the simplex has none. It is good until the next bulge is set. */
Bulge *sketch_bulge(const Sketch *sketch, const VertexSet *simplex);

/* `values` are those of map.h, by the ascending vertices. */
Error *sketch_set(Sketch *sketch, const VertexSet *simplex, const Vec3 *values);

/* The map of a simplex, with its vertices ascending. */
typedef struct {
    PartSet bent;
    Vec3 values[MAP_NODES_MAX];
} SketchMap;

void sketch_map(const Sketch *sketch, const VertexSet *simplex, SketchMap *map);

/* Moves `point` to where the node at index / order of a simplex belongs. It arrives where the
 * simplex's edges and faces alone would put it. Both are on the mesh's axes. */
typedef void Sampler(void *context, const VertexSet *simplex, const int index[4], Vec3 *point);

/* The values of the bulge that takes the simplex through the sampled points. */
void sketch_sample(const Sketch *sketch, const VertexSet *simplex, Sampler *sample, void *context,
                   Vec3 *values);

/* Sets that bulge, unless it only slides points along a straight edge or within a flat face. */
Error *sketch_fit(Sketch *sketch, const VertexSet *simplex, Sampler *sample, void *context);

/* The unit normal of a triangle that is flat, though its edges may curve in its plane; else zero.
 */
Vec3 sketch_flat_normal(const Sketch *sketch, const VertexSet *triangle);

/* Whether changing the bulge of `simplex` would change the shape of a wall. If not, but it must
 * stay within a flat wall, `normal` receives that wall's; else zero. */
bool sketch_is_rigid(const Sketch *sketch, const VertexSet *simplex, Vec3 *normal);

/* How far the whole of an edge's bulge, whatever its share, takes the middle from the chord. */
Vec3 sketch_edge_offset(const Sketch *sketch, const Bulge *edge);

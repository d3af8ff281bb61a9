/* Questions about Gmsh's model, for jobs: its entities, their elements, and its physical groups. */
#pragma once

#include "mesh/generate/gmsh/sdk.h"
#include "mesh/vec3.h"

enum { ANY_DIM = -1 };

/* A point, a curve, a surface or a volume. */
typedef struct {
    int dim, tag;
} Entity;

typedef struct {
    size_t count;
    Entity *items;
} Entities;

/* The SDK takes and gives a list as an array of int and its length: these are its two arguments. */
#define ENTITIES_IN(list) (int *)(list).items, 2 * (list).count
Entities entities_from_pairs(const int *pairs, size_t length);

static inline Entities entities_of_one(Entity *entity) {
    return (Entities){1, entity};
}

void entities_add(Entities *list, Entity entity); /* unless it is there */
bool entities_have(Entities list, Entity entity);

/* By rising dimension. */
Entities gmsh_entities(Gmsh *gmsh, int dim);

/* The points that bound any of `list`, each once. */
Entities gmsh_corners(Gmsh *gmsh, Entities list);

/* Those of the next lower dimension that bound only one of `list`. */
Entities gmsh_outside(Gmsh *gmsh, Entities list);

/* Whether all of the model is of OpenCASCADE's kernel, and none of Gmsh's own or from a mesh. */
bool gmsh_is_all_open_cascade(Gmsh *gmsh);

/* The length, area or volume of an entity of OpenCASCADE's. */
double gmsh_measure(Gmsh *gmsh, Entity entity);

/* By the start of Gmsh's name for its type: "Plane", "Line", "Discrete", "Partition". */
bool gmsh_is_type(Gmsh *gmsh, Entity entity, const char *type);

Vec3 gmsh_position(Gmsh *gmsh, Entity point);

typedef struct {
    Vec3 low, high;
} Bounds;

static inline Bounds bounds_union(Bounds a, Bounds b) {
    return (Bounds){{fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y), fmin(a.low.z, b.low.z)},
                    {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y), fmax(a.high.z, b.high.z)}};
}

#define WHOLE_MODEL ((Entity){ANY_DIM, -1})
Bounds gmsh_bounds(Gmsh *gmsh, Entity entity);
Bounds gmsh_bounds_of_all(Gmsh *gmsh, Entities list); /* which is not empty */

/* An entity's elements of one type. */
typedef struct {
    size_t count;
    int nodes, corners;
    const size_t *node_tags; /* for each node of each element */
    const double *points;    /* x, y, z for each of those */
} ElementBlock;

typedef struct {
    size_t count;
    ElementBlock *items;
} ElementBlocks;

ElementBlocks gmsh_elements(Gmsh *gmsh, Entity entity);
bool gmsh_is_meshed(Gmsh *gmsh, Entity entity);

typedef struct {
    int dim, tag;
    const char *name; /* empty if it has none */
    Entities members;
} Physical;

typedef struct {
    size_t count;
    Physical *items;
} Physicals;

Physicals gmsh_physicals(Gmsh *gmsh, int dim);

/* None of their tags may be in use. */
void gmsh_add_physicals(Gmsh *gmsh, Physicals groups);

/* Moves points onto a meshed curve or surface of the model. Runs in a child. */
#pragma once

#include "mesh/generate/gmsh/entities.h"

/* A curve has only the first. */
typedef struct {
    double at[2];
} Parameters;

typedef struct {
    Gmsh *gmsh;
    Entity entity;
    bool is_faceted; /* its shape is that of a merged mesh */
    Parameters low, high;

    /* Of the nodes inside it, from the tag `first_node` on; NAN for any other. A node on its border
     * may have several, on a seam or at a pole. */
    size_t first_node, node_count;
    Parameters *nodes;
} Chart;

/* False if the entity is straight or flat, or is nothing but its mesh. */
bool chart_open(Gmsh *gmsh, Entity entity, Chart *chart);

/* Where to start from for a point near `centre`, in the element with these nodes. */
Parameters chart_start(const Chart *chart, const size_t *node_tags, int count, Vec3 centre);

/* Moves `point` to the nearest of the entity, unless none is found near it. `size` is that of the
 * element. */
bool chart_project(const Chart *chart, Parameters start, double size, Vec3 *point);

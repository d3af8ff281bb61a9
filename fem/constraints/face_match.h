/* Pairs the facets and nodes of two groups that a translation maps onto each other. */
#pragma once

#include "fem/element/simplex.h"
#include "fem/problem.h"
#include "mesh/nodes.h"

/* Two things that become one: nodes by their global index, or pieces. */
typedef int64_t Link[2];

typedef struct {
    int64_t count;
    Link *items;
} Links;

/* Collective, with the same result on every rank. Appends to both lists, which live in `pool`, and
 * sets the translation from the group's partner to it. */
Error *periodic_faces_link(Pool *pool, const Mesh *mesh, const Nodes *nodes, const Problem *problem,
                           int group, Links *node_links, Links *piece_links, Vector translation);

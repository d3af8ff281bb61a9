/* Periodic faces. Nodes that a translation maps onto each other become one node, so the spaces are
 * periodic and nothing else needs to know. */
#pragma once

#include "fem/element/simplex.h"
#include "fem/problem.h"
#include "mesh/nodes.h"

typedef struct {
    const Mesh *mesh;    /* the same cells; pieces that periodic faces join are one piece */
    Nodes nodes;         /* a cell lists the joined node, which lies at one of its places */
    Vector *translation; /* for each group: from its partner to it, or zero; NULL if none has one */
} Periodicity;

/* Collective. Without periodic conditions the result has `mesh` and `nodes` themselves. Faces that
 * do not match are an input error that names a place. Every rank holds all periodic facets for a
 * moment. */
Error *periodic_join(Pool *pool, const Mesh *mesh, const Nodes *nodes, const Problem *problem,
                     Periodicity *periodicity);

/* Orthonormal directions that span some translations. */
typedef struct {
    int count;
    Vector direction[3];
    double measure; /* of the parallelepiped of the first independent translations */
} Lattice;

/* Returns false if the translation adds no direction. */
bool lattice_add(Lattice *lattice, const Vector translation);

/* Of all the translations. Its directions are as near to the mesh's axes as they can be. */
Lattice periodic_lattice(const Periodicity *periodicity);

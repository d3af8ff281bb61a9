/* Lagrange elements on a segment, a triangle or a tetrahedron, as functions of the barycentric
 * coordinates. Nodes are in the order of nodes.h: the vertices, then the edges. */
#pragma once

#include "fem/element/simplex.h"
#include "mesh/nodes.h"

typedef enum {
    FAMILY_P0,
    FAMILY_P1,
    FAMILY_P2,
    FAMILY_ISO, /* the nodes of P2, but linear on each child of the quadrisection */
} Family;

/* A part of the simplex on which the basis is polynomial: a child for FAMILY_ISO, else all. */
typedef struct {
    double corner[4][4]; /* barycentric */
    double centre[4];
    int node[4];         /* at each corner */
    Simplex coordinates; /* gradients of the part's own coordinates by the simplex's last `dim` */
} Part;

typedef struct {
    Family family;
    int dim, nodes, part_count;
    double position[CELL_NODES_MAX][4];
    Part parts[8];
} Element;

/* A constant, for any thread. */
const Element *element_of(Family family, int dim);

/* The basis at one point. The gradient of function i is the sum over a of slope[a][i] times the
 * gradient of barycentric coordinate a. */
typedef struct {
    double value[CELL_NODES_MAX];
    double slope[4][CELL_NODES_MAX];
} Basis;

/* The polynomials of the part that holds `inside`, at `point`. Between two parts, `inside` thus
 * chooses the side. */
void element_evaluate(const Element *element, const double *inside, const double *point,
                      Basis *basis);

/* The boundary of a grid: its facets and, numbered apart, the nodes on them. A rank can have a
 * node of the skin without any facet there. Lengths and areas are unit-free. */
#pragma once

#include "fem/assembly/grid.h"
#include "fem/boundary/kinds.h"
#include "fem/element/quadrature.h"

enum { FACET_NODES_MAX = 6 };

typedef struct {
    int32_t cell, piece;
    int32_t label, group;           /* the group whose condition holds here */
    int32_t node[FACET_NODES_MAX];  /* of the skin, in the order of the facet's element */
    uint8_t local[FACET_NODES_MAX]; /* the same as nodes of the cell */
    uint8_t face;                   /* of the cell */
    bool wall;                      /* it rubs on the fluid, and nothing flows through */
    double area;
    Vector normal;                       /* the mean direction, outward */
    Vector flux_weight[FACET_NODES_MAX]; /* the integral of each basis function times the normal */
} Facet;

typedef struct {
    const Grid *grid;
    const Problem *problem;
    int32_t facet_count;
    Facet *facets; /* in the order of their cells */

    Halo halo;
    int32_t *node; /* of the grid, for each of the skin */
    Hold *hold;

    const Element *element; /* the trace of the velocity's */
    Rule rule;
} Skin;

/* Collective. */
Error *skin_create(Pool *pool, const Grid *grid, const Problem *problem, Family family, Skin *skin);

/* The cell's nodes on the face opposite a vertex, in the order of an element one dimension down. */
const uint8_t *face_nodes(int dim, int face);

/* The facets of a cell are those from `begin` up to `end`. */
typedef struct {
    const Facet *begin, *end;
} Facets;

Facets skin_facets_of(const Skin *skin, int32_t cell);

static inline Facets skin_facets(const Skin *skin) {
    return (Facets){skin->facets, skin->facets + skin->facet_count};
}

#define FOR_EACH_FACET(facet, facets)                                                              \
    for (const Facet *(facet) = (facets).begin, *const end_ = (facets).end; (facet) < end_;        \
         (facet)++)

static inline const Condition *facet_condition(const Skin *skin, const Facet *facet) {
    return &skin->problem->conditions[facet->group];
}

static inline KindTraits facet_traits(const Skin *skin, const Facet *facet) {
    return traits_of(facet_condition(skin, facet));
}

/* The geometry at a point of a facet. */
typedef struct {
    double in_cell[4]; /* barycentric */
    Simplex tangent;   /* of the cell there */
    double area;       /* that the facet would have if it were everywhere as it is here */
    Vector normal;
} FacetPoint;

/* At barycentric coordinates of the facet. */
FacetPoint facet_point(const Skin *skin, const Facet *facet, const double point[4]);

/* From the barycentric coordinates of a facet to those of its cell. */
void facet_to_cell(const Skin *skin, const Facet *facet, const double point[4], double in_cell[4]);

/* The gradient along the facet of its own barycentric coordinate `a`. */
void facet_gradient(const Facet *facet, const FacetPoint *at, int a, Vector gradient);

/* Where the facet has its node `i`, on the mesh's axes and in the user's units. Facets on opposite
 * sides of a periodic cell share nodes, but not their places. */
void facet_node_place(const Skin *skin, const Facet *facet, int i, Vector x);

/* The outward flux of a velocity that is given at the nodes of the skin, as the continuity equation
 * counts it: none passes a sealed facet. */
double facet_flux(const Skin *skin, const Facet *facet, const Vector *velocity);

/* The outward flux of a velocity that is given at the nodes of the grid, sealed or not. */
double facet_passing_flux(const Skin *skin, const Facet *facet, const double *velocity);

/* Converts a unit-free area to the user's units. */
static inline double skin_area_unit(const Skin *skin) {
    return pow(skin->grid->length, skin->element->dim);
}

static inline int32_t skin_node_piece(const Skin *skin, int32_t node) {
    const Grid *grid = skin->grid;
    return grid->mesh->cell_piece[grid_first_visit(grid, skin->node[node]).cell];
}

/* Where a node lies, on the mesh's axes and in the user's units. */
static inline void skin_node_place(const Skin *skin, int32_t node, Vector x) {
    x[2] = 0;
    node_position(skin->grid->mesh, &skin->grid->nodes, skin->node[node], x);
}

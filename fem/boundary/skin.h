/* The boundary of a grid: its facets and, numbered apart, the nodes on them. A rank can have a
 * node of the skin without any facet there. */
#pragma once

#include "fem/assembly/grid.h"
#include "fem/element/quadrature.h"
#include "fem/problem.h"

enum { FACET_NODES_MAX = 6 };

/* What holds the velocity. The stronger wins on a shared node. */
typedef enum { HOLD_NONE, HOLD_GIVEN, HOLD_NOSLIP } Hold;

typedef struct {
    int32_t cell, piece;
    int32_t label, group;           /* the group whose condition holds here */
    int32_t node[FACET_NODES_MAX];  /* of the skin, in the order of the facet's element */
    uint8_t local[FACET_NODES_MAX]; /* the same as nodes of the cell */
    bool wall;                      /* the velocity is held, and nothing flows through */
    double area, normal[3];         /* unit-free; outward */
} Facet;

typedef struct {
    const Grid *grid;
    const Problem *problem;
    int32_t facet_count;
    Facet *facets;

    Halo halo;
    int32_t *node; /* of the grid, for each of the skin */
    Hold *hold;

    const Element *element;       /* the trace of the velocity's */
    Rule rule;                    /* for the user's data */
    double mean[FACET_NODES_MAX]; /* of each basis function over a facet */
} Skin;

/* Collective. */
Error *skin_create(Pool *pool, const Grid *grid, const Problem *problem, Family family, Skin *skin);

static inline const Condition *facet_condition(const Skin *skin, const Facet *facet) {
    return &skin->problem->conditions[facet->group];
}

static inline bool condition_is_developed(const Condition *condition) {
    return condition->kind == CONDITION_FLOW || condition->kind == CONDITION_MEAN_SPEED;
}

static inline Hold condition_hold(const Condition *condition) {
    if (condition->kind == CONDITION_NOSLIP)
        return HOLD_NOSLIP;
    return condition->kind == CONDITION_VELOCITY || condition_is_developed(condition) ? HOLD_GIVEN
                                                                                      : HOLD_NONE;
}

static inline bool facet_is_held(const Skin *skin, const Facet *facet) {
    return condition_hold(facet_condition(skin, facet)) != HOLD_NONE;
}

/* From the barycentric coordinates of a facet to those of its cell. */
void facet_to_cell(const Skin *skin, const Facet *facet, const double point[4], double in_cell[4]);

/* The outward flux of a velocity that is given at the nodes of the skin. */
double facet_flux(const Skin *skin, const Facet *facet, const Vector *velocity);

/* The facet's own geometry: its gradients are tangential. */
Simplex facet_simplex(const Skin *skin, const Facet *facet);

/* Converts a unit-free area to the user's units. */
static inline double skin_area_unit(const Skin *skin) {
    return pow(skin->grid->length, skin->element->dim);
}

static inline int32_t skin_node_piece(const Skin *skin, int32_t node) {
    const Grid *grid = skin->grid;
    return grid->mesh->cell_piece[grid_first_visit(grid, skin->node[node]).cell];
}

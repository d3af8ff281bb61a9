/* The weak form of the problem, and the coefficients of its terms. With v and q the test functions,
 *
 *   cells    mu grad u : grad v - p div v - q div u    + mu grad u^T : grad v + rho (u . grad u) .
 * v facets   c mu X(u) . v + mu / slip length u . v + backflow + resistance + (p v + q u) . n
 *
 * X(u) = grad u^T n - (div u) n has only derivatives along the facet. If mu is constant, the
 * transposed gradient integrates to X on the boundary, so the cells leave it out and A stays one
 * scalar matrix there. The sign c turns the traction that the cells leave into the one that the
 * facet's condition speaks of. The last term stands on sealed facets (kinds.h).
 *
 * Lengths are in units of grid->length and viscosities in those of `reference_viscosity`. Speeds
 * have the user's unit, and a stress is the speed that it stands for: see terms_stress_unit. */
#pragma once

#include "fem/assembly/space.h"
#include "fem/constraints/constraints.h"

/* What a cell has besides the first three terms. */
enum {
    CELL_SLIPS = 1 << 0,       /* a node that is held in some directions only */
    CELL_SEALED = 1 << 1,      /* a sealed facet */
    CELL_FRICTION = 1 << 2,    /* a facet with Navier's slip */
    CELL_TRANSPOSED = 1 << 3,  /* a facet with X */
    CELL_BACKFLOW = 1 << 4,    /* an open facet, and the fluid has inertia */
    CELL_GRAD_DIV = 1 << 5,    /* mu div u div v, without which X can make A indefinite nearby */
    CELL_STRESS_FORM = 1 << 6, /* the transposed gradient */
    CELL_INERTIA = 1 << 7,
};

typedef struct {
    double value;
    double slope; /* d value / d shear rate, over the shear rate; zero unless for Newton's method */
} Viscosity;

/* All NULL if the viscosity is one constant. */
typedef struct {
    Viscosity *in_cells;  /* at each point of the fine rule */
    Viscosity *on_facets; /* at each point of the skin's rule */
    double *cell_mean;
} Viscosities;

typedef struct {
    const Spaces *spaces;
    const Skin *skin;
    const Constraints *constraints;
    Rule exact;    /* for the first three terms on a straight cell */
    Rule fine;     /* for all else */
    Rule faces[4]; /* the skin's rule on each face of a cell, with the cell's basis */
    uint8_t *has;  /* for each cell; NULL if all are 0 */
    unsigned any;  /* what some cell on some rank has */

    double reference_viscosity, typical_shear; /* in the user's units */
    Viscosities viscosities;

    /* The flow that the nonlinear terms are taken at. Without one there is no inertia, and the
     * shear rate is the typical one. */
    const double *velocity; /* at each node of the grid, or NULL */
    double inertia;         /* density times length over viscosity */
    const double *flux;     /* out of each group, if there is a velocity */
    bool newton;            /* the matrices are the whole derivative, and not Picard's part */
} Terms;

/* A velocity and a pressure. The pressure is measured from its piece's datum. */
typedef struct {
    double *velocity; /* at each node of the grid */
    double *pressure; /* at each of its unknowns, ghosts too; NULL for zero */
} Fields;

/* Collective. The arguments must outlive the result, whose viscosities are still to be sampled. */
Error *terms_create(Pool *pool, const Spaces *spaces, const Skin *skin,
                    const Constraints *constraints, Terms *terms);

static inline unsigned terms_of_cell(const Terms *terms, int32_t cell) {
    return terms->has ? terms->has[cell] : 0;
}

/* The user's stress for a unit one. */
static inline double terms_stress_unit(const Terms *terms) {
    return terms->reference_viscosity / terms->spaces->grid.length;
}

static inline bool terms_in_stress_form(const Terms *terms) {
    return terms->skin->problem->laws;
}

/* The factor c on X for a condition on that traction. */
static inline double terms_transposed_sign(const Terms *terms, TractionForm traction) {
    if (terms_in_stress_form(terms))
        return traction == TRACTION_GRADIENT ? -1 : 0;
    return traction == TRACTION_TRUE;
}

/* Collective. Sets the flux of a velocity out of each group's facets. */
void terms_measure_fluxes(const Terms *terms, const double *velocity, double *flux);

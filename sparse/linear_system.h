/* What the finite elements hand to the solver: matrices, and a way to ask for more of them. */
#pragma once

#include "sparse/matrix.h"

typedef enum { DISC_TH, DISC_SV, DISC_ISO } Discretization;

/* K = [A B^T; B 0]. A is scalar and serves every component; B has blocks of 1 x components.
 * A vector holds this rank's velocities, components interleaved, and then its pressures. */
typedef struct {
    Matrix a, b;
} Saddle;

static inline int saddle_components(const Saddle *k) {
    return k->b.block_columns;
}

static inline size_t saddle_velocity_size(const Saddle *k) {
    return (size_t)k->a.rows * saddle_components(k);
}

static inline size_t saddle_size(const Saddle *k) {
    return saddle_velocity_size(k) + k->b.rows;
}

/* Matrices that only a preconditioner needs, over three spaces:
 *   U  the system's free velocity nodes
 *   Q  the system's pressures                V  continuous P1 pressures (Q itself, unless SV) */
typedef enum {
    OPERATOR_FULL_B,             /* Q x U: B with its zeros, for every node of every cell */
    OPERATOR_ISO_A,              /* U x U: A of P1isoP2/P1, the paper's K1 */
    OPERATOR_ISO_B,              /* V x U: its B, with zeros likewise */
    OPERATOR_UNSPLIT_A,          /* U x U, of a condensed system: A of Taylor-Hood */
    OPERATOR_UNSPLIT_B,          /* V x U: its B */
    OPERATOR_PRESSURE_LAPLACIAN, /* V x V: the paper's A_p, with no boundary conditions */
    OPERATOR_PRESSURE_TRANSFER,  /* Q x V: the paper's P_0^p */
    OPERATOR_VELOCITY_MASS,      /* U x U */
    OPERATOR_PRESSURE_MASS,      /* Q x Q */
    OPERATOR_VERTEX_MASS,        /* V x V */
    OPERATOR_MIXED_MASS,         /* V x Q */
} Operator;

typedef struct Condensation Condensation;

/* The unit-free system, with constrained velocities removed. Where the domain is closed K is
 * singular, and the right-hand side is in its range. A row of B may be empty, with a zero on the
 * right. For Scott-Vogelius, the pressures 3c, 3c + 1 and 3c + 2 are those of cell c. */
typedef struct {
    int dim;
    Discretization disc;
    Saddle k;
    const double *rhs;
    double continuity_weight; /* on continuity rows, turns a relative residual into user's units */

    /* Both are collective. `condense` is NULL unless the system is Scott-Vogelius. */
    Error *(*assemble)(const void *source, Pool *pool, Operator which, Matrix *matrix);
    Error *(*condense)(const void *source, Pool *pool, Condensation *condensation);
    const void *source;
} LinearSystem;

/* A Scott-Vogelius system with the interior of each macro cell eliminated exactly.
 *
 * `system` has P2 velocities on the unsplit mesh and one pressure for each macro cell. Its
 * components are coupled, so its K is written out as if there were one: A has a row for each of
 * the `dim` interleaved components of each node. Its operators are those of the unsplit mesh and
 * stay per node; it need only have the UNSPLIT ones, the pressure Laplacian, and the pressure
 * transfer (the mean of a cell's vertices). It has no `rhs`. */
struct Condensation {
    LinearSystem system;
    /* Collective, and for any right-hand side. If x solves the small system for reduce(rhs), then
     * expand(rhs, x) solves the full one. */
    void (*reduce)(const void *source, const double *rhs, double *small_rhs);
    void (*expand)(const void *source, const double *rhs, const double *small_x, double *x);
    const void *source;
};

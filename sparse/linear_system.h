/* What the finite elements hand to the solver: matrices, and a way to ask for more of them. */
#pragma once

#include "sparse/matrix.h"

/* K = [A B^T; B -C], with A = a (x) I + coupling. A vector holds this rank's velocities, components
 * interleaved, and then its pressures. An optional matrix is left as zeros on every rank, or is
 * there on every rank, if only with empty rows. */
typedef struct {
    Matrix a;        /* 1 x 1: what all components share. Every row has a positive diagonal */
    Matrix b;        /* 1 x components */
    Matrix coupling; /* optional, components x components, nearly symmetric if `a` is. It has its
                        own pattern and ghosts, and its empty rows keep the speed of `a` alone */
    Matrix c;        /* 1 x 1, and only in the systems that the solver makes for itself */

    /* Optional. Where a wall holds only some directions, all components of a node stay unknowns,
     * and this has a diagonal block: Pi, the orthogonal projector on the free directions. An empty
     * row stands for the identity. The coupling then makes A into Pi A Pi + (I - Pi) diag(a), and
     * a system has B Pi, Pi remainder Pi, outlets Pi and Pi f. */
    Matrix projector;
    const bool *coupled_anyway; /* with it: the rows whose coupling does more than that */
} Saddle;

static inline int saddle_components(const Saddle *k) {
    return k->b.block_columns;
}

/* A scalar matrix alone, acting on `components`, for the code that serves saddles. */
static inline Saddle saddle_without_pressures(const Matrix *a, int components) {
    return (Saddle){.a = *a, .b = {.block_columns = components}};
}

static inline bool saddle_has_pressures(const Saddle *k) {
    return matrix_exists(&k->b);
}

static inline size_t saddle_velocity_size(const Saddle *k) {
    return (size_t)k->a.rows * saddle_components(k);
}

static inline size_t saddle_size(const Saddle *k) {
    return saddle_velocity_size(k) + k->b.rows;
}

/* Matrices that only a preconditioner needs, over three spaces:
 *   U  the system's free velocity nodes
 *   Q  the system's pressures
 *   V  continuous P1 pressures: Q itself, unless that is discontinuous
 * A source that lacks one leaves the matrix as zeros. The default solver can do without the
 * pressure Laplacian and the pressure mass matrix; a method that needs what is lacking refuses. */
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
    OPERATOR_DIFFUSION,          /* U x U, of a convective system: the viscous part of `a` */
} Operator;

typedef struct Condensation Condensation;

/* Rigid motions that nothing holds. On curved cells they are only nearly in the kernel of K, and a
 * solve would creep along them. So the residual along them does not count. */
typedef struct {
    int count;             /* the same on every rank */
    const double *vectors; /* velocities, one after the other, in any basis */
} FreeMotions;

/* The unit-free system, with given velocities removed. Its momentum operator is
 *
 *     a (x) I + coupling + remainder + outlets^T diag(resistance) outlets.
 *
 * Where the domain is closed K is singular, and the right-hand side is in its range. A row of B may
 * be empty, with a zero on the right. What is optional is absent when it is zero. */
typedef struct {
    int dim;
    Saddle k;
    const double *rhs;
    double continuity_weight; /* on continuity rows, turns a relative residual into user's units */

    Matrix remainder; /* optional, dim x dim, maybe unsymmetric: no preconditioner sees it */
    Matrix outlets;   /* optional, 1 x dim: a row for the flux of each outlet, all on rank 0 */
    const double *resistance; /* positive, for each of those rows */
    FreeMotions free_motions; /* optional */

    /* Optional, for the rotations of stiff inclusions. */
    const double *positions;   /* dim for each owned velocity node, in units of about the domain */
    double viscosity_contrast; /* the stiffest cell's over the softest's, of all ranks */

    bool discontinuous_pressure; /* the pressures 3c, 3c + 1 and 3c + 2 are those of triangle c */
    bool low_order;              /* K is the paper's K1 already */
    bool convective;             /* `a` is Picard's unsymmetric operator; see OPERATOR_DIFFUSION */
    bool viscosity_varies;       /* the pressure Laplacian and mass are weighted by 1 / viscosity */

    /* Both are collective. `condense` is optional, for discontinuous pressures. */
    Error *(*assemble)(const void *source, Pool *pool, Operator which, Matrix *matrix);
    Error *(*condense)(const void *source, Pool *pool, Condensation *condensation);
    const void *source;
} LinearSystem;

/* What a system is like: all that the choice of a method and its memory depend on. It can be known
 * before there are matrices. */
typedef struct {
    int dim, ranks;
    bool discontinuous_pressure, low_order, convective, viscosity_varies; /* see LinearSystem */
    bool coupled;     /* has a coupling or a remainder */
    bool has_outlets; /* with resistances */
} SystemTraits;

SystemTraits system_traits(const LinearSystem *system);

static inline const Comm *system_comm(const LinearSystem *system) {
    return system->k.a.columns.comm;
}

/* Collective. The first leaves zeros if the source lacks the operator, and the second refuses. */
Error *system_assemble_if_able(const LinearSystem *system, Pool *pool, Operator which,
                               Matrix *matrix);
Error *system_assemble(const LinearSystem *system, Pool *pool, Operator which, Matrix *matrix);

/* `a`, and those of the coupling and the remainder that are there. They point into the system. */
typedef struct {
    int count;
    const Matrix *matrix[3];
} MomentumTerms;

MomentumTerms system_momentum_terms(const LinearSystem *system);

/* Collective: y += scale (a (x) I + coupling + remainder) u. */
Error *system_add_momentum(const LinearSystem *system, double scale, const double *u, double *y);

/* Collective: y += scale outlets^T diag(resistance) outlets u. */
Error *system_add_outlet_loads(const LinearSystem *system, double scale, const double *u,
                               double *y);

/* Collective: r = rhs - K x with every term of the system, by the plain products in double
 * precision. `rhs` may be NULL for zero. */
Error *system_residual(const LinearSystem *system, const double *rhs, const double *x, double *r);

/* A Scott-Vogelius system with the interior of each macro cell eliminated exactly.
 *
 * `system` has P2 velocities on the unsplit mesh and one pressure for each macro cell. Its
 * components are coupled. Its operators are those of the unsplit mesh; it need only have the
 * UNSPLIT ones, the pressure Laplacian, and the pressure transfer (the mean of a cell's vertices).
 * It has no `rhs`. */
struct Condensation {
    LinearSystem system;
    /* Collective, and for any right-hand side. If x solves the small system for reduce(rhs), then
     * expand(rhs, x) solves the full one. */
    void (*reduce)(const void *source, const double *rhs, double *small_rhs);
    void (*expand)(const void *source, const double *rhs, const double *small_x, double *x);
    const void *source;
};

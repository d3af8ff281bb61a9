#include "fem/constraints/drift.h"

#include <stdio.h>

#include "fem/assembly/vector.h"
#include "fem/element/quadrature.h"

/* A load is balanced if its work on a motion is below this share of what it would be with all its
 * parts pulling one way. */
static const double BALANCED = 1e-3;

/* A motion is named a rotation if it turns by more than this over one unit of length. */
static const double TURNING = 1e-3;

/* The motions, made orthonormal in the integral over the fluid. */
typedef struct {
    const Grid *grid;
    Rule rule;
    double *volume; /* the integral of each node's basis function, in the first of dim places */
    Motion *modes;
} Modes;

static Error *integrate_basis(const void *context, int32_t cell, int thread, CellVector *vector) {
    (void)thread;
    const Modes *modes = context;
    for (const Sample *at = modes->rule.samples; at < modes->rule.samples + modes->rule.count; at++)
        add_to_row(modes->grid->mesh->dim,
                   at->weight * grid_tangent(modes->grid, cell, at->point).measure, at->basis.value,
                   vector->momentum[0]);
    return NULL;
}

/* Zero outside the motion's piece. */
static void motion_at_node(const Grid *grid, const Motion *motion, int32_t node, Vector z) {
    Vector x = {0};
    z[0] = z[1] = z[2] = 0;
    node_position(grid->mesh, &grid->nodes, node, x);
    if (grid->mesh->cell_piece[grid_first_visit(grid, node).cell] == motion->piece)
        motion_at(motion, x, z);
}

static double volume_at(const Modes *modes, int32_t node) {
    return modes->volume[(size_t)node * modes->grid->mesh->dim];
}

static double product_of_motions(const Modes *modes, const Motion *a, const Motion *b) {
    double sum = 0;
    for (int32_t n = 0; n < modes->grid->nodes.halo.owned; n++) {
        Vector za, zb;
        motion_at_node(modes->grid, a, n, za);
        motion_at_node(modes->grid, b, n, zb);
        sum += volume_at(modes, n) * dot3(za, zb);
    }
    comm_sum(modes->grid->mesh->comm, &sum, 1);
    return sum;
}

static Error *modes_create(Pool *pool, const Spaces *spaces, const Motions *motions, Modes *modes) {
    NodalVector sums;
    *modes = (Modes){.grid = &spaces->grid};
    TRY(rule_create(pool, spaces->velocity.element, DEGREE_MAX, &modes->rule));
    TRY(nodal_vector_create(pool, spaces, &sums));
    TRY(assemble_vector(spaces, NULL, integrate_basis, modes, &sums));
    halo_combine(&spaces->grid.nodes.halo, HALO_SUM, spaces->grid.mesh->dim, sums.momentum);
    modes->volume = sums.momentum;

    NEW_COPY(pool, modes->modes, motions->items, motions->count);
    for (Motion *mode = modes->modes; mode < modes->modes + motions->count; mode++) {
        for (const Motion *other = modes->modes; other < mode; other++)
            if (other->piece == mode->piece)
                motion_add(mode, -product_of_motions(modes, mode, other), other);
        motion_add(mode, 1 / sqrt(product_of_motions(modes, mode, mode)) - 1, mode);
    }
    return NULL;
}

enum { WORK, MOST_WORK, FASTEST, FIGURES };

/* Of a load on a mode, or if `weighted` of a velocity. */
static void measure_work(const Modes *modes, const Motion *mode, const double *field, bool weighted,
                         double figures[FIGURES]) {
    const Mesh *mesh = modes->grid->mesh;
    figures[WORK] = figures[MOST_WORK] = figures[FASTEST] = 0;
    for (int32_t n = 0; n < modes->grid->nodes.halo.owned; n++) {
        Vector z, f = {0};
        motion_at_node(modes->grid, mode, n, z);
        for (int k = 0; k < mesh->dim; k++)
            f[k] = field[(size_t)n * mesh->dim + k] * (weighted ? volume_at(modes, n) : 1);
        figures[WORK] += dot3(f, z);
        figures[MOST_WORK] += norm3(f) * norm3(z);
        figures[FASTEST] = fmax(figures[FASTEST], norm3(z));
    }
    comm_sum(mesh->comm, figures, 2);
    comm_max(mesh->comm, &figures[FASTEST], 1);
}

/* Subtracts a multiple of a mode, or if `weighted` of its load. */
static void subtract_mode(const Modes *modes, const Motion *mode, double multiple, bool weighted,
                          double *field) {
    const int dim = grid_dim(modes->grid);
    for (int32_t n = 0; n < halo_size(&modes->grid->nodes.halo); n++) {
        Vector z;
        motion_at_node(modes->grid, mode, n, z);
        for (int k = 0; k < dim; k++)
            field[(size_t)n * dim + k] -= multiple * (weighted ? volume_at(modes, n) : 1) * z[k];
    }
}

Error *drift_list_vectors(Pool *pool, const Spaces *spaces, const Constraints *constraints,
                          const Motions *motions, const double **vectors) {
    const Space *space = &spaces->velocity;
    const int dim = grid_dim(&spaces->grid);
    double *next;
    NEW(pool, next, (size_t)motions->count * space->halo.owned * dim);
    *vectors = next;
    for (int m = 0; m < motions->count; m++)
        for (int32_t i = 0; i < space->halo.owned; i++) {
            Vector z;
            motion_at_node(&spaces->grid, &motions->items[m], space->node[i], z);
            constrain(dim, constraint_at(constraints, space->node[i]), z, 1);
            for (int k = 0; k < dim; k++)
                *next++ = z[k];
        }
    return NULL;
}

MotionName motion_name(const Grid *grid, const Motion *motion) {
    const bool turns =
        norm3(motion->rotation) * grid->length > TURNING * norm3(motion->translation);
    Vector direction, user;
    copy3(turns ? motion->rotation : motion->translation, direction);
    normalize3(direction);
    for (int k = 0; k < 3; k++)
        user[grid->mesh->frame.axis[k]] = round(1000 * direction[k]) / 1000 + 0.0;
    MotionName name;
    snprintf(name.text, sizeof name.text, "%s (%g, %g, %g)",
             turns ? "turn about the direction" : "slide along", user[0], user[1], user[2]);
    return name;
}

static Error *refuse(const Skin *skin, const Motion *motion) {
    return error_input(
        "no boundary holds the velocity in %s: the fluid is free to %s, and the "
        "forces on it push it that way, so there is no steady flow. Give some "
        "boundary noslip, a slip length, a velocity or a flow, or balance the forces",
        piece_name(skin, motion->piece).text, motion_name(skin->grid, motion).text);
}

Error *drift_balance_load(const Spaces *spaces, const Skin *skin, const Motions *motions,
                          const double *size, double *load) {
    SCRATCH(scratch);
    Modes modes;
    if (motions->count == 0)
        return NULL;
    TRY(modes_create(scratch, spaces, motions, &modes));
    for (int first = 0, m = 0; first < motions->count; first = m) {
        const int32_t piece = modes.modes[first].piece;
        Motion driven = modes.modes[first]; /* the motion that the load would start */
        motion_add(&driven, -1, &driven);
        bool balanced = true;
        for (; m < motions->count && modes.modes[m].piece == piece; m++) {
            double figures[FIGURES];
            measure_work(&modes, &modes.modes[m], load, false, figures);
            const double most = figures[MOST_WORK] + size[piece] * figures[FASTEST];
            balanced = balanced && fabs(figures[WORK]) <= BALANCED * most;
            motion_add(&driven, figures[WORK], &modes.modes[m]);
        }
        if (!balanced)
            return refuse(skin, &driven);
        subtract_mode(&modes, &driven, 1, true, load);
    }
    return NULL;
}

Error *drift_remove(const Spaces *spaces, const Motions *motions, double *velocity) {
    SCRATCH(scratch);
    Modes modes;
    if (motions->count == 0)
        return NULL;
    TRY(modes_create(scratch, spaces, motions, &modes));
    for (int m = 0; m < motions->count; m++) {
        double figures[FIGURES];
        measure_work(&modes, &modes.modes[m], velocity, true, figures);
        subtract_mode(&modes, &modes.modes[m], figures[WORK], false, velocity);
    }
    return NULL;
}

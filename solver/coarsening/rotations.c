/* Finds the centres of the aggregates, and writes out the prolongation that turns about them. */
#include "solver/coarsening/rotations.h"

#include <math.h>

#include "sparse/matrix_build.h"

/* Cells of one viscosity and fair shape keep neighbouring diagonals well within this factor. */
static const double DIAGONAL_JUMP = 50;

/* A shorter lever, as a share of the coordinates, is the rounding of a lone node's centre. */
static const double LEVER_MIN = 1e-12;

Error *rotations_needed(const Matrix *a, bool *needed) {
    SCRATCH(scratch);
    double *diagonal, jumps = 0;
    NEW(scratch, diagonal, halo_size(&a->columns));
    matrix_diagonal(a, diagonal);
    halo_update(&a->columns, sizeof *diagonal, diagonal);
    for (int32_t i = 0; i < a->rows && jumps == 0; i++)
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
            jumps += diagonal[a->column[e]] > DIAGONAL_JUMP * diagonal[i];
    comm_max(a->columns.comm, &jumps, 1);
    *needed = jumps > 0;
    return NULL;
}

/* For each column of the prolongation, ghosts too. */
static Error *find_centres(Pool *pool, Sites fine, const Interpolation *scalar, double **centres) {
    const Matrix *r = &scalar->r;
    size_t dim = fine.dim;
    NEW_ZERO(pool, *centres, halo_size(&scalar->p.columns) * dim);
    TRY(matrix_add_product(r, fine.dim, 1, fine.position, *centres));
    for (int32_t a = 0; a < r->rows; a++) {
        double weight = 0;
        for (int64_t e = r->start[a]; e < r->start[a + 1]; e++)
            weight += r->value[e];
        for (size_t k = 0; k < dim && weight > 0; k++)
            (*centres)[a * dim + k] /= weight;
    }
    halo_update(&scalar->p.columns, dim * sizeof **centres, *centres);
    return NULL;
}

typedef struct {
    Sites fine;
    const Matrix *phi;
    const double *centre;
} Turning;

static void add_identity(int dim, double weight, double *block) {
    for (int k = 0; k < dim; k++)
        block[k * dim + k] += weight;
}

/* The block that takes w to weight w x (position - centre). */
static void add_lever(int dim, double weight, const double *position, const double *centre,
                      double *block) {
    double r[3] = {0};
    for (int k = 0; k < dim; k++)
        if (fabs(position[k] - centre[k]) > LEVER_MIN * fabs(centre[k]))
            r[k] = weight * (position[k] - centre[k]);
    const double in_2d[] = {-r[1], r[0], r[0], r[1]};
    const double in_3d[] = {0, r[2], -r[1], -r[2], 0, r[0], r[1], -r[0], 0};
    for (int k = 0; k < dim * dim; k++)
        block[k] += dim == 2 ? in_2d[k] : in_3d[k];
}

static void turning_row(const void *context, int32_t node, Row *row) {
    const Turning *job = context;
    const Matrix *phi = job->phi;
    int dim = job->fine.dim, turns = job->fine.paired && node % 2;
    size_t i = job->fine.paired ? node / 2 : node;
    for (int64_t e = phi->start[i]; e < phi->start[i + 1]; e++) {
        int32_t a = phi->column[e];
        add_identity(dim, phi->value[e], row_entry(row, 2 * a + turns, dim * dim));
        if (!turns)
            add_lever(dim, phi->value[e], &job->fine.position[i * dim],
                      &job->centre[(size_t)a * dim], row_entry(row, 2 * a + 1, dim * dim));
    }
}

Error *rotations_add(Pool *pool, Sites fine, Interpolation *interpolation, Sites *coarse) {
    SCRATCH(scratch);
    Interpolation scalar = *interpolation;
    double *centres;
    Halo pairs;
    TRY(find_centres(pool, fine, &scalar, &centres));
    *coarse = (Sites){fine.dim, centres, .paired = true};
    TRY(halo_doubled(scratch, &scalar.p.columns, &pairs));
    Turning job = {fine, &scalar.p, centres};
    int32_t nodes = fine.paired ? 2 * scalar.p.rows : scalar.p.rows;
    TRY(matrix_build(pool, &(MatrixRecipe){nodes, fine.dim, fine.dim, &pairs, turning_row, &job},
                     &interpolation->p));
    matrix_free(pool, &scalar.p);
    matrix_free(pool, &scalar.r);
    return matrix_transpose(pool, &interpolation->p, &interpolation->r);
}

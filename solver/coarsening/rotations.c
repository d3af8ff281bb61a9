/* Finds the centres of the aggregates, and writes out the prolongation that turns about them. */
#include "solver/coarsening/rotations.h"

#include <math.h>

#include "sparse/matrix_build.h"

/* A shorter lever, as a share of the coordinates or of their unit, is the rounding of a centre. */
static const double LEVER_MIN = 1e-12;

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
    const Field *coarse;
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
        if (fabs(position[k] - centre[k]) > LEVER_MIN * (1 + fabs(centre[k])))
            r[k] = weight * (position[k] - centre[k]);
    const double in_2d[] = {-r[1], r[0], r[0], r[1]};
    const double in_3d[] = {0, r[2], -r[1], -r[2], 0, r[0], r[1], -r[0], 0};
    for (int k = 0; k < dim * dim; k++)
        block[k] += dim == 2 ? in_2d[k] : in_3d[k];
}

/* The node's own aggregate bears all its levers. The columns of phi sum to one only when each is
 * weighted by the coarse kernel, which scales the rotations likewise. */
static void finest_row(const void *context, int32_t i, Row *row) {
    const Turning *job = context;
    const PackedRow phi = matrix_row(job->phi, i);
    const double *kernel = job->coarse->kernel;
    const int dim = job->fine.dim;
    double whole = 0, mean_centre[3] = {0};
    for (int32_t e = 0; e < phi.count; e++) {
        const size_t a = phi.column[e];
        add_identity(dim, phi.value[e], row_entry(row, 2 * phi.column[e], dim * dim));
        whole += phi.value[e] * kernel[a];
        for (int k = 0; k < dim; k++)
            mean_centre[k] += phi.value[e] * kernel[a] * job->centre[a * dim + k];
    }
    for (int k = 0; k < dim && whole != 0; k++)
        mean_centre[k] /= whole;
    const int32_t own = job->coarse->aggregate_of[i];
    add_lever(dim, whole / kernel[own], &job->fine.position[(size_t)i * dim], mean_centre,
              row_entry(row, 2 * own + 1, dim * dim));
}

static void paired_row(const void *context, int32_t node, Row *row) {
    const Turning *job = context;
    const int dim = job->fine.dim, turns = node % 2;
    const int32_t i = node / 2;
    const PackedRow phi = matrix_row(job->phi, i);
    for (int32_t e = 0; e < phi.count; e++) {
        const int32_t a = phi.column[e];
        add_identity(dim, phi.value[e], row_entry(row, 2 * a + turns, dim * dim));
        if (!turns)
            add_lever(dim, phi.value[e], &job->fine.position[(size_t)i * dim],
                      &job->centre[(size_t)a * dim], row_entry(row, 2 * a + 1, dim * dim));
    }
}

Error *rotations_add(Pool *pool, Sites fine, const Field *field, Interpolation *interpolation,
                     Sites *coarse) {
    SCRATCH(scratch);
    Interpolation scalar = *interpolation;
    double *centres;
    Halo pairs;
    TRY(find_centres(pool, fine, &scalar, &centres));
    *coarse = (Sites){fine.dim, centres, .paired = true};
    TRY(halo_doubled(scratch, &scalar.p.columns, &pairs));
    Turning job = {fine, &scalar.p, field, centres};
    int32_t nodes = fine.paired ? 2 * scalar.p.rows : scalar.p.rows;
    RowFunction *fill = fine.paired ? paired_row : finest_row;
    TRY(matrix_build(pool, &(MatrixRecipe){nodes, fine.dim, fine.dim, &pairs, fill, &job},
                     &interpolation->p));
    matrix_free(pool, &scalar.p);
    matrix_free(pool, &scalar.r);
    return matrix_transpose(pool, &interpolation->p, &interpolation->r);
}

#include "solver/direct.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "sparse/matrix_share.h"

/* Against a unit diagonal. A smaller pivot would only amplify the cycle's rounding errors. */
static const double PIVOT_MIN = 1e-10;

/* S M S = P L L^T P^T, with S the diagonal scaling that gives M a unit diagonal. */
typedef struct {
    int size, rank;
    double *factor, *scale, *work;
    lapack_int *pivot;
} Cholesky;

/* Dense matrices are stored by columns. On rank 0 a local index is the global one. */
struct Direct {
    int components;
    int nodes, pressures; /* all of them on rank 0, and none elsewhere */
    Halo velocity_halo, pressure_halo;
    Cholesky a, schur;
    double *bt, *a_inverse_bt; /* (nodes x components) x pressures, components interleaved */
    double *u, *p;
};

/* Takes over `matrix`. */
static Error *factorize(Pool *pool, int size, double *matrix, Cholesky *c) {
    *c = (Cholesky){.size = size, .factor = matrix};
    NEW(pool, c->scale, size);
    NEW(pool, c->work, 2 * size);
    NEW(pool, c->pivot, size);
    for (size_t i = 0; i < (size_t)size; i++)
        c->scale[i] = matrix[i * size + i] > 0 ? 1 / sqrt(matrix[i * size + i]) : 0;
    for (size_t j = 0; j < (size_t)size; j++)
        for (size_t i = 0; i < (size_t)size; i++)
            matrix[j * size + i] *= c->scale[i] * c->scale[j];
    lapack_int rank = 0;
    if (size > 0)
        LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'L', size, matrix, size, c->pivot, &rank, PIVOT_MIN,
                            c->work);
    c->rank = rank;
    return NULL;
}

/* In place, on every `stride`th number of x. */
static void cholesky_solve(const Cholesky *c, double *x, size_t stride) {
    for (int k = 0; k < c->rank; k++)
        c->work[k] = c->scale[c->pivot[k] - 1] * x[(c->pivot[k] - 1) * stride];
    if (c->rank > 0) {
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, c->rank, c->factor,
                    c->size, c->work, 1);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, c->rank, c->factor,
                    c->size, c->work, 1);
    }
    for (int i = 0; i < c->size; i++)
        x[i * stride] = 0;
    for (int k = 0; k < c->rank; k++)
        x[(c->pivot[k] - 1) * stride] = c->scale[c->pivot[k] - 1] * c->work[k];
}

static void solve_velocity(const Direct *d, double *u) {
    for (int c = 0; c < d->components; c++)
        cholesky_solve(&d->a, u + c, d->components);
}

/* Brings the rows of `m` to rank 0, each as a column of `dense`. `halo` has them as its ghosts. */
static Error *gather_dense(Pool *pool, const Matrix *m, Halo *halo, double **dense) {
    SCRATCH(scratch);
    const Comm *comm = m->columns.comm;
    Halo rows;
    TRY(halo_create(scratch, comm, m->rows, &rows));
    int64_t count = comm->rank == 0 ? halo_global_size(&rows) : 0, *all;
    NEW(scratch, all, count);
    for (int64_t i = 0; i < count; i++)
        all[i] = i;
    TRY(halo_with_ghosts(pool, &rows, all, count, halo));
    Matrix whole;
    TRY(matrix_with_ghost_rows(scratch, m, halo, &whole));

    size_t width = matrix_width(m), length = halo_global_size(&m->columns) * width;
    NEW_ZERO(pool, *dense, count * length);
    for (int64_t i = 0; i < count; i++)
        for (int64_t e = whole.start[i]; e < whole.start[i + 1]; e++)
            memcpy(
                &(*dense)[i * length + halo_global_index(&whole.columns, whole.column[e]) * width],
                &whole.value[e * width], width * sizeof(double));
    return NULL;
}

static Error *factorize_schur(Pool *pool, Direct *d) {
    int velocities = d->nodes * d->components;
    NEW_COPY(pool, d->a_inverse_bt, d->bt, (size_t)velocities * d->pressures);
    for (size_t j = 0; j < (size_t)d->pressures; j++)
        solve_velocity(d, &d->a_inverse_bt[j * velocities]);
    double *schur;
    NEW_ZERO(pool, schur, (size_t)d->pressures * d->pressures);
    if (velocities > 0 && d->pressures > 0)
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, d->pressures, d->pressures, velocities,
                    1, d->bt, velocities, d->a_inverse_bt, velocities, 0, schur, d->pressures);
    return factorize(pool, d->pressures, schur, &d->schur);
}

Error *direct_create(Pool *pool, const Saddle *k, Direct **direct) {
    Direct *d;
    NEW_ZERO(pool, d, 1);
    d->components = saddle_components(k);
    double *a;
    TRY(gather_dense(pool, &k->a, &d->velocity_halo, &a));
    TRY(gather_dense(pool, &k->b, &d->pressure_halo, &d->bt));
    NEW(pool, d->u, halo_size(&d->velocity_halo) * d->components);
    NEW(pool, d->p, halo_size(&d->pressure_halo));
    if (k->a.columns.comm->rank == 0) {
        d->nodes = halo_size(&d->velocity_halo);
        d->pressures = halo_size(&d->pressure_halo);
    }
    TRY(factorize(pool, d->nodes, a, &d->a));
    *direct = d;
    return factorize_schur(pool, d);
}

/* u = A^-1 f, then p = S^-1 (B u - g), then u -= A^-1 B^T p. */
static void solve_gathered(const Direct *d) {
    size_t velocities = (size_t)d->nodes * d->components;
    solve_velocity(d, d->u);
    for (int j = 0; j < d->pressures; j++)
        d->p[j] = cblas_ddot((int)velocities, &d->bt[j * velocities], 1, d->u, 1) - d->p[j];
    cholesky_solve(&d->schur, d->p, 1);
    for (int j = 0; j < d->pressures; j++)
        cblas_daxpy((int)velocities, -d->p[j], &d->a_inverse_bt[j * velocities], 1, d->u, 1);
}

static void gather_vector(const Halo *halo, int width, const float *from, double *to) {
    for (int i = 0; i < halo->owned * width; i++)
        to[i] = from[i];
    halo_update(halo, width * sizeof *to, to);
}

static void scatter_vector(const Halo *halo, int width, double *from, float *to) {
    int owned = halo->owned * width;
    if (halo->comm->rank != 0)
        memset(from, 0, owned * sizeof *from);
    halo_return(halo, HALO_SUM, width, from + owned, from);
    for (int i = 0; i < owned; i++)
        to[i] = (float)from[i];
}

void direct_solve(const Direct *d, const float *b, float *x) {
    size_t p = (size_t)d->velocity_halo.owned * d->components;
    gather_vector(&d->velocity_halo, d->components, b, d->u);
    gather_vector(&d->pressure_halo, 1, b + p, d->p);
    solve_gathered(d);
    scatter_vector(&d->velocity_halo, d->components, d->u, x);
    scatter_vector(&d->pressure_halo, 1, d->p, x + p);
}

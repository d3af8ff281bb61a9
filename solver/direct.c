/* Gathers the coarsest level on rank 0, and solves it by block elimination. */
#include "solver/direct.h"

#include <cblas.h>
#include <string.h>

#include "solver/dense_factors.h"
#include "sparse/matrix_combine.h"
#include "sparse/matrix_share.h"

/* Against a unit diagonal. A smaller pivot would only amplify the cycle's rounding errors, unless C
 * is all that holds a constant pressure, as behind a high resistance. */
static const double PIVOT_MIN = 1e-10, PIVOT_MIN_WITH_C = 1e-13, SHIFT_WITH_C = 1e-7;

/* Dense matrices are stored by columns. On rank 0 a local index is the global one. */
struct Direct {
    int components;
    int velocities, pressures; /* all of them on rank 0, and none elsewhere */
    Halo velocity_halo, pressure_halo;
    DenseFactors a, schur;
    int a_copies;              /* how many interleaved components `a` serves */
    double *bt, *a_inverse_bt; /* velocities x pressures */
    double *u, *p;
};

static void solve_velocity(const Direct *d, double *u) {
    for (int c = 0; c < d->a_copies; c++)
        dense_factors_solve(&d->a, u + c, d->a_copies);
}

/* A halo over `owned` indices a rank, in which rank 0 has all the others as ghosts. */
static Error *gathering_halo(Pool *pool, const Comm *comm, int32_t owned, Halo *halo) {
    SCRATCH(scratch);
    Halo rows;
    TRY(halo_create(scratch, comm, owned, &rows));
    int64_t count = comm->rank == 0 ? halo_global_size(&rows) : 0, *all;
    NEW(scratch, all, count);
    for (int64_t i = 0; i < count; i++)
        all[i] = i;
    return halo_with_ghosts(pool, &rows, all, count, halo);
}

/* Writes `m` out on rank 0: by columns, or by rows if `transposed`. */
static Error *gather_dense(Pool *pool, const Matrix *m, const Halo *rows, bool transposed,
                           double **dense) {
    SCRATCH(scratch);
    Matrix whole;
    TRY(matrix_with_ghost_rows(scratch, m, rows, &whole));
    size_t count = rows->comm->rank == 0 ? halo_size(rows) : 0, width = matrix_width(m);
    size_t height = count * m->block_rows,
           length = halo_global_size(&m->columns) * m->block_columns;
    NEW_ZERO(pool, *dense, height * length);
    for (size_t i = 0; i < count; i++)
        for (size_t v = whole.start[i] * width; v < whole.start[i + 1] * width; v++) {
            size_t j = halo_global_index(&whole.columns, whole.column[v / width]);
            size_t row = i * m->block_rows + v % width / m->block_columns;
            size_t column = j * m->block_columns + v % m->block_columns;
            (*dense)[transposed ? row * length + column : column * height + row] = whole.value[v];
        }
    return NULL;
}

/* The rim of a free surface leaves A a little unsymmetric, which matters only on finer levels. */
static void keep_symmetric_part(size_t size, double *dense) {
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            dense[i * size + j] = dense[j * size + i] =
                (dense[i * size + j] + dense[j * size + i]) / 2;
}

static Error *factorize_a(Pool *pool, const Saddle *k, bool symmetric, Direct *d) {
    SCRATCH(scratch);
    Matrix a = k->a;
    if (matrix_exists(&k->coupling))
        TRY(matrix_sum(scratch, &k->a, &k->coupling, NULL, &a));
    d->a_copies = d->components / a.block_rows;
    double *dense;
    TRY(gather_dense(pool, &a, &d->velocity_halo, false, &dense));
    size_t size = d->velocities / d->a_copies;
    if (symmetric)
        keep_symmetric_part(size, dense);
    /* Where only a resistance holds the flow, A alone is singular, and elimination needs a shift.
     */
    for (size_t i = 0; i < size && matrix_exists(&k->c); i++)
        dense[i * size + i] *= 1 + SHIFT_WITH_C;
    return dense_factors_create(pool, d->velocities / d->a_copies, dense, symmetric, PIVOT_MIN,
                                &d->a);
}

static Error *factorize_schur(Pool *pool, const Saddle *k, bool symmetric, Direct *d) {
    size_t velocities = d->velocities, pressures = d->pressures;
    TRY(gather_dense(pool, &k->b, &d->pressure_halo, true, &d->bt));
    NEW_COPY(pool, d->a_inverse_bt, d->bt, velocities * pressures);
    for (size_t j = 0; j < pressures; j++)
        solve_velocity(d, &d->a_inverse_bt[j * velocities]);
    double *schur;
    bool has_c = matrix_exists(&k->c);
    if (has_c)
        TRY(gather_dense(pool, &k->c, &d->pressure_halo, false, &schur));
    else
        NEW_ZERO(pool, schur, pressures * pressures);
    dense_add_inner_products(d->velocities, d->pressures, d->bt, d->a_inverse_bt, schur);
    return dense_factors_create(pool, d->pressures, schur, symmetric,
                                has_c ? PIVOT_MIN_WITH_C : PIVOT_MIN, &d->schur);
}

Error *direct_create(Pool *pool, const Saddle *k, bool symmetric, Direct **direct) {
    const Comm *comm = k->a.columns.comm;
    Direct *d;
    NEW_ZERO(pool, d, 1);
    *direct = d;
    d->components = saddle_components(k);
    TRY(gathering_halo(pool, comm, k->a.rows, &d->velocity_halo));
    TRY(gathering_halo(pool, comm, k->b.rows, &d->pressure_halo));
    NEW(pool, d->u, halo_size(&d->velocity_halo) * d->components);
    NEW(pool, d->p, halo_size(&d->pressure_halo));
    if (comm->rank == 0) {
        d->velocities = halo_size(&d->velocity_halo) * d->components;
        d->pressures = halo_size(&d->pressure_halo);
    }
    TRY(factorize_a(pool, k, symmetric, d));
    return saddle_has_pressures(k) ? factorize_schur(pool, k, symmetric, d) : NULL;
}

/* u = A^-1 f, then p = S^-1 (B u - g), then u -= A^-1 B^T p. */
static void solve_gathered(const Direct *d) {
    size_t velocities = d->velocities;
    solve_velocity(d, d->u);
    for (int j = 0; j < d->pressures; j++)
        d->p[j] = cblas_ddot((int)velocities, &d->bt[j * velocities], 1, d->u, 1) - d->p[j];
    dense_factors_solve(&d->schur, d->p, 1);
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

/* Pivoted Cholesky for symmetric matrices, and QR with column pivoting for the others. */
#include "solver/dense_factors.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <omp.h>

/* LAPACK's workspace for blocks of this many columns. */
enum { BLOCK_COLUMNS = 32 };

/* The count is the process's, so the lock keeps two solvers from putting back each other's. An
 * OpenBLAS that is built on OpenMP sets OpenMP's count with its own. */
static void on_one_thread(void (*task)(void *), void *context) {
#pragma omp critical(blas)
    {
        int blas_threads = openblas_get_num_threads(), own_threads = omp_get_max_threads();
        if (blas_threads > 1)
            openblas_set_num_threads(1);
        task(context);
        if (blas_threads > 1)
            openblas_set_num_threads(blas_threads);
        omp_set_num_threads(own_threads);
    }
}

typedef struct {
    DenseFactors *factors;
    double pivot_min;
    double *tau, *work;
} Factorization;

static int work_size(int size) {
    return (size + 1) * (BLOCK_COLUMNS + 2);
}

static void cholesky(void *context) {
    const Factorization *job = context;
    DenseFactors *f = job->factors;
    LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'U', f->size, f->upper, f->size, f->pivot, &f->rank,
                        job->pivot_min, job->work);
}

static void qr(void *context) {
    const Factorization *job = context;
    DenseFactors *f = job->factors;
    int n = f->size;
    LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, n, n, f->upper, n, f->pivot, job->tau, job->work,
                        work_size(n));
    while (f->rank < n && fabs(f->upper[(size_t)f->rank * n + f->rank]) > job->pivot_min)
        f->rank++;
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'L', n, n, f->upper, n, f->q, n);
    LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, n, n, n, f->q, n, job->tau, job->work, work_size(n));
}

Error *dense_factors_create(Pool *pool, int size, double *matrix, bool symmetric, double pivot_min,
                            DenseFactors *f) {
    SCRATCH(scratch);
    size_t n = size;
    *f = (DenseFactors){.size = size, .upper = matrix};
    Factorization job = {.factors = f, .pivot_min = pivot_min};
    NEW(pool, f->scale, n);
    NEW(pool, f->work, n);
    NEW_ZERO(pool, f->pivot, n);
    NEW(scratch, job.tau, n);
    NEW(scratch, job.work, work_size(size));
    if (!symmetric)
        NEW_ZERO(pool, f->q, n * n);
    for (size_t i = 0; i < n; i++)
        f->scale[i] = matrix[i * n + i] > 0 ? 1 / sqrt(matrix[i * n + i]) : 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            matrix[j * n + i] *= f->scale[i] * f->scale[j];
    if (size > 0)
        on_one_thread(symmetric ? cholesky : qr, &job);
    return NULL;
}

static void solve_triangle(const DenseFactors *f, CBLAS_TRANSPOSE transpose) {
    if (f->rank > 0)
        cblas_dtrsv(CblasColMajor, CblasUpper, transpose, CblasNonUnit, f->rank, f->upper, f->size,
                    f->work, 1);
}

void dense_factors_solve(const DenseFactors *f, double *x, size_t stride) {
    for (int i = 0; i < f->size; i++)
        x[i * stride] *= f->scale[i];
    for (int k = 0; k < f->rank; k++)
        f->work[k] = f->q ? cblas_ddot(f->size, &f->q[(size_t)k * f->size], 1, x, (int)stride)
                          : x[(f->pivot[k] - 1) * stride];
    if (!f->q)
        solve_triangle(f, CblasTrans);
    solve_triangle(f, CblasNoTrans);
    for (int i = 0; i < f->size; i++)
        x[i * stride] = 0;
    for (int k = 0; k < f->rank; k++)
        x[(f->pivot[k] - 1) * stride] = f->scale[f->pivot[k] - 1] * f->work[k];
}

typedef struct {
    int rows, columns;
    const double *a, *b;
    double *sum;
} InnerProducts;

static void multiply(void *context) {
    const InnerProducts *job = context;
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, job->columns, job->columns, job->rows, 1,
                job->a, job->rows, job->b, job->rows, 1, job->sum, job->columns);
}

void dense_add_inner_products(int rows, int columns, const double *a, const double *b,
                              double *sum) {
    if (rows > 0 && columns > 0)
        on_one_thread(multiply, &(InnerProducts){rows, columns, a, b, sum});
}

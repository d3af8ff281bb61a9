/* libstokes: monolithic algebraic multigrid for the Stokes systems of finite-element codes,
 *
 *     [A  B^T] [u]   [f]
 *     [B  0  ] [p] = [g].
 *
 *     stokes_solver *solver = stokes_create();
 *     if (stokes_setup(solver, 3, matrices, 2) || stokes_solve(solver, f, g, u, p, 0))
 *         fprintf(stderr, "%s\n", stokes_message(solver));
 *     stokes_destroy(solver);
 *
 * No call prints, exits, installs a handler, starts MPI, or keeps a pointer that it was given.
 * Different solvers may be used from different threads at once. docs/library.md is the manual. */
#ifndef STOKES_H
#define STOKES_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct stokes_solver stokes_solver;

/* What the functions that return an int return. stokes_message says more. */
enum {
    STOKES_OK = 0,
    STOKES_ERROR_SYSTEM = 1, /* out of memory */
    STOKES_ERROR_INPUT = 2,
    STOKES_NOT_CONVERGED = 3 /* u and p hold the last iterate */
};

/* This rank's rows of a matrix, compressed, with indices from 0. A row may be unsorted, store
 * zeros, and repeat a column, whose values are then added. */
typedef struct {
    const char *name;   /* "A", "B", or an optional one such as "pressure_mass" */
    int64_t rows;       /* on this rank; each rank's rows follow those of the rank before */
    int64_t columns;    /* of the whole matrix */
    int start_bytes;    /* the size of the integers in `start`: 4 or 8 */
    int column_bytes;   /* likewise for `column` */
    const void *start;  /* row i holds the entries from start[i] up to start[i + 1] */
    const void *column; /* each entry's column in the whole matrix, less the offset */
    const double *value;
    int64_t column_offset; /* is added to every entry of `column` */
} stokes_matrix;

/* A solver for one process, without matrices. NULL if there is no memory, which every other
 * function accepts and reports. */
stokes_solver *stokes_create(void);

void stokes_destroy(stokes_solver *solver);

/* Spreads the solver over the ranks of MPI_Comm_c2f(communicator), which it duplicates. Call this
 * before the first set-up. It, stokes_setup, stokes_update, stokes_solve, stokes_apply and
 * stokes_destroy are then collective. */
int stokes_set_communicator(stokes_solver *solver, int fortran_handle);

/* Sets an option by the name of stokes_solve's flag, as in ("rtol", "1e-8"). rtol and max-iter
 * count from the next solve on, and the others from the next stokes_setup. */
int stokes_set_option(stokes_solver *solver, const char *name, const char *value);

/* Builds the preconditioner from `count` matrices, A and B among them. A has the rows of all the
 * velocity's `components`, which are 2 or 3. Two matrices of one name are added, so the two blocks
 * that PETSc and hypre keep on each rank need no merging. */
int stokes_setup(stokes_solver *solver, int components, const stokes_matrix *matrices, int count);

/* Takes new values for A and B, of the same shapes, and reuses what it can of the set-up. Optional
 * matrices that are left out stay as they were. */
int stokes_update(stokes_solver *solver, const stokes_matrix *matrices, int count);

/* f and u have this rank's rows of A, and g and p those of B. f or g may be NULL for zeros. The
 * iteration starts from zero, or from u and p if `from_guess` is not 0. */
int stokes_solve(stokes_solver *solver, const double *f, const double *g, double *u, double *p,
                 int from_guess);

/* One multigrid cycle from zero, as the preconditioner of a flexible Krylov method. */
int stokes_apply(stokes_solver *solver, const double *f, const double *g, double *u, double *p);

/* A figure of the last set-up or solve, such as "iterations"; NaN for a name that is unknown. */
double stokes_statistic(const stokes_solver *solver, const char *name);

/* The error of the last call that returned an int, or else its warning, or else "". The text lasts
 * until the next such call. */
const char *stokes_message(const stokes_solver *solver);

#ifdef __cplusplus
}
#endif

#endif

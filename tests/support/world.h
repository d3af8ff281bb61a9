/* For test programs that run alike on one rank and under mpirun. */
#pragma once

#include "sparse/matrix.h"

/* cmocka group set-up and tear-down: they start and end MPI, and make the Comm the state. */
int world_start(void **state);
int world_stop(void **state);

/* A seeded sparse matrix that is the same whatever the ranks, given by its entries. */
typedef struct {
    int rows, columns, block_rows, block_columns;
    uint64_t seed;
    int one_in;    /* about one entry in this many is there */
    bool definite; /* symmetric, with a dominant diagonal */
} RandomMatrix;

double random_matrix_value(const RandomMatrix *random, int64_t row, int64_t column, int k);

/* Uneven shares of `count` indices; with three ranks or more, rank 1 gets none. */
Halo uneven_halo(Pool *pool, const Comm *comm, int count);

Matrix random_matrix(Pool *pool, const Comm *comm, const RandomMatrix *random);

/* This rank's part of a seeded vector with `width` numbers for each of `count` indices. */
double *random_vector(Pool *pool, const Comm *comm, int count, int width, uint64_t seed);

/* Matrices in an HDF5 file, each as a group that holds its scalars in compressed rows. Both
 * functions are collective. */
#pragma once

#include "output/hdf.h"
#include "sparse/matrix.h"

/* A 1 x 1 matrix is written out for that many interleaved components. */
void hdf_store_matrix(Hdf *hdf, const char *name, const Matrix *matrix, int components);

/* [A B^T; B 0], with the velocities of all ranks first. `a` is 1 x 1, or has all components. */
Error *hdf_store_saddle(Hdf *hdf, const char *name, const Matrix *a, const Matrix *b);

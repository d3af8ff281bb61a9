/* Vectors and points as users write them. On a 2D mesh two components lie along the mesh's own two
 * axes; a mesh outside the xy plane also takes all three. */
#pragma once

#include "fem/problem.h"
#include "mesh/mesh.h"
#include "problems/expression.h"

/* Find the mistakes that show without a mesh. */
Error *vector_check(const char *text);
Error *point_check(const char *text);

/* For the current number of threads. `text` must outlive the field. */
Error *vector_compile(Pool *pool, ExpressionSet *set, const Mesh *mesh, const char *text,
                      VectorField *field);

/* `point` receives `dim` coordinates on the mesh's axes. */
Error *point_read(const Mesh *mesh, const char *text, double point[3]);

/* The names of a mesh's axes: "xy", "xz", "yz" or "xyz". */
const char *vector_axes(const Mesh *mesh);

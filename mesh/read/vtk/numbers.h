/* The numbers in an array of any type and encoding. Doubles hold every index exactly. */
#pragma once

#include "mesh/read/vtk/document.h"

/* False for strings and bits. */
bool vtk_holds_numbers(const VtkArray *array);

/* The array must have exactly `count`. An error names the array and its line. */
Error *vtk_read_numbers(Pool *pool, const VtkDocument *document, const VtkArray *array,
                        int64_t count, double **numbers);

/* Consumes `error`, and returns it with the array's name and line. NULL stays NULL. */
Error *vtk_blame(const VtkArray *array, Error *error);

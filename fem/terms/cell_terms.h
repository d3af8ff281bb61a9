/* The terms inside a cell, by quadrature; see terms.h. Each adds to what it is given. */
#pragma once

#include "fem/assembly/vector.h"
#include "fem/terms/points.h"

/* To the element matrices of linear_system.h's `a`, `b`, `coupling` and `remainder`. */
void cell_add_scalar(const Terms *terms, int32_t cell, ElementRow *rows);
void cell_add_divergence(const Terms *terms, int32_t cell, ElementRow *rows);
void cell_add_coupling(const Terms *terms, int32_t cell, ElementRow *blocks);
void cell_add_remainder(const Terms *terms, int32_t cell, ElementRow *blocks);

/* To an element vector: all of them, at a velocity and at the pressures of the cell's corners. */
void cell_add_residual(const Terms *terms, int32_t cell, const CellVelocity *u,
                       const double pressure[4], CellVector *vector);

/* Whether a quadratic cell is folded. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/vec3.h"

/* The Jacobian determinant of a straight cell: its volume times dim!. */
double jacobian_straight(int dim, const Vec3 corner[4]);

/* A lower bound of the determinant throughout a bent cell. It is the least value itself when that
 * is taken at a corner, as it mostly is. */
double jacobian_lower_bound(int dim, const Vec3 corner[4], const Bend *bend);

double jacobian_at_corner(int dim, const Vec3 corner[4], const Bend *bend, int at);

/* What the free motions of rigid.h do to a load and to a solution. Every function is collective,
 * and works on `dim` numbers at each node of the grid, with all copies of a node alike. */
#pragma once

#include "fem/assembly/space.h"
#include "fem/constraints/rigid.h"

/* Refuses a load that would speed a motion up without end. What is left of a balanced load's net
 * force and torque is the error of quadrature, and is taken out. `size` is, for each piece, the
 * sum of the lengths of loads that are known to be balanced. */
Error *drift_balance_load(const Spaces *spaces, const Skin *skin, const Motions *motions,
                          const double *size, double *load);

/* Leaves a velocity with no momentum along the motions. */
Error *drift_remove(const Spaces *spaces, const Motions *motions, double *velocity);

/* The motions as velocities of the system, one after the other. Not collective. */
Error *drift_list_vectors(Pool *pool, const Spaces *spaces, const Constraints *constraints,
                          const Motions *motions, const double **vectors);

/* "slide along (1, 0, 0)" or "turn about (0, 0, 1)", on the user's axes. Not collective. */
typedef struct {
    char text[96];
} MotionName;
MotionName motion_name(const Grid *grid, const Motion *motion);

/* Lets cells grow steadily away from small features. Gmsh would instead interpolate between the
 * curves, so that a few thin fillets or wires make every cell small. Runs in a child. */
#pragma once

#include "mesh/generate/gmsh/sdk.h"

/* At a distance d from a segment of length h, cells are at most max(h, least) + growth * d. */
typedef struct {
    double least, most, growth;
} Grading;

/* Meshes the curves, and returns how many of their segments are small features. */
size_t grading_count_small(Gmsh *gmsh, Grading grading);

/* Meshes the curves, and holds all later meshes to the sizes that follow from theirs. */
void grading_apply(Gmsh *gmsh, Grading grading);

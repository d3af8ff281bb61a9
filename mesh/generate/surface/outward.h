/* The faces of a tetrahedron, as triangles that face out of it. */
#pragma once

/* Face k is opposite corner k. */
static const int OUTWARD_CORNERS[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};

/* Curved meshes whose true shape is a formula, and facts about them found the slow and plain way.
 */
#pragma once

#include "mesh/check/arrays.h"
#include "mesh/generate/box.h"
#include "support/mesh_facts.h"

/* Moves a point of a box to where it belongs. */
typedef void Warp(double x[3]);

/* From the unit box: a quarter of the ring between the radii 1 and 2, of height 1 in 3D. */
Warp warp_to_ring;
#define RING_VOLUME (3 * M_PI / 4)

/* From the unit cube: the radii 1 to 2, a right angle of longitude, and 0 to 45 degrees north. */
Warp warp_to_shell;

/* The arrays of a box with a group for each side, whose nodes of this order lie where `warp` puts
 * them. Nodes are given only on the `sides` that have a bit, in the order of Box.sides, as most
 * meshers have it; or EVERYWHERE. */
enum { EVERYWHERE = 0, X_SIDES = 3, ALL_SIDES = 63 };
MeshArrays warped_arrays(Pool *pool, const Box *box, Warp *warp, int order, unsigned sides);

/* A point of the quadratic cell, and its Jacobian determinant there. */
Vec3 curved_point(const Mesh *mesh, int32_t cell, const double barycentric[4]);
double curved_jacobian(const Mesh *mesh, int32_t cell, const double at[4]);

/* Collective. Asserts that the Jacobian is positive on a lattice in each cell, and that
 * neighbours on any rank agree on their nodes. */
void curved_check(const Mesh *mesh);

/* Collective. Of the cells in `region`, or of all for REGION_NONE. */
double curved_volume(const Mesh *mesh, int region);

/* The steps of a run, which must succeed. The last two are collective, and end with curved_check.
 */
Mesh curved_built(Pool *pool, MeshArrays arrays, const Log *log);
Mesh curved_share(Pool *pool, const Comm *comm, Mesh whole);
Mesh curved_refined(Pool *pool, Mesh mesh);

/* Collective. Asserts that two refinements near `volume` by about the fourth power of their size.
 */
void curved_check_order(Pool *pool, Mesh mesh, int region, double volume);

/* The ring of warp_to_ring, with the regions "inner" and "outer" that meet at the radius 1.5. */
Mesh curved_two_rings(Pool *pool, int dim, int order);

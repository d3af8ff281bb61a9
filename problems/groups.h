/* Boundary groups that the user makes, as NAME=CONDITION or NAME=GROUP,GROUP,... */
#pragma once

#include "mesh/mesh.h"
#include "problems/statement.h"

/* Finds the mistakes that show without a mesh. */
Error *group_check(const char *text);

/* Adds the groups to a whole mesh that lives in `pool`, in an order that does not depend on
 * theirs. Statements about one name add up, unless a later source replaces them. */
Error *groups_add(Pool *pool, const Statements *groups, Mesh *mesh);

/* By name or tag. The error lists the groups. */
Error *groups_find(const Mesh *mesh, const char *name, int *index);

/* Finding boundary groups, and making new ones. A mesh that is changed here is whole and lives in
 * `pool`. Names are compared by the rule of base/text.h for letter case. */
#pragma once

#include <limits.h>

#include "mesh/mesh.h"

/* Until naming_settle, the group of each face that we made up has a tag that no file uses. */
static inline int group_tag_of_face(int face) {
    return INT_MIN + face;
}

/* -1 unless the group is such a face. */
static inline int group_face(const Group *group) {
    return group->tag < INT_MIN / 2 ? group->tag - INT_MIN : -1;
}

/* The group with this name in any letter case, or else with this tag; -1 if there is none. */
int mesh_find_group(const Mesh *mesh, const char *name_or_tag);

/* Adds the boundary facets whose centre (in the user's x, y, z) `selects` to the group `name`,
 * making it if it is new. They leave "untagged" and stay in their other groups. A face of that name
 * loses it. Selecting nothing is an error. */
typedef bool FacetTest(void *context, const double centre[3]);
Error *mesh_add_group(Pool *pool, Mesh *mesh, const char *name, FacetTest *selects, void *context);

/* The same for the facets of the group with the index `other`. */
Error *mesh_add_to_group(Pool *pool, Mesh *mesh, const char *name, int other);

/* Sets Group.periodic for those of `names` that are groups. */
void mesh_mark_periodic(Mesh *mesh, GroupNames names);

static inline bool boundary_label_has(const Boundary *boundary, int32_t label, int group) {
    for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
        if (boundary->label_groups[i] == group)
            return true;
    return false;
}

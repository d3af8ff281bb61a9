/* Replaces the groups of a mesh by saying which new groups the facets of each label are in. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    int32_t label, group;
} LabelInGroup;

typedef struct {
    Pool *pool;
    const Boundary *old;
    int group_count, pair_count;
    Group *groups;
    LabelInGroup *pairs; /* old labels, and new groups */
} Regrouping;

/* Starts with no groups. `old` must stay as it is until regrouping_apply. */
Error *regrouping_start(Pool *pool, const Boundary *old, Regrouping *change);

/* It gets the next index. Its name must live as long as the mesh. */
Error *regrouping_add_group(Regrouping *change, Group group);

Error *regrouping_add_label(Regrouping *change, int32_t old_label, int new_group);
Error *regrouping_copy_facets(Regrouping *change, int old_group, int new_group);

/* `mesh` is whole, and lives in `pool`. Facets that are left in no group become "untagged". */
Error *regrouping_apply(Pool *pool, const Regrouping *change, Mesh *mesh);

/* Collects the pairs of old label and new group, and then labels the facets anew. */
#include "mesh/naming/regroup.h"

#include <string.h>

#include "base/buckets.h"
#include "mesh/check/labels.h"
#include "mesh/groups.h"

Error *regrouping_start(Pool *pool, const Boundary *old, Regrouping *change) {
    *change = (Regrouping){.pool = pool, .old = old};
    NEW(pool, change->groups, old->group_count);
    NEW(pool, change->pairs, old->label_count);
    return NULL;
}

Error *regrouping_add_group(Regrouping *change, Group group) {
    RESERVE(change->pool, change->groups, change->group_count + 1);
    change->groups[change->group_count++] = group;
    return NULL;
}

Error *regrouping_add_label(Regrouping *change, int32_t old_label, int new_group) {
    RESERVE(change->pool, change->pairs, change->pair_count + 1);
    change->pairs[change->pair_count++] = (LabelInGroup){old_label, new_group};
    return NULL;
}

Error *regrouping_copy_facets(Regrouping *change, int old_group, int new_group) {
    for (int32_t label = 0; label < change->old->label_count; label++)
        if (boundary_label_has(change->old, label, old_group))
            TRY(regrouping_add_label(change, label, new_group));
    return NULL;
}

static Error *pairs_by_label(Pool *pool, const Regrouping *change, Buckets *by_label) {
    int32_t *labels;
    NEW(pool, labels, change->pair_count);
    for (int i = 0; i < change->pair_count; i++)
        labels[i] = change->pairs[i].label;
    return buckets_create(pool, labels, change->pair_count, change->old->label_count, by_label);
}

Error *regrouping_apply(Pool *pool, const Regrouping *change, Mesh *mesh) {
    SCRATCH(scratch);
    Buckets by_label;
    TRY(pairs_by_label(scratch, change, &by_label));
    int32_t faces = mesh->cell_count * (mesh->dim + 1), *label = mesh->face_label;
    int64_t room = 0;
    for (int32_t face = 0; face < faces; face++)
        if (label[face] != FACE_INTERIOR)
            room += by_label.start[label[face] + 1] - by_label.start[label[face]];
    Memberships members = {0};
    Group *groups;
    NEW(scratch, members.face, room);
    NEW(scratch, members.group, room);
    NEW_ZERO(pool, groups, change->group_count + 1);
    for (int32_t face = 0; face < faces; face++) {
        if (label[face] == FACE_INTERIOR)
            continue;
        for (int32_t i = by_label.start[label[face]]; i < by_label.start[label[face] + 1]; i++)
            memberships_add(&members, face, change->pairs[by_label.item[i]].group);
        label[face] = 0;
    }
    memcpy(groups, change->groups, change->group_count * sizeof *groups);
    mesh->boundary.groups = groups;
    mesh->boundary.group_count = change->group_count;
    return labels_assign(pool, mesh, members);
}

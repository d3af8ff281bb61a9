/* Gives each set of groups that some boundary face is in a label. */
#include "mesh/check/labels.h"

#include <string.h>

#include "base/buckets.h"
#include "base/threads.h"

/* A set of groups: a smaller set and one group more. Set 0 is empty. Groups are taken one at a
 * time, so each set is reached in one way only. */
typedef struct {
    int32_t smaller, group, size;
    int32_t larger; /* the latest set that was made from this one */
    int32_t label;
    int64_t faces;
} GroupSet;

typedef struct {
    GroupSet *sets;
    int32_t count;
} GroupSets;

static int32_t set_with(GroupSets *all, int32_t set, int32_t group) {
    GroupSet *sets = all->sets;
    if (sets[set].group == group)
        return set;
    if (sets[sets[set].larger].group != group) {
        sets[all->count] = (GroupSet){.smaller = set, .group = group, .size = sets[set].size + 1};
        sets[set].larger = all->count++;
    }
    return sets[set].larger;
}

/* While this runs, face_label holds a boundary face's set, and marks an interior one as counted. */
static void join_group(Mesh *mesh, GroupSets *all, int32_t group, const int32_t *faces,
                       int64_t count) {
    const int32_t counted = FACE_INTERIOR - 1;
    for (int64_t i = 0; i < count; i++) {
        int32_t *label = &mesh->face_label[faces[i]];
        mesh->boundary.groups[group].interior_facets += *label == FACE_INTERIOR;
        *label = *label < 0 ? counted : set_with(all, *label, group);
    }
    for (int64_t i = 0; i < count; i++)
        if (mesh->face_label[faces[i]] == counted)
            mesh->face_label[faces[i]] = FACE_INTERIOR;
}

static Error *join_groups(Mesh *mesh, GroupSets *all, Memberships members) {
    SCRATCH(scratch);
    Buckets by_group;
    TRY(buckets_create(scratch, members.group, members.count, mesh->boundary.group_count,
                       &by_group));
    int32_t *faces = by_group.item, *start = by_group.start;
    for (int32_t i = 0; i < members.count; i++)
        faces[i] = members.face[by_group.item[i]];
    for (int group = 0; group < mesh->boundary.group_count; group++)
        join_group(mesh, all, group, &faces[start[group]], start[group + 1] - start[group]);
    return NULL;
}

/* A file may have a group of that name already. */
static int32_t untagged_group(Boundary *boundary) {
    for (int group = 0; group < boundary->group_count; group++)
        if (strcmp(boundary->groups[group].name, GROUP_UNTAGGED) == 0)
            return group;
    boundary->groups[boundary->group_count] = (Group){.name = GROUP_UNTAGGED, .tag = GROUP_NO_TAG};
    return boundary->group_count++;
}

/* Each set that some face has becomes a label. */
static Error *list_labels(Pool *pool, GroupSets *all, Boundary *boundary) {
    GroupSet *sets = all->sets;
    if (sets[0].faces) {
        sets[0].group = untagged_group(boundary);
        sets[0].size = 1;
    }
    int64_t entries = 0;
    boundary->label_count = 0;
    for (int32_t set = 0; set < all->count; set++)
        if (sets[set].faces) {
            sets[set].label = boundary->label_count++;
            entries += sets[set].size;
        }
    NEW_ZERO(pool, boundary->label_start, boundary->label_count + 1);
    NEW(pool, boundary->label_groups, entries);
    for (int group = 0; group < boundary->group_count; group++)
        boundary->groups[group].facets = 0;
    for (int32_t set = 0; set < all->count; set++) {
        if (!sets[set].faces)
            continue;
        int32_t *start = &boundary->label_start[sets[set].label];
        start[1] = start[0] + sets[set].size;
        for (int32_t at = start[1] - 1, part = set; at >= start[0]; at--) {
            boundary->label_groups[at] = sets[part].group;
            boundary->groups[sets[part].group].facets += sets[set].faces;
            part = sets[part].smaller;
        }
    }
    return NULL;
}

Error *labels_assign(Pool *pool, Mesh *mesh, Memberships members) {
    SCRATCH(scratch);
    GroupSets all = {.count = 1};
    NEW(scratch, all.sets, (size_t)members.count + 1);
    all.sets[0] = (GroupSet){.group = -1};
    TRY(join_groups(mesh, &all, members));

    int32_t faces = mesh->cell_count * (mesh->dim + 1);
    int32_t *label = mesh->face_label;
    for (int32_t face = 0; face < faces; face++)
        if (label[face] != FACE_INTERIOR)
            all.sets[label[face]].faces++;
    TRY(list_labels(pool, &all, &mesh->boundary));
#pragma omp parallel for schedule(static) if (threads_parts(faces) > 1)
    for (int32_t face = 0; face < faces; face++)
        if (label[face] != FACE_INTERIOR)
            label[face] = all.sets[label[face]].label;
    return NULL;
}

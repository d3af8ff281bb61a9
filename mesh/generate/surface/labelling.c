/* A facet is in the group of its triangle's part, and in those of its face and its periodic side.
 */
#include "mesh/generate/surface/labelling.h"

#include <stdlib.h>

#include "base/text.h"
#include "mesh/check/labels.h"
#include "mesh/groups.h"
#include "mesh/naming/regroup.h"

/* The solids of an open surface are its wall, unless one has that name or says that it is open. */
static bool is_in_common_wall(const Surface *s, int part) {
    static const char *const OPEN[] = {"inlet", "inflow", "outlet", "outflow"};
    for (int i = 0; i < LENGTH(OPEN); i++)
        if (text_starts_ignoring_case(s->part_names[part], OPEN[i]))
            return false;
    return true;
}

static bool needs_common_wall(const Surface *s) {
    for (int part = s->cap_count; part < s->part_count; part++)
        if (text_equal_ignoring_case(s->part_names[part], GROUP_WALL))
            return false;
    return s->cap_count > 0;
}

/* A part's tag is its place in the list, unless the parts are known by numbers of their own. */
static int tag_of_part(const Surface *s, int part) {
    int tag;
    if (text_to_int(s->part_names[part], &tag) && tag >= 0)
        return tag;
    return text_to_int(s->part_names[s->part_count - 1], &tag) ? GROUP_NO_TAG : part + 1;
}

static Error *add_group(Pool *pool, Boundary *boundary, const char *name, int tag) {
    Group *group = &boundary->groups[boundary->group_count++];
    *group = (Group){.name = pool_format(pool, "%s", name), .tag = tag};
    REQUIRE_MEMORY(group->name);
    return NULL;
}

static Error *list_groups(Pool *pool, const Surface *s, const Naming *naming, Boundary *boundary) {
    boundary->group_count = 0;
    NEW(pool, boundary->groups, s->part_count + naming->face_count + 2 * s->pair_count + 2);
    for (int part = 0; part < s->part_count; part++)
        TRY(add_group(pool, boundary, s->part_names[part], tag_of_part(s, part)));
    if (needs_common_wall(s))
        TRY(add_group(pool, boundary, GROUP_WALL, GROUP_NO_TAG));
    for (int face = 0; face < naming->face_count; face++)
        TRY(add_group(pool, boundary, naming->faces[face].name, group_tag_of_face(face)));
    return NULL;
}

/* Pairs with one shift follow each other, and share two groups. `master_group` receives the first
 * of the two for each pair. No file's name starts with a tab. */
static Error *list_pair_groups(Pool *pool, const Surface *s, Boundary *boundary, GroupNames *pairs,
                               int *master_group) {
    *pairs = (GroupNames){0};
    NEW(pool, pairs->names, 2 * s->pair_count);
    for (int pair = 0; pair < s->pair_count; pair++) {
        bool is_new = pair == 0 || vec3_distance(s->shifts[pair], s->shifts[pair - 1]) > 0;
        for (int side = 0; side < 2 && is_new; side++) {
            const char *name = pool_format(pool, "\t%d", pairs->count);
            REQUIRE_MEMORY(pairs->names[pairs->count++] = name);
            TRY(add_group(pool, boundary, name, GROUP_NO_TAG));
        }
        master_group[pair] = boundary->group_count - 2;
    }
    return NULL;
}

Error *surface_label_mesh(Pool *pool, const SurfaceMatch *match, const Naming *naming, Mesh *mesh,
                          GroupNames *pairs) {
    const Surface *s = match->surface;
    TRY(list_groups(pool, s, naming, &mesh->boundary));
    int first_face = mesh->boundary.group_count - naming->face_count;
    SCRATCH(scratch);
    int *master_group;
    NEW(scratch, master_group, s->pair_count);
    TRY(list_pair_groups(pool, s, &mesh->boundary, pairs, master_group));
    Memberships members = {0};
    NEW(scratch, members.face, (size_t)3 * s->triangle_count);
    NEW(scratch, members.group, (size_t)3 * s->triangle_count);
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        if (match->triangle[face] < 0)
            continue;
        const SurfaceTriangle *triangle = &s->triangles[match->triangle[face]];
        mesh->face_label[face] = 0;
        memberships_add(&members, face, triangle->part);
        if (naming->face_count > 0 && triangle->face != NO_FACE)
            memberships_add(&members, face, first_face + triangle->face);
        else if (first_face > s->part_count && is_in_common_wall(s, triangle->part))
            memberships_add(&members, face, s->part_count);
        if (triangle->pairing != UNPAIRED)
            memberships_add(&members, face,
                            master_group[abs(triangle->pairing) - 1] + (triangle->pairing < 0));
    }
    return labels_assign(pool, mesh, members);
}

Error *surface_unlabel_pairs(Pool *pool, GroupNames pairs, Mesh *mesh) {
    if (pairs.count == 0)
        return NULL;
    SCRATCH(scratch);
    Regrouping change;
    TRY(regrouping_start(scratch, &mesh->boundary, &change));
    for (int group = 0; group < mesh->boundary.group_count - pairs.count; group++) {
        TRY(regrouping_add_group(&change, mesh->boundary.groups[group]));
        TRY(regrouping_copy_facets(&change, group, group));
    }
    return regrouping_apply(pool, &change, mesh);
}

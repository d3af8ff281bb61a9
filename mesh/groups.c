/* Finding boundary groups, and making new ones. */
#include "mesh/groups.h"

#include <string.h>

#include "base/text.h"
#include "mesh/check/labels.h"
#include "mesh/check/place.h"

/* An exact match wins, as two names may differ in letter case alone. */
static int find_name(const Boundary *boundary, const char *name) {
    int found = -1;
    for (int g = 0; g < boundary->group_count; g++) {
        if (strcmp(boundary->groups[g].name, name) == 0)
            return g;
        if (found < 0 && text_equal_ignoring_case(boundary->groups[g].name, name))
            found = g;
    }
    return found;
}

int mesh_find_group(const Mesh *mesh, const char *name_or_tag) {
    const Boundary *boundary = &mesh->boundary;
    int found = find_name(boundary, name_or_tag), tag;
    if (found < 0 && text_to_int(name_or_tag, &tag) && tag != GROUP_NO_TAG)
        for (int g = 0; g < boundary->group_count; g++)
            if (boundary->groups[g].tag == tag)
                return g;
    return found;
}

void mesh_mark_periodic(Mesh *mesh, GroupNames names) {
    for (int i = 0; i < names.count; i++) {
        const int group = mesh_find_group(mesh, names.names[i]);
        if (group >= 0)
            mesh->boundary.groups[group].periodic = true;
    }
}

/* The group that labels_assign added, which is always the last; or -1. */
static int implied_group(const Boundary *boundary) {
    int last = boundary->group_count - 1;
    const Group *group = &boundary->groups[last];
    return group->tag == GROUP_NO_TAG && strcmp(group->name, GROUP_UNTAGGED) == 0 ? last : -1;
}

/* Facets, by a test of their centre or, without one, by a group that they are in. */
typedef struct {
    FacetTest *selects;
    void *context;
    int group;
} Selection;

static bool is_selected(const Mesh *mesh, int32_t face, Selection selection) {
    if (!selection.selects)
        return boundary_label_has(&mesh->boundary, mesh->face_label[face], selection.group);
    double centre[3];
    place_centre(mesh, face / (mesh->dim + 1), face % (mesh->dim + 1), centre);
    return selection.selects(selection.context, centre);
}

/* The memberships that the mesh has, and those of the selected facets in `group`. Returns the
 * number of those. */
static int32_t list_members(const Mesh *mesh, int group, Selection selection,
                            Memberships *members) {
    const Boundary *boundary = &mesh->boundary;
    int corners = mesh->dim + 1, implied = implied_group(boundary);
    int32_t selected = 0;
    for (int32_t face = 0; face < mesh->cell_count * corners; face++) {
        int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR)
            continue;
        for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
            if (boundary->label_groups[i] != implied)
                memberships_add(members, face, boundary->label_groups[i]);
        if (is_selected(mesh, face, selection)) {
            memberships_add(members, face, group);
            selected++;
        }
    }
    return selected;
}

static Error *add_selection(Pool *pool, Mesh *mesh, const char *name, Selection selection) {
    if (text_equal_ignoring_case(name, GROUP_UNTAGGED))
        return error_input("\"%s\" stands for the facets in no group: choose another name", name);
    Boundary *boundary = &mesh->boundary;
    int kept = boundary->group_count - (implied_group(boundary) >= 0);
    int group = find_name(boundary, name);
    if (group >= 0 && selection.selects && group_face(&boundary->groups[group]) >= 0) {
        boundary->groups[group].name = "";
        group = -1;
    }
    group = group < 0 ? kept : group;

    SCRATCH(scratch);
    Memberships members = {0};
    int64_t room = 0;
    for (int g = 0; g < boundary->group_count; g++)
        room += 2 * boundary->groups[g].facets;
    NEW(scratch, members.face, room);
    NEW(scratch, members.group, room);
    if (!list_members(mesh, group, selection, &members))
        return error_input("the condition for group \"%s\" holds at the centre of no boundary "
                           "facet: compare it with the mesh's extent, and allow for rounding",
                           name);

    Group *groups;
    NEW_ZERO(pool, groups, kept + 2);
    memcpy(groups, boundary->groups, kept * sizeof *groups);
    groups[kept].tag = GROUP_NO_TAG;
    REQUIRE_MEMORY(groups[kept].name = pool_format(pool, "%s", name));
    boundary->groups = groups;
    boundary->group_count = kept + (group == kept);
    for (int32_t face = 0; face < mesh->cell_count * (mesh->dim + 1); face++)
        if (mesh->face_label[face] != FACE_INTERIOR)
            mesh->face_label[face] = 0;
    return labels_assign(pool, mesh, members);
}

Error *mesh_add_group(Pool *pool, Mesh *mesh, const char *name, FacetTest *selects, void *context) {
    return add_selection(pool, mesh, name, (Selection){.selects = selects, .context = context});
}

Error *mesh_add_to_group(Pool *pool, Mesh *mesh, const char *name, int other) {
    const Group *group = &mesh->boundary.groups[other];
    if (group->facets == 0)
        return error_input("the group '%s' has no facets on the boundary", group->name);
    return add_selection(pool, mesh, name, (Selection){.group = other});
}

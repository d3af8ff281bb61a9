#include "output/faces/parts.h"

#include <string.h>

static int smallest_group(const Boundary *boundary, int32_t label) {
    int smallest = boundary->label_groups[boundary->label_start[label]];
    for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
        if (boundary->groups[boundary->label_groups[i]].facets < boundary->groups[smallest].facets)
            smallest = boundary->label_groups[i];
    return smallest;
}

/* A group, or a face counted on from the last group. */
static int32_t candidate_of_facet(const Mesh *mesh, const Naming *naming, size_t facet) {
    if (mesh->face_label[facet] == FACE_INTERIOR)
        return NO_PART;
    int group = smallest_group(&mesh->boundary, mesh->face_label[facet]);
    const char *name = mesh->boundary.groups[group].name;
    bool nameless = strcmp(name, GROUP_WALL) == 0 || strcmp(name, GROUP_UNTAGGED) == 0;
    if (!nameless || naming->face_count < 2 || naming->facet_face[facet] == NO_FACE)
        return group;
    return mesh->boundary.group_count + naming->facet_face[facet];
}

Error *parts_create(Pool *pool, const Mesh *mesh, const Naming *naming, Parts *parts) {
    SCRATCH(scratch);
    const int groups = mesh->boundary.group_count, candidates = groups + naming->face_count;
    const size_t facets = (size_t)mesh->cell_count * (mesh->dim + 1);
    bool *occurs;
    int32_t *part_of;
    *parts = (Parts){0};
    NEW(pool, parts->of_facet, facets);
    NEW_ZERO(scratch, occurs, candidates);
    NEW(scratch, part_of, candidates);
    for (size_t facet = 0; facet < facets; facet++)
        if ((parts->of_facet[facet] = candidate_of_facet(mesh, naming, facet)) != NO_PART)
            occurs[parts->of_facet[facet]] = true;

    for (int i = 0; i < candidates; i++) {
        bool shown = occurs[i] && parts->count < PARTS_MAX;
        parts->left_out += occurs[i] && !shown;
        part_of[i] = shown ? parts->count++ : NO_PART;
        if (shown)
            parts->names[part_of[i]] =
                i < groups ? mesh->boundary.groups[i].name : naming->faces[i - groups].name;
    }
    for (size_t facet = 0; facet < facets; facet++)
        if (parts->of_facet[facet] != NO_PART)
            parts->of_facet[facet] = part_of[parts->of_facet[facet]];
    return NULL;
}

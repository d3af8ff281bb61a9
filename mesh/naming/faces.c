/* Numbers the faces of a geometry, and makes groups of them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "mesh/groups.h"
#include "mesh/naming/naming.h"
#include "mesh/naming/regroup.h"

/* Areas within this fraction, and places within it of a face's width, differ only by rounding. */
static const double SAME = 1e-3;

static int by_kind_and_area(const void *first, const void *second) {
    const Face *a = first, *b = second;
    if (a->flat != b->flat)
        return b->flat - a->flat;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area) : a->tag - b->tag;
}

static bool lies_before(const Face *a, const Face *b) {
    for (int k = 0; k < 3; k++)
        if (fabs(a->centre[k] - b->centre[k]) > SAME * sqrt(a->area))
            return a->centre[k] < b->centre[k];
    return false;
}

/* By insertion, as an order with a tolerance is not transitive enough for qsort. */
static void sort_by_place(Face *faces, int count) {
    for (int next = 1; next < count; next++) {
        Face face = faces[next];
        int at = next;
        for (; at > 0 && lies_before(&face, &faces[at - 1]); at--)
            faces[at] = faces[at - 1];
        faces[at] = face;
    }
}

void naming_number_faces(Face *faces, int count) {
    qsort(faces, count, sizeof *faces, by_kind_and_area);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && faces[end].flat == faces[first].flat &&
               faces[end].area >= (1 - SAME) * faces[first].area)
            end++;
        end += end == first; /* an area that is not a number */
        sort_by_place(&faces[first], end - first);
    }
    for (int i = 0; i < count; i++)
        snprintf(faces[i].name, sizeof faces[i].name, "face%d", i + 1);
}

static int group_with_tag(const Boundary *boundary, int tag) {
    for (int group = 0; group < boundary->group_count; group++)
        if (boundary->groups[group].tag == tag)
            return group;
    return -1;
}

/* The faces go last, in their order, and after "wall". */
Error *naming_label_faces(Pool *pool, const Naming *naming, Mesh *mesh) {
    if (naming->face_count == 0)
        return NULL;
    const Boundary *boundary = &mesh->boundary;
    SCRATCH(scratch);
    Regrouping change;
    bool *is_face;
    TRY(regrouping_start(scratch, boundary, &change));
    NEW_ZERO(scratch, is_face, boundary->group_count + 1);
    for (int i = 0; i < naming->face_count; i++)
        is_face[group_with_tag(boundary, naming->faces[i].tag) + 1] = true;

    int wall = -1;
    for (int group = 0; group < boundary->group_count; group++) {
        if (is_face[group + 1])
            continue;
        TRY(regrouping_add_group(&change, boundary->groups[group]));
        TRY(regrouping_copy_facets(&change, group, change.group_count - 1));
        wall = group == mesh_find_group(mesh, GROUP_WALL) ? change.group_count - 1 : wall;
    }
    if (wall < 0) {
        wall = change.group_count;
        TRY(regrouping_add_group(&change, (Group){.name = GROUP_WALL, .tag = GROUP_NO_TAG}));
    }
    for (int i = 0; i < naming->face_count; i++) {
        int group = group_with_tag(boundary, naming->faces[i].tag);
        Group face = {.name = pool_format(pool, "%s", naming->faces[i].name),
                      .tag = group_tag_of_face(i)};
        REQUIRE_MEMORY(face.name);
        TRY(regrouping_add_group(&change, face));
        TRY(regrouping_copy_facets(&change, group, change.group_count - 1));
        TRY(regrouping_copy_facets(&change, group, wall));
    }
    return regrouping_apply(pool, &change, mesh);
}

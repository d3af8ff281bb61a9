/* Fits the names that we made up to what the user has said, and warns of what is still a guess. */
#include <math.h>

#include "mesh/check/place.h"
#include "mesh/groups.h"
#include "mesh/naming/naming.h"
#include "mesh/naming/regroup.h"

/* What each group of the mesh is. */
typedef struct {
    const Naming *naming;
    const Mesh *mesh;
    int wall;  /* -1 unless we made it up */
    int *face; /* an index into naming->faces, or NO_FACE */
    bool *used;
} Roles;

static Error *find_roles(Pool *pool, const char *const *used, int used_count, Roles *roles) {
    const Mesh *mesh = roles->mesh;
    NEW(pool, roles->face, mesh->boundary.group_count);
    NEW_ZERO(pool, roles->used, mesh->boundary.group_count);
    for (int group = 0; group < mesh->boundary.group_count; group++) {
        int face = group_face(&mesh->boundary.groups[group]);
        roles->face[group] = face >= 0 && face < roles->naming->face_count ? face : NO_FACE;
    }
    for (int i = 0, group; i < used_count; i++)
        if ((group = mesh_find_group(mesh, used[i])) >= 0)
            roles->used[group] = true;
    bool has_wall = roles->naming->face_count > 0 && !roles->naming->rest_is_untagged;
    roles->wall = has_wall ? mesh_find_group(mesh, GROUP_WALL) : -1;
    return NULL;
}

static bool is_kept(const Roles *roles, int group) {
    return roles->face[group] == NO_FACE || roles->used[group];
}

static int face_of_label(const Roles *roles, int32_t label) {
    const Boundary *boundary = &roles->mesh->boundary;
    for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
        if (roles->face[boundary->label_groups[i]] != NO_FACE)
            return roles->face[boundary->label_groups[i]];
    return NO_FACE;
}

static bool has_another_name(const Roles *roles, int32_t label, int group) {
    const Boundary *boundary = &roles->mesh->boundary;
    for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
        if (boundary->label_groups[i] != group && is_kept(roles, boundary->label_groups[i]))
            return true;
    return false;
}

/* Whether the user has given the group a condition, or named some of its facets. */
static bool is_answered(const Roles *roles, int group) {
    const Boundary *boundary = &roles->mesh->boundary;
    for (int32_t label = 0; label < boundary->label_count; label++)
        if (boundary_label_has(boundary, label, group) && has_another_name(roles, label, group))
            return true;
    return group >= 0 && roles->used[group];
}

static bool is_end_answered(const Roles *roles, int end) {
    return is_answered(roles, mesh_find_group(roles->mesh, roles->naming->ends[end].name));
}

/* A condition on the inlet alone is no answer: it may have been given in good faith. */
static void tell_of_inlet(const Roles *roles, const Log *log) {
    const OpenEnd *ends = roles->naming->ends;
    bool answered = false;
    for (int end = 1; end < roles->naming->end_count; end++)
        answered |= is_end_answered(roles, 0) && is_end_answered(roles, end);
    if (answered)
        log_message(log, LOG_NOTE,
                    "the name \"%s\" is a guess, for the largest open end, at %s. --bc gives any "
                    "end any role",
                    ends[0].name, place_text(ends[0].centre).text);
    else
        log_message(log, LOG_WARNING,
                    "the inlet is a guess: no open end is larger than the one at %s, so that is "
                    "\"%s\". --info lists the ends. If the flow enters at %s, say, add --bc "
                    "%s=flow:Q --bc %s=outflow",
                    place_text(ends[0].centre).text, ends[0].name, ends[1].name, ends[1].name,
                    ends[0].name);
}

static void warn_of_guesses(const Roles *roles, const Log *log) {
    const Naming *naming = roles->naming;
    bool all_wall = roles->wall >= 0 && !is_answered(roles, roles->wall);
    int others = roles->mesh->boundary.group_count - naming->face_count - naming->end_count - 1;
    if (all_wall && naming->end_count == 0 && others == 0)
        log_message(log, LOG_WARNING,
                    "the surface is closed, so all of it is \"wall\": --info lists its faces, for "
                    "such as --bc face1=flow:1 --bc face2=outflow; or name parts with --group");
    if (all_wall && naming->end_count == 1)
        log_message(log, LOG_WARNING,
                    "the surface has only one open end, which is \"%s\" by a guess: give a face "
                    "that --info lists a condition, name an outlet with --group, or cut another "
                    "end open",
                    naming->ends[0].name);
    if (naming->end_count > 1)
        tell_of_inlet(roles, log);
    for (int end = 0; end < naming->end_count; end++)
        if (naming->ends[end].may_be_flaw && !is_end_answered(roles, end))
            log_message(log, LOG_WARNING,
                        "the opening at %s may be a flaw in the surface: if no fluid leaves there, "
                        "close it with --bc %s=noslip",
                        place_text(naming->ends[end].centre).text, naming->ends[end].name);
}

/* Whether the case uses this face, or has named all of it. */
static bool has_left_wall(const Roles *roles, int face_group) {
    const Boundary *boundary = &roles->mesh->boundary;
    for (int32_t label = 0; label < boundary->label_count; label++)
        if (boundary_label_has(boundary, label, face_group) &&
            !has_another_name(roles, label, roles->wall))
            return false;
    return true;
}

static void warn_of_areas(const Roles *roles, const Log *log) {
    for (int group = 0; group < roles->mesh->boundary.group_count; group++) {
        const Face *face =
            roles->face[group] == NO_FACE ? NULL : &roles->naming->faces[roles->face[group]];
        if (face && face->meshed_area > 0 && has_left_wall(roles, group) &&
            fabs(face->meshed_area / face->area - 1) > NAMING_AREA_TOLERANCE)
            log_message(log, LOG_WARNING,
                        "%s has the area %.4g in the mesh, and %.4g in the file: raise --dofs to "
                        "follow it more closely",
                        face->name, face->meshed_area, face->area);
    }
}

static Error *record_faces(Pool *pool, const Roles *roles, Naming *naming) {
    const Mesh *mesh = roles->mesh;
    int32_t faces = mesh->cell_count * (mesh->dim + 1);
    NEW(pool, naming->facet_face, faces);
    for (int32_t face = 0; face < faces; face++) {
        int32_t label = mesh->face_label[face];
        naming->facet_face[face] = label == FACE_INTERIOR ? NO_FACE : face_of_label(roles, label);
    }
    return NULL;
}

static Error *keep_group(const Roles *roles, int group, Regrouping *change) {
    const Boundary *boundary = &roles->mesh->boundary;
    Group kept = boundary->groups[group];
    kept.tag = roles->face[group] == NO_FACE ? kept.tag : GROUP_NO_TAG;
    TRY(regrouping_add_group(change, kept));
    for (int32_t label = 0; label < boundary->label_count; label++) {
        bool leaves = group == roles->wall && face_of_label(roles, label) != NO_FACE &&
                      has_another_name(roles, label, group);
        if (boundary_label_has(boundary, label, group) && !leaves)
            TRY(regrouping_add_label(change, label, change->group_count - 1));
    }
    return NULL;
}

Error *naming_settle(Pool *pool, Naming *naming, const char *const *used, int used_count,
                     const Log *log, Mesh *mesh) {
    SCRATCH(scratch);
    Roles roles = {.naming = naming, .mesh = mesh};
    TRY(find_roles(scratch, used, used_count, &roles));
    warn_of_guesses(&roles, log);
    if (naming->face_count == 0)
        return NULL;
    warn_of_areas(&roles, log);
    TRY(record_faces(pool, &roles, naming));
    Regrouping change;
    TRY(regrouping_start(scratch, &mesh->boundary, &change));
    for (int group = 0; group < mesh->boundary.group_count; group++)
        if (is_kept(&roles, group))
            TRY(keep_group(&roles, group, &change));
    return regrouping_apply(pool, &change, mesh);
}

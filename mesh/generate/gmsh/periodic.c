/* Gmsh can copy the mesh of a curve or a surface onto a translate of it that has the same corners.
 * This finds the translation of each pair of groups, and the translates within them. */
#include "mesh/generate/gmsh/periodic.h"

#include "base/text.h"
#include "mesh/generate/gmsh/imprint.h"

/* As shares of the model's diagonal: points this near are the same to Gmsh, and bounding boxes,
 * which it may only estimate, are as good as the same. */
static const double SAME_POINT = 1e-7, SAME_BOX = 1e-3;

/* `copy` is `master` moved by `shift`. */
typedef struct {
    Entities master, copy;
    Vec3 shift;
    double diagonal; /* of the model */
} Sides;

static bool has_name(const Model *model, const Physical *group, const char *name) {
    for (const Face *face = model->faces; face < model->faces + model->face_count; face++)
        if (face->tag == group->tag)
            return text_equal_ignoring_case(face->name, name);
    return text_equal_ignoring_case(group->name, name);
}

/* By name or else by tag, as mesh_find_group will. Groups may share a name. */
static Entities find_side(Gmsh *gmsh, const Model *model, const char *name) {
    Physicals groups = gmsh_physicals(gmsh, model->dim - 1);
    Entities named = {0}, tagged = {0};
    int tag;
    for (const Physical *group = groups.items; group < groups.items + groups.count; group++) {
        for (size_t i = 0; i < group->members.count && has_name(model, group, name); i++)
            entities_add(&named, group->members.items[i]);
        if (text_to_int(name, &tag) && tag == group->tag && model->face_count == 0)
            tagged = group->members;
    }
    for (size_t i = 0; i < named.count + tagged.count; i++)
        if (gmsh_is_type(gmsh, i < named.count ? named.items[i] : tagged.items[i - named.count],
                         "Discrete"))
            return (Entities){0}; /* a merged mesh stays as it is */
    return named.count > 0 ? named : tagged;
}

static bool boxes_match(const Sides *sides, Bounds master, Bounds copy) {
    double off = vec3_distance(vec3_minus(copy.low, master.low), sides->shift) +
                 vec3_distance(vec3_minus(copy.high, master.high), sides->shift);
    return off <= SAME_BOX * sides->diagonal;
}

typedef struct {
    size_t count;
    Vec3 *items;
} Points;

static Points corners_of(Gmsh *gmsh, Entities list) {
    Entities corners = gmsh_corners(gmsh, list);
    Points points = {corners.count, gmsh_allocate(corners.count, sizeof(Vec3))};
    for (size_t i = 0; i < corners.count; i++)
        points.items[i] = gmsh_position(gmsh, corners.items[i]);
    return points;
}

/* From `point` to the nearest of `points`. */
static Vec3 gap_to(Points points, Vec3 point) {
    Vec3 least = {INFINITY, 0, 0};
    for (size_t i = 0; i < points.count; i++)
        if (vec3_distance(points.items[i], point) < vec3_length(least))
            least = vec3_minus(points.items[i], point);
    return least;
}

/* The boxes give the shift roughly, and a corner that both sides have gives it exactly. */
static void sharpen_shift(Gmsh *gmsh, Sides *sides) {
    Points from = corners_of(gmsh, sides->master), to = corners_of(gmsh, sides->copy);
    Vec3 least = {INFINITY, 0, 0};
    for (size_t i = 0; i < from.count; i++) {
        Vec3 gap = gap_to(to, vec3_plus(from.items[i], 1, sides->shift));
        least = vec3_length(gap) < vec3_length(least) ? gap : least;
    }
    if (vec3_length(least) <= SAME_BOX * sides->diagonal)
        sides->shift = vec3_plus(sides->shift, 1, least);
}

/* Copies all lie onward along this direction, to which no ordinary shift is normal. An edge that
 * two pairs share then never becomes a copy of itself. */
static const Vec3 ONWARD = {1, M_LOG2E, M_PI};

static bool find_sides(Gmsh *gmsh, const Model *model, const char *const names[2], Sides *sides) {
    Entities side[] = {find_side(gmsh, model, names[0]), find_side(gmsh, model, names[1])};
    if (side[0].count == 0 || side[1].count == 0)
        return false;
    Bounds whole = gmsh_bounds(gmsh, WHOLE_MODEL);
    Bounds box[] = {gmsh_bounds_of_all(gmsh, side[0]), gmsh_bounds_of_all(gmsh, side[1])};
    Vec3 centre[2];
    for (int i = 0; i < 2; i++)
        centre[i] = vec3_times(0.5, vec3_plus(box[i].low, 1, box[i].high));
    int master = vec3_dot(vec3_minus(centre[1], centre[0]), ONWARD) < 0, copy = !master;
    *sides = (Sides){side[master], side[copy], vec3_minus(centre[copy], centre[master]),
                     vec3_distance(whole.low, whole.high)};
    sharpen_shift(gmsh, sides);
    return vec3_length(sides->shift) > SAME_BOX * sides->diagonal &&
           boxes_match(sides, box[master], box[copy]);
}

/* The corners of `from`, moved by `shift`, that `to` lacks. */
static Points missing_corners(Gmsh *gmsh, Entities from, Entities to, Vec3 shift, double diagonal) {
    Points moved = corners_of(gmsh, from), present = corners_of(gmsh, to);
    Points missing = {0, moved.items};
    for (size_t i = 0; i < moved.count; i++) {
        Vec3 point = vec3_plus(moved.items[i], 1, shift);
        if (vec3_length(gap_to(present, point)) > SAME_POINT * diagonal)
            missing.items[missing.count++] = point;
    }
    return missing;
}

/* The seam of a sphere, for one, cuts a circle on one side and not its translate. */
static bool share_corners(Gmsh *gmsh, const Sides *sides) {
    Points onward =
        missing_corners(gmsh, sides->master, sides->copy, sides->shift, sides->diagonal);
    Points back = missing_corners(gmsh, sides->copy, sides->master, vec3_times(-1, sides->shift),
                                  sides->diagonal);
    return imprint_points(gmsh, onward.items, onward.count) |
           imprint_points(gmsh, back.items, back.count);
}

static bool is_translate(Gmsh *gmsh, const Sides *sides, Entity master, Entity copy) {
    Entities from = entities_of_one(&master), to = entities_of_one(&copy);
    return boxes_match(sides, gmsh_bounds(gmsh, master), gmsh_bounds(gmsh, copy)) &&
           gmsh_corners(gmsh, from).count == gmsh_corners(gmsh, to).count &&
           missing_corners(gmsh, from, to, sides->shift, sides->diagonal).count == 0;
}

static int master_of(Gmsh *gmsh, Entity entity) {
    int master;
    size_t *nodes, *master_nodes, length;
    double *transform;
    GMSH(gmsh, ModelMeshGetPeriodicNodes, entity.dim, entity.tag, &master, &nodes, &length,
         &master_nodes, &length, &transform, &length, false);
    return master;
}

/* False if the script has tied them already. */
static bool tie(Gmsh *gmsh, Entity master, Entity copy, Vec3 shift) {
    if (master_of(gmsh, copy) == master.tag || master_of(gmsh, master) == copy.tag)
        return false;
    double affine[] = {1, 0, 0, shift.x, 0, 1, 0, shift.y, 0, 0, 1, shift.z, 0, 0, 0, 1};
    GMSH(gmsh, ModelMeshSetPeriodic, copy.dim, &copy.tag, 1, &master.tag, 1, affine,
         LENGTH(affine));
    return true;
}

static bool tie_sides(Gmsh *gmsh, const Sides *sides) {
    bool tied = false;
    for (size_t i = 0; i < sides->master.count; i++)
        for (size_t j = 0; j < sides->copy.count; j++)
            if (is_translate(gmsh, sides, sides->master.items[i], sides->copy.items[j]))
                tied |= tie(gmsh, sides->master.items[i], sides->copy.items[j], sides->shift);
    return tied;
}

typedef bool SidesStep(Gmsh *gmsh, const Sides *sides);

static bool for_each_pair(Gmsh *gmsh, const Model *model, SidesStep *step) {
    const GroupNames *pairs = &model->request->periodic;
    bool changed = false;
    Sides sides;
    for (int i = 0; i + 1 < pairs->count; i += 2)
        if (find_sides(gmsh, model, &pairs->names[i], &sides))
            changed |= step(gmsh, &sides);
    return changed;
}

bool periodic_match_sides(Gmsh *gmsh, const Model *model) {
    bool changed = false;
    /* A new corner on an edge of the cell is handed on from one pair to the next. */
    for (int round = 0; round < model->dim && for_each_pair(gmsh, model, share_corners); round++)
        changed = true;
    return for_each_pair(gmsh, model, tie_sides) || changed;
}

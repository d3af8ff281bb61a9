/* A solid is called by its place in the file, as 2 or solid2, or by its part's name. */
#include "mesh/generate/gmsh/solids.h"

#include <string.h>

#include "base/text.h"

enum { SOLIDS_LISTED = 40 };

/* OpenCASCADE pads each bounding box by this much. */
static const double BOX_PADDING = 1e-7;

/* An exporter makes up numbers, or its own name, for parts that have none. */
static bool is_a_name(const char *part) {
    return part[strspn(part, "0123456789")] && !text_after_prefix(part, "Open CASCADE");
}

/* Gmsh names a solid by its path through the assembly, with each part twice:
 * "Shapes/Pump/Water/Water" becomes "Pump/Water". */
static char *path_of(Gmsh *gmsh, Entity solid) {
    char *rest, *path = gmsh_format("%s", "");
    GMSH(gmsh, ModelGetEntityName, solid.dim, solid.tag, &rest);
    for (const char *part, *previous = "Shapes"; (part = strsep(&rest, "/")); previous = part)
        if (strcmp(part, previous) != 0 && is_a_name(part))
            path = gmsh_format("%s%s%s", path, *path ? "/" : "", part);
    return path;
}

static bool is_called(Gmsh *gmsh, Entity solid, int number, const char *region) {
    const char *digits = text_after_prefix(region, "solid");
    int wanted;
    if (text_to_int(digits ? digits : region, &wanted))
        return wanted == number;
    char *path = path_of(gmsh, solid);
    if (text_equal_ignoring_case(path, region))
        return true;
    for (const char *part; (part = strsep(&path, "/"));)
        if (text_equal_ignoring_case(part, region))
            return true;
    return false;
}

static const char *describe_range(char axis, double low, double high) {
    low += BOX_PADDING;
    high -= BOX_PADDING;
    double noise = 1e-6 * (high - low);
    return gmsh_format(", %c from %.4g to %.4g", axis, fabs(low) < noise ? 0 : low,
                       fabs(high) < noise ? 0 : high);
}

static const char *list_solids(Gmsh *gmsh, Entities solids) {
    const char *list = "";
    for (size_t i = 0; i < solids.count && i < SOLIDS_LISTED; i++) {
        const char *path = path_of(gmsh, solids.items[i]);
        Bounds box = gmsh_bounds(gmsh, solids.items[i]);
        list = gmsh_format(
            "%s\n  solid%zu%s: volume %.4g%s%s%s", list, i + 1,
            *path ? gmsh_format(" (%s)", path) : "", gmsh_measure(gmsh, solids.items[i]),
            describe_range('x', box.low.x, box.high.x), describe_range('y', box.low.y, box.high.y),
            describe_range('z', box.low.z, box.high.z));
    }
    if (solids.count > SOLIDS_LISTED)
        return gmsh_format("%s\n  and %zu more", list, solids.count - SOLIDS_LISTED);
    return list;
}

/* Returns the number of the first that is kept. */
static int remove_others(Gmsh *gmsh, Entities solids, const char *region) {
    Entities others = {0};
    int first = 0;
    for (int number = (int)solids.count; number >= 1; number--)
        if (is_called(gmsh, solids.items[number - 1], number, region))
            first = number;
        else
            entities_add(&others, solids.items[number - 1]);
    if (first == 0)
        gmsh_refuse("there is no solid \"%s\"; choose one of these with --region:%s", region,
                    list_solids(gmsh, solids));
    const bool with_their_faces = true;
    GMSH(gmsh, ModelOccRemove, ENTITIES_IN(others), with_their_faces);
    GMSH(gmsh, ModelOccSynchronize);
    return first;
}

Entities solids_choose(Gmsh *gmsh, int dim, const char *region) {
    Entities solids = gmsh_entities(gmsh, dim);
    if (dim == 2 && region)
        gmsh_refuse("a flat model has no solids to choose from: leave out --region");
    if (dim == 3 && !region && solids.count > 1)
        gmsh_refuse("the file has %zu solids; choose the fluid with --region, by its number or by "
                    "a name:%s",
                    solids.count, list_solids(gmsh, solids));
    int number = region ? remove_others(gmsh, solids, region) : 1;
    if (gmsh_entities(gmsh, dim).count > 1) { /* so that they share the faces where they touch */
        GMSH(gmsh, ModelOccRemoveAllDuplicates);
        GMSH(gmsh, ModelOccSynchronize);
    }
    Physical fluid = {dim, number, gmsh_format("solid%d", number), gmsh_entities(gmsh, dim)};
    gmsh_add_physicals(gmsh, (Physicals){1, &fluid});
    return fluid.members;
}

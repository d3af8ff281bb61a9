/* Gmsh's own healing makes one solid of all shells, and gives up on some that are sound. */
#include "mesh/generate/gmsh/shells.h"

#include "mesh/generate/gmsh/entities.h"

/* As a share of the model's diagonal: the gaps that sewing closes. A shorter curve is a pole. */
static const double SEAM_WIDTH = 1e-5;

enum { ANY_TAG = -1 };

typedef struct {
    Entity filled; /* the volume within it */
    Bounds box;
} Shell;

static double diagonal_of(Bounds box) {
    return vec3_distance(box.low, box.high);
}

/* Mending small parts would drop the edges at poles, and change the faces there. */
static void sew(Gmsh *gmsh, double width) {
    const bool mend_small_parts = false, sew_faces = true, make_solids = false;
    int *pairs;
    size_t length;
    GMSH(gmsh, ModelOccHealShapes, &pairs, &length, NULL, 0, width, mend_small_parts,
         mend_small_parts, mend_small_parts, sew_faces, make_solids);
    GMSH(gmsh, ModelOccSynchronize);
}

static void refuse_gaps(Gmsh *gmsh, double width) {
    Entities rim = gmsh_outside(gmsh, gmsh_entities(gmsh, 2));
    for (size_t i = 0; i < rim.count; i++) {
        if (gmsh_measure(gmsh, rim.items[i]) < width)
            continue;
        Vec3 x = gmsh_position(gmsh, gmsh_corners(gmsh, entities_of_one(&rim.items[i])).items[0]);
        gmsh_refuse("the file has no solid, and its faces leave a gap at (%.4g, %.4g, %.4g): close "
                    "it, and export the fluid as a solid. A flat model must lie in a coordinate "
                    "plane",
                    x.x, x.y, x.z);
    }
}

/* The faces that can be reached from `first` across curves. */
static Entities connected_faces(Gmsh *gmsh, Entity first) {
    Entities faces = {0};
    entities_add(&faces, first);
    for (size_t i = 0; i < faces.count; i++) {
        int *volumes, *curves, *neighbours, *points;
        size_t curve_count, count, other_count;
        GMSH(gmsh, ModelGetAdjacencies, 2, faces.items[i].tag, &volumes, &other_count, &curves,
             &curve_count);
        for (size_t k = 0; k < curve_count; k++) {
            GMSH(gmsh, ModelGetAdjacencies, 1, curves[k], &neighbours, &count, &points,
                 &other_count);
            for (size_t j = 0; j < count; j++)
                entities_add(&faces, (Entity){2, neighbours[j]});
        }
    }
    return faces;
}

static Shell add_shell(Gmsh *gmsh, Entities faces) {
    const bool sew_again = false;
    int *tags = gmsh_allocate(faces.count, sizeof *tags);
    for (size_t i = 0; i < faces.count; i++)
        tags[i] = faces.items[i].tag;
    int loop = gmsh->ModelOccAddSurfaceLoop(tags, faces.count, ANY_TAG, sew_again, &gmsh->status);
    gmsh_check(gmsh);
    int volume = gmsh->ModelOccAddVolume(&loop, 1, ANY_TAG, &gmsh->status);
    gmsh_check(gmsh);
    return (Shell){{3, volume}, gmsh_bounds_of_all(gmsh, faces)};
}

static int find_shells(Gmsh *gmsh, Shell **shells) {
    Entities faces = gmsh_entities(gmsh, 2), taken = {0};
    int count = 0;
    *shells = gmsh_allocate(faces.count, sizeof **shells);
    for (size_t i = 0; i < faces.count; i++) {
        if (entities_have(taken, faces.items[i]))
            continue;
        Entities connected = connected_faces(gmsh, faces.items[i]);
        for (size_t k = 0; k < connected.count; k++)
            entities_add(&taken, connected.items[k]);
        (*shells)[count++] = add_shell(gmsh, connected);
    }
    return count;
}

/* By their boxes: a shell in the box of another is taken for a hollow in it. */
static int outermost_around(const Shell *shells, int count, int inner) {
    int outer = inner;
    for (int i = 0; i < count; i++) {
        double size = diagonal_of(shells[i].box);
        if (size > diagonal_of(shells[outer].box) &&
            diagonal_of(bounds_union(shells[i].box, shells[inner].box)) <= size)
            outer = i;
    }
    return outer;
}

static void cut_hollows(Gmsh *gmsh, Shell *shells, int count, int outer) {
    Entities hollows = {0};
    for (int i = 0; i < count; i++)
        if (i != outer && outermost_around(shells, count, i) == outer)
            entities_add(&hollows, shells[i].filled);
    if (hollows.count == 0)
        return;
    const bool replace = true;
    int *pairs, **map;
    size_t length, *map_lengths;
    GMSH(gmsh, ModelOccCut, ENTITIES_IN(entities_of_one(&shells[outer].filled)),
         ENTITIES_IN(hollows), &pairs, &length, &map, &map_lengths, &length, ANY_TAG, replace,
         replace);
}

/* A face that OpenCASCADE had to mend for a solid is left behind as it was. */
static void remove_stray_faces(Gmsh *gmsh) {
    Entities all = gmsh_entities(gmsh, 2), strays = {0};
    Entities used = gmsh_outside(gmsh, gmsh_entities(gmsh, 3));
    for (size_t i = 0; i < all.count; i++)
        if (!entities_have(used, all.items[i]))
            entities_add(&strays, all.items[i]);
    const bool with_their_curves = true;
    GMSH(gmsh, ModelOccRemove, ENTITIES_IN(strays), with_their_curves);
    GMSH(gmsh, ModelOccSynchronize);
}

void shells_make_solids(Gmsh *gmsh) {
    const double width = SEAM_WIDTH * diagonal_of(gmsh_bounds(gmsh, WHOLE_MODEL));
    sew(gmsh, width);
    refuse_gaps(gmsh, width);
    Shell *shells;
    const int count = find_shells(gmsh, &shells);
    for (int i = 0; i < count; i++)
        if (outermost_around(shells, count, i) == i)
            cut_hollows(gmsh, shells, count, i);
    GMSH(gmsh, ModelOccSynchronize);
    remove_stray_faces(gmsh);
}

/* Points are imprinted by a Boolean fragmentation of the whole model with them. */
#include "mesh/generate/gmsh/imprint.h"

/* What each of the `old` entities has become. */
typedef struct {
    Entities old;
    int **pairs;
    size_t *lengths;
} Fragments;

static Entities pieces_of(const Fragments *fragments, Entities members) {
    Entities pieces = {0};
    for (size_t i = 0; i < fragments->old.count; i++) {
        if (!entities_have(members, fragments->old.items[i]))
            continue;
        Entities found = entities_from_pairs(fragments->pairs[i], fragments->lengths[i]);
        for (size_t k = 0; k < found.count; k++)
            entities_add(&pieces, found.items[k]);
    }
    return pieces;
}

static Entities add_points(Gmsh *gmsh, const Vec3 *points, size_t count) {
    const double no_size = 0;
    const int any_tag = -1;
    Entities added = {0};
    for (const Vec3 *x = points; x < points + count; x++) {
        int tag = gmsh->ModelOccAddPoint(x->x, x->y, x->z, no_size, any_tag, &gmsh->status);
        gmsh_check(gmsh);
        entities_add(&added, (Entity){0, tag});
    }
    return added;
}

/* A surface whose curve was cut keeps its tag, and Gmsh 4.8 then keeps its old outline too. */
static void rebuild_surfaces(Gmsh *gmsh) {
    const bool with_their_boundaries = false;
    for (int dim = 3; dim >= 2; dim--) {
        Entities all = gmsh_entities(gmsh, dim);
        GMSH(gmsh, ModelRemoveEntities, ENTITIES_IN(all), with_their_boundaries);
    }
    GMSH(gmsh, ModelOccSynchronize);
}

bool imprint_points(Gmsh *gmsh, const Vec3 *points, size_t count) {
    if (count == 0 || !gmsh_is_all_open_cascade(gmsh))
        return false;
    int *pairs;
    size_t length;
    Fragments fragments = {.old = gmsh_entities(gmsh, ANY_DIM)};
    Physicals groups = gmsh_physicals(gmsh, ANY_DIM);
    gmsh_script(gmsh, "Delete Physicals;");
    Entities tools = add_points(gmsh, points, count);
    const bool replace = true;
    GMSH(gmsh, ModelOccFragment, ENTITIES_IN(fragments.old), ENTITIES_IN(tools), &pairs, &length,
         &fragments.pairs, &fragments.lengths, &length, -1, replace, replace);
    rebuild_surfaces(gmsh);
    for (size_t i = 0; i < groups.count; i++)
        groups.items[i].members = pieces_of(&fragments, groups.items[i].members);
    gmsh_add_physicals(gmsh, groups);
    return true;
}

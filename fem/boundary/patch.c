#include "fem/boundary/patch.h"

enum { INSIDE, STOPPED, FRICTION, TOUCHES };

static Error *list_facets(Pool *pool, const int32_t *index, Patch *patch) {
    const Skin *skin = patch->skin;
    NEW(pool, patch->facets, patch->facet_count);
    PatchFacet *next = patch->facets;
    for (int32_t f = 0; f < skin->facet_count; f++) {
        if (skin->facets[f].group != patch->group)
            continue;
        next->facet = &skin->facets[f];
        for (int k = 0; k < skin->element->nodes; k++)
            next->node[k] = index[next->facet->node[k]];
        next++;
    }
    return NULL;
}

/* Developed flow slides along slip walls and free surfaces, and goes on across periodic faces. */
static void note_touch(const Patch *patch, const Facet *facet, double touch[TOUCHES]) {
    const Condition *condition = facet_condition(patch->skin, facet);
    if (facet->group == patch->group)
        touch[INSIDE] = 1;
    else if (traits_of(condition).sealed || traits_of(condition).traction == TRACTION_TRUE)
        touch[FRICTION] = fmax(touch[FRICTION], condition_friction(condition));
    else
        touch[STOPPED] = 1;
}

Error *patch_create(Pool *pool, const Skin *skin, int group, Patch *patch) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&skin->halo);
    *patch = (Patch){.skin = skin, .group = group};
    double(*touches)[TOUCHES];
    NEW_ZERO(scratch, touches, count);
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        patch->facet_count += facet->group == group;
        for (int k = 0; k < skin->element->nodes; k++)
            note_touch(patch, facet, touches[facet->node[k]]);
    }
    halo_combine(&skin->halo, HALO_MAX, TOUCHES, *touches);

    bool *keep;
    int32_t *index;
    NEW(scratch, keep, count);
    NEW(scratch, index, count);
    for (int32_t n = 0; n < count; n++)
        keep[n] = touches[n][INSIDE] > 0;
    TRY(halo_subset(pool, &skin->halo, keep, index, &patch->halo));

    NEW(pool, patch->node, halo_size(&patch->halo));
    NEW(pool, patch->on_rim, halo_size(&patch->halo));
    NEW(pool, patch->friction, halo_size(&patch->halo));
    for (int32_t n = 0; n < count; n++)
        if (index[n] >= 0) {
            patch->node[index[n]] = n;
            patch->on_rim[index[n]] = touches[n][STOPPED] > 0;
            patch->friction[index[n]] = touches[n][FRICTION];
        }
    return list_facets(pool, index, patch);
}

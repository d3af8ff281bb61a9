#include "fem/boundary/patch.h"

enum { INSIDE, OUTSIDE };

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

Error *patch_create(Pool *pool, const Skin *skin, int group, Patch *patch) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&skin->halo);
    *patch = (Patch){.skin = skin, .group = group};
    double(*touches)[2];
    NEW_ZERO(scratch, touches, count);
    for (int32_t f = 0; f < skin->facet_count; f++) {
        const Facet *facet = &skin->facets[f];
        patch->facet_count += facet->group == group;
        for (int k = 0; k < skin->element->nodes; k++)
            touches[facet->node[k]][facet->group == group ? INSIDE : OUTSIDE] = 1;
    }
    halo_combine(&skin->halo, HALO_MAX, 2, *touches);

    bool *keep;
    int32_t *index;
    NEW(scratch, keep, count);
    NEW(scratch, index, count);
    for (int32_t n = 0; n < count; n++)
        keep[n] = touches[n][INSIDE] > 0;
    TRY(halo_subset(pool, &skin->halo, keep, index, &patch->halo));

    NEW(pool, patch->node, halo_size(&patch->halo));
    NEW(pool, patch->on_rim, halo_size(&patch->halo));
    for (int32_t n = 0; n < count; n++)
        if (index[n] >= 0) {
            patch->node[index[n]] = n;
            patch->on_rim[index[n]] = touches[n][OUTSIDE] > 0;
        }
    return list_facets(pool, index, patch);
}

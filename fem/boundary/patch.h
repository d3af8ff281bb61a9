/* The part of a skin where one group's condition holds, with its nodes numbered apart. */
#pragma once

#include "fem/boundary/skin.h"

typedef struct {
    const Facet *facet;
    int32_t node[FACET_NODES_MAX]; /* of the patch */
} PatchFacet;

typedef struct {
    const Skin *skin;
    int group;
    int32_t facet_count;
    PatchFacet *facets;
    Halo halo;
    int32_t *node; /* of the skin, for each of the patch */
    bool *on_rim;  /* whether a facet outside the patch has the node too */
} Patch;

/* Collective. */
Error *patch_create(Pool *pool, const Skin *skin, int group, Patch *patch);

/* Collective. The shape of developed flow, in the velocity's own element: -lap w = 1 along the
 * patch and w = 0 on its rim. Where no rim bounds it, w is uniform. */
Error *patch_developed_profile(const Patch *patch, double *w);

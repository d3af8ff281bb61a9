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
    int32_t *node;    /* of the skin, for each of the patch */
    bool *on_rim;     /* whether a facet outside the patch has the node, and stops the flow there */
    double *friction; /* the most of such facets that let it slip; see condition_friction */
} Patch;

/* Collective. */
Error *patch_create(Pool *pool, const Skin *skin, int group, Patch *patch);

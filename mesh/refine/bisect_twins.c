/* Matches the facets of a periodic pair by their centres, and then their vertices. Vertices alone
 * would not do, since a thin wall has two in one place. */
#include "mesh/refine/bisect_twins.h"

#include <stdlib.h>

#include "mesh/groups.h"
#include "mesh/vec3.h"

/* Centres are sorted along a direction to which no row of a regular mesh is normal. */
static const Vec3 SORTED_ALONG = {0.7548776662, 0.5698402910, 0.3247179572};

/* Facets match if their centres are closer than this share of their size. */
static const double MATCHING_SHARE = 1e-2;

typedef struct {
    int32_t vertex[3];
    Vec3 centre;
    double key, reach;
} PlacedFacet;

typedef struct {
    int32_t count;
    PlacedFacet *facets; /* by rising key */
    Vec3 centre;
} SortedGroup;

static Vec3 place_of(const Draft *draft, int32_t vertex) {
    return vec3_at(draft->vertices[vertex].x, 0);
}

static PlacedFacet facet_of(const Draft *draft, const DraftCell *cell, int face) {
    PlacedFacet facet = {0};
    for (int k = 0; k < draft->dim; k++) {
        facet.vertex[k] = cell->vertex[k + (k >= face)];
        facet.centre = vec3_plus(facet.centre, 1.0 / draft->dim, place_of(draft, facet.vertex[k]));
    }
    facet.key = vec3_dot(facet.centre, SORTED_ALONG);
    facet.reach = MATCHING_SHARE * vec3_distance(facet.centre, place_of(draft, facet.vertex[0]));
    return facet;
}

static int compare_keys(const void *first, const void *second) {
    const PlacedFacet *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static Error *gather_side(Pool *pool, const Draft *draft, const Boundary *boundary, int group,
                          SortedGroup *side) {
    *side = (SortedGroup){0};
    NEW(pool, side->facets, boundary->groups[group].facets);
    for (const DraftCell *cell = draft->cells; cell < draft->cells + draft->cell_count; cell++)
        for (int k = 0; k <= draft->dim; k++)
            if (cell->label[k] != FACE_INTERIOR &&
                boundary_label_has(boundary, cell->label[k], group))
                side->facets[side->count++] = facet_of(draft, cell, k);
    for (int32_t f = 0; f < side->count; f++)
        side->centre = vec3_plus(side->centre, 1.0 / side->count, side->facets[f].centre);
    qsort(side->facets, side->count, sizeof *side->facets, compare_keys);
    return NULL;
}

/* NULL if no facet has its centre within `reach`. */
static const PlacedFacet *facet_near(const SortedGroup *side, Vec3 centre, double reach) {
    const double key = vec3_dot(centre, SORTED_ALONG);
    int32_t low = 0;
    for (int32_t high = side->count; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        if (side->facets[middle].key < key - reach)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < side->count && side->facets[low].key <= key + reach; low++)
        if (vec3_distance(side->facets[low].centre, centre) <= reach)
            return &side->facets[low];
    return NULL;
}

static int32_t nearest_vertex(const Draft *draft, const PlacedFacet *facet, Vec3 point) {
    int32_t nearest = facet->vertex[0];
    for (int k = 1; k < draft->dim; k++)
        if (vec3_distance(place_of(draft, facet->vertex[k]), point) <
            vec3_distance(place_of(draft, nearest), point))
            nearest = facet->vertex[k];
    return nearest;
}

Error *draft_join_twins(Draft *draft, const Mesh *mesh, int pair, const int groups[2]) {
    SCRATCH(scratch);
    SortedGroup from, to;
    TRY(gather_side(scratch, draft, &mesh->boundary, groups[0], &from));
    TRY(gather_side(scratch, draft, &mesh->boundary, groups[1], &to));
    const Vec3 shift = vec3_minus(to.centre, from.centre);
    for (const PlacedFacet *facet = from.facets; facet < from.facets + from.count; facet++) {
        const PlacedFacet *match =
            facet_near(&to, vec3_plus(facet->centre, 1, shift), facet->reach);
        for (int k = 0; k < draft->dim && match; k++) {
            const int32_t v = facet->vertex[k];
            const int32_t twin =
                nearest_vertex(draft, match, vec3_plus(place_of(draft, v), 1, shift));
            *draft_twin(draft, v, 2 * pair) = twin;
            *draft_twin(draft, twin, 2 * pair + 1) = v;
        }
    }
    return NULL;
}

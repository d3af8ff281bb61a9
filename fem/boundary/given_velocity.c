#include "fem/boundary/given_velocity.h"

#include "base/threads.h"
#include "fem/boundary/data.h"
#include "fem/boundary/profile.h"

typedef struct {
    const Patch *patch;
    Vector *sum;
} Sampling;

/* Where no-slip wins the expression is not asked: a root may well be undefined just on the rim. */
static Error *add_expression(void *context, int part, int parts) {
    const Sampling *sampling = context;
    const Patch *patch = sampling->patch;
    const Skin *skin = patch->skin;
    const Grid *grid = skin->grid;
    Range range = range_part(halo_size(&patch->halo), part, parts);
    for (int32_t n = range.begin; n < range.end; n++) {
        const int32_t node = patch->node[n];
        if (skin->hold[node] == HOLD_NOSLIP)
            continue;
        Vector x, point, value;
        skin_node_place(skin, node, x);
        mesh_point_to_user(grid->mesh, x, point);
        TRY(data_at_point(skin, patch->group, part, point, value));
        for (int k = 0; k < 3; k++)
            sampling->sum[node][k] += value[k];
    }
    return NULL;
}

static const Condition *patch_condition(const Patch *patch) {
    return &patch->skin->problem->conditions[patch->group];
}

/* The mean over the patches at each node, in which a developed profile counts as zero. That is
 * its value on the rim, the only place where it meets another. */
static Error *average_expressions(const Skin *skin, const Patch *patches, int patch_count,
                                  Vector *given) {
    SCRATCH(scratch);
    int *voices;
    NEW_ZERO(scratch, voices, halo_size(&skin->halo));
    for (const Patch *patch = patches; patch < patches + patch_count; patch++) {
        const int32_t count = halo_size(&patch->halo);
        for (int32_t n = 0; n < count; n++)
            voices[patch->node[n]]++;
        if (patch_condition(patch)->kind == CONDITION_VELOCITY)
            TRY(comm_agree(skin->halo.comm,
                           threads_run(threads_parts(64 * (int64_t)count), add_expression,
                                       &(Sampling){patch, given})));
    }
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        for (int k = 0; k < 3 && voices[n] > 1; k++)
            given[n][k] /= voices[n];
    return NULL;
}

static const char *patch_name(const Patch *patch) {
    return patch->skin->grid->mesh->boundary.groups[patch->group].name;
}

/* If all nodes are on the rim, as those of a lone triangle are, only the edges can carry a flow. */
static void mend_empty_profile(const Patch *patch, const Log *log, double *w) {
    const Skin *skin = patch->skin;
    int64_t inner = 0;
    for (int32_t n = 0; n < patch->halo.owned; n++)
        inner += !patch->on_rim[n];
    if (comm_total(patch->halo.comm, inner) > 0)
        return;
    for (int32_t n = 0; n < halo_size(&patch->halo); n++) {
        const int32_t *ends = skin->grid->nodes.ends[skin->node[patch->node[n]]];
        w[n] = ends[0] != ends[1];
    }
    log_message(
        log, LOG_WARNING,
        "boundary '%s' has no node off its rim, so the middles of its edges carry its flow, "
        "and some may enter through its neighbours; refine the mesh there",
        patch_name(patch));
}

/* Sets `shape`, at the patch's nodes of the skin, to the profile along the inward normal. */
static Error *shape_profile(const Patch *patch, double mean_speed, const Log *log, Vector *shape) {
    SCRATCH(scratch);
    const int32_t count = halo_size(&patch->halo);
    double *w;
    NEW(scratch, w, count);
    TRY(error_context(developed_profile(patch, mean_speed, w), "boundary '%s'", patch_name(patch)));
    mend_empty_profile(patch, log, w);

    Vector *inward;
    NEW_ZERO(scratch, inward, count);
    for (const PatchFacet *f = patch->facets; f < patch->facets + patch->facet_count; f++)
        for (int i = 0; i < patch->skin->element->nodes; i++)
            add3(inward[f->node[i]], -f->facet->area,
                 facet_point(patch->skin, f->facet, patch->skin->element->position[i]).normal);
    halo_combine(&patch->halo, HALO_SUM, 3, *inward);
    for (int32_t n = 0; n < count; n++) {
        normalize3(inward[n]);
        for (int k = 0; k < 3; k++)
            shape[patch->node[n]][k] = w[n] * inward[n][k];
    }
    return NULL;
}

/* Adds so much of the profile that, with what the rim already carries, the flux is as asked. */
static Error *add_developed_flow(const Patch *patch, const Log *log, Vector *given) {
    SCRATCH(scratch);
    const Skin *skin = patch->skin;
    enum { AREA, RIM_FLUX, SUMS };
    double sum[SUMS] = {0};
    for (const PatchFacet *f = patch->facets; f < patch->facets + patch->facet_count; f++) {
        sum[AREA] += f->facet->area;
        sum[RIM_FLUX] += facet_flux(skin, f->facet, given);
    }
    comm_sum(patch->halo.comm, sum, SUMS);
    const Condition *condition = patch_condition(patch);
    const double inflow = condition->kind == CONDITION_FLOW
                              ? condition->amount / skin_area_unit(skin)
                              : condition->amount * sum[AREA];

    Vector *shape;
    NEW_ZERO(scratch, shape, halo_size(&skin->halo));
    TRY(shape_profile(patch, inflow / sum[AREA], log, shape));
    double shape_flux = 0; /* over all facets, as a mended profile reaches into its neighbours */
    FOR_EACH_FACET (facet, skin_facets(skin))
        shape_flux += facet_flux(skin, facet, shape);
    comm_sum(patch->halo.comm, &shape_flux, 1);
    const double size = -(inflow + sum[RIM_FLUX]) / shape_flux;
    if (!isfinite(size))
        return error_input("boundary '%s' cannot carry a flow of %g: check the number and its unit",
                           patch_name(patch), condition->amount);
    for (int32_t n = 0; n < halo_size(&patch->halo); n++)
        for (int k = 0; k < 3; k++)
            given[patch->node[n]][k] += size * shape[patch->node[n]][k];
    return NULL;
}

Error *given_create(Pool *pool, const Skin *skin, const Log *log, Vector **given) {
    SCRATCH(scratch);
    const int groups = skin->grid->mesh->boundary.group_count;
    Patch *patches;
    int count = 0;
    NEW(scratch, patches, groups);
    for (int group = 0; group < groups; group++)
        if (traits_of(&skin->problem->conditions[group]).hold == HOLD_GIVEN) {
            TRY(patch_create(scratch, skin, group, &patches[count]));
            count += halo_global_size(&patches[count].halo) > 0;
        }

    NEW_ZERO(pool, *given, halo_size(&skin->halo));
    TRY(average_expressions(skin, patches, count, *given));
    for (int p = 0; p < count; p++)
        if (traits_of(patch_condition(&patches[p])).developed)
            TRY(add_developed_flow(&patches[p], log, *given));
    return NULL;
}

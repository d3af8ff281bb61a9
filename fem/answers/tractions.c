/* At a held node the momentum residual is the load of the traction, and sums of it converge much
 * faster than integrals of the stress. On a seam between boundaries it mixes their tractions. There
 * each facet first takes the load of its own, and only the remainder is shared, by area; so the
 * total is conserved, and a flow that the element holds exactly gets exact forces.
 *
 * All of that is with the pressure measured from its datum, whose load is added last. */
#include "fem/answers/tractions.h"

#include <string.h>

#include "base/threads.h"
#include "fem/load.h"
#include "fem/terms/cell_terms.h"
#include "fem/terms/facet_terms.h"
#include "fem/terms/residual.h"

typedef struct {
    Vector load;
    double area; /* of the facets that share it */
} Remainder;

typedef struct {
    const Solved *solved;
    const Skin *skin;
    FacetLoad *loads;
    Remainder *remainders; /* at each node of the skin */
    double (*labels)[2];   /* there too: the highest label, and minus the lowest */
} Tally;

static bool is_periodic(const Skin *skin, const Facet *facet) {
    return facet_condition(skin, facet)->kind == CONDITION_PERIODIC;
}

static Error *integrate_residual(const void *context, int32_t cell, int thread,
                                 CellVector *vector) {
    const Solved *solved = context;
    const Terms *terms = &solved->terms;
    const Skin *skin = terms->skin;
    CellVelocity u;
    double pressure[4];
    gather_fields(terms, &solved->fields, cell, &u, pressure);
    cell_add_residual(terms, cell, &u, pressure, vector);
    FOR_EACH_FACET (facet, skin_facets_of(skin, cell)) {
        const KindTraits traits = facet_traits(skin, facet);
        if (traits.hold != HOLD_NOSLIP && !is_periodic(skin, facet))
            facet_add_transposed(terms, facet, traits.open ? traits.traction : TRACTION_TRUE, &u,
                                 vector);
    }
    Vector body[CELL_NODES_MAX];
    TRY(load_on_cell(solved->discrete, cell, thread, body));
    const double unit = terms_stress_unit(terms);
    for (int i = 0; i < terms->spaces->velocity.element->nodes; i++)
        for (int k = 0; k < 3; k++)
            vector->momentum[k][i] = unit * vector->momentum[k][i] - body[i][k];
    return NULL;
}

static Error *start_from_residuals(const Tally *tally) {
    SCRATCH(scratch);
    const Skin *skin = tally->skin;
    const Spaces *spaces = tally->solved->terms.spaces;
    const int dim = spaces->grid.mesh->dim;
    bool *chosen;
    NodalVector residual;
    NEW_ZERO(scratch, chosen, spaces->grid.mesh->cell_count);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        if (skin->hold[n] != HOLD_NONE)
            grid_choose_cells_around(skin->grid, skin->node[n], chosen);
    TRY(nodal_vector_create(scratch, spaces, &residual));
    TRY(assemble_vector(spaces, chosen, integrate_residual, tally->solved, &residual));
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        memcpy(tally->remainders[n].load, &residual.momentum[(size_t)skin->node[n] * dim],
               dim * sizeof(double));
    return NULL;
}

static void find_seams(const Tally *tally) {
    const Skin *skin = tally->skin;
    for (int32_t n = 0; n < halo_size(&skin->halo); n++)
        tally->labels[n][0] = tally->labels[n][1] = -INFINITY;
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes; i++) {
            double *label = tally->labels[facet->node[i]];
            label[0] = facet->label > label[0] ? facet->label : label[0];
            label[1] = -facet->label > label[1] ? -facet->label : label[1];
        }
    halo_combine(&skin->halo, HALO_MAX, 2, *tally->labels);
}

static bool on_seam(const Tally *tally, int32_t node) {
    return tally->labels[node][0] != -tally->labels[node][1];
}

/* In the form that the residual has: without the stress form, the transposed gradient is X. */
static void stress_on_facet(const Terms *terms, const TermPoint *at, const PointVelocity *u,
                            const double pressure[4], Vector traction) {
    double pressure_here = terms_in_stress_form(terms) ? 0 : u->divergence;
    for (int a = 0; a < 4; a++)
        pressure_here += at->barycentric[a] * pressure[a];
    for (int k = 0; k < 3; k++) {
        traction[k] = -pressure_here * at->normal[k];
        for (int l = 0; l < 3; l++)
            traction[k] +=
                at->viscosity.value * (u->gradient[k][l] + u->gradient[l][k]) * at->normal[l];
    }
}

/* Adds the load of the stress in the facet's cell: at the nodes on a seam, or at all of a periodic
 * facet, which has no residual. Along a slip wall the traction is known. */
static void add_computed_load(const Tally *tally, const Facet *facet, FacetLoad load) {
    const Skin *skin = tally->skin;
    const Terms *terms = &tally->solved->terms;
    const int dim = skin->grid->mesh->dim;
    bool wanted[FACET_NODES_MAX], any = false;
    for (int i = 0; i < skin->element->nodes; i++)
        any |= wanted[i] = is_periodic(skin, facet) || on_seam(tally, facet->node[i]);
    if (!any)
        return;
    CellVelocity velocity;
    double pressure[4];
    gather_fields(terms, &tally->solved->fields, facet->cell, &velocity, pressure);
    for (int s = 0; s < skin->rule.count; s++) {
        TermPoint at;
        Vector traction, along;
        facet_term_point(dim, terms, facet, s, &at);
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        stress_on_facet(terms, &at, &u, pressure, traction);
        copy3(traction, along);
        project3(along, at.normal);
        add3(traction, -(facet_traits(skin, facet).hold == HOLD_SLIP), along);
        for (int i = 0; i < skin->element->nodes; i++)
            if (wanted[i])
                add3(load[i],
                     terms_stress_unit(terms) * at.weight * at.shapes.value[facet->local[i]],
                     traction);
    }
}

static void subtract_response(const Solved *solved, const Facet *facet, FacetLoad load) {
    const Terms *terms = &solved->terms;
    CellVelocity u;
    CellVector response = {0};
    gather_velocity(terms->skin->grid->mesh->dim, terms, facet->cell, solved->fields.velocity, &u);
    facet_add_response(terms, facet, &u, terms->flux[facet->group], &response);
    for (int i = 0; i < terms->skin->element->nodes; i++)
        for (int k = 0; k < 3; k++)
            load[i][k] -= terms_stress_unit(terms) * response.momentum[k][facet->local[i]];
}

static Error *find_own_loads(void *context, int part, int parts) {
    const Tally *tally = context;
    const Skin *skin = tally->skin;
    const Range range = range_part(skin->facet_count, part, parts);
    for (int32_t f = range.begin; f < range.end; f++) {
        const Facet *facet = &skin->facets[f];
        const KindTraits traits = facet_traits(skin, facet);
        memset(tally->loads[f], 0, sizeof(FacetLoad));
        if (traits.open)
            TRY(data_facet_load(skin, facet, &tally->solved->discrete->pieces[facet->piece].datum,
                                part, tally->loads[f]));
        else
            add_computed_load(tally, facet, tally->loads[f]);
        if (traits.traction != TRACTION_UNKNOWN)
            subtract_response(tally->solved, facet, tally->loads[f]);
    }
    return NULL;
}

/* An open facet's traction is given. A slip wall leaves the remainder to one that holds more. */
static bool shares_remainder(const Skin *skin, const Facet *facet, int32_t node) {
    const Hold hold = facet_traits(skin, facet).hold;
    return hold >= HOLD_GIVEN || (hold == HOLD_SLIP && skin->hold[node] < HOLD_GIVEN);
}

static void share_remainders(const Tally *tally) {
    const Skin *skin = tally->skin;
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes && !is_periodic(skin, facet); i++) {
            Remainder *remainder = &tally->remainders[facet->node[i]];
            remainder->area += shares_remainder(skin, facet, facet->node[i]) ? facet->area : 0;
            add3(remainder->load, -1, tally->loads[facet - skin->facets][i]);
        }
    halo_combine(&skin->halo, HALO_SUM, 4, (double *)tally->remainders);
    FOR_EACH_FACET (facet, skin_facets(skin))
        for (int i = 0; i < skin->element->nodes; i++) {
            const Remainder *remainder = &tally->remainders[facet->node[i]];
            if (shares_remainder(skin, facet, facet->node[i]))
                add3(tally->loads[facet - skin->facets][i], facet->area / remainder->area,
                     remainder->load);
        }
}

static void add_datums(const Tally *tally) {
    const Skin *skin = tally->skin;
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        FacetLoad load;
        data_pressure_load(skin, facet, &tally->solved->datums[facet->piece], load);
        for (int i = 0; i < skin->element->nodes; i++)
            add3(tally->loads[facet - skin->facets][i], -1, load[i]);
    }
}

Error *tractions_find(const Solved *solved, FacetLoad *loads) {
    SCRATCH(scratch);
    const Skin *skin = solved->terms.skin;
    Tally tally = {solved, skin, .loads = loads};
    NEW_ZERO(scratch, tally.remainders, halo_size(&skin->halo));
    NEW(scratch, tally.labels, halo_size(&skin->halo));
    TRY(start_from_residuals(&tally));
    find_seams(&tally);
    const int parts = threads_parts(16 * (int64_t)skin->facet_count);
    TRY(comm_agree(skin->halo.comm, threads_run(parts, find_own_loads, &tally)));
    share_remainders(&tally);
    add_datums(&tally);
    return NULL;
}

#include "fem/terms/terms.h"

#include <string.h>

static Error *rule_on_face(Pool *pool, const Terms *terms, int face, Rule *rule) {
    const Element *element = terms->spaces->velocity.element;
    const Rule *on_facet = &terms->skin->rule;
    rule->count = on_facet->count;
    NEW_ZERO(pool, rule->samples, rule->count);
    for (int s = 0; s < rule->count; s++) {
        Sample *at = &rule->samples[s];
        at->weight = on_facet->samples[s].weight;
        for (int a = 0; a < element->dim; a++)
            at->point[face_nodes(element->dim, face)[a]] = on_facet->samples[s].point[a];
        element_evaluate(element, at->point, at->point, &at->basis);
    }
    return NULL;
}

/* On a flat facet that no unknown can cross, X and the seal act on no unknown. */
static bool is_flat_and_held(const Terms *terms, const Facet *facet) {
    static const double ROUNDING = 1e-12;
    const Skin *skin = terms->skin;
    bool held = !mesh_cell_bend(skin->grid->mesh, facet->cell);
    for (int i = 0; i < skin->element->nodes && held; i++) {
        const int32_t node = skin->node[facet->node[i]];
        Vector across;
        copy3(facet->normal, across);
        constrain(grid_dim(skin->grid), constraint_at(terms->constraints, node), across, 1);
        held = terms->spaces->velocity.index[node] < 0 || norm3(across) < ROUNDING;
    }
    return held;
}

static unsigned terms_of_facet(const Terms *terms, const Facet *facet) {
    const Condition *condition = facet_condition(terms->skin, facet);
    const KindTraits traits = traits_of(condition);
    const bool transposed = terms_transposed_sign(terms, traits.traction) != 0;
    const unsigned across = (traits.sealed ? CELL_SEALED : 0) | (transposed ? CELL_TRANSPOSED : 0);
    return (across && !is_flat_and_held(terms, facet) ? across : 0) |
           (condition_friction(condition) > 0 ? CELL_FRICTION : 0) |
           (traits.open && terms->skin->problem->density > 0 ? CELL_BACKFLOW : 0);
}

static void mark_cells_around(const Terms *terms, int32_t skin_node, unsigned term) {
    const Grid *grid = &terms->spaces->grid;
    const int32_t *start = &grid->around.start[terms->skin->node[skin_node]];
    for (int32_t at = start[0]; at < start[1]; at++)
        terms->has[grid_visit(grid, grid->mesh->dim, at).cell] |= term;
}

static Error *mark_cells_at_nodes(const Terms *terms) {
    SCRATCH(scratch);
    const Skin *skin = terms->skin;
    double *stressed;
    NEW_ZERO(scratch, stressed, halo_size(&skin->halo));
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        const KindTraits traits = facet_traits(skin, facet);
        if (traits.open && terms_transposed_sign(terms, traits.traction) > 0)
            for (int i = 0; i < skin->element->nodes; i++)
                stressed[facet->node[i]] = 1;
    }
    halo_combine(&skin->halo, HALO_MAX, 1, stressed);
    for (int32_t n = 0; n < halo_size(&skin->halo); n++) {
        if (stressed[n] > 0)
            mark_cells_around(terms, n, CELL_GRAD_DIV);
        if (skin->hold[n] == HOLD_SLIP)
            mark_cells_around(terms, n, CELL_SLIPS);
    }
    return NULL;
}

static unsigned union_over_ranks(const Comm *comm, unsigned mine) {
    double bit[8];
    for (int b = 0; b < LENGTH(bit); b++)
        bit[b] = mine >> b & 1;
    comm_max(comm, bit, LENGTH(bit));
    unsigned all = 0;
    for (int b = 0; b < LENGTH(bit); b++)
        all |= (unsigned)bit[b] << b;
    return all;
}

static Error *mark_cells(Pool *pool, Terms *terms) {
    const Mesh *mesh = terms->spaces->grid.mesh;
    NEW(pool, terms->has, mesh->cell_count);
    memset(terms->has,
           (terms_in_stress_form(terms) ? CELL_STRESS_FORM : 0) |
               (terms->skin->problem->density > 0 ? CELL_INERTIA : 0),
           mesh->cell_count);
    FOR_EACH_FACET (facet, skin_facets(terms->skin))
        terms->has[facet->cell] |= terms_of_facet(terms, facet);
    TRY(mark_cells_at_nodes(terms));

    unsigned mine = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        mine |= terms->has[cell];
    terms->any = union_over_ranks(mesh->comm, mine);
    if (!terms->any) {
        pool_free(pool, terms->has);
        terms->has = NULL;
    }
    return NULL;
}

Error *terms_create(Pool *pool, const Spaces *spaces, const Skin *skin,
                    const Constraints *constraints, Terms *terms) {
    const Element *element = spaces->velocity.element;
    *terms = (Terms){spaces, skin, constraints, .reference_viscosity = skin->problem->viscosity};
    TRY(rule_create(pool, element, element->family == FAMILY_P2 ? 2 : 1, &terms->exact));
    TRY(rule_create(pool, element, DEGREE_MAX, &terms->fine));
    for (int face = 0; face <= element->dim; face++)
        TRY(rule_on_face(pool, terms, face, &terms->faces[face]));
    return mark_cells(pool, terms);
}

void terms_measure_fluxes(const Terms *terms, const double *velocity, double *flux) {
    const Skin *skin = terms->skin;
    const Mesh *mesh = skin->grid->mesh;
    memset(flux, 0, mesh->boundary.group_count * sizeof *flux);
    FOR_EACH_FACET (facet, skin_facets(skin))
        flux[facet->group] += facet_passing_flux(skin, facet, velocity);
    comm_sum(mesh->comm, flux, mesh->boundary.group_count);
}

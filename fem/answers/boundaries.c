/* Area, flux, mean pressure, force and torque of each boundary. */
#include "fem/answers/tractions.h"

/* Integrals over the facets of a label, with unit-free areas; and counts of facets. */
enum { FACETS, WALLS, MOVING, AREA, FLUX, PRESSURE, FORCE, TORQUE = FORCE + 3, SUMS = TORQUE + 3 };
typedef double Totals[SUMS];

static double integrate_pressure(const Skin *skin, const Flow *flow, const Facet *facet) {
    const int dim = flow->mesh->dim;
    double integral = 0;
    if (!mesh_cell_bend(flow->mesh, facet->cell)) {
        for (int a = 0; a < dim; a++)
            integral += flow->pressure[(size_t)facet->cell * (dim + 1) + facet->local[a]];
        return facet->area / dim * integral;
    }
    for (const Sample *sample = skin->rule.samples; sample < skin->rule.samples + skin->rule.count;
         sample++) {
        const FacetPoint at = facet_point(skin, facet, sample->point);
        integral += sample->weight * at.area * flow_pressure_at(flow, facet->cell, at.in_cell);
    }
    return integral;
}

static bool moves(const Discrete *discrete, const Facet *facet) {
    bool any = false;
    for (int i = 0; i < discrete->skin.element->nodes; i++)
        any |= norm3(discrete->constraints.given[facet->node[i]]) > 0;
    return any && facet_traits(&discrete->skin, facet).hold == HOLD_GIVEN;
}

/* A slip wall is sealed: the continuity equation lets nothing through it. */
static void add_plain_figures(const Solved *solved, const Flow *flow, const Facet *facet,
                              Totals total) {
    const Skin *skin = solved->terms.skin;
    total[FACETS]++;
    total[WALLS] += facet->wall || facet_condition(skin, facet)->kind == CONDITION_SLIP;
    total[MOVING] += moves(solved->discrete, facet);
    total[AREA] += facet->area;
    if (facet_traits(skin, facet).hold != HOLD_SLIP)
        total[FLUX] += facet_passing_flux(skin, facet, solved->fields.velocity);
    total[PRESSURE] += integrate_pressure(skin, flow, facet);
}

static void add_force(const Skin *skin, const Facet *facet, const FacetLoad load, Totals total) {
    for (int i = 0; i < skin->element->nodes; i++) {
        Vector arm, moment;
        facet_node_place(skin, facet, i, arm);
        add3(arm, -1, skin->problem->torque_about);
        cross3(arm, load[i], moment);
        add3(&total[FORCE], -1, load[i]);
        add3(&total[TORQUE], -1, moment);
    }
}

static BoundaryFigures figures_of(const Skin *skin, const Totals total) {
    const int *axis = skin->grid->mesh->frame.axis;
    const double unit = skin_area_unit(skin), handedness = (axis[0] + 1) % 3 == axis[1] ? 1 : -1;
    BoundaryFigures figures = {.facets = (int64_t)total[FACETS],
                               .area = unit * total[AREA],
                               .flux = unit * total[FLUX],
                               .mean_pressure =
                                   total[FACETS] > 0 ? total[PRESSURE] / total[AREA] : 0,
                               .wall = total[FACETS] > 0 && total[WALLS] == total[FACETS]};
    figures.moves = figures.wall && total[MOVING] > 0;
    for (int k = 0; k < 3; k++) {
        figures.force[k] = unit * total[FORCE + k];
        figures.torque[axis[k]] = handedness * unit * total[TORQUE + k] + 0.0;
    }
    return figures;
}

Error *answer_boundaries(Pool *pool, const Solved *solved, Flow *flow) {
    SCRATCH(scratch);
    const Skin *skin = solved->terms.skin;
    const Boundary *boundary = &flow->mesh->boundary;
    FacetLoad *loads;
    Totals *of_label, *of_group;
    NEW(scratch, loads, skin->facet_count);
    NEW_ZERO(scratch, of_label, boundary->label_count);
    NEW_ZERO(scratch, of_group, boundary->group_count);
    TRY(tractions_find(solved, loads));
    FOR_EACH_FACET (facet, skin_facets(skin)) {
        add_plain_figures(solved, flow, facet, of_label[facet->label]);
        add_force(skin, facet, loads[facet - skin->facets], of_label[facet->label]);
    }
    comm_sum(flow->mesh->comm, *of_label, SUMS * boundary->label_count);

    for (int label = 0; label < boundary->label_count; label++)
        for (int32_t at = boundary->label_start[label]; at < boundary->label_start[label + 1]; at++)
            for (int k = 0; k < SUMS; k++)
                of_group[boundary->label_groups[at]][k] += of_label[label][k];
    NEW(pool, flow->boundaries, boundary->group_count);
    for (int g = 0; g < boundary->group_count; g++)
        flow->boundaries[g] = figures_of(skin, of_group[g]);
    return NULL;
}

/* A drag or a pressure drop is the dissipation divided by a speed or a flux, so their relative
 * errors are alike, and all cells matter equally. An adjoint solve would find the exceptions; two
 * are known without one. The split of a flow depends only on the branches, however little of the
 * power they take. And beside a jump of the velocity the error never falls, but does not spread. */
#include "fem/estimate/influence.h"

/* Two branches that share a flux Q: a relative error e in the resistance of one moves at most this
 * times e Q to the other. */
static const double SPLIT_SENSITIVITY = 0.25;

/* No branch is shorter than it is wide. That length takes this times mu U / width of pressure: 12
 * in a channel and 32 in a pipe. */
static const double SHORTEST_BRANCH = 20;

/* A jump dominates the stress within this share of its group's width. */
static const double JUMP_REACH = 0.25;

/* The stresses of a flow that is rigid, or nearly so, are mostly noise. It is taken to have at
 * least this share of the shear rate speed / size. */
static const double SHEAR_SHARE_MIN = 0.1;

/* When refining, the flow itself counts this much even if none of its figures has a limit. */
static const double FLOW_SHARE = 0.1;

/* In a closed vessel the forces may be mostly those of a fluid at rest, which need no fine mesh. */
static double reference_power(const Figures *figures, const EnergyError *energy, int dim) {
    const double shear = SHEAR_SHARE_MIN * energy->speed / energy->size;
    const double power =
        fmax(energy->dissipation, energy->viscosity * shear * shear * pow(energy->size, dim));
    if (figures->largest[FIGURE_FLUX] > 0)
        return power;
    return fmax(power, figures->largest[FIGURE_FORCE] * energy->speed);
}

static double width_of(const Flow *flow, int group) {
    return pow(flow->boundaries[group].area, 1.0 / (flow->mesh->dim - 1));
}

static bool leaves_flux_free(ConditionKind kind) {
    return kind == CONDITION_OUTFLOW || kind == CONDITION_PRESSURE || kind == CONDITION_TRACTION ||
           kind == CONDITION_RESISTANCE || kind == CONDITION_STRESS;
}

/* The outlets, or the inlets, whose fluxes the flow itself decides. */
typedef struct {
    int count;
    double pressure;   /* the lowest beyond the outlets, or the highest before the inlets */
    double least_drop; /* between that and any junction */
} Branches;

static Branches find_branches(const Flow *flow, const EnergyError *energy, const Figures *figures,
                              double outward) {
    Branches branches = {.pressure = outward * INFINITY, .least_drop = INFINITY};
    for (int g = 0; g < figures->group_count; g++) {
        const BoundaryFigures *group = &flow->boundaries[g];
        const Condition *condition = &flow->problem->conditions[g];
        if (!figures->open[g] || !leaves_flux_free(condition->kind) || outward * group->flux < 0)
            continue;
        const double beyond = group->mean_pressure - condition->resistance * group->flux;
        const double speed = figures->largest[FIGURE_FLUX] / group->area;
        branches.count++;
        branches.pressure = outward * fmin(outward * beyond, outward * branches.pressure);
        branches.least_drop = fmin(branches.least_drop,
                                   SHORTEST_BRANCH * energy->viscosity * speed / width_of(flow, g));
    }
    return branches;
}

/* A cell matters most if the junction lies just upstream of it: then its branch takes no more than
 * the pressure that is left in the cell. */
static void raise_in_branches(const Flow *flow, Branches branches, double flux, double *influence) {
    const int corners = flow->mesh->dim + 1;
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++) {
        const double *pressure = &flow->pressure[(size_t)cell * corners];
        double drop = branches.least_drop;
        for (int a = 0; a < corners; a++)
            drop = fmax(drop, fabs(pressure[a] - branches.pressure));
        influence[cell] = fmax(influence[cell], SPLIT_SENSITIVITY / (flux * drop));
    }
}

/* The stress of the flow goes as 1 / r there and that of the adjoint is bounded, so the influence
 * goes as r. `share` is the size of the figures that have a limit, beside the others. */
static Error *lower_for_jumps(const Flow *flow, const Jumps *jumps, double share,
                              double *influence) {
    SCRATCH(scratch);
    const double reach = JUMP_REACH * width_of(flow, jumps->group);
    double *distance;
    NEW(scratch, distance, flow->mesh->cell_count);
    TRY(jumps_distances(flow, jumps, reach, distance));
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++)
        influence[cell] *= share * distance[cell] / reach;
    return NULL;
}

Error *influence_of_cells(const Flow *flow, const EnergyError *energy, const Figures *figures,
                          const Jumps *jumps, bool cautious, double *influence) {
    const double even = 1 / reference_power(figures, energy, flow->mesh->dim);
    const double flux = figures->largest[FIGURE_FLUX];
    for (int32_t cell = 0; cell < flow->mesh->cell_count; cell++)
        influence[cell] = even;
    for (int outward = -1; outward <= 1 && cautious && flux > 0; outward += 2) {
        const Branches branches = find_branches(flow, energy, figures, outward);
        if (branches.count > 1)
            raise_in_branches(flow, branches, flux, influence);
    }
    if (jumps->group < 0)
        return NULL;
    const double share = fmax(figures_bounded_share(figures), cautious ? FLOW_SHARE : 0);
    return lower_for_jumps(flow, jumps, share, influence);
}

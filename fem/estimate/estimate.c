/* From the error in the dissipation to the error of the figures.
 *
 * Most of it goes as the square of the error in the stress, weighted as influence.c says. Three
 * things add errors of first order: a mean pressure is read off the boundary, a jump of the
 * velocity loses flux, and a chord misses the shape. */
#include "fem/estimate/estimate.h"

#include <assert.h>

#include "fem/estimate/cell_stress.h"
#include "fem/estimate/chord_gap.h"
#include "fem/estimate/influence.h"
#include "mesh/curved/true_shape.h"

/* The share of a cell's error in the stress that is left in the mean pressure of its facet. */
static const double PRESSURE_PER_STRESS = 0.15;

/* Errors of opposite sign are not trusted to cancel to less than a share of their sum. For a bound
 * it goes by the dimension, as caution is cheap in 2D. In a closed vessel the largest force may be
 * one across the motion, which is no dissipation. */
static const double LIKELY_SHARE_MIN = 1.0 / 7, CLOSED_SHARE_MIN = 0.6;
static const double BOUND_SHARE_MIN[4] = {[2] = 0.6, [3] = 0.35};

/* Viscous stresses below this share of the pressure are the solver's noise: the fluid rests. */
static const double RESTING_SHARE = 1e-9;

/* The true error may be this many times what one mesh suggests, and what two meshes do. */
static const double LONE_MARGIN = 4, CORRECTED_MARGIN = 1.5;

/* The error of a torque, as a share of that of the largest force times the fluid's size. */
static const double TORQUE_PER_MOMENT = 0.1;

/* The flux of a pipe goes as this power of its radius. */
static const double ERROR_PER_RADIUS = 4;

/* A refinement is taken to have removed at least this share of the error. */
static const double PROGRESS_MIN = 0.3;

static bool is_at_rest(const Flow *flow, const EnergyError *energy) {
    double pressure = 0;
    for (int g = 0; g < flow->mesh->boundary.group_count; g++)
        pressure = fmax(pressure, fabs(flow->boundaries[g].mean_pressure));
    return energy->dissipation == 0 || energy->stress < RESTING_SHARE * pressure;
}

/* At the middle of the side: friction : friction / (2 mu). */
static double dissipation_density(const CellStress *stress, const CellSide *side, int dim) {
    double sum = 0;
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++) {
            double entry = 0;
            for (int k = 0; k < dim; k++)
                entry += stress->friction[side_corner(side, k)][i][j] / dim;
            sum += entry * entry;
        }
    return sum / (2 * stress->viscosity);
}

/* Moving a wall changes the dissipation by its density there, times the volume swept (Hadamard). */
static Error *add_chords(const Flow *flow, const CellSides *sides, Chords chords,
                         const double *influence, double *of_cell) {
    SCRATCH(scratch);
    double *gap;
    NEW_ZERO(scratch, gap, sides->count);
    if (chords.on_shape)
        TRY(chord_gaps_of_sides(flow->mesh, sides, gap));
    for (int32_t s = 0; s < sides->count; s++) {
        const CellSide *side = &sides->items[s];
        const double straight = chords.gaps ? chords.gaps[side->label] : fabs(gap[s]);
        const double swept = side->area * (straight + curved_side_gap(flow->mesh, side));
        if (swept > 0) {
            CellStress stress;
            cell_stress_fit(flow, side->cell, 0, &stress);
            of_cell[side->cell] +=
                influence[side->cell] * swept * dissipation_density(&stress, side, flow->mesh->dim);
        }
    }
    return NULL;
}

/* The largest share that the side has in a mean pressure that counts. */
static double share_in_drops(const Mesh *mesh, const Figures *figures, const CellSide *side) {
    const int32_t *groups;
    double share = 0;
    for (int i = side_groups(mesh, side, &groups); i-- > 0;)
        if (figures->open[groups[i]] && !figures->unbounded[groups[i]] &&
            !figures->periodic[groups[i]])
            share = fmax(share, side->area / figures->groups[groups[i]].area);
    return share;
}

static double pressure_error(const Flow *flow, const EnergyError *energy, const CellSide *side) {
    CellStress stress;
    cell_stress_fit(flow, side->cell, 0, &stress);
    return PRESSURE_PER_STRESS *
           sqrt(stress.viscosity * energy->of_cell[side->cell] / stress.simplex.measure);
}

/* The estimate of one flow, while it is made. */
typedef struct {
    const Flow *flow;
    const CellSides *sides;
    EnergyError energy;
    Jumps jumps;
    Figures figures;
    double *of_cell;
    double error, net, chords, openings;
} Single;

static void add_openings(const Single *single) {
    const double *largest = single->figures.largest;
    for (int32_t s = 0; s < single->sides->count; s++) {
        const CellSide *side = &single->sides->items[s];
        const double share = share_in_drops(single->flow->mesh, &single->figures, side);
        if (share > 0 && largest[FIGURE_DROP] > 0)
            single->of_cell[side->cell] +=
                share * pressure_error(single->flow, &single->energy, side) / largest[FIGURE_DROP];
        if (largest[FIGURE_FLUX] > 0)
            single->of_cell[side->cell] += single->jumps.lost_flux[s] / largest[FIGURE_FLUX];
    }
}

static double sum_over_cells(const Mesh *mesh, const double *of_cell) {
    double sum = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        sum += of_cell[cell];
    comm_sum(mesh->comm, &sum, 1);
    return sum;
}

static Error *add_up(Single *single, Chords chords, EstimateKind kind) {
    SCRATCH(scratch);
    const Mesh *mesh = single->flow->mesh;
    double *influence;
    NEW(scratch, influence, mesh->cell_count);
    TRY(influence_of_cells(single->flow, &single->energy, &single->figures, &single->jumps,
                           kind == ESTIMATE_CAUTIOUS, influence));
    TRY(add_chords(single->flow, single->sides, chords, influence, single->of_cell));
    single->chords = sum_over_cells(mesh, single->of_cell);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        single->of_cell[cell] += influence[cell] * single->energy.of_cell[cell];
    const double without_openings = sum_over_cells(mesh, single->of_cell);
    add_openings(single);
    single->error = sum_over_cells(mesh, single->of_cell);
    single->openings = single->error - without_openings;

    double signed_sum = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        signed_sum += influence[cell] * single->energy.excess[cell];
    comm_sum(mesh->comm, &signed_sum, 1);
    single->net = fmin(fabs(signed_sum) + single->chords + single->openings, single->error);
    if (single->figures.largest[FIGURE_FLUX] == 0)
        single->net = fmax(single->net, CLOSED_SHARE_MIN * single->error);
    return NULL;
}

/* Only the figures are kept in `pool`. */
static Error *estimate_single(Pool *pool, Pool *scratch, Chords chords, EstimateKind kind,
                              Single *single) {
    const Flow *flow = single->flow;
    NEW_ZERO(scratch, single->of_cell, flow->mesh->cell_count);
    TRY(energy_error_create(scratch, flow, &single->energy));
    TRY(jumps_find(scratch, flow, single->sides, &single->jumps));
    TRY(figures_create(pool, flow, &single->energy, single->jumps.beside, &single->figures));
    return is_at_rest(flow, &single->energy) ? NULL : add_up(single, chords, kind);
}

/* The error is that of the worst flow, and all flows have a say in where it arises. */
static void join(const Single *singles, int count, Estimate *estimate) {
    double strongest = 0, sum = 0;
    for (int k = 0; k < count; k++)
        strongest = fmax(strongest, singles[k].energy.dissipation);
    for (int k = 0; k < count; k++) {
        const double weight = strongest > 0 ? singles[k].energy.dissipation / strongest : 0;
        estimate->weight[k] = weight;
        estimate->figures[k] = singles[k].figures;
        estimate->error = fmax(estimate->error, weight * singles[k].error);
        estimate->net = fmax(estimate->net, weight * singles[k].net);
        sum += weight * singles[k].error;
    }
    for (int k = 0; k < count && sum > 0; k++) {
        const double share = estimate->weight[k] * estimate->error / sum;
        estimate->chords += share * singles[k].chords;
        estimate->openings += share * singles[k].openings;
        for (int32_t cell = 0; cell < singles[k].flow->mesh->cell_count; cell++)
            estimate->of_cell[cell] += share * singles[k].of_cell[cell];
    }
}

Error *estimate_create(Pool *pool, const Flow *flows, int count, Chords chords, EstimateKind kind,
                       Estimate *estimate) {
    assert(count >= 1 && count <= ESTIMATE_FLOWS_MAX);
    SCRATCH(scratch);
    CellSides sides;
    Single singles[ESTIMATE_FLOWS_MAX] = {0};
    TRY(sides_create(scratch, flows->mesh, &sides));
    for (int k = 0; k < count; k++) {
        singles[k] = (Single){.flow = &flows[k], .sides = &sides};
        TRY(estimate_single(pool, scratch, chords, kind, &singles[k]));
    }
    *estimate =
        (Estimate){.jumping = singles->jumps.group, .dim = flows->mesh->dim, .flow_count = count};
    NEW_ZERO(pool, estimate->of_cell, flows->mesh->cell_count);
    join(singles, count, estimate);
    return NULL;
}

/* A torque that is a small remainder of the moments of the forces has a larger relative error. */
static double torque_gain(const Estimate *estimate) {
    const double torque = estimate->figures->largest[FIGURE_TORQUE];
    return torque > 0 ? TORQUE_PER_MOMENT * estimate->figures->moment / torque : 0;
}

double estimate_likely(const Estimate *estimate) {
    return fmax(estimate->net, fmax(LIKELY_SHARE_MIN, torque_gain(estimate)) * estimate->error);
}

double estimate_least_bound(const Estimate *estimate) {
    const double share = fmax(BOUND_SHARE_MIN[estimate->dim], torque_gain(estimate));
    return CORRECTED_MARGIN * fmax(estimate->net, share * estimate->error);
}

/* If the estimate were exact, the figures would have changed by as much as it fell. */
double estimate_bound(const Estimate *estimate, const Estimate *coarser) {
    if (!coarser || coarser->error == 0)
        return LONE_MARGIN * fmax(1, torque_gain(estimate)) * estimate->error;
    double change = 0;
    for (int k = 0; k < estimate->flow_count; k++)
        change = fmax(change, estimate->weight[k] *
                                  figures_change(&estimate->figures[k], &coarser->figures[k]));
    const double fall = fmax(coarser->error - estimate->error, PROGRESS_MIN * coarser->error);
    return fmax(CORRECTED_MARGIN * change / fall * estimate->error, estimate_least_bound(estimate));
}

double estimate_lasting(const Mesh *mesh) {
    return mesh->shape ? ERROR_PER_RADIUS * mesh->shape->loss : 0;
}

/* From the error in the dissipation to the error of the figures.
 *
 * Most of it goes as the square of the error in the stress, weighted as influence.c says. Three
 * things add errors of first order: a mean pressure is read off the boundary, a jump of the
 * velocity loses flux, and a chord misses the shape. */
#include "fem/estimate/estimate.h"

#include "fem/estimate/cell_stress.h"
#include "fem/estimate/chord_gap.h"
#include "fem/estimate/influence.h"

/* The share of a cell's error in the stress that is left in the mean pressure of its facet. */
static const double PRESSURE_PER_STRESS = 0.15;

/* Viscous stresses below this share of the pressure are the solver's noise: the fluid rests. */
static const double RESTING_SHARE = 1e-9;

/* The true error may be this many times the estimate of one mesh, and this many times one that a
 * second mesh has corrected. */
static const double LONE_MARGIN = 5, CORRECTED_MARGIN = 1.5;

/* No correction takes the estimate below this share, as the figures may agree by chance. */
static const double CORRECTION_MIN = 0.8;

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
        const double swept = side->area * (chords.gaps ? chords.gaps[side->label] : fabs(gap[s]));
        if (swept > 0) {
            CellStress stress;
            cell_stress(flow, side->cell, 0, &stress);
            of_cell[side->cell] +=
                influence[side->cell] * swept * dissipation_density(&stress, side, flow->mesh->dim);
        }
    }
    return NULL;
}

/* The largest share that the side has in a mean pressure that counts. */
static double share_in_drops(const Flow *flow, const Figures *figures, const CellSide *side) {
    const int32_t *groups;
    double share = 0;
    for (int i = side_groups(flow->mesh, side, &groups); i-- > 0;)
        if (figures->open[groups[i]] && !figures->unbounded[groups[i]] &&
            flow->problem->conditions[groups[i]].kind != CONDITION_PERIODIC)
            share = fmax(share, side->area / figures->groups[groups[i]].area);
    return share;
}

static double pressure_error(const Flow *flow, const EnergyError *energy, const CellSide *side) {
    CellStress stress;
    cell_stress(flow, side->cell, 0, &stress);
    return PRESSURE_PER_STRESS *
           sqrt(stress.viscosity * energy->of_cell[side->cell] / stress.simplex.measure);
}

static void add_first_order(const Flow *flow, const CellSides *sides, const EnergyError *energy,
                            Estimate *estimate) {
    const double *largest = estimate->figures.largest;
    for (int32_t s = 0; s < sides->count; s++) {
        const CellSide *side = &sides->items[s];
        const double share = share_in_drops(flow, &estimate->figures, side);
        if (share > 0 && largest[FIGURE_DROP] > 0)
            estimate->of_cell[side->cell] +=
                share * pressure_error(flow, energy, side) / largest[FIGURE_DROP];
        if (largest[FIGURE_FLUX] > 0)
            estimate->of_cell[side->cell] += estimate->jumps.lost_flux[s] / largest[FIGURE_FLUX];
    }
}

static double sum_over_cells(const Mesh *mesh, const double *of_cell) {
    double sum = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        sum += of_cell[cell];
    comm_sum(mesh->comm, &sum, 1);
    return sum;
}

Error *estimate_create(Pool *pool, const Flow *flow, Chords chords, EstimateKind kind,
                       Estimate *estimate) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    CellSides sides;
    EnergyError energy;
    double *influence;
    *estimate = (Estimate){0};
    NEW_ZERO(pool, estimate->of_cell, mesh->cell_count);
    NEW(scratch, influence, mesh->cell_count);
    TRY(sides_create(scratch, mesh, &sides));
    TRY(energy_error_create(scratch, flow, &energy));
    TRY(jumps_find(pool, flow, &sides, &estimate->jumps));
    TRY(figures_create(pool, flow, &energy, estimate->jumps.beside, &estimate->figures));
    if (is_at_rest(flow, &energy))
        return NULL;

    TRY(influence_of_cells(flow, &energy, &estimate->figures, &estimate->jumps,
                           kind == ESTIMATE_CAUTIOUS, influence));
    TRY(add_chords(flow, &sides, chords, influence, estimate->of_cell));
    estimate->chords = sum_over_cells(mesh, estimate->of_cell);
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        estimate->of_cell[cell] += influence[cell] * energy.of_cell[cell];
    const double without_openings = sum_over_cells(mesh, estimate->of_cell);
    add_first_order(flow, &sides, &energy, estimate);
    estimate->error = sum_over_cells(mesh, estimate->of_cell);
    estimate->openings = estimate->error - without_openings;
    return NULL;
}

/* If the estimate were exact, the figures would have changed by as much as it fell. */
double estimate_bound(const Estimate *estimate, const Estimate *coarser) {
    if (!coarser || coarser->error == 0)
        return LONE_MARGIN * estimate->error;
    const double change = figures_change(&estimate->figures, &coarser->figures);
    const double fall = fmax(coarser->error - estimate->error, PROGRESS_MIN * coarser->error);
    return CORRECTED_MARGIN * fmax(change / fall, CORRECTION_MIN) * estimate->error;
}

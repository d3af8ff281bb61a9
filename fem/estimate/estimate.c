/* From the error in the dissipation to the error of the figures.
 *
 * A drag or a pressure drop is the dissipation divided by a speed or a flux, so their relative
 * errors are alike, and go as the square of the error in the stress. Two things add errors of first
 * order: a mean pressure is read off the boundary, and a jump of the velocity loses flux. */
#include "fem/estimate/estimate.h"

#include "fem/estimate/cell_stress.h"

/* The error of the figures, as a share of the relative error in the dissipation. */
static const double FIGURES_PER_ENERGY[] = {[DISC_TH] = 1, [DISC_SV] = 1, [DISC_ISO] = 1};

/* The share of a cell's error in the stress that is left in the mean pressure of its facet. */
static const double PRESSURE_PER_STRESS = 0.05;

/* Viscous stresses below this share of the pressure are the solver's noise: the fluid rests. */
static const double RESTING_SHARE = 1e-9;

/* In a closed vessel the forces may be mostly those of a fluid at rest, which need no fine mesh. */
static double reference_power(const Figures *figures, const EnergyError *energy) {
    const double *largest = figures->largest;
    if (largest[FIGURE_FLUX] > 0)
        return energy->dissipation;
    return fmax(energy->dissipation, largest[FIGURE_FORCE] * energy->speed);
}

static bool is_at_rest(const Flow *flow, const EnergyError *energy) {
    double pressure = 0;
    for (int g = 0; g < flow->mesh->boundary.group_count; g++)
        pressure = fmax(pressure, fabs(flow->boundaries[g].mean_pressure));
    return energy->dissipation == 0 || energy->stress < RESTING_SHARE * pressure;
}

/* At the middle of the side: friction : friction / (2 mu). */
static double dissipation_density(const CellStress *stress, const Side *side, int dim) {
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
static double power_of_gaps(const Flow *flow, const Sides *sides, const double *gaps) {
    double power = 0;
    for (const Side *side = sides->items; side < sides->items + sides->count; side++)
        if (gaps[side->label] > 0) {
            CellStress stress;
            cell_stress(flow, side->cell, 0, &stress);
            power += gaps[side->label] * side->area *
                     dissipation_density(&stress, side, flow->mesh->dim);
        }
    comm_sum(flow->mesh->comm, &power, 1);
    return power;
}

/* The largest share that the side has in a mean pressure that counts. */
static double share_in_drops(const Mesh *mesh, const Figures *figures, const Side *side) {
    const int32_t *groups;
    double share = 0;
    for (int i = side_groups(mesh, side, &groups); i-- > 0;)
        if (figures->open[groups[i]] && !figures->unbounded[groups[i]])
            share = fmax(share, side->area / figures->groups[groups[i]].area);
    return share;
}

static double pressure_error(const Flow *flow, const EnergyError *energy, const Side *side) {
    CellStress stress;
    cell_stress(flow, side->cell, 0, &stress);
    return PRESSURE_PER_STRESS *
           sqrt(stress.viscosity * energy->of_cell[side->cell] / stress.simplex.measure);
}

static void add_first_order(const Flow *flow, const Sides *sides, const EnergyError *energy,
                            Estimate *estimate) {
    const double *largest = estimate->figures.largest;
    for (int32_t s = 0; s < sides->count; s++) {
        const Side *side = &sides->items[s];
        const double share = share_in_drops(flow->mesh, &estimate->figures, side);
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

Error *estimate_create(Pool *pool, const Flow *flow, const double *gaps, Estimate *estimate) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    Sides sides;
    EnergyError energy;
    *estimate = (Estimate){0};
    NEW_ZERO(pool, estimate->of_cell, mesh->cell_count);
    TRY(sides_create(scratch, mesh, &sides));
    TRY(energy_error_create(scratch, flow, &energy));
    TRY(jumps_find(pool, flow, &sides, &estimate->jumps));
    TRY(figures_create(pool, flow, &energy, estimate->jumps.beside, &estimate->figures));
    if (is_at_rest(flow, &energy))
        return NULL;

    const double power = reference_power(&estimate->figures, &energy);
    const double per_energy = FIGURES_PER_ENERGY[flow->disc] / power;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        estimate->of_cell[cell] = per_energy * energy.of_cell[cell];
    estimate->bulk = sum_over_cells(mesh, estimate->of_cell);
    add_first_order(flow, &sides, &energy, estimate);
    estimate->cells = sum_over_cells(mesh, estimate->of_cell);
    estimate->rim = estimate->cells - estimate->bulk;
    estimate->chords = gaps ? power_of_gaps(flow, &sides, gaps) / power : 0;
    estimate->whole = estimate->cells + estimate->chords;
    return NULL;
}

double estimate_correction(const Estimate *estimate, const Estimate *coarser) {
    const double change = figures_change(&estimate->figures, &coarser->figures);
    return fmax(1, change / fmax(coarser->cells - estimate->cells, 0.3 * coarser->cells));
}

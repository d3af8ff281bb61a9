/* The figures that an accuracy is about, and what their errors are measured against: the largest
 * pressure drop, flux, force and torque. Nothing here is collective unless it says so. */
#pragma once

#include "fem/estimate/energy_error.h"

typedef enum { FIGURE_DROP, FIGURE_FLUX, FIGURE_FORCE, FIGURE_TORQUE, FIGURE_KINDS } FigureKind;

typedef struct {
    int group_count;
    const BoundaryFigures *groups;
    bool *periodic; /* for each group: it is only a cut through the fluid, and its flux alone counts
                     */
    bool *unbounded; /* for each group: its pressure, force and torque have no limit */
    bool *open;      /* for each group: fluid passes through it, so it has pressure drops */

    /* Zero for a kind that vanishes, as the torque does on a symmetric body. It is not judged. */
    double largest[FIGURE_KINDS];
    double moment; /* the largest force times the fluid's size */
} Figures;

/* Collective. Keeps the flow's boundaries. */
Error *figures_create(Pool *pool, const Flow *flow, const EnergyError *energy,
                      const bool *unbounded, Figures *figures);

/* The worst relative difference from the figures of the same problem on another mesh. */
double figures_change(const Figures *figures, const Figures *other);

/* The largest figure that has a limit, relative to the largest of its kind. */
double figures_bounded_share(const Figures *figures);

/* The error of a flow's figures, and where it arises. Errors are relative, as in figures.h. */
#pragma once

#include "fem/estimate/figures.h"
#include "fem/estimate/jumps.h"

/* The same on all ranks, but for `of_cell` and parts of `jumps`. */
typedef struct {
    double cells;    /* what the size of the cells causes, in the figures that have a limit */
    double *of_cell; /* the parts of that sum */
    double chords;   /* what straight facets in place of a curved shape cause; refining keeps it */
    double whole;    /* both, and the doubt about the figures that have no limit */
    Jumps jumps;
    Figures figures;
    double bulk, rim; // DEBUG
} Estimate;

/* Collective. From one mesh alone, and so good to a factor of about three. `gaps` are those of
 * chord_gap.h, or NULL. Keeps the flow's boundaries. */
Error *estimate_create(Pool *pool, const Flow *flow, const double *gaps, Estimate *estimate);

/* What estimate->cells must be multiplied by to be a safe estimate, given that of the mesh that
 * this one was refined from. */
double estimate_correction(const Estimate *estimate, const Estimate *coarser);

/* The error of a flow's figures, and where it arises. Errors are relative, as in figures.h. */
#pragma once

#include "fem/estimate/figures.h"

/* Whether straight facets stand for a curved shape, and how far from it they lie. {0} if none do.
 */
typedef struct {
    const double *gaps; /* for each label, from chord_gaps_of_labels */
    bool on_shape;      /* or else: the mesh is whole, and its own vertices are on the shape */
} Chords;

enum { ESTIMATE_FLOWS_MAX = 3 };

/* The same on all ranks, but for `of_cell`. */
typedef struct {
    double error;    /* of the figures that have a limit */
    double *of_cell; /* the parts of that sum */
    double net;      /* what is left of it if parts of opposite sign cancel */
    double chords;   /* the part that comes from facets missing the true shape */
    double openings; /* the part that arises on the openings, in mean pressures and lost flux */
    int jumping;     /* the group whose velocity jumps the most, or -1 */

    int dim, flow_count;
    Figures figures[ESTIMATE_FLOWS_MAX];
    double weight[ESTIMATE_FLOWS_MAX]; /* of each flow, beside the strongest */
} Estimate;

/* A cautious estimate takes the worst case for the split of a flow, of which one mesh cannot tell.
 * It is safe to refine by, but may be a hundred times too high. */
typedef enum { ESTIMATE_LIKELY, ESTIMATE_CAUTIOUS } EstimateKind;

/* Collective. From one mesh alone, and so good to a factor of about three. The flows share that
 * mesh; a permeability has one for each direction. Keeps their boundaries. */
Error *estimate_create(Pool *pool, const Flow *flows, int count, Chords chords, EstimateKind kind,
                       Estimate *estimate);

/* The best guess at the error. */
double estimate_likely(const Estimate *estimate);

/* An error that is not likely to be exceeded. `coarser` is the estimate on the mesh that this one
 * was refined from, or NULL. */
double estimate_bound(const Estimate *estimate, const Estimate *coarser);

/* The least that any coarser mesh could make that bound. */
double estimate_least_bound(const Estimate *estimate);

/* An error that no refinement removes: where the first mesh could not follow the true shape. */
double estimate_lasting(const Mesh *mesh);

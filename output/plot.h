/* A picture of a flow and of the solver's convergence, as a PNG file. Works on any number of ranks:
 * both functions are collective, and return the same outcome on every rank. */
#pragma once

#include "fem/flow.h"

typedef struct {
    const char *title;     /* the problem's or the mesh's name */
    const char *subtitle;  /* a line of facts: "P2/P1, 104,312 unknowns"; may be NULL */
    const double *history; /* iterations + 1 relative residuals */
    int iterations;
} PlotNotes;

/* Finds before the solve whether `path` ends in .png and can be written. */
Error *plot_check(const Comm *comm, const char *path);

Error *plot_write(const char *path, const Flow *flow, const PlotNotes *notes);

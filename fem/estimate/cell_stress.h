/* The stress and the load in one cell, as linear functions on the straight cell. For a straight
 * cell with one viscosity that is what the stress is; otherwise it is a fit to dim + 1 points. */
#pragma once

#include "fem/flow.h"

typedef struct {
    Simplex simplex;
    double viscosity;         /* its mean */
    double friction[4][3][3]; /* mu (grad u + grad u^T) at each corner */
    double load[4][3];        /* f - rho (u . grad) u at each corner */

    /* The power of the friction that the fit misses, where the viscosity varies. */
    double unfitted;
} CellStress;

/* The velocity is taken as quadratic, for DISC_ISO too. `thread` is as for VectorField. */
void cell_stress_fit(const Flow *flow, int32_t cell, int thread, CellStress *stress);

/* The straight cell on the vertices, in the user's units. */
INLINE Simplex straight_cell(int dim, const Mesh *mesh, int32_t cell) {
    const int32_t *vertex = mesh_cell(mesh, cell);
    double edge[3][3] = {{0}};
    for (int a = 0; a < dim; a++)
        for (int k = 0; k < dim; k++)
            edge[a][k] = mesh_vertex(mesh, vertex[a + 1])[k] - mesh_vertex(mesh, vertex[0])[k];
    return simplex_from_edges(dim, edge);
}

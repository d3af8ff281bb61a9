#include "fem/condensation/macro_cell.h"

/* The geometry of a macro cell, as the tables need it. */
typedef struct {
    double weight[3];  /* the factors of the stiffness */
    double flux[2][2]; /* those of the divergence: area times the gradient of coordinate m + 1 */
    double edge[2][2]; /* from vertex 0 to vertex m + 1; divided by the area, the inverse of that */
} Geometry;

static Geometry geometry_of(const Simplex *cell) {
    Geometry g;
    form_factors(FORM_STIFFNESS, 2, cell, g.weight);
    form_factors(FORM_DIVERGENCE, 2, cell, (double *)g.flux);
    g.edge[0][0] = 2 * g.flux[1][1], g.edge[0][1] = -2 * g.flux[1][0];
    g.edge[1][0] = -2 * g.flux[0][1], g.edge[1][1] = 2 * g.flux[0][0];
    return g;
}

static double dot2(const double a[2], const double b[2]) {
    return a[0] * b[0] + a[1] * b[1];
}

/* scale (weights[0] pair[0] + weights[1] pair[1]) */
static void combine(double scale, const double weights[2], const double pair[2][2], double out[2]) {
    for (int c = 0; c < 2; c++)
        out[c] = scale * (weights[0] * pair[0][c] + weights[1] * pair[1][c]);
}

static double inner_stiffness(const MacroTables *tables, const Geometry *g, int inner, int node) {
    return dot3(tables->stiffness[inner][node], g->weight);
}

static void solve_continuity(const MacroTables *tables, const Geometry *g, double area,
                             const MacroVector *rhs, MacroVector *x) {
    double fluxes[OUTER][2], residual[MACRO_PRESSURES];
    for (int j = 0; j < OUTER; j++)
        for (int m = 0; m < 2; m++)
            fluxes[j][m] = dot2(g->flux[m], x->u[j]);
    for (int q = 0; q < MACRO_PRESSURES; q++) {
        residual[q] = rhs->p[q];
        for (int j = 0; j < OUTER; j++)
            residual[q] -= dot2(tables->divergence[q][j], fluxes[j]);
    }
    for (int i = 0; i < INNER; i++) {
        double flux[2] = {0};
        for (int q = 0; q < MACRO_PRESSURES; q++)
            for (int m = 0; m < 2; m++)
                flux[m] += tables->inverse[i][m][q] * residual[q];
        combine(1 / area, flux, g->edge, x->u[OUTER + i]);
    }
}

static void solve_momentum(const MacroTables *tables, const Geometry *g, double area,
                           const MacroVector *rhs, MacroVector *x) {
    for (int q = 0; q < MACRO_PRESSURES; q++)
        x->p[q] = 0;
    for (int i = 0; i < INNER; i++) {
        double residual[2] = {rhs->u[OUTER + i][0], rhs->u[OUTER + i][1]};
        for (int j = 0; j < MACRO_NODES; j++)
            for (int c = 0; c < 2; c++)
                residual[c] -= inner_stiffness(tables, g, i, j) * x->u[j][c];
        for (int m = 0; m < 2; m++) {
            const double along = dot2(residual, g->edge[m]) / area;
            for (int q = 0; q < MACRO_PRESSURES; q++)
                x->p[q] += tables->inverse[i][m][q] * along;
        }
    }
}

void macro_solve_interior(const MacroTables *tables, const Simplex *cell, const MacroVector *rhs,
                          MacroVector *x) {
    const Geometry g = geometry_of(cell);
    solve_continuity(tables, &g, cell->measure, rhs, x);
    solve_momentum(tables, &g, cell->measure, rhs, x);
}

void macro_outer_product(const MacroTables *tables, const Simplex *cell, const MacroVector *x,
                         double product[OUTER][2]) {
    const Geometry g = geometry_of(cell);
    for (int j = 0; j < OUTER; j++) {
        double push[2] = {0};
        for (int q = 0; q < MACRO_PRESSURES; q++)
            for (int m = 0; m < 2; m++)
                push[m] += tables->divergence[q][j][m] * x->p[q];
        combine(1, push, g.flux, product[j]);
        for (int i = 0; i < INNER; i++)
            for (int c = 0; c < 2; c++)
                product[j][c] += inner_stiffness(tables, &g, i, j) * x->u[OUTER + i][c];
    }
}

/* The stiffness between the two bubbles. */
static void bubble_energy(const MacroTables *tables, const Geometry *g, double energy[2][2]) {
    double z[2][INNER][2];
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < INNER; i++)
            combine(1, tables->bubble[k][i], g->edge, z[k][i]);
    energy[0][0] = energy[0][1] = energy[1][1] = 0;
    for (int i = 0; i < INNER; i++)
        for (int j = 0; j < INNER; j++) {
            const double a = inner_stiffness(tables, g, i, OUTER + j);
            energy[0][0] += a * dot2(z[0][i], z[0][j]);
            energy[0][1] += a * dot2(z[0][i], z[1][j]);
            energy[1][1] += a * dot2(z[1][i], z[1][j]);
        }
    energy[1][0] = energy[0][1];
}

/* A bubble vanishes on the cell's boundary. By parts, its stiffness against a quadratic is minus
 * that one's Laplacian times its own integral, and the integral is -area (vertex - centre) / 12. */
void macro_stiffness(const MacroTables *tables, const Simplex *cell, MacroStiffness *s) {
    static const double FROM_CENTRE[2][2] = {{2.0 / 3, -1.0 / 3}, {-1.0 / 3, 2.0 / 3}};
    const Geometry g = geometry_of(cell);
    double energy[2][2], integral[2][2];
    bubble_energy(tables, &g, energy);
    for (int k = 0; k < 2; k++)
        combine(-cell->measure / 12, FROM_CENTRE[k], g.edge, integral[k]);
    for (int t = 0; t < 3; t++)
        s->factor[t] = g.weight[t];

    for (int j = 0; j < OUTER; j++) {
        double laplacian = 0;
        for (int k = 0; k < 2; k++) {
            const double *curvature = tables->curvature[k][j];
            for (int c = 0; c < 2; c++)
                s->d[k][j][c] = curvature[0] * cell->gradient[0][c] +
                                curvature[1] * cell->gradient[1][c] +
                                curvature[2] * cell->gradient[2][c];
            laplacian += dot2(s->d[k][j], cell->gradient[k + 1]);
        }
        for (int k = 0; k < 2; k++)
            for (int c = 0; c < 2; c++)
                s->w[k][j][c] = (energy[k][0] * s->d[0][j][c] + energy[k][1] * s->d[1][j][c]) / 2 +
                                laplacian * integral[k][c];
    }
}

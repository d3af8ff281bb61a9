/* The exact elimination of the interior of a split triangle.
 *
 * The divergence maps the 8 interior velocities one-to-one onto the 8 pressures of zero mean. With
 * velocities measured along the gradients of the barycentric coordinates, that map is the same on
 * every triangle, so it is inverted once. */
#pragma once

#include "fem/element/form.h"

/* The outer nodes are those of the unsplit triangle. Then come its centre and the middles of the
 * edges from vertices 0, 1 and 2 to the centre. The pressures are those of the three children. */
enum { OUTER = 6, INNER = 4, MACRO_NODES = OUTER + INNER, MACRO_PRESSURES = 9 };

/* The constants of a Form, and what follows from them. */
typedef struct {
    Form unsplit;                            /* the stiffness of P2 on the whole triangle */
    double stiffness[INNER][MACRO_NODES][3]; /* the inner rows */
    double divergence[MACRO_PRESSURES][MACRO_NODES][2];
    double inverse[INNER][2][MACRO_PRESSURES]; /* of its inner columns; constants go to zero */
    double bubble[2][INNER][2];                /* with divergence lambda[k + 1] - 1/3 */
    double curvature[2][OUTER][3];             /* change of slope from vertex 0 to k + 1 */
} MacroTables;

Error *macro_tables_create(MacroTables *tables);

/* The macro node that is node `local` of a child. */
int macro_node(int child, int local);

typedef struct {
    double u[MACRO_NODES][2], p[MACRO_PRESSURES];
} MacroVector;

/* Given the outer velocities of `x`, sets its inner ones and pressures of zero mean so that the
 * inner momentum equations hold, and the continuity equations up to a constant. The outer
 * velocities of `rhs` are not read. */
void macro_solve_interior(const MacroTables *tables, const Simplex *cell, const MacroVector *rhs,
                          MacroVector *x);

/* What the inner velocities and the pressures of `x` add to the outer momentum equations. */
void macro_outer_product(const MacroTables *tables, const Simplex *cell, const MacroVector *x,
                         double product[OUTER][2]);

/* A cell's condensed A is that of P2 on the unsplit triangle plus the terms w[k] d[k]^T and their
 * transposes. For the condensed basis is the quadratic one, less the two bubbles that remove the
 * slope d of its divergence. */
typedef struct {
    double factor[3];
    double d[2][OUTER][2], w[2][OUTER][2];
} MacroStiffness;

void macro_stiffness(const MacroTables *tables, const Simplex *cell, MacroStiffness *stiffness);

/* The entries of row (i, c) in the two columns of node j. */
static inline void macro_stiffness_entries(const MacroTables *tables, const MacroStiffness *s,
                                           int i, int c, int j, double entries[2]) {
    for (int e = 0; e < 2; e++)
        entries[e] = (s->w[0][i][c] * s->d[0][j][e] + s->w[1][i][c] * s->d[1][j][e]) +
                     (s->d[0][i][c] * s->w[0][j][e] + s->d[1][i][c] * s->w[1][j][e]);
    const double unsplit = form_entry(FORM_STIFFNESS, 2, &tables->unsplit, i, j, s->factor, 0);
    entries[0] += c == 0 ? unsplit : 0;
    entries[1] += c == 1 ? unsplit : 0;
}

#include "fem/terms/cell_terms.h"

INLINE void add_scalar(int dim, const Terms *terms, int32_t cell, ElementRow *rows) {
    CellPoints points;
    CellVelocity velocity;
    cell_points(dim, terms, cell, &points);
    gather_velocity(dim, terms, cell, terms->velocity, &velocity);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        add_stiffness(dim, at.weight * at.viscosity.value, &at.shapes, nodes_per_cell(dim), rows);
        if (terms->inertia == 0)
            continue;
        ElementRow transport;
        shapes_along(dim, &at.shapes, velocity_at(dim, &velocity, &at.shapes).value, transport);
        add_mass(dim, at.weight * terms->inertia, at.shapes.value, nodes_per_cell(dim), transport,
                 rows);
    }
}

void cell_add_scalar(const Terms *terms, int32_t cell, ElementRow *rows) {
    WITH_DIM(terms, add_scalar, terms, cell, rows);
}

INLINE void add_continuity(int dim, const Terms *terms, int32_t cell, ElementRow *rows) {
    CellPoints points;
    cell_points(dim, terms, cell, &points);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        add_divergence(dim, at.weight, at.barycentric, dim + 1, &at.shapes, rows);
    }
}

void cell_add_divergence(const Terms *terms, int32_t cell, ElementRow *rows) {
    WITH_DIM(terms, add_continuity, terms, cell, rows);
}

/* Adds weight f[k][i] f[l][j] to component (k, l) of the block (i, j), or to (l, k) if `crossed`.
 */
INLINE void add_products(int dim, double weight, const ElementRow *restrict f, bool crossed,
                         ElementRow *restrict blocks) {
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int k = 0; k < dim; k++)
            for (int l = 0; l < dim; l++)
                add_to_row(dim, weight * f[crossed ? l : k][i], f[crossed ? k : l],
                           blocks[(i * dim + k) * dim + l]);
}

INLINE void add_coupling(int dim, const Terms *terms, int32_t cell, ElementRow *blocks) {
    const unsigned has = terms_of_cell(terms, cell);
    CellPoints points;
    CellVelocity velocity;
    cell_points(dim, terms, cell, &points);
    gather_velocity(dim, terms, cell, terms->velocity, &velocity);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        if (has & CELL_STRESS_FORM)
            add_products(dim, at.weight * at.viscosity.value, at.shapes.gradient, true, blocks);
        if (has & CELL_GRAD_DIV)
            add_products(dim, at.weight * at.viscosity.value, at.shapes.gradient, false, blocks);
        if (at.viscosity.slope == 0)
            continue;
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        ElementRow strained[3];
        strain_shapes(dim, &u, &at.shapes, strained);
        add_products(dim, 4 * at.weight * at.viscosity.slope, strained, false, blocks);
    }
}

void cell_add_coupling(const Terms *terms, int32_t cell, ElementRow *blocks) {
    if (terms_of_cell(terms, cell) & (CELL_STRESS_FORM | CELL_GRAD_DIV))
        WITH_DIM(terms, add_coupling, terms, cell, blocks);
}

/* Newton's part of the inertia: rho (trial . grad u) . test. */
INLINE void add_reaction(int dim, const Terms *terms, int32_t cell, ElementRow *restrict blocks) {
    CellPoints points;
    CellVelocity velocity;
    cell_points(dim, terms, cell, &points);
    gather_velocity(dim, terms, cell, terms->velocity, &velocity);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        for (int i = 0; i < nodes_per_cell(dim); i++) {
            const double weight = at.weight * terms->inertia * at.shapes.value[i];
            for (int k = 0; k < dim; k++)
                for (int l = 0; l < dim; l++)
                    add_to_row(dim, weight * u.gradient[k][l], at.shapes.value,
                               blocks[(i * dim + k) * dim + l]);
        }
    }
}

void cell_add_remainder(const Terms *terms, int32_t cell, ElementRow *blocks) {
    if (terms->newton && terms->inertia > 0)
        WITH_DIM(terms, add_reaction, terms, cell, blocks);
}

INLINE void add_point_residual(int dim, const Terms *terms, unsigned has, const TermPoint *at,
                               const PointVelocity *u, double pressure, CellVector *vector) {
    const double mu = at->viscosity.value;
    const double isotropic = (has & CELL_GRAD_DIV ? mu * u->divergence : 0) - pressure;
    for (int k = 0; k < dim; k++) {
        for (int l = 0; l < dim; l++) {
            const double transposed = has & CELL_STRESS_FORM ? u->gradient[l][k] : 0;
            const double stress = mu * (u->gradient[k][l] + transposed) + (k == l ? isotropic : 0);
            add_to_row(dim, at->weight * stress, at->shapes.gradient[l], vector->momentum[k]);
        }
        if (terms->inertia > 0)
            add_to_row(dim, at->weight * terms->inertia * dot3(u->gradient[k], u->value),
                       at->shapes.value, vector->momentum[k]);
    }
    for (int a = 0; a <= dim; a++)
        vector->continuity[a] -= at->weight * at->barycentric[a] * u->divergence;
}

INLINE void add_residual(int dim, const Terms *terms, int32_t cell, const CellVelocity *u,
                         const double pressure[4], CellVector *vector) {
    CellPoints points;
    cell_points(dim, terms, cell, &points);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        const PointVelocity here = velocity_at(dim, u, &at.shapes);
        double pressure_here = 0;
        for (int a = 0; a <= dim; a++)
            pressure_here += at.barycentric[a] * pressure[a];
        add_point_residual(dim, terms, terms_of_cell(terms, cell), &at, &here, pressure_here,
                           vector);
    }
}

void cell_add_residual(const Terms *terms, int32_t cell, const CellVelocity *u,
                       const double pressure[4], CellVector *vector) {
    WITH_DIM(terms, add_residual, terms, cell, u, pressure, vector);
}

#include "fem/terms/cell_terms.h"

#include "fem/element/products.h"

/* A cell's points of quadrature, with the velocity that the terms are taken at. */
typedef struct {
    int count;
    TermPoint at[CELL_POINTS_MAX];
    CellVelocity velocity;
} Samples;

INLINE void sample_cell(int dim, const Terms *terms, int32_t cell, Samples *samples) {
    CellPoints points;
    cell_points(dim, terms, cell, &points);
    gather_velocity(dim, terms, cell, terms->velocity, &samples->velocity);
    samples->count = points.rule->count;
    assert(samples->count <= CELL_POINTS_MAX);
    for (int s = 0; s < samples->count; s++)
        cell_term_point(dim, &points, s, &samples->at[s]);
}

INLINE void add_scalar(int dim, const Terms *terms, int32_t cell, ElementRow *rows) {
    const int nodes = nodes_per_cell(dim);
    Samples samples;
    Products products;
    products.count = 0;
    sample_cell(dim, terms, cell, &samples);
    for (const TermPoint *at = samples.at; at < samples.at + samples.count; at++) {
        for (int k = 0; k < dim; k++)
            products_list(dim, at->weight * at->viscosity.value, at->shapes.gradient[k], nodes,
                          at->shapes.gradient[k], &products);
        if (terms->inertia == 0)
            continue;
        ElementRow transport;
        shapes_along(dim, &at->shapes, velocity_at(dim, &samples.velocity, &at->shapes).value,
                     transport);
        products_list(dim, at->weight * terms->inertia, at->shapes.value, nodes, transport,
                      &products);
    }
    products_sum(dim, &products, nodes, rows, 1);
}

WIDE_VECTORS void cell_add_scalar(const Terms *terms, int32_t cell, ElementRow *rows) {
    WITH_DIM(terms, add_scalar, terms, cell, rows);
}

INLINE void add_continuity(int dim, const Terms *terms, int32_t cell, ElementRow *rows) {
    Samples samples;
    Products products;
    products.count = 0;
    sample_cell(dim, terms, cell, &samples);
    for (int k = 0; k < dim; k++) {
        for (const TermPoint *at = samples.at; at < samples.at + samples.count; at++)
            products_list(dim, -at->weight, at->barycentric, 4, at->shapes.gradient[k], &products);
        products_sum(dim, &products, dim + 1, &rows[k], dim);
    }
}

WIDE_VECTORS void cell_add_divergence(const Terms *terms, int32_t cell, ElementRow *rows) {
    WITH_DIM(terms, add_continuity, terms, cell, rows);
}

/* Component (k, l) of the transposed gradient, of grad-div, and of Newton's term for the viscosity.
 */
INLINE void list_coupling(int dim, unsigned has, const TermPoint *at, const ElementRow strained[3],
                          int k, int l, Products *products) {
    const int nodes = nodes_per_cell(dim);
    const ElementRow *gradient = at->shapes.gradient;
    const double weight = at->weight * at->viscosity.value;
    if (has & CELL_STRESS_FORM)
        products_list(dim, weight, gradient[l], nodes, gradient[k], products);
    if (has & CELL_GRAD_DIV)
        products_list(dim, weight, gradient[k], nodes, gradient[l], products);
    if (at->viscosity.slope != 0)
        products_list(dim, 4 * at->weight * at->viscosity.slope, strained[k], nodes, strained[l],
                      products);
}

INLINE void add_coupling(int dim, const Terms *terms, int32_t cell, ElementRow *blocks) {
    Samples samples;
    Products products;
    ElementRow strained[CELL_POINTS_MAX][3];
    products.count = 0;
    sample_cell(dim, terms, cell, &samples);
    for (int s = 0; s < samples.count && terms->newton; s++) {
        const PointVelocity u = velocity_at(dim, &samples.velocity, &samples.at[s].shapes);
        strain_shapes(dim, &u, &samples.at[s].shapes, strained[s]);
    }
    for (int c = 0; c < dim * dim; c++) {
        for (int s = 0; s < samples.count; s++)
            list_coupling(dim, terms_of_cell(terms, cell), &samples.at[s], strained[s], c / dim,
                          c % dim, &products);
        products_sum(dim, &products, nodes_per_cell(dim), &blocks[c], dim * dim);
    }
}

WIDE_VECTORS void cell_add_coupling(const Terms *terms, int32_t cell, ElementRow *blocks) {
    if (terms_of_cell(terms, cell) & (CELL_STRESS_FORM | CELL_GRAD_DIV))
        WITH_DIM(terms, add_coupling, terms, cell, blocks);
}

/* Newton's part of the inertia: rho (trial . grad u) . test. */
INLINE void add_reaction(int dim, const Terms *terms, int32_t cell, ElementRow *blocks) {
    const int nodes = nodes_per_cell(dim);
    Samples samples;
    Products products;
    PointVelocity u[CELL_POINTS_MAX];
    products.count = 0;
    sample_cell(dim, terms, cell, &samples);
    for (int s = 0; s < samples.count; s++)
        u[s] = velocity_at(dim, &samples.velocity, &samples.at[s].shapes);
    for (int c = 0; c < dim * dim; c++) {
        for (int s = 0; s < samples.count; s++) {
            const TermPoint *at = &samples.at[s];
            products_list(dim, at->weight * terms->inertia * u[s].gradient[c / dim][c % dim],
                          at->shapes.value, nodes, at->shapes.value, &products);
        }
        products_sum(dim, &products, nodes, &blocks[c], dim * dim);
    }
}

WIDE_VECTORS void cell_add_remainder(const Terms *terms, int32_t cell, ElementRow *blocks) {
    if (terms->newton && terms->inertia > 0)
        WITH_DIM(terms, add_reaction, terms, cell, blocks);
}

/* Lists each column of the stress against that derivative of the shapes, and the inertia against
 * their values. */
INLINE void list_point_residual(int dim, const Terms *terms, unsigned has, const TermPoint *at,
                                const PointVelocity *u, double pressure, Products *products) {
    const double mu = at->viscosity.value;
    const double isotropic = (has & CELL_GRAD_DIV ? mu * u->divergence : 0) - pressure;
    double force[4] = {0}; /* an even number of components, for products_sum */
    for (int l = 0; l < dim; l++) {
        for (int k = 0; k < dim; k++) {
            const double transposed = has & CELL_STRESS_FORM ? u->gradient[l][k] : 0;
            force[k] = mu * (u->gradient[k][l] + transposed) + (k == l ? isotropic : 0);
        }
        products_list(dim, at->weight, force, LENGTH(force), at->shapes.gradient[l], products);
    }
    if (terms->inertia == 0)
        return;
    for (int k = 0; k < dim; k++)
        force[k] = terms->inertia * dot3(u->gradient[k], u->value);
    products_list(dim, at->weight, force, LENGTH(force), at->shapes.value, products);
}

INLINE void add_residual(int dim, const Terms *terms, int32_t cell, const CellVelocity *u,
                         const double pressure[4], CellVector *vector) {
    CellPoints points;
    Products products;
    products.count = 0;
    cell_points(dim, terms, cell, &points);
    for (int s = 0; s < points.rule->count; s++) {
        TermPoint at;
        cell_term_point(dim, &points, s, &at);
        const PointVelocity here = velocity_at(dim, u, &at.shapes);
        double pressure_here = 0;
        for (int a = 0; a <= dim; a++) {
            pressure_here += at.barycentric[a] * pressure[a];
            vector->continuity[a] -= at.weight * at.barycentric[a] * here.divergence;
        }
        list_point_residual(dim, terms, terms_of_cell(terms, cell), &at, &here, pressure_here,
                            &products);
    }
    products_sum(dim, &products, dim, vector->momentum, 1);
}

WIDE_VECTORS void cell_add_residual(const Terms *terms, int32_t cell, const CellVelocity *u,
                                    const double pressure[4], CellVector *vector) {
    WITH_DIM(terms, add_residual, terms, cell, u, pressure, vector);
}

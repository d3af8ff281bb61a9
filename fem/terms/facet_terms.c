/* Fluid that enters through an open boundary brings kinetic energy that nothing bounds. The term
 * -rho / 2 min(u . n, 0) u takes it out again (the directional do-nothing condition of Braack and
 * Mucha, 2014). Where a boundary is an inlet on the whole, it acts on the tangential velocity
 * alone, so that developed flow enters undisturbed. A given traction gets no such term. */
#include "fem/terms/facet_terms.h"

/* The share of X on an open boundary that the multigrid cycle sees. With all of it, the cycle's A
 * would be singular in 2D and indefinite in 3D. */
static const double OPEN_SHARE_IN_CYCLE = 0.7;

static int dim_of(const Terms *terms) {
    return terms->spaces->grid.mesh->dim;
}

static double friction_of(const Terms *terms, const Facet *facet) {
    return condition_friction(facet_condition(terms->skin, facet)) * terms->spaces->grid.length;
}

static double sign_of(const Terms *terms, const Facet *facet) {
    return terms_transposed_sign(terms, facet_traits(terms->skin, facet).traction);
}

static bool has_backflow(const Terms *terms, const Facet *facet) {
    return terms->inertia > 0 && facet_traits(terms->skin, facet).open;
}

static double backflow_factor(const Terms *terms, const TermPoint *at, const PointVelocity *u) {
    return -terms->inertia / 2 * fmin(dot3(u->value, at->normal), 0);
}

/* Leaves the part of a vector that the backflow term acts on. */
static void keep_damped_part(const Terms *terms, const Facet *facet, const Vector normal,
                             Vector vector) {
    if (!facet_traits(terms->skin, facet).pressured)
        vector[0] = vector[1] = vector[2] = 0;
    else if (terms->flux[facet->group] < 0)
        project3(vector, normal);
}

static void transposed_traction(const TermPoint *at, const PointVelocity *u, Vector x) {
    for (int k = 0; k < 3; k++)
        x[k] = -u->divergence * at->normal[k];
    for (int l = 0; l < 3; l++)
        add3(x, at->normal[l], u->gradient[l]);
}

/* The preconditioner gets the backflow term on all components, which keeps the diagonal positive.
 * The remainder takes back what is too much. */
void facet_add_scalar(const Terms *terms, const Facet *facet, ElementRow *rows) {
    const int dim = dim_of(terms);
    const double friction = friction_of(terms, facet);
    const bool backflow = has_backflow(terms, facet);
    CellVelocity velocity;
    gather_velocity(dim, terms, facet->cell, terms->velocity, &velocity);
    for (int s = 0; s < terms->skin->rule.count && (friction > 0 || backflow); s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        double factor = friction * at.viscosity.value;
        if (backflow) {
            const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
            factor += backflow_factor(terms, &at, &u);
        }
        add_mass(dim, at.weight * factor, at.shapes.value, nodes_per_cell(dim), at.shapes.value,
                 rows);
    }
}

void facet_add_divergence(const Terms *terms, const Facet *facet, ElementRow *rows) {
    const int dim = dim_of(terms);
    for (int s = 0; s < terms->skin->rule.count && facet_traits(terms->skin, facet).sealed; s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        for (int a = 0; a <= dim; a++)
            for (int k = 0; k < dim; k++)
                add_to_row(dim, at.weight * at.barycentric[a] * at.normal[k], at.shapes.value,
                           rows[a * dim + k]);
    }
}

/* Adds `share` times the matrix of mu X. */
static void add_x(int dim, const TermPoint *at, double share, ElementRow *blocks) {
    const Shapes *shapes = &at->shapes;
    const double weight = share * at->weight * at->viscosity.value;
    for (int k = 0; k < dim; k++)
        for (int l = 0; l < dim; l++) {
            ElementRow turn = {0}; /* n_l d/dx_k - n_k d/dx_l of each shape */
            add_to_row(dim, weight * at->normal[l], shapes->gradient[k], turn);
            add_to_row(dim, -weight * at->normal[k], shapes->gradient[l], turn);
            for (int i = 0; i < nodes_per_cell(dim) && k != l; i++)
                add_to_row(dim, shapes->value[i], turn, blocks[(i * dim + k) * dim + l]);
        }
}

/* The cycle gets none of the X that the stress form takes away, which makes A indefinite where a
 * stiff core leaves. X is unsymmetric only on the rim of its facets, but a cycle that lacked that
 * part would take twice the iterations where a free surface meets an outflow. */
static double share_in_cycle(const Terms *terms, const Facet *facet) {
    if (sign_of(terms, facet) <= 0)
        return 0;
    return facet_traits(terms->skin, facet).open ? OPEN_SHARE_IN_CYCLE : 1;
}

void facet_add_coupling(const Terms *terms, const Facet *facet, ElementRow *blocks) {
    const double share = share_in_cycle(terms, facet);
    for (int s = 0; s < terms->skin->rule.count && share != 0; s++) {
        TermPoint at;
        facet_term_point(dim_of(terms), terms, facet, s, &at);
        add_x(dim_of(terms), &at, share, blocks);
    }
}

/* Adds the change of a traction that moves by `change` times trial[j] with component l of node j.
 */
static void add_change(int dim, const TermPoint *at, const Vector change, int l,
                       const double *trial, ElementRow *blocks) {
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int k = 0; k < dim; k++)
            add_to_row(dim, at->weight * at->shapes.value[i] * change[k], trial,
                       blocks[(i * dim + k) * dim + l]);
}

static void add_backflow_remainder(const Terms *terms, const Facet *facet, const TermPoint *at,
                                   const PointVelocity *u, ElementRow *blocks) {
    const double factor = backflow_factor(terms, at, u);
    for (int l = 0; l < dim_of(terms) && factor > 0; l++) {
        Vector change = {0};
        change[l] = factor;
        if (terms->newton)
            add3(change, -terms->inertia / 2 * at->normal[l], u->value);
        keep_damped_part(terms, facet, at->normal, change);
        change[l] -= factor;
        add_change(dim_of(terms), at, change, l, at->shapes.value, blocks);
    }
}

static void add_viscosity_change(const Terms *terms, const Facet *facet, const TermPoint *at,
                                 const PointVelocity *u, ElementRow *blocks) {
    const int dim = dim_of(terms);
    Vector x, change = {0};
    transposed_traction(at, u, x);
    add3(change, 2 * at->viscosity.slope * sign_of(terms, facet), x);
    add3(change, 2 * at->viscosity.slope * friction_of(terms, facet), u->value);
    ElementRow strained[3];
    strain_shapes(dim, u, &at->shapes, strained);
    for (int l = 0; l < dim; l++)
        add_change(dim, at, change, l, strained[l], blocks);
}

void facet_add_remainder(const Terms *terms, const Facet *facet, ElementRow *blocks) {
    const int dim = dim_of(terms);
    const double left = sign_of(terms, facet) - share_in_cycle(terms, facet);
    const bool thins = terms->newton && terms_in_stress_form(terms);
    if (left == 0 && !has_backflow(terms, facet) && !(thins && friction_of(terms, facet) > 0))
        return;
    CellVelocity velocity;
    gather_velocity(dim, terms, facet->cell, terms->velocity, &velocity);
    for (int s = 0; s < terms->skin->rule.count; s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        const PointVelocity u = velocity_at(dim, &velocity, &at.shapes);
        if (left != 0)
            add_x(dim, &at, left, blocks);
        if (has_backflow(terms, facet))
            add_backflow_remainder(terms, facet, &at, &u, blocks);
        if (at.viscosity.slope != 0)
            add_viscosity_change(terms, facet, &at, &u, blocks);
    }
}

static void add_traction(int dim, const TermPoint *at, double scale, const Vector traction,
                         CellVector *vector) {
    for (int k = 0; k < dim; k++)
        add_to_row(dim, scale * at->weight * traction[k], at->shapes.value, vector->momentum[k]);
}

void facet_add_transposed(const Terms *terms, const Facet *facet, TractionForm traction,
                          const CellVelocity *u, CellVector *vector) {
    const int dim = dim_of(terms);
    const double sign = terms_transposed_sign(terms, traction);
    for (int s = 0; s < terms->skin->rule.count && sign != 0; s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        const PointVelocity here = velocity_at(dim, u, &at.shapes);
        Vector x;
        transposed_traction(&at, &here, x);
        add_traction(dim, &at, sign * at.viscosity.value, x, vector);
    }
}

double terms_resistance(const Terms *terms, const Condition *condition) {
    if (condition->kind != CONDITION_RESISTANCE)
        return 0;
    return condition->resistance * skin_area_unit(terms->skin) / terms_stress_unit(terms);
}

void facet_add_response(const Terms *terms, const Facet *facet, const CellVelocity *u, double flux,
                        CellVector *vector) {
    const int dim = dim_of(terms);
    const double friction = friction_of(terms, facet);
    const double pressure = flux * terms_resistance(terms, facet_condition(terms->skin, facet));
    const bool backflow = has_backflow(terms, facet);
    for (int s = 0; s < terms->skin->rule.count && (friction > 0 || pressure != 0 || backflow);
         s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        const PointVelocity here = velocity_at(dim, u, &at.shapes);
        Vector traction = {0};
        if (backflow) {
            add3(traction, backflow_factor(terms, &at, &here), here.value);
            keep_damped_part(terms, facet, at.normal, traction);
        }
        add3(traction, friction * at.viscosity.value, here.value);
        add3(traction, pressure, at.normal);
        add_traction(dim, &at, 1, traction, vector);
    }
}

void facet_add_seal(const Terms *terms, const Facet *facet, const CellVelocity *u,
                    const double pressure[4], CellVector *vector) {
    const int dim = dim_of(terms);
    for (int s = 0; s < terms->skin->rule.count && facet_traits(terms->skin, facet).sealed; s++) {
        TermPoint at;
        facet_term_point(dim, terms, facet, s, &at);
        const double leak = dot3(velocity_at(dim, u, &at.shapes).value, at.normal);
        double pressure_here = 0;
        for (int a = 0; a <= dim; a++) {
            pressure_here += at.barycentric[a] * pressure[a];
            vector->continuity[a] += at.weight * at.barycentric[a] * leak;
        }
        add_traction(dim, &at, pressure_here, at.normal, vector);
    }
}

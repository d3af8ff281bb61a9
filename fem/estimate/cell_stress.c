/* The linear stress and load of a cell. Samples lie inside the cell, so that a viscosity or a force
 * that jumps across its faces is taken from the right side. */
#include "fem/estimate/cell_stress.h"

#include <string.h>

/* Sample a has this barycentric coordinate at every corner but a: the Gauss rule of degree 2. */
static const double FAR_SHARE[4] = {[2] = 1.0 / 6, [3] = 0.1381966011250105};

/* The same for a point near a corner. A jump leaves about HIDDEN_SHARE of a cell on its wrong side.
 */
static const double CORNER_FAR_SHARE = 0.01, HIDDEN_SHARE = 0.15;

INLINE void point_towards(int dim, int a, double far, double barycentric[4]) {
    for (int b = 0; b < 4; b++)
        barycentric[b] = b > dim ? 0 : b == a ? 1 - dim * far : far;
}

INLINE void sample_point(int dim, int a, double barycentric[4]) {
    point_towards(dim, a, FAR_SHARE[dim], barycentric);
}

/* Replaces the `width` numbers at each sample by those of their linear fit at each corner. */
INLINE void extend_to_corners(int dim, int width, double *values) {
    const double far = FAR_SHARE[dim], stretch = 1 / (1 - (dim + 1) * far);
    for (int i = 0; i < width; i++) {
        double sum = 0;
        for (int a = 0; a <= dim; a++)
            sum += values[a * width + i];
        for (int a = 0; a <= dim; a++)
            values[a * width + i] = stretch * (values[a * width + i] - far * sum);
    }
}

static void force_at(const Flow *flow, const double *position, int thread, double force[3]) {
    const VectorField *field = &flow->problem->force;
    double user[3];
    mesh_point_to_user(flow->mesh, position, user);
    field->evaluate(field->context, thread, user, force);
}

static double friction_at(const FlowPoint *at, int i, int j) {
    return at->viscosity * (at->gradient[i][j] + at->gradient[j][i]);
}

/* The fluidity that a jump of the viscosity may hide between the samples. Points near the corners
 * show it, as a bend in the logarithm; where that is smooth, this goes as h^4. */
static double hidden_fluidity(const Flow *flow, int32_t cell, int thread, const FlowPoint *middle) {
    const int dim = flow->mesh->dim;
    double squares = 0;
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            squares += pow(middle->gradient[i][j] + middle->gradient[j][i], 2);
    double least = middle->viscosity, ratio = 1;
    double barycentric[4];
    for (int a = 0; a <= dim && a < LENGTH(barycentric); a++) {
        point_towards(dim, a, CORNER_FAR_SHARE, barycentric);
        const double viscosity =
            flow_viscosity_at(flow, cell, barycentric, thread, sqrt(squares / 2));
        least = fmin(least, viscosity);
        ratio *= viscosity / middle->viscosity;
    }
    const double bend = log(ratio) / (dim + 1);
    return HIDDEN_SHARE * fmin(bend * bend, 1) / least;
}

static double unfitted_power(const Flow *flow, int32_t cell, int thread, const CellStress *stress) {
    const int dim = flow->mesh->dim;
    double barycentric[4], missed = 0, whole = 0;
    FlowPoint middle;
    point_towards(dim, 0, 1.0 / (dim + 1), barycentric);
    flow_at(flow, cell, barycentric, thread, &middle);
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++) {
            double fitted = 0;
            for (int a = 0; a <= dim; a++)
                fitted += stress->friction[a][i][j] / (dim + 1);
            missed += pow(friction_at(&middle, i, j) - fitted, 2);
            whole += fitted * fitted;
        }
    return stress->simplex.measure / 2 *
           (missed / fmax(stress->viscosity, middle.viscosity) +
            whole * hidden_fluidity(flow, cell, thread, &middle));
}

static void fit_to_samples(const Flow *flow, int32_t cell, int thread, CellStress *stress) {
    const int dim = flow->mesh->dim;
    Flow quadratic = *flow;
    quadratic.disc = DISC_TH;
    stress->viscosity = 0;
    for (int a = 0; a <= dim; a++) {
        double barycentric[4];
        FlowPoint at;
        sample_point(dim, a, barycentric);
        flow_at(&quadratic, cell, barycentric, thread, &at);
        if (flow->problem->force.evaluate)
            force_at(flow, at.position, thread, stress->load[a]);
        for (int i = 0; i < 3; i++) {
            stress->load[a][i] -= flow->problem->density * dot3(at.gradient[i], at.velocity);
            for (int j = 0; j < 3; j++)
                stress->friction[a][i][j] = friction_at(&at, i, j);
        }
        stress->viscosity += at.viscosity / (dim + 1);
    }
    extend_to_corners(dim, 9, (double *)stress->friction);
    extend_to_corners(dim, 3, (double *)stress->load);
    if (flow->problem->laws)
        stress->unfitted = unfitted_power(&quadratic, cell, thread, stress);
}

static void fit_force(const Flow *flow, int32_t cell, int thread, CellStress *stress) {
    const Mesh *mesh = flow->mesh;
    for (int a = 0; a <= mesh->dim; a++) {
        double barycentric[4], position[3] = {0};
        sample_point(mesh->dim, a, barycentric);
        for (int b = 0; b <= mesh->dim; b++)
            for (int k = 0; k < mesh->dim; k++)
                position[k] += barycentric[b] * mesh_vertex(mesh, mesh_cell(mesh, cell)[b])[k];
        force_at(flow, position, thread, stress->load[a]);
    }
    extend_to_corners(mesh->dim, 3, (double *)stress->load);
}

/* At corner a, the slope of u along the edge to b is 4 u_ab - 3 u_a - u_b. */
INLINE void exact_friction(int dim, const Flow *flow, int32_t cell, CellStress *stress) {
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(dim)];
    double gradient[4][3][3] = {{{0}}};
#pragma GCC unroll 6
    for (int e = 0; e < edges_per_cell(dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        for (int i = 0; i < dim; i++) {
            const double u_a = flow->velocity[(size_t)node[a] * dim + i];
            const double u_b = flow->velocity[(size_t)node[b] * dim + i];
            const double u_ab = flow->velocity[(size_t)node[dim + 1 + e] * dim + i];
            for (int j = 0; j < dim; j++) {
                gradient[a][i][j] += (4 * u_ab - 3 * u_a - u_b) * stress->simplex.gradient[b][j];
                gradient[b][i][j] += (4 * u_ab - 3 * u_b - u_a) * stress->simplex.gradient[a][j];
            }
        }
    }
    stress->viscosity = flow->problem->viscosity;
    for (int a = 0; a <= dim; a++)
        for (int i = 0; i < dim; i++)
            for (int j = 0; j < dim; j++)
                stress->friction[a][i][j] =
                    stress->viscosity * (gradient[a][i][j] + gradient[a][j][i]);
}

/* What fit_to_samples gives for one viscosity, at a fifth of the cost. Slopes are along the
 * barycentric coordinates. */
INLINE void curved_friction(int dim, const Flow *flow, int32_t cell, CellStress *stress) {
    const Mesh *mesh = flow->mesh;
    const Bend *bend = mesh_cell_bend(mesh, cell);
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(dim)];
    const int32_t *vertex = mesh_cell(mesh, cell);
    stress->viscosity = flow->problem->viscosity;
    for (int sample = 0; sample <= dim; sample++) {
        double at[4], slope[4][3] = {{0}}, bulge[4][3] = {{0}}, edge[3][3] = {{0}};
        sample_point(dim, sample, at);
#pragma GCC unroll 6
        for (int e = 0; e < edges_per_cell(dim); e++)
            for (int i = 0; i < dim; i++) {
                const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
                const double u = flow->velocity[(size_t)node[dim + 1 + e] * dim + i];
                slope[a][i] += 4 * at[b] * u;
                slope[b][i] += 4 * at[a] * u;
                bulge[a][i] += 4 * at[b] * bend->offset[e][i];
                bulge[b][i] += 4 * at[a] * bend->offset[e][i];
            }
        for (int a = 0; a <= dim; a++)
            for (int i = 0; i < dim; i++)
                slope[a][i] += (4 * at[a] - 1) * flow->velocity[(size_t)node[a] * dim + i];
        for (int a = 1; a <= dim; a++)
            for (int i = 0; i < dim; i++)
                edge[a - 1][i] = mesh_vertex(mesh, vertex[a])[i] - mesh_vertex(mesh, vertex[0])[i] +
                                 bulge[a][i] - bulge[0][i];
        const Simplex tangent = simplex_from_edges(dim, edge);
        double gradient[3][3] = {{0}};
        for (int a = 0; a <= dim; a++)
            for (int i = 0; i < dim; i++)
                add3(gradient[i], slope[a][i], tangent.gradient[a]);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                stress->friction[sample][i][j] =
                    stress->viscosity * (gradient[i][j] + gradient[j][i]);
    }
    extend_to_corners(dim, 9, (double *)stress->friction);
}

INLINE void stress_in(int dim, const Flow *flow, int32_t cell, int thread, CellStress *stress) {
    const Problem *problem = flow->problem;
    stress->simplex = straight_cell(dim, flow->mesh, cell);
    stress->unfitted = 0;
    memset(stress->load, 0, sizeof stress->load);
    if (problem->laws || problem->density != 0) {
        fit_to_samples(flow, cell, thread, stress);
    } else {
        if (mesh_cell_bend(flow->mesh, cell))
            curved_friction(dim, flow, cell, stress);
        else
            exact_friction(dim, flow, cell, stress);
        if (problem->force.evaluate)
            fit_force(flow, cell, thread, stress);
    }
    for (int a = 0; a <= dim && problem->pushed; a++)
        add3(stress->load[a], 1, flow->push);
}

void cell_stress_fit(const Flow *flow, int32_t cell, int thread, CellStress *stress) {
    if (flow->mesh->dim == 2)
        stress_in(2, flow, cell, thread, stress);
    else
        stress_in(3, flow, cell, thread, stress);
}

/* The assembled matrices against a twin that shares no method with the assembler: its basis comes
 * from a Vandermonde matrix in space, and its quadrature from a collapsed cube. */
#include <lapacke.h>
#include <string.h>

#include "fem/assembly/operators.h"
#include "fem/element/form.h"
#include "fem/model.h"
#include "mesh/refine/uniform.h"
#include "support/check.h"
#include "support/scenario.h"

typedef struct {
    int32_t rows, columns;
    int width;
    double *value;
} Dense;

static Dense dense_zeros(Pool *pool, int32_t rows, int32_t columns, int width) {
    return (Dense){rows, columns, width,
                   pool_zeros(pool, (size_t)rows * columns * width, sizeof(double))};
}

static double *dense_at(Dense m, int32_t row, int32_t column) {
    return &m.value[((size_t)row * m.columns + column) * m.width];
}

static Dense dense_of(Pool *pool, const Matrix *m) {
    Dense dense = dense_zeros(pool, m->rows, m->columns.owned, matrix_width(m));
    for (int32_t i = 0; i < m->rows; i++)
        for (int64_t k = m->start[i]; k < m->start[i + 1]; k++)
            memcpy(dense_at(dense, i, m->column[k]), &m->value[k * dense.width],
                   dense.width * sizeof(double));
    return dense;
}

static void assert_equals_dense(const Matrix *m, Dense expected) {
    SCRATCH(scratch);
    Dense actual = dense_of(scratch, m);
    assert_true(actual.rows == expected.rows && actual.columns == expected.columns);
    assert_int_equal(actual.width, expected.width);
    double largest = 0, error = 0;
    for (int32_t k = 0; k < actual.rows * actual.columns * actual.width; k++) {
        largest = fmax(largest, fabs(expected.value[k]));
        error = fmax(error, fabs(actual.value[k] - expected.value[k]));
    }
    assert_true(largest > 0);
    assert_near(error / largest, 0, 1e-11);
}

static Matrix operator_of(Pool *pool, const LinearSystem *system, Operator which) {
    Matrix m;
    assert_ok(system->assemble(system->source, pool, which, &m));
    return m;
}

/* 1, the coordinates, and their products; or the derivatives of those along an axis. */
static void monomials(int dim, const double x[3], int axis, double m[10]) {
    int count = 0;
    m[count++] = axis < 0;
    for (int a = 0; a < dim; a++)
        m[count++] = axis < 0 ? x[a] : axis == a;
    for (int a = 0; a < dim; a++)
        for (int b = a; b < dim; b++)
            m[count++] = axis < 0 ? x[a] * x[b] : (axis == a) * x[b] + (axis == b) * x[a];
}

/* The polynomials that interpolate at some nodes of a cell. */
typedef struct {
    int count;
    int32_t unknown[10];
    double coefficient[10][10];
} Lagrange;

typedef struct {
    const Space *space;
    Family family;
} Side;

static void node_in_cell(const Grid *grid, int32_t cell, int local, double x[3]) {
    const int32_t *node = grid_cell_nodes(grid, grid->mesh->dim, cell);
    double origin[3];
    node_position(grid->mesh, &grid->nodes, node[0], origin);
    node_position(grid->mesh, &grid->nodes, node[local], x);
    for (int k = 0; k < 3; k++)
        x[k] = k < grid->mesh->dim ? (x[k] - origin[k]) / grid->length : 0;
}

static Lagrange lagrange(const Grid *grid, Side side, int32_t cell, const int *child) {
    const int dim = grid->mesh->dim;
    Lagrange basis = {.count = side.family == FAMILY_P2 ? nodes_per_cell(dim) : dim + 1};
    double vandermonde[10][10];
    for (int i = 0; i < basis.count; i++) {
        const int local = side.family == FAMILY_ISO ? child[i] : i;
        double x[3];
        node_in_cell(grid, cell, local, x);
        monomials(dim, x, -1, vandermonde[i]);
        basis.unknown[i] = space_unknown(grid, side.space, dim, cell, local);
        basis.coefficient[i][i] = 1;
    }
    lapack_int pivots[10];
    assert_int_equal(LAPACKE_dgesv(LAPACK_ROW_MAJOR, basis.count, basis.count, *vandermonde, 10,
                                   pivots, *basis.coefficient, 10),
                     0);
    return basis;
}

/* at[i][0] is the value of function i, and the rest its gradient. */
static void evaluate(const Lagrange *basis, int dim, const double x[3], double at[10][4]) {
    memset(at, 0, sizeof(double[10][4]));
    for (int axis = -1; axis < dim; axis++) {
        double m[10] = {0};
        monomials(dim, x, axis, m);
        for (int i = 0; i < basis->count; i++)
            for (int k = 0; k < basis->count; k++)
                at[i][axis + 1] += basis->coefficient[k][i] * m[k];
    }
}

/* Point `index` of 4^dim in a simplex. Returns its weight. */
static double collapsed_point(int dim, Vector corner[4], int index, double x[3]) {
    static const double POINT[4] = {0.0694318442029737, 0.3300094782075719, 0.6699905217924281,
                                    0.9305681557970263};
    static const double WEIGHT[4] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731,
                                     0.1739274225687269};
    double e[3][3] = {[2] = {0, 0, 1}}, weight = 1, left = 1;
    memcpy(x, corner[0], sizeof(Vector));
    for (int a = 0; a < dim; a++, index /= 4) {
        for (int k = 0; k < 3; k++) {
            e[a][k] = corner[a + 1][k] - corner[0][k];
            x[k] += left * POINT[index % 4] * e[a][k];
        }
        weight *= left * WEIGHT[index % 4];
        left *= 1 - POINT[index % 4];
    }
    double volume = 0;
    for (int k = 0; k < 3; k++)
        volume += e[0][k] *
                  (e[1][(k + 1) % 3] * e[2][(k + 2) % 3] - e[1][(k + 2) % 3] * e[2][(k + 1) % 3]);
    return weight * volume;
}

static void add_part(const Grid *grid, FormKind kind, Side test, Side trial, int32_t cell,
                     const int *child, Dense m) {
    const int dim = grid->mesh->dim;
    const Lagrange rows = lagrange(grid, test, cell, child);
    const Lagrange columns = lagrange(grid, trial, cell, child);
    Vector corner[4];
    for (int a = 0; a <= dim; a++)
        node_in_cell(grid, cell, child[a], corner[a]);
    for (int point = 0; point < 1 << 2 * dim; point++) {
        double x[3], q[10][4], v[10][4], weight = collapsed_point(dim, corner, point, x);
        evaluate(&rows, dim, x, q);
        evaluate(&columns, dim, x, v);
        for (int i = 0; i < rows.count; i++)
            for (int j = 0; j < columns.count; j++)
                for (int c = 0; c < m.width && rows.unknown[i] >= 0 && columns.unknown[j] >= 0; c++)
                    dense_at(m, rows.unknown[i], columns.unknown[j])[c] +=
                        weight * (kind == FORM_MASS        ? q[i][0] * v[j][0]
                                  : kind == FORM_STIFFNESS ? dot3(q[i] + 1, v[j] + 1)
                                                           : -q[i][0] * v[j][c + 1]);
    }
}

static void check_form(const Grid *grid, Matrix m, FormKind kind, Side test, Side trial) {
    SCRATCH(scratch);
    const int dim = grid->mesh->dim, whole[4] = {0, 1, 2, 3};
    const bool iso = trial.family == FAMILY_ISO;
    Dense twin = dense_zeros(scratch, test.space->halo.owned, trial.space->halo.owned,
                             kind == FORM_DIVERGENCE ? dim : 1);
    for (int32_t cell = 0; cell < grid->mesh->cell_count; cell++)
        for (int child = 0; child < (iso ? 1 << dim : 1); child++)
            add_part(grid, kind, test, trial, cell, iso ? refine_child_nodes(dim, child) : whole,
                     twin);
    assert_equals_dense(&m, twin);
}

static const Discrete *channel(Pool *pool, Mesh mesh, Discretization disc) {
    Scenario scenario = {mesh, disc,
                         .conditions = {assign("xmin", CONDITION_FLOW, 1),
                                        assign("xmax", CONDITION_OUTFLOW, 0),
                                        assign("ymax", CONDITION_OUTFLOW, 0)}};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    return outcome->discrete;
}

static void check_all_forms(int dim, Discretization disc) {
    SCRATCH(pool);
    Box box = {dim, {3, 2, 2}, {-1, 0, 0}, .high = {5, 3, 2}};
    const Discrete *discrete = channel(pool, scenario_box(pool, box, 0.2), disc);
    const LinearSystem *s = &discrete->system;
    const Spaces *spaces = &discrete->spaces;
    const Grid *grid = &spaces->grid;
    const Side iso = {&spaces->velocity, FAMILY_ISO};
    const Side u = {&spaces->velocity, disc == DISC_ISO ? FAMILY_ISO : FAMILY_P2};
    const Side q = {&spaces->pressure, FAMILY_P1}, v = {&spaces->vertex, FAMILY_P1};
    check_form(grid, s->k.a, FORM_STIFFNESS, u, u);
    check_form(grid, s->k.b, FORM_DIVERGENCE, q, u);
    check_form(grid, operator_of(pool, s, OPERATOR_VELOCITY_MASS), FORM_MASS, u, u);
    if (disc == DISC_ISO)
        return;
    check_form(grid, operator_of(pool, s, OPERATOR_FULL_B), FORM_DIVERGENCE, q, u);
    check_form(grid, operator_of(pool, s, OPERATOR_ISO_A), FORM_STIFFNESS, iso, iso);
    check_form(grid, operator_of(pool, s, OPERATOR_ISO_B), FORM_DIVERGENCE, v, iso);
    check_form(grid, operator_of(pool, s, OPERATOR_PRESSURE_LAPLACIAN), FORM_STIFFNESS, v, v);
    check_form(grid, operator_of(pool, s, OPERATOR_PRESSURE_MASS), FORM_MASS, q, q);
    check_form(grid, operator_of(pool, s, OPERATOR_VERTEX_MASS), FORM_MASS, v, v);
    check_form(grid, operator_of(pool, s, OPERATOR_MIXED_MASS), FORM_MASS, v, q);
}

static void forms_equal_their_twins(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        check_all_forms(dim, DISC_TH);
        check_all_forms(dim, DISC_ISO);
    }
    check_all_forms(2, DISC_SV);
}

static void the_condensed_system_has_taylor_hood_below_it(void **state) {
    (void)state;
    SCRATCH(pool);
    const LinearSystem *full =
        discrete_system(channel(pool, scenario_unit_box(pool, 2, 3, 0.2), DISC_SV));
    Condensation condensation;
    assert_ok(full->condense(full->source, pool, &condensation));
    const LinearSystem *s = &condensation.system;
    const Spaces *spaces = ((const OperatorSource *)s->source)->spaces;
    const Side u = {&spaces->velocity, FAMILY_P2}, v = {&spaces->vertex, FAMILY_P1};
    assert_int_equal(v.space->halo.owned, 16);
    check_form(&spaces->grid, operator_of(pool, s, OPERATOR_UNSPLIT_A), FORM_STIFFNESS, u, u);
    check_form(&spaces->grid, operator_of(pool, s, OPERATOR_UNSPLIT_B), FORM_DIVERGENCE, v, u);

    Matrix mean = operator_of(pool, s, OPERATOR_PRESSURE_TRANSFER);
    Dense expected = dense_zeros(pool, 18, 16, 1);
    for (int32_t cell = 0; cell < 18; cell++)
        for (int a = 0; a < 3; a++)
            *dense_at(expected, cell, space_unknown(&spaces->grid, v.space, 2, cell, a)) = 1.0 / 3;
    assert_equals_dense(&mean, expected);
}

static void the_pressure_transfer_embeds_continuous_pressures(void **state) {
    (void)state;
    for (Discretization disc = DISC_TH; disc <= DISC_SV; disc++) {
        SCRATCH(pool);
        const LinearSystem *s =
            discrete_system(channel(pool, scenario_unit_box(pool, 2, 3, 0.2), disc));
        Matrix transfer = operator_of(pool, s, OPERATOR_PRESSURE_TRANSFER);
        Matrix mixed = operator_of(pool, s, OPERATOR_MIXED_MASS);
        Matrix continuous = operator_of(pool, s, OPERATOR_VERTEX_MASS), product;
        assert_ok(matrix_multiply(pool, &mixed, &transfer, &product));
        assert_equals_dense(&product, dense_of(pool, &continuous));
    }
}

static void iso_is_p1_on_the_refined_mesh(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const Discrete *coarse = channel(pool, scenario_unit_box(pool, dim, 2, 0.2), DISC_ISO);
        Mesh mesh;
        Discrete *fine;
        assert_ok(mesh_refine(pool, coarse->spaces.grid.mesh, NULL, &mesh));
        assert_ok(discrete_create(pool, &mesh, DISC_TH, coarse->skin.problem, NULL, &fine));
        Matrix laplacian = operator_of(pool, &fine->system, OPERATOR_PRESSURE_LAPLACIAN);

        /* Refinement numbers its vertices as the nodes were. */
        const Space *u = &coarse->spaces.velocity;
        Dense all = dense_of(pool, &laplacian);
        Dense expected = dense_zeros(pool, u->halo.owned, u->halo.owned, 1);
        for (int32_t i = 0; i < expected.rows; i++)
            for (int32_t j = 0; j < expected.columns; j++)
                *dense_at(expected, i, j) = *dense_at(all, u->node[i], u->node[j]);
        assert_equals_dense(&coarse->system.k.a, expected);
    }
}

static void zeros_go_unless_asked_for(void **state) {
    (void)state;
    SCRATCH(pool);
    const LinearSystem *s =
        discrete_system(channel(pool, scenario_unit_box(pool, 2, 7, 0), DISC_TH));
    const Matrix full = operator_of(pool, s, OPERATOR_FULL_B);
    const Matrix iso = operator_of(pool, s, OPERATOR_ISO_B);
    const Matrix *matrices[] = {&s->k.a, &s->k.b, &full, &iso};
    const int longest_rows[] = {9, 12, 19, 19};
    for (int k = 0; k < LENGTH(matrices); k++) {
        int64_t longest = 0;
        for (int32_t i = 0; i < matrices[k]->rows; i++)
            if (matrices[k]->start[i + 1] - matrices[k]->start[i] > longest)
                longest = matrices[k]->start[i + 1] - matrices[k]->start[i];
        assert_int_equal(longest, longest_rows[k]);
    }
}

static void counts_and_length(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh square = scenario_unit_box(pool, 2, 4, 0.2); /* 25 vertices, 56 edges, 32 cells */
    assert_int_equal(discrete_dofs(channel(pool, square, DISC_TH)), 2 * 81 + 25);
    assert_int_equal(discrete_count_dofs(DISC_TH, 2, 25, 56, 32), 2 * 81 + 25);
    assert_int_equal(discrete_dofs(channel(pool, square, DISC_SV)), 2 * (81 + 4 * 32) + 9 * 32);
    assert_int_equal(discrete_count_dofs(DISC_SV, 2, 25, 56, 32), 2 * (81 + 4 * 32) + 9 * 32);
    Mesh cube = scenario_box(pool, (Box){3, {2, 2, 2}, .high = {7, 7, 7}}, 0.2);
    assert_near(discrete_scales(channel(pool, cube, DISC_TH)).length, 7, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forms_equal_their_twins),
        cmocka_unit_test(the_condensed_system_has_taylor_hood_below_it),
        cmocka_unit_test(the_pressure_transfer_embeds_continuous_pressures),
        cmocka_unit_test(iso_is_p1_on_the_refined_mesh),
        cmocka_unit_test(zeros_go_unless_asked_for),
        cmocka_unit_test(counts_and_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

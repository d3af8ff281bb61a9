/* The paper's algorithms against its formulas, written out with dense matrices. */
#include <string.h>

#include "solver/paper_hierarchy.h"
#include "solver/preconditioners/pressure_transfer.h"
#include "solver/spectrum.h"
#include "sparse/kernels/kernels.h"
#include "sparse/vector.h"
#include "support/check.h"
#include "support/dense_matrix.h"
#include "support/scenario.h"

static const LinearSystem *small_system(Pool *pool, int dim, Discretization disc, int cubes) {
    Scenario scenario = {
        scenario_unit_box(pool, dim, cubes, 0.2), disc,
        .conditions = {assign("xmin", CONDITION_FLOW, 1), assign("xmax", CONDITION_OUTFLOW, 0)}};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    return discrete_system(outcome->discrete);
}

static Matrix operator_of(Pool *pool, const LinearSystem *system, Operator which) {
    Matrix m;
    assert_ok(system_assemble(system, pool, which, &m));
    return m;
}

/* A relaxation's result for a random right-hand side, from zero before the coarse correction and
 * from a random guess after it. */
typedef struct {
    Dense b, guess, result;
} Relaxed;

static Relaxed relax(Pool *pool, RelaxationSetup *setup, RelaxationInput input, RelaxSide side) {
    SlicedSaddle sliced;
    Relaxation relaxation;
    assert_ok(sliced_saddle_create(pool, input.k, SLICED_SWEEPS, &sliced));
    input.sliced = &sliced;
    assert_ok(setup(pool, &input, &relaxation));
    float *b = random_floats(pool, sliced.size, 1), *x = random_floats(pool, sliced.size, 2);
    if (side == RELAX_BEFORE)
        vector_zero(sliced.size, x);
    Relaxed relaxed = {.guess = dense_from_floats(pool, x, sliced.size)};
    relaxation.apply(relaxation.state, side, b, x);
    relaxed.b = dense_from_floats(pool, b, sliced.size);
    relaxed.result = dense_from_floats(pool, x, sliced.size);
    return relaxed;
}

static Dense residual_of(Pool *pool, Dense m, Dense b, Dense x) {
    return dense_sum(pool, 1, b, -1, dense_times(pool, m, x));
}

/* V_i: a row for each unknown of the patch. */
static Dense injection(Pool *pool, const Saddle *k, int first_seed, int seeds) {
    int d = saddle_components(k), first = (int)k->b.start[first_seed];
    int velocities = d * (int)(k->b.start[first_seed + 1] - first);
    Dense v = dense_zeros(pool, velocities + seeds, (int)saddle_size(k));
    for (int i = 0; i < velocities; i++)
        AT(v, i, k->b.column[first + i / d] * d + i % d) = 1;
    for (int s = 0; s < seeds; s++)
        AT(v, velocities + s, saddle_velocity_size(k) + first_seed + s) = 1;
    return v;
}

/* The sum of V^T W (V K V^T)^-1 V r, with a dense solve of each whole patch. */
static Dense naive_vanka(Pool *pool, const Saddle *k, Dense whole, int seeds, Dense r) {
    Dense sum = dense_zeros(pool, r.rows, 1), patches = dense_zeros(pool, r.rows, 1);
    for (int first = 0; first < k->b.rows; first += seeds) {
        SCRATCH(s);
        Dense v = injection(s, k, first, seeds);
        Dense patch = dense_times(s, v, dense_transposed(s, dense_times(s, v, whole)));
        Dense x = dense_solve(s, patch, dense_times(s, v, r));
        for (int i = 0; i < v.rows; i++)
            for (int j = 0; j < v.columns; j++) {
                sum.value[j] += AT(v, i, j) * x.value[i];
                patches.value[j] += AT(v, i, j);
            }
    }
    for (int j = 0; j < r.rows; j++)
        sum.value[j] /= patches.value[j];
    return sum;
}

/* Two steps of GMRES: the least residual over M^-1 r and M^-1 K M^-1 r. */
static Dense naive_krylov_vanka(Pool *pool, const Saddle *k, Dense whole, Dense b, Dense x) {
    Dense r = residual_of(pool, whole, b, x), z = dense_zeros(pool, r.rows, 2), step = r;
    for (int j = 0; j < 2; j++) {
        step = naive_vanka(pool, k, whole, 1, j == 0 ? r : dense_times(pool, whole, step));
        for (int i = 0; i < r.rows; i++)
            AT(z, i, j) = step.value[i];
    }
    Dense w = dense_times(pool, whole, z), wt = dense_transposed(pool, w);
    Dense y = dense_solve(pool, dense_times(pool, wt, w), dense_times(pool, wt, r));
    return dense_sum(pool, 1, x, 1, dense_times(pool, z, y));
}

static void check_vanka(int dim, Discretization disc, RelaxSide side) {
    SCRATCH(pool);
    const LinearSystem *system = small_system(pool, dim, disc, dim == 2 ? 4 : 3);
    Saddle k = {.a = system->k.a, .b = operator_of(pool, system, OPERATOR_FULL_B)};
    SolverSettings settings = {.omega = 0.7, .pre_sweeps = 2, .post_sweeps = 2};
    RelaxationInput input = {
        .k = &k, .settings = &settings, .dim = dim, .discontinuous = disc == DISC_SV};
    Relaxed got = relax(pool, vanka_setup, input, side);
    Dense whole = dense_from_saddle(pool, &k), x = got.guess;
    if (disc != DISC_SV)
        x = naive_krylov_vanka(pool, &k, whole, got.b, x);
    for (int sweep = 0; disc == DISC_SV && sweep < 2; sweep++)
        x = dense_sum(pool, 1, x, settings.omega,
                      naive_vanka(pool, &k, whole, 3, residual_of(pool, whole, got.b, x)));
    for (int set = 0; kernels_available(set); set++) {
        kernels_select(kernels_available(set));
        assert_near(dense_distance(relax(pool, vanka_setup, input, side).result, x), 0, 5e-5);
    }
    kernels_select(NULL);
}

static void factorized_vanka_matches_dense_patch_solves(void **state) {
    (void)state;
    check_vanka(2, DISC_TH, RELAX_BEFORE);
    check_vanka(2, DISC_ISO, RELAX_AFTER);
    check_vanka(3, DISC_TH, RELAX_AFTER);
    check_vanka(2, DISC_SV, RELAX_BEFORE);
    check_vanka(2, DISC_SV, RELAX_AFTER);
}

/* The same estimate as the product's, since the polynomials depend on it. */
static double lambda_of(Pool *pool, Dense m) {
    Matrix sparse = {m.rows, 1, 1, .value = m.value};
    sparse.start = pool_zeros(pool, m.rows + 1, sizeof(int64_t));
    sparse.column = pool_alloc(pool, (size_t)m.rows * m.rows, sizeof(int32_t));
    for (int k = 0; k < m.rows * m.rows; k++) {
        sparse.column[k] = k % m.rows;
        sparse.start[k / m.rows + 1] = k + 1;
    }
    double lambda;
    assert_ok(halo_create(pool, comm_self(), m.rows, &sparse.columns));
    assert_ok(largest_eigenvalue(&sparse, NULL, LANCZOS_STEPS, &lambda));
    return lambda;
}

/* A Richardson step at each root of the Chebyshev polynomial. */
static Dense naive_chebyshev(Pool *pool, Dense m, double lower, double upper, int degree, Dense b) {
    Dense x = dense_zeros(pool, b.rows, 1);
    for (int k = 0; k < degree; k++) {
        double root = (upper + lower) / 2 + (upper - lower) / 2 * cos(M_PI * (k + 0.5) / degree);
        x = dense_sum(pool, 1, x, 1 / root, residual_of(pool, m, b, x));
    }
    return x;
}

/* Algorithm 2, line by line. Updates x in place. */
static void naive_dlsc(Pool *pool, const Saddle *k, Dense inverse_mass, Dense rhs, Dense x) {
    int dim = saddle_components(k), n = (int)saddle_velocity_size(k);
    Dense a = dense_from(pool, &k->a, dim), b = dense_from(pool, &k->b, 1);
    Dense bt = dense_transposed(pool, b), gradient = dense_times(pool, inverse_mass, bt);
    Dense l = dense_times(pool, b, gradient);
    Dense u = {n, 1, x.value}, p = {b.rows, 1, x.value + n};
    Dense f = {n, 1, rhs.value}, g = {b.rows, 1, rhs.value + n};
    double of_a = lambda_of(pool, dense_from(pool, &k->a, 1)), of_l = lambda_of(pool, l);
    double lower = of_l * pow(0.5, dim), upper = 1.1 * of_l;

    Dense v = naive_chebyshev(pool, a, of_a / 4, 1.1 * of_a, dim == 2 ? 3 : 4,
                              residual_of(pool, bt, residual_of(pool, a, f, u), p));
    Dense q = naive_chebyshev(pool, l, lower, upper, dim == 2 ? 3 : 4,
                              residual_of(pool, b, g, dense_sum(pool, 1, u, 1, v)));
    Dense w = dense_times(pool, gradient, q);
    Dense commuted = dense_times(pool, dense_transposed(pool, gradient), dense_times(pool, a, w));
    Dense minus_dp = naive_chebyshev(pool, l, lower, upper, dim == 2 ? 6 : 16, commuted);
    for (int i = 0; i < n; i++)
        u.value[i] += v.value[i] + w.value[i];
    for (int i = 0; i < p.rows; i++)
        p.value[i] -= minus_dp.value[i];
}

static void check_dlsc(int dim, bool scaled, RelaxSide side) {
    SCRATCH(pool);
    const LinearSystem *system = small_system(pool, dim, DISC_TH, dim == 2 ? 5 : 3);
    Matrix mass = operator_of(pool, system, OPERATOR_VELOCITY_MASS);
    SolverSettings settings = {.pre_sweeps = 2, .post_sweeps = 3};
    RelaxationInput input = {
        .k = &system->k, .velocity_mass = scaled ? &mass : NULL, .settings = &settings, .dim = dim};
    Relaxed got = relax(pool, dlsc_setup, input, side);

    Dense m = dense_from(pool, &mass, dim), inverse_mass = dense_identity(pool, m.rows);
    for (int i = 0; scaled && i < m.rows; i++)
        AT(inverse_mass, i, i) = 1 / AT(m, i, i);
    for (int sweep = 0; sweep < (side == RELAX_BEFORE ? 2 : 3); sweep++)
        naive_dlsc(pool, &system->k, inverse_mass, got.b, got.guess);
    assert_near(dense_distance(got.result, got.guess), 0, 1e-5);
    got.result.rows = got.guess.rows = m.rows; /* the pressures are far larger */
    assert_near(dense_distance(got.result, got.guess), 0, 1e-5);
}

static void dlsc_matches_algorithm_2(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        check_dlsc(dim, true, RELAX_BEFORE);
        check_dlsc(dim, false, RELAX_AFTER);
    }
}

static Dense block_diagonal(Pool *pool, Dense top, Dense bottom) {
    Dense m = dense_zeros(pool, top.rows + bottom.rows, top.columns + bottom.columns);
    for (int i = 0; i < top.rows; i++)
        memcpy(&AT(m, i, 0), &AT(top, i, 0), top.columns * sizeof(double));
    for (int i = 0; i < bottom.rows; i++)
        memcpy(&AT(m, top.rows + i, top.columns), &AT(bottom, i, 0),
               bottom.columns * sizeof(double));
    return m;
}

static Dense galerkin(Pool *pool, Dense p, Dense m) {
    return dense_times(pool, dense_transposed(pool, p), dense_times(pool, m, p));
}

static void coarse_operators_are_galerkin_products(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const LinearSystem *system = small_system(pool, dim, DISC_TH, dim == 2 ? 8 : 4);
        Matrix mass = operator_of(pool, system, OPERATOR_VELOCITY_MASS);
        LevelMatrices fine = {.k = system->k,
                              .velocity = {system->k.a},
                              .pressure = {operator_of(pool, system, OPERATOR_PRESSURE_LAPLACIAN)},
                              .velocity_mass = &mass};
        CoarseLevel coarse;
        assert_ok(hierarchy_coarsen(pool, &fine, &PAPER_COARSENING, &coarse));
        Dense p = block_diagonal(pool, dense_from(pool, &coarse.transfer.velocity.p, dim),
                                 dense_from(pool, &coarse.transfer.pressure.p, 1));
        assert_in_range(p.rows / p.columns, 4, 25);
        Dense k = dense_from_saddle(pool, &coarse.matrices.k);
        assert_near(dense_distance(k, galerkin(pool, p, dense_from_saddle(pool, &system->k))), 0,
                    1e-13);
        Dense expected = galerkin(pool, dense_from(pool, &coarse.transfer.velocity.p, 1),
                                  dense_from(pool, &mass, 1));
        assert_near(dense_distance(dense_from(pool, coarse.matrices.velocity_mass, 1), expected), 0,
                    1e-13);
    }
}

/* For each entry (i, j) of A, whether j is strong as seen from i. */
static Dense naive_evolution(Pool *pool, const Matrix *a, const double *b) {
    double *inverse_diagonal = pool_alloc(pool, a->rows, sizeof(double)), rho;
    assert_ok(jacobi_spectrum(a, LANCZOS_STEPS, inverse_diagonal, &rho));
    Dense m = dense_from(pool, a, 1), s = dense_identity(pool, m.rows);
    for (int k = 0; k < m.rows * m.rows; k++)
        s.value[k] -= m.value[k] / AT(m, k / m.rows, k / m.rows) / rho;
    Dense z = dense_times(pool, s, s), strong = dense_zeros(pool, m.rows, m.rows);
    for (int i = 0; i < m.rows; i++) {
        double smallest = INFINITY;
        for (int j = 0; j < m.rows; j++) {
            double ratio = AT(z, i, i) / b[i] * b[j] / AT(z, j, i);
            AT(strong, i, j) = j != i && AT(m, i, j) != 0 && ratio > 0 ? fabs(1 - ratio) : INFINITY;
            smallest = fmin(smallest, AT(strong, i, j));
        }
        for (int j = 0; j < m.rows; j++)
            AT(strong, i, j) = AT(strong, i, j) < 4 * smallest;
    }
    return strong;
}

static void evolution_measure_matches_its_definition(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        const Matrix *a = &small_system(pool, dim, DISC_TH, dim == 2 ? 7 : 3)->k.a;
        double *kernel = pool_alloc(pool, a->rows, sizeof(double));
        uint64_t seed = 5;
        for (int i = 0; i < a->rows; i++)
            kernel[i] = 1 + 0.3 * random_real(&seed);
        float *strength = pool_alloc(pool, matrix_entries(a), sizeof(float));
        assert_ok(strength_evolution(a, kernel, strength));
        Dense strong = naive_evolution(pool, a, kernel);
        int64_t count = 0;
        for (int i = 0; i < a->rows; i++)
            for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
                int j = a->column[e];
                assert_int_equal(strength[e] > 0, AT(strong, i, j) + AT(strong, j, i) > 0);
                count += strength[e] > 0;
            }
        assert_in_range(count, 2 * a->rows, matrix_entries(a) - 2 * (int64_t)a->rows);
    }
}

static void pressure_restriction_is_the_l2_projection(void **state) {
    (void)state;
    SCRATCH(pool);
    const LinearSystem *system = small_system(pool, 2, DISC_SV, 5);
    Matrix mass = operator_of(pool, system, OPERATOR_VERTEX_MASS);
    Matrix mixed = operator_of(pool, system, OPERATOR_MIXED_MASS);
    PressureTransfer *transfer;
    assert_ok(pressure_transfer_create(pool, system, &transfer));
    size_t cells = system->k.b.rows, vertices = mass.rows;
    float *fine = random_floats(pool, cells, 3), *coarse = random_floats(pool, vertices, 4);
    pressure_transfer_restrict(transfer, fine, coarse);
    Dense moments =
        dense_times(pool, dense_from(pool, &mixed, 1), dense_from_floats(pool, fine, cells));
    Dense expected = dense_solve(pool, dense_from(pool, &mass, 1), moments);
    assert_near(dense_distance(dense_from_floats(pool, coarse, vertices), expected), 0, 1e-6);

    /* A projection leaves a continuous pressure as it is. */
    vector_zero(cells, fine);
    pressure_transfer_add(transfer, coarse, fine);
    pressure_transfer_restrict(transfer, fine, coarse);
    assert_near(dense_distance(dense_from_floats(pool, coarse, vertices), expected), 0, 2e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factorized_vanka_matches_dense_patch_solves),
        cmocka_unit_test(dlsc_matches_algorithm_2),
        cmocka_unit_test(coarse_operators_are_galerkin_products),
        cmocka_unit_test(evolution_measure_matches_its_definition),
        cmocka_unit_test(pressure_restriction_is_the_l2_projection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

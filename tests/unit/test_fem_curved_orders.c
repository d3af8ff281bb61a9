/* Orders of convergence on a curved domain, for Stokes flow and for real fluids. The force is found
 * from the exact stress by differences. Prints a table of docs/verification.md. */
#include <stdio.h>

#include "fem/element/quadrature.h"
#include "fem/nonlinear.h"
#include "mesh/check/build.h"
#include "solver/nonlinear/newton.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/scenario.h"

typedef struct {
    const char *name;
    double density, grading, thinning;
} Fluid;

static int dim;
static Fluid fluid;

/* Two plane waves, each across its own direction. */
static const double WAVE[2][2][3] = {{{1.5, 0.5}, {-0.5, 1}}, {{1, 0.5, 0.5}, {-0.5, 1, 0.5}}};
static const double AMPLITUDE[2][2][3] = {{{1, -3}, {2, 1}}, {{1, -3, 1}, {1, 1, -1}}};

static double exact_pressure(const double x[3]) {
    return 4 * sin(2 * x[0] - x[1] + x[2]);
}

static void exact_flow(const double x[3], Vector u, Vector gradient[3]) {
    for (int k = 0; k < 3; k++) {
        u[k] = gradient[k][0] = gradient[k][1] = gradient[k][2] = 0;
        for (int w = 0; w < 2; w++) {
            const double *wave = WAVE[dim - 2][w], amplitude = AMPLITUDE[dim - 2][w][k];
            u[k] += amplitude * sin(dot3(wave, x));
            add3(gradient[k], amplitude * cos(dot3(wave, x)), wave);
        }
    }
}

static void exact_velocity(const double x[3], double *u) {
    Vector gradient[3];
    exact_flow(x, u, gradient);
}

static double viscosity(void *context, int thread, const double x[3], double shear) {
    (void)context, (void)thread;
    return exp(fluid.grading * (x[0] - x[1])) * pow(1 + shear * shear / 4, -fluid.thinning / 2);
}

static void exact_stress(const double x[3], const Vector normal, Vector traction) {
    Vector u, g[3];
    exact_flow(x, u, g);
    double square = 0;
    for (int k = 0; k < 9; k++)
        square += pow(g[k / 3][k % 3] + g[k % 3][k / 3], 2) / 2;
    for (int k = 0; k < 3; k++) {
        traction[k] = k < dim ? -exact_pressure(x) * normal[k] : 0;
        for (int l = 0; l < 3; l++)
            traction[k] += viscosity(NULL, 0, x, sqrt(square)) * (g[k][l] + g[l][k]) * normal[l];
    }
}

static void force(const double x[3], double *f) {
    const double step = 1e-5;
    Vector u, gradient[3];
    exact_flow(x, u, gradient);
    for (int k = 0; k < 3; k++)
        f[k] = fluid.density * dot3(gradient[k], u);
    for (int l = 0; l < dim; l++)
        for (int sign = -1; sign <= 1; sign += 2) {
            Vector moved = {x[0], x[1], x[2]}, axis = {0}, traction;
            moved[l] += sign * step;
            axis[l] = 1;
            exact_stress(moved, axis, traction);
            add3(f, -sign / (2 * step), traction);
        }
}

static void stress_on_outer_wall(const double x[3], double *traction) {
    const double radius = hypot(x[0], x[1]);
    exact_stress(x, (Vector){x[0] / radius, x[1] / radius, 0}, traction);
}

static Flow solve_fluid(Pool *pool, const Scenario *scenario) {
    static const ViscosityLaw LAW = {viscosity, .depends_on_shear = true};
    Scenario posed = *scenario;
    posed.laws = &LAW;
    posed.density = fluid.density;
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &posed, &outcome));
    const NonlinearSystem system = discrete_nonlinear_system(outcome->discrete);
    double *x = pool_zeros(pool, saddle_size(&system.start->k), sizeof *x);
    NewtonResult result;
    assert_ok(newton_solve(pool, &system, &(SolverSettings){.rtol = 1e-9}, NULL, x, &result));
    assert_int_equal(result.total.stop, STOP_CONVERGED);
    assert_in_range(result.steps, 3, 8);
    assert_ok(flow_create(pool, outcome->discrete, x, &outcome->flow));
    return outcome->flow;
}

typedef struct {
    double velocity, pressure;
} Errors;

static Errors errors_on(int cubes) {
    SCRATCH(pool);
    const Box box = {dim,
                     {cubes, 2 * cubes, cubes},
                     .high = {1, 1, 1},
                     .sides = {"held", "outer", "held", "held", "held", "held"}};
    const MeshArrays arrays = warped_arrays(pool, &box, warp_to_ring, 2, ALL_SIDES);
    Scenario scenario = {
        .force = scenario_field(force, "f"),
        .conditions = {assign_field("held", CONDITION_VELOCITY, exact_velocity),
                       assign_field("outer", CONDITION_STRESS, stress_on_outer_wall)}};
    assert_ok(mesh_build(pool, &arrays, NULL, &scenario.whole));
    const Flow flow =
        fluid.density > 0 ? solve_fluid(pool, &scenario) : scenario_solve(pool, &scenario)->flow;

    Rule rule;
    Errors squares = {0};
    assert_ok(rule_create(pool, element_of(FAMILY_ISO, dim), 2, &rule));
    for (int32_t cell = 0; cell < flow.mesh->cell_count; cell++)
        for (const Sample *sample = rule.samples; sample < rule.samples + rule.count; sample++) {
            FlowPoint at;
            Vector u;
            flow_at(&flow, cell, sample->point, 0, &at);
            exact_velocity(at.position, u);
            add3(u, -1, at.velocity);
            const double weight = sample->weight * at.tangent.measure;
            squares.velocity += weight * dot3(u, u);
            squares.pressure += weight * pow(at.pressure - exact_pressure(at.position), 2);
        }
    return (Errors){sqrt(squares.velocity), sqrt(squares.pressure)};
}

static void check_orders(Fluid chosen) {
    fluid = chosen;
    for (dim = 2; dim <= 3; dim++) {
        const int cubes = dim == 2 ? 8 : 3, finer = dim == 2 ? 16 : 5;
        const Errors coarse = errors_on(cubes), fine = errors_on(finer);
        const double step = log((double)finer / cubes);
        const Errors order = {log(coarse.velocity / fine.velocity) / step,
                              log(coarse.pressure / fine.pressure) / step};
        printf("| %s | %dD | %d, %d | %.2e | %.2f | %.2e | %.2f |\n", fluid.name, dim, cubes, finer,
               fine.velocity, order.velocity, fine.pressure, order.pressure);
        assert_true(order.velocity > 2.85);
        assert_true(order.pressure > 1.85);
    }
}

static void stokes_flow_has_orders_3_and_2(void **state) {
    (void)state;
    check_orders((Fluid){.name = "Stokes"});
}

static void inertia_with_a_varying_viscosity_has_orders_3_and_2(void **state) {
    (void)state;
    check_orders((Fluid){"inertia, thinning", .density = 1, .grading = 0.5, .thinning = 0.4});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stokes_flow_has_orders_3_and_2),
        cmocka_unit_test(inertia_with_a_varying_viscosity_has_orders_3_and_2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

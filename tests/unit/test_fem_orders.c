/* Orders of convergence to known solutions. Prints the tables of docs/verification.md. */
#include <stdio.h>

#include "fem/assembly/grid.h"
#include "fem/element/quadrature.h"
#include "support/check.h"
#include "support/scenario.h"

static const double VISCOSITY = 0.3;

/* The manufactured flow is a plane wave across its own direction, plus a second one, so it is free
 * of divergence and each wave is an eigenfunction of the Laplacian. */
static int dim;
static const double WAVE[2][2][3] = {{{3, 1}, {-1, 2}}, {{2, 1, 1}, {-1, 2, 1}}};
static const double AMPLITUDE[2][2][3] = {{{1, -3}, {2, 1}}, {{1, -3, 1}, {1, 1, -1}}};
static const double PRESSURE_WAVE[3] = {2, -1, 1};

static double phase(const double wave[3], const double x[3]) {
    return wave[0] * x[0] + wave[1] * x[1] + (dim == 3 ? wave[2] * x[2] : 0);
}

static double exact_pressure(const double x[3]) {
    return 4 * sin(phase(PRESSURE_WAVE, x));
}

static void exact_velocity(const double x[3], double *u) {
    for (int k = 0; k < dim; k++)
        u[k] = AMPLITUDE[dim - 2][0][k] * sin(phase(WAVE[dim - 2][0], x)) +
               AMPLITUDE[dim - 2][1][k] * sin(phase(WAVE[dim - 2][1], x));
}

static void force(const double x[3], double *f) {
    for (int k = 0; k < dim; k++) {
        f[k] = 4 * PRESSURE_WAVE[k] * cos(phase(PRESSURE_WAVE, x));
        for (int w = 0; w < 2; w++) {
            const double *wave = WAVE[dim - 2][w];
            f[k] += VISCOSITY * dot3(wave, wave) * AMPLITUDE[dim - 2][w][k] * sin(phase(wave, x));
        }
    }
}

/* Where the normal is along x. */
static void traction(const double x[3], double *g) {
    for (int k = 0; k < dim; k++) {
        g[k] = k == 0 ? -exact_pressure(x) : 0;
        for (int w = 0; w < 2; w++) {
            const double *wave = WAVE[dim - 2][w];
            g[k] += VISCOSITY * wave[0] * AMPLITUDE[dim - 2][w][k] * cos(phase(wave, x));
        }
    }
}

typedef struct {
    double velocity, pressure;
} Errors;

/* In L2, on a domain of volume 1. With `closed`, the exact pressure loses its mean. */
static Errors errors_of(const Outcome *outcome, bool closed) {
    SCRATCH(pool);
    const Grid grid = {.mesh = &outcome->mesh, .length = 1};
    Rule rule;
    assert_ok(rule_create(pool, element_of(FAMILY_ISO, dim), DEGREE_MAX, &rule));
    double velocity = 0, square = 0, mean_error = 0, mean_exact = 0;
    for (int32_t cell = 0; cell < grid.mesh->cell_count; cell++)
        for (const Sample *at = rule.samples; at < rule.samples + rule.count; at++) {
            const double weight = at->weight * grid_cell_simplex(&grid, cell).measure;
            double x[3], u[3], exact[3];
            grid_user_point(&grid, cell, at->point, x);
            flow_velocity_at(&outcome->flow, cell, at->point, u);
            exact_velocity(x, exact);
            for (int k = 0; k < dim; k++)
                velocity += weight * (u[k] - exact[k]) * (u[k] - exact[k]);
            double error = -exact_pressure(x);
            for (int a = 0; a <= dim; a++)
                error += at->point[a] * outcome->flow.pressure[cell * (dim + 1) + a];
            square += weight * error * error;
            mean_error += weight * error;
            mean_exact += weight * exact_pressure(x);
        }
    if (closed)
        assert_near(mean_error + mean_exact, 0, 1e-12);
    return (Errors){sqrt(velocity), sqrt(square - (closed ? mean_error * mean_error : 0))};
}

static Errors manufactured_errors(Discretization disc, int cubes, bool closed) {
    SCRATCH(pool);
    Box box = {dim,
               {cubes, cubes, cubes},
               .high = {1, 1, 1},
               .sides = {"held", "end", "held", "held", "held", "held"}};
    Scenario scenario = {
        scenario_box(pool, box, 0), disc, VISCOSITY, scenario_field(force, "f"),
        .conditions = {assign_field("held", CONDITION_VELOCITY, exact_velocity),
                       closed ? assign_field("end", CONDITION_VELOCITY, exact_velocity)
                              : assign_field("end", CONDITION_TRACTION, traction)}};
    /* A smooth warp, so that the cells are not all alike. */
    for (double *x = scenario.whole.coordinates;
         x < scenario.whole.coordinates + scenario.whole.vertex_count * dim; x += dim)
        x[0] += 0.08 * sin(M_PI * x[0]) * cos(3 * x[1]);
    const Outcome *outcome = scenario_solve(pool, &scenario);
    assert_string_equal(outcome->warnings.text, "");
    return errors_of(outcome, closed);
}

static void check_orders(int dimension, Discretization disc, int cubes, Errors expected) {
    static const char *const NAMES[] = {[DISC_TH] = "th", [DISC_SV] = "sv", [DISC_ISO] = "iso"};
    dim = dimension;
    const int finer = dim == 2 ? 2 * cubes : cubes + cubes / 2;
    for (int closed = 0; closed <= 1; closed++) {
        Errors coarse = manufactured_errors(disc, cubes, closed);
        Errors fine = manufactured_errors(disc, finer, closed);
        const double step = log((double)finer / cubes);
        Errors order = {log(coarse.velocity / fine.velocity) / step,
                        log(coarse.pressure / fine.pressure) / step};
        printf("| `%s` | %dD, %s | %d, %d | %.2e | %.2f | %.2e | %.2f |\n", NAMES[disc], dim,
               closed ? "closed" : "open", cubes, finer, fine.velocity, order.velocity,
               fine.pressure, order.pressure);
        assert_near(order.velocity, expected.velocity, 0.15);
        assert_true(order.pressure > expected.pressure - 0.15);
    }
}

static void taylor_hood_has_orders_3_and_2(void **state) {
    (void)state;
    check_orders(2, DISC_TH, 12, (Errors){3, 2});
    check_orders(3, DISC_TH, 4, (Errors){3, 2});
}

static void scott_vogelius_has_orders_3_and_2(void **state) {
    (void)state;
    check_orders(2, DISC_SV, 24, (Errors){3, 2});
}

static void iso_has_orders_2_and_1(void **state) {
    (void)state;
    check_orders(2, DISC_ISO, 12, (Errors){2, 1});
    check_orders(3, DISC_ISO, 4, (Errors){2, 1});
}

/* Relative errors against Hagen and Poiseuille. */
typedef struct {
    double resistance, shear;
} PipeErrors;

/* The root mean square over the nodes of the wall. */
static double shear_error(const Flow *flow, double exact) {
    double sum = 0, count = 0;
    for (int32_t n = 0; n < flow->nodes->halo.owned; n++) {
        const double *shear = &flow->wall_shear[3 * n];
        if (shear[0] != 0) {
            sum += pow(shear[0] - exact, 2) + pow(shear[1], 2) + pow(shear[2], 2);
            count++;
        }
    }
    return sqrt(sum / count) / exact;
}

/* A small artery in SI units, with the outlet at 100 mmHg. */
static PipeErrors pipe_errors(int rings, ConditionKind drive) {
    SCRATCH(pool);
    const double radius = 2e-3, length = 2e-3, mu = 3.5e-3, rate = 5e-6, ambient = 13332;
    const double drop = 8 * mu * length * rate / (M_PI * pow(radius, 4));
    Scenario scenario = {
        scenario_pipe(pool, rings, rings, radius, length), DISC_TH, mu,
        .conditions = {assign("inlet", drive, drive == CONDITION_FLOW ? rate : ambient + drop),
                       assign("outlet", CONDITION_PRESSURE, ambient)}};
    const Outcome *outcome = scenario_solve(pool, &scenario);
    const BoundaryFigures *in = outcome_figures(outcome, "inlet");
    const BoundaryFigures *out = outcome_figures(outcome, "outlet");
    assert_near(in->flux + out->flux, 0, 1e-9 * rate);
    if (drive == CONDITION_FLOW)
        assert_near(in->flux, -rate, 1e-13 * rate);
    PipeErrors errors = {(in->mean_pressure - out->mean_pressure) / out->flux / (drop / rate) - 1,
                         shear_error(&outcome->flow, drop * radius / (2 * length))};
    printf("| `%s` | %d | %.2f%% | %.2f%% |\n", drive == CONDITION_FLOW ? "flow" : "pressure",
           6 * rings, 100 * errors.resistance, 100 * errors.shear);
    return errors;
}

static void pipe_flow_converges_to_hagen_poiseuille(void **state) {
    (void)state;
    const ConditionKind drives[] = {CONDITION_FLOW, CONDITION_PRESSURE};
    for (int k = 0; k < LENGTH(drives); k++) {
        PipeErrors coarse = pipe_errors(2, drives[k]), middle = pipe_errors(4, drives[k]);
        PipeErrors fine = pipe_errors(8, drives[k]);
        assert_near(log2(coarse.resistance / middle.resistance), 2, 0.25);
        assert_near(log2(middle.resistance / fine.resistance), 2, 0.25);
        assert_near(fine.resistance, 0, 0.01);
        assert_true(fabs(fine.shear) < 0.6 * fabs(middle.shear));
        assert_true(fabs(middle.shear) < 0.6 * fabs(coarse.shear));
        assert_near(fine.shear, 0, 0.02);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(taylor_hood_has_orders_3_and_2),
        cmocka_unit_test(scott_vogelius_has_orders_3_and_2),
        cmocka_unit_test(iso_has_orders_2_and_1),
        cmocka_unit_test(pipe_flow_converges_to_hagen_poiseuille),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

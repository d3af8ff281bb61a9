/* FGMRES alone, on a diagonal system whose preconditioner is made to order. */
#include "solver/fgmres.h"
#include "support/check.h"

enum { SIZE = 500, RESTART = 40 };
static const double RTOL = 1e-9;

typedef struct {
    double diagonal[SIZE]; /* within a tenth of 1, so that each step gains more than a digit */
    double mode[SIZE];     /* of unit length */
    double gain;           /* the preconditioner is I + gain mode mode^T */
    int steps;
} Model;

static Error *step(const void *context, float *v, float *z, double *w) {
    const Model *model = context;
    double along = 0;
    for (int i = 0; i < SIZE; i++)
        along += model->mode[i] * v[i];
    for (int i = 0; i < SIZE; i++) {
        z[i] = (float)(v[i] + model->gain * along * model->mode[i]);
        w[i] = model->diagonal[i] * z[i];
    }
    return NULL;
}

static bool count_step(void *context, double residual) {
    ((Model *)context)->steps++;
    return residual > RTOL;
}

/* Of one cycle, which must also leave the true residual that it claims. */
static int steps_with_gain(double gain) {
    SCRATCH(pool);
    uint64_t seed = 7;
    Model model = {.gain = gain};
    double rhs[SIZE], r[SIZE], x[SIZE] = {0}, squares = 0;
    for (int i = 0; i < SIZE; i++) {
        model.diagonal[i] = 1 + 0.1 * random_real(&seed);
        model.mode[i] = copysign(1 / sqrt(SIZE), random_real(&seed));
        r[i] = rhs[i] = random_real(&seed) / sqrt(SIZE);
    }
    Fgmres *fgmres;
    bool broke_down;
    assert_ok(
        fgmres_create(pool, (FgmresSystem){comm_self(), SIZE, step, &model, 0}, RESTART, &fgmres));
    assert_ok(fgmres_cycle(fgmres, r, count_step, &model, x, &broke_down));
    assert_false(broke_down);
    for (int i = 0; i < SIZE; i++)
        squares += pow(rhs[i] - model.diagonal[i] * x[i], 2);
    assert_true(sqrt(squares) < 2 * RTOL);
    return model.steps;
}

/* In exact arithmetic, one stray eigenvalue costs one step for each time that it is removed. */
static void one_huge_mode_costs_few_steps(void **state) {
    (void)state;
    const int plain = steps_with_gain(0);
    assert_in_range(plain, 6, 8);
    assert_in_range(steps_with_gain(1e4), plain, plain + 3);
    assert_in_range(steps_with_gain(1e6), plain, plain + 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(one_huge_mode_costs_few_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

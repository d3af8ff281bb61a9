#include "support/check.h"

#include "problems/choice.h"
#include "problems/expression.h"
#include "problems/thousands.h"
#include "problems/typed.h"

#include <omp.h>

static double value_at(const char *text, double x, double y, double z) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Expression *expression = NULL;
    assert_ok(expression_compile(scratch, set, text, 1, &expression));
    assert_int_equal(expression_count(expression), 1);
    return *expression_evaluate(expression, 0, (double[]){x, y, z});
}

static Error *compile(const char *text) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Expression *expression = NULL;
    return expression_compile(scratch, set, text, 2, &expression);
}

static void formulas_mean_what_they_do_on_paper(void **state) {
    (void)state;
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-x^2", -4},
        {"-2^2", -4},
        {"1-x^2", -3},
        {"x^-1", 0.5},
        {"2^3^2", 512},
        {"1/2*x", 1},
        {"x-y-z", -6},
        {"16*x^2*(1-x)^2", 64},
        {"4*y*(5-y)/5^2", 0.96},
        {"pi", M_PI},
        {"log(exp(x))", 2},
        {"log10(1E3)", 3},
        {"SIN(Pi/X)", 1},
        {"pow(x, y) + max(x, y, z)", 13},
        {"atan2(x, x)", M_PI / 4},
        {"x < y && y <= z ? .5 : 7", 0.5},
        {"x == 2 || y != 3", 1},
        {"(x > 1) * (y > 1)", 1},
        {"exp(-(x-1)^2)", exp(-1)},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_near(value_at(cases[i].text, 2, 3, 5), cases[i].value, 1e-15);
}

static void what_would_mislead_is_refused(void **state) {
    (void)state;
    assert_fails(compile("x=1"), ERROR_INPUT, "x==1");
    assert_fails(compile("0<x<1"), ERROR_INPUT, "do not chain");
    assert_fails(compile("0 <= (x+1) <= 1"), ERROR_INPUT, "do not chain");
    assert_fails(compile("x**2"), ERROR_INPUT, "^");
    assert_fails(compile("2*t"), ERROR_INPUT, "\"t\"");
    assert_fails(compile("[1,0]"), ERROR_INPUT, "round brackets");
    assert_fails(compile(" "), ERROR_INPUT, "empty");
    const char *malformed[] = {"2x", "4*y*(1-y", "1,,0", "1,", "sin()", "x y", "1 000", "(1,0)"};
    for (int i = 0; i < LENGTH(malformed); i++)
        assert_fails(compile(malformed[i]), ERROR_INPUT, "cannot read the formula");
}

static void only_outer_commas_separate_components(void **state) {
    (void)state;
    double values[2];
    int count = 0;
    assert_ok(expression_constants("max(1,2), min(3,4)", 2, values, &count));
    assert_int_equal(count, 2);
    assert_near(values[0], 2, 0);
    assert_near(values[1], 3, 0);
    assert_fails(expression_constants("1/0", 2, values, &count), ERROR_INPUT, "not finite");
    assert_fails(expression_constants("2*x", 2, values, &count), ERROR_INPUT, "constants");
}

static void threads_do_not_share_variables(void **state) {
    (void)state;
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Expression *expression = NULL;
    assert_ok(expression_compile(scratch, set, "x+2*y, z", 4, &expression));
    int wrong = 0;
#pragma omp parallel for num_threads(4) reduction(+ : wrong)
    for (int i = 0; i < 200000; i++) {
        const double *value =
            expression_evaluate(expression, omp_get_thread_num(), (double[]){i, i, -i});
        wrong += value[0] != 3.0 * i || value[1] != -i;
    }
    assert_int_equal(wrong, 0);
}

static void numbers_are_read_whole_or_not_at_all(void **state) {
    (void)state;
    double number = 0;
    assert_ok(typed_number("+3.5E-3", &number));
    assert_near(number, 3.5e-3, 0);
    assert_fails(typed_number("3,5", &number), ERROR_INPUT, "decimal comma");
    assert_fails(typed_number("1e-3 Pa s", &number), ERROR_INPUT, "not a number");
    assert_fails(typed_number("0x10", &number), ERROR_INPUT, "not a number");
    assert_fails(typed_number("nan", &number), ERROR_INPUT, "finite");
    assert_fails(typed_number("1e999", &number), ERROR_INPUT, "finite");
    assert_string_equal(thousands(1234567).text, "1,234,567");
    assert_string_equal(thousands(999).text, "999");
}

static void a_slip_finds_its_word_and_nonsense_does_not(void **state) {
    (void)state;
    const char *names[] = {"inlet", "outlet", "wall", "viscosity"};
    assert_string_equal(choice_nearest(names, LENGTH(names), "outelt"), "outlet");
    assert_string_equal(choice_nearest(names, LENGTH(names), "WALLS"), "wall");
    assert_string_equal(choice_nearest(names, LENGTH(names), "visc"), "viscosity");
    assert_null(choice_nearest(names, LENGTH(names), "lid"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_mean_what_they_do_on_paper),
        cmocka_unit_test(what_would_mislead_is_refused),
        cmocka_unit_test(only_outer_commas_separate_components),
        cmocka_unit_test(threads_do_not_share_variables),
        cmocka_unit_test(numbers_are_read_whole_or_not_at_all),
        cmocka_unit_test(a_slip_finds_its_word_and_nonsense_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

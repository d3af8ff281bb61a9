/* Reading and evaluating the laws of viscosity. */
#include "problems/viscosity_law.h"

#include "base/text.h"
#include "base/threads.h"
#include "problems/typed.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Carreau and Yasuda: mu = mu_inf + (mu_0 - mu_inf) (1 + (lambda shear)^a)^((n - 1) / a). */
typedef struct {
    double mu_0, mu_inf, lambda, n, a;
} Carreau;

static double evaluate_carreau(void *context, int thread, const double point[3], double shear) {
    (void)thread, (void)point;
    const Carreau *law = context;
    double rate = law->lambda * shear;
    double power = law->a == 2 ? rate * rate : pow(rate, law->a);
    return law->mu_inf + (law->mu_0 - law->mu_inf) * pow(1 + power, (law->n - 1) / law->a);
}

static double evaluate_formula(void *context, int thread, const double point[3], double shear) {
    return *expression_evaluate_with_shear(context, thread, point, shear);
}

static Error *read_carreau(Pool *pool, const char *text, ViscosityLaw *law) {
    double given[5] = {[4] = 2};
    int count = 0;
    if (*text)
        TRY(expression_constants(text + 1, LENGTH(given), given, &count));
    if (count != 4 && count != 5)
        return error_input("write carreau:MU0,MUINF,LAMBDA,N[,A] with decimal points; blood, in SI "
                           "units, is carreau:0.056,0.00345,3.313,0.3568");
    Carreau *carreau = NULL;
    NEW(pool, carreau, 1);
    *carreau = (Carreau){given[0], given[1], given[2], given[3], given[4]};
    if (carreau->mu_0 <= 0 || carreau->a <= 0 ||
        fmin(carreau->mu_inf, fmin(carreau->lambda, carreau->n)) < 0)
        return error_input("in carreau:MU0,MUINF,LAMBDA,N[,A], MU0 and A must be positive, and the "
                           "others must not be negative");
    law->constant = carreau->mu_0;
    law->depends_on_shear =
        carreau->lambda > 0 && carreau->n != 1 && carreau->mu_0 != carreau->mu_inf;
    law->evaluate = law->depends_on_shear ? evaluate_carreau : NULL;
    law->context = carreau;
    return NULL;
}

/* As in "1e-3 Pa s". */
static bool has_unit(const char *text) {
    char *end = NULL;
    (void)strtod(text, &end);
    return end > text && isalpha((unsigned char)end[typed_spaces(end)]);
}

static Error *read_formula(Pool *pool, ExpressionSet *set, const char *text, ViscosityLaw *law) {
    if (has_unit(text))
        return error_input(
            "'%s' is not a number or a formula; write one such as 1e-3 or 1+2*x, with no unit",
            text);
    Expression *formula = NULL;
    TRY(expression_compile_with_shear(pool, set, text, threads_count(), &formula));
    if (expression_count(formula) != 1)
        return error_input("'%s' has a comma; write a decimal point in place of a decimal comma, "
                           "and give each region a viscosity of its own, as in oil=0.1",
                           text);
    if (expression_varies(formula)) {
        law->evaluate = evaluate_formula;
        law->context = formula;
        law->depends_on_shear = expression_uses_shear(formula);
        return NULL;
    }
    law->constant = *expression_evaluate(formula, 0, (double[3]){0});
    if (!(law->constant > 0) || !isnormal(law->constant))
        return error_input("'%s' is out of range; give a positive, finite number", text);
    return NULL;
}

Error *viscosity_law_read(Pool *pool, ExpressionSet *set, const char *text, ViscosityLaw *law) {
    *law = (ViscosityLaw){0};
    REQUIRE_MEMORY(law->text = typed_trim(pool, text, strlen(text)));
    size_t length = strcspn(text, ":");
    const char *name = typed_trim(pool, text, length);
    REQUIRE_MEMORY(name);
    if (text_equal_ignoring_case(name, "carreau"))
        return read_carreau(pool, text + length, law);
    return read_formula(pool, set, law->text, law);
}

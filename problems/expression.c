/* Formulas: what is refused before muParser sees it, and a parser for each thread. */
#include "problems/expression.h"

#include "problems/typed.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <stdalign.h>
#include <string.h>

enum { TEXT_MAX = 4000, DEPTH_MAX = 100 };

/* A parser reads its variables from fixed places, so each thread has its own of both. */
typedef struct {
    alignas(64) double point[3];
    double shear;
    muParserHandle_t handle;
} Parser;

struct Expression {
    Expression *older;
    int count, threads;
    bool varies, uses_shear;
    Parser *parsers;
};

static Error *check_characters(const char *text) {
    if (!text[strspn(text, " \t")])
        return error_input("the formula is empty");
    if (strlen(text) > TEXT_MAX)
        return error_input("the formula is too long; shorten it to %d characters", TEXT_MAX);
    for (const char *c = text; *c; c++) {
        if (!isalnum((unsigned char)*c) && !strchr("+-*/^()<>=!&|?:,._ \t", *c))
            return error_input("cannot read the formula at '%s'; use plain letters, digits, "
                               "+ - * / ^ and round brackets, with commas between components",
                               c);
        if (c[0] == '*' && c[1] == '*')
            return error_input("write a power with ^, as in x^2, and not with **");
    }
    return NULL;
}

/* muParser takes `x=1` as an assignment and `0<x<1` as `(0<x)<1`. */
static Error *check_comparisons(const char *text) {
    bool compared[DEPTH_MAX + 1] = {false};
    int depth = 0;
    for (const char *c = text; *c; c++) {
        if (*c == '(') {
            if (depth == DEPTH_MAX)
                return error_input("brackets are nested over %d deep; simplify", DEPTH_MAX);
            compared[++depth] = false;
        } else if (*c == ')' && depth > 0) {
            depth--;
        } else if (strchr("&|?:,", *c)) {
            compared[depth] = false;
        } else if (*c == '=' && c[1] != '=') {
            return error_input("a single = does not compare; write x==1 or, to allow for "
                               "rounding, abs(x-1)<1e-9");
        } else if (strchr("<>=", *c) || (*c == '!' && c[1] == '=')) {
            if (compared[depth])
                return error_input("comparisons do not chain; write 0<x && x<1 for 0<x<1");
            compared[depth] = true;
            c += c[1] == '=';
        }
    }
    return NULL;
}

static Error *start_parser(Parser *parser, const char *text, bool with_shear, int *count) {
    static const char *const VARIABLES[] = {"x", "y", "z"};
    muParserHandle_t handle = parser->handle = mupCreate(muBASETYPE_FLOAT);
    REQUIRE_MEMORY(handle);
    for (int k = 0; k < 3; k++)
        mupDefineVar(handle, VARIABLES[k], &parser->point[k]);
    if (with_shear)
        mupDefineVar(handle, "shear", &parser->shear);
    mupDefineConst(handle, "pi", M_PI);
    mupDefineFun2(handle, "pow", pow, true);
    mupDefineFun1(handle, "floor", floor, true);
    mupSetExpr(handle, text);
    if (!mupError(handle)) {
        mupEvalMulti(handle, count);
        if (!mupError(handle))
            return NULL;
    }
    const char *reason = mupGetErrorMsg(handle);
    int length = (int)strlen(reason);
    return error_input("cannot read the formula: %.*s. A formula has numbers, x, y, z, %spi, "
                       "+ - * / ^, comparisons, && and ||, and functions such as sin and sqrt",
                       length - (length && reason[length - 1] == '.'), reason,
                       with_shear ? "shear, " : "");
}

static Error *compile(Pool *pool, ExpressionSet *set, const char *typed, int threads,
                      bool with_shear, Expression **expression) {
    SCRATCH(scratch);
    char *text = typed_plain(scratch, typed);
    REQUIRE_MEMORY(text);
    TRY(check_characters(text));
    TRY(check_comparisons(text));
    for (char *c = text; *c; c++)
        *c = (char)tolower((unsigned char)*c); /* all is ASCII by now */

    Expression *made = NULL;
    NEW_ZERO(pool, made, 1);
    NEW_ZERO(pool, made->parsers, threads);
    made->threads = threads;
    made->older = set->newest;
    set->newest = made;
    for (int thread = 0; thread < threads; thread++)
        TRY(start_parser(&made->parsers[thread], text, with_shear, &made->count));
    made->varies = mupGetExprVarNum(made->parsers[0].handle) > 0;
    made->uses_shear = strstr(text, "shear"); /* no other name that parses holds it */
    *expression = made;
    return NULL;
}

Error *expression_compile(Pool *pool, ExpressionSet *set, const char *text, int threads,
                          Expression **expression) {
    return compile(pool, set, text, threads, false, expression);
}

Error *expression_compile_with_shear(Pool *pool, ExpressionSet *set, const char *text, int threads,
                                     Expression **expression) {
    return compile(pool, set, text, threads, true, expression);
}

void expressions_release(ExpressionSet *set) {
    for (; set->newest; set->newest = set->newest->older)
        for (int thread = 0; thread < set->newest->threads; thread++)
            if (set->newest->parsers[thread].handle)
                mupRelease(set->newest->parsers[thread].handle);
}

int expression_count(const Expression *expression) {
    return expression->count;
}

bool expression_varies(const Expression *expression) {
    return expression->varies;
}

bool expression_uses_shear(const Expression *expression) {
    return expression->uses_shear;
}

const double *expression_evaluate(const Expression *expression, int thread, const double point[3]) {
    Parser *parser = &expression->parsers[thread];
    memcpy(parser->point, point, sizeof parser->point);
    int count = 0;
    return mupEvalMulti(parser->handle, &count);
}

const double *expression_evaluate_with_shear(const Expression *expression, int thread,
                                             const double point[3], double shear) {
    expression->parsers[thread].shear = shear;
    return expression_evaluate(expression, thread, point);
}

Error *expression_constants(const char *text, int most, double *values, int *count) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Expression *expression = NULL;
    TRY(expression_compile(scratch, set, text, 1, &expression));
    if (expression->varies)
        return error_input("this takes constants, and cannot depend on x, y or z");
    *count = expression->count;
    const double *results = expression_evaluate(expression, 0, (double[3]){0});
    for (int k = 0; k < most && k < *count; k++) {
        if (!isfinite(results[k]))
            return error_input("the value is not finite; look for a division by zero or the root "
                               "or logarithm of a negative number");
        values[k] = results[k];
    }
    return NULL;
}

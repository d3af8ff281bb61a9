/* Formulas in x, y and z, or lists of them between commas, evaluated by muParser. */
#pragma once

#include "base/pool.h"

typedef struct Expression Expression;

/* Owns muParser's handles, which live outside our pools. {0} is empty. */
typedef struct {
    Expression *newest;
} ExpressionSet;

/* Frees the handles. Call it before the pool of the expressions is cleared. */
void expressions_release(ExpressionSet *set);

static inline void expressions_leave_scope(ExpressionSet (*set)[1]) {
    expressions_release(*set);
}

/* Declares a set that is released when it goes out of scope. Declare its pool first. */
#define SCRATCH_EXPRESSIONS(name)                                                                  \
    __attribute__((cleanup(expressions_leave_scope))) ExpressionSet name[1] = {{0}}

/* Compiles `text` for threads 0 .. threads - 1. Refuses what would not mean what it seems to, such
 * as `x=1` and `0<x<1`. Letter case does not matter. */
Error *expression_compile(Pool *pool, ExpressionSet *set, const char *text, int threads,
                          Expression **expression);

/* The same for a formula that may use the shear rate, `shear`, too. */
Error *expression_compile_with_shear(Pool *pool, ExpressionSet *set, const char *text, int threads,
                                     Expression **expression);

/* How many formulas the list has. */
int expression_count(const Expression *expression);

/* Whether it uses any variable. */
bool expression_varies(const Expression *expression);

bool expression_uses_shear(const Expression *expression);

/* The value of each formula, good until that thread's next call. Threads may call it at once. */
const double *expression_evaluate(const Expression *expression, int thread, const double point[3]);

const double *expression_evaluate_with_shear(const Expression *expression, int thread,
                                             const double point[3], double shear);

/* A list of at most `most` formulas without x, y and z, each of which must be finite. `count`
 * receives the length of the list; if that is over `most`, only `most` values are set. */
Error *expression_constants(const char *text, int most, double *values, int *count);

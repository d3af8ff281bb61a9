#include "problems/condition.h"

#include "problems/vectors.h"
#include "problems/words.h"

#include <ctype.h>
#include <string.h>

static const ConditionForm FORMS[] = {
    {"noslip", NULL, "u = 0", CONDITION_NOSLIP},
    {"velocity", "UX,UY[,UZ]", "u as given; formulas in x, y, z", CONDITION_VELOCITY},
    {"flow", "Q", "the patch's developed profile, with inward flux Q", CONDITION_FLOW},
    {"outflow", NULL, "mu du/dn - p n = 0", CONDITION_OUTFLOW},
    {"pressure", "P", "mu du/dn - p n = -P n", CONDITION_PRESSURE},
    {"traction", "GX,GY[,GZ]", "mu du/dn - p n = g; formulas in x, y, z", CONDITION_TRACTION},
};

const ConditionForm *condition_form(int index) {
    return index < LENGTH(FORMS) ? &FORMS[index] : NULL;
}

static const char *form_name(int index) {
    return index < LENGTH(FORMS) ? FORMS[index].name : NULL;
}

/* A group's name and a formula may both hold an =, so it is the last one before the first colon
 * that follows any. */
static const char *find_separator(const char *text) {
    const char *separator = strchr(text, '=');
    for (const char *c = separator; c && *c && *c != ':'; c++)
        if (*c == '=')
            separator = c;
    return separator;
}

static char *compact(Pool *pool, const char *text) {
    char *copy = pool_zeros(pool, strlen(text) + 1, 1);
    for (char *end = copy; copy && *text; text++)
        if (!isspace((unsigned char)*text))
            *end++ = (char)tolower((unsigned char)*text);
    return copy;
}

static Error *read_amount(const ConditionForm *form, const char *value, double *amount) {
    int count = 0;
    TRY(expression_constants(value, 1, amount, &count));
    if (count != 1)
        return error_input("%s takes one number; write a decimal point, not a decimal comma",
                           form->name);
    return NULL;
}

/* `colon` is NULL if there is no value. */
static Error *read_value(Pool *pool, const ConditionForm *form, const char *colon,
                         ConditionSpec *spec) {
    if (!form->value)
        return colon ? error_input("%s takes no value; leave out '%s'", form->name, colon) : NULL;
    if (!colon || !colon[1])
        return error_input("%s needs a value; write %s:%s", form->name, form->name, form->value);
    if (form->kind == CONDITION_FLOW || form->kind == CONDITION_PRESSURE)
        return read_amount(form, colon + 1, &spec->amount);
    REQUIRE_MEMORY(spec->formula = words_trim(pool, colon + 1, strlen(colon + 1)));
    return vector_check(spec->formula);
}

Error *condition_read(Pool *pool, const char *text, ConditionSpec *spec) {
    const char *equals = find_separator(text);
    if (!equals || equals == text)
        return error_input("write GROUP=KIND[:VALUE], as in inlet=flow:5e-6 or outlet=outflow");
    *spec = (ConditionSpec){0};
    REQUIRE_MEMORY(spec->group = words_trim(pool, text, equals - text));
    REQUIRE_MEMORY(spec->text = compact(pool, equals + 1));

    const char *kind = words_trim(pool, equals + 1, strcspn(equals + 1, ":"));
    REQUIRE_MEMORY(kind);
    int index = 0;
    TRY(words_choose("kind of condition", form_name, kind, &index));
    spec->kind = FORMS[index].kind;
    return read_value(pool, &FORMS[index], strchr(equals, ':'), spec);
}

Error *condition_check(const char *text) {
    SCRATCH(scratch);
    ConditionSpec spec;
    return condition_read(scratch, text, &spec);
}

bool condition_equal(const ConditionSpec *a, const ConditionSpec *b) {
    return a->kind == b->kind && a->amount == b->amount &&
           (!a->formula || strcmp(a->text, b->text) == 0);
}

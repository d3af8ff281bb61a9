/* Reading a value by the type of its option, and settling which of two values holds. */
#include "apps/options/setter.h"

#include "problems/choice.h"
#include "problems/typed.h"

#include <math.h>
#include <string.h>

int setter_find(const char *name) {
    char plain[OPTION_NAME_BYTES] = "";
    if (strlen(name) >= sizeof plain)
        return -1;
    for (size_t i = 0; name[i]; i++)
        plain[i] = name[i] == '_' || name[i] == ' ' ? '-' : name[i];
    return choice_find(option_name, plain);
}

static const char *truth_word(int index) {
    static const char *const WORDS[] = {"true", "false", "yes", "no", "on", "off", "1", "0"};
    return index < LENGTH(WORDS) ? WORDS[index] : NULL;
}

static Error *read_switch(const char *text, bool *on) {
    int index = 0;
    TRY(choice_read("value", truth_word, text, &index));
    *on = index % 2 == 0;
    return NULL;
}

/* Zero in a field means its default, so a row allows it only where the default is zero. */
static Error *read_count(const Option *option, const char *text, int *count) {
    double number = 0;
    TRY(typed_number(text, &number));
    if (number != floor(number) || number < option->least || number > option->most)
        return error_input("'%s' is out of range; give a whole number from %.0f to %.0f", text,
                           option->least, option->most);
    *count = (int)number;
    return NULL;
}

static Error *read_positive(const Option *option, const char *text, double *number) {
    TRY(typed_number(text, number));
    if (*number < 0 || (*number == 0 && !option->may_be_zero))
        return error_input("'%s' is out of range; give a positive number", text);
    if (*number < option->least)
        return error_input("'%s' is out of range; give a number from %g up", text, option->least);
    if (option->most > 0 && *number >= option->most)
        return error_input("'%s' is out of range; give a number below %g", text, option->most);
    return NULL;
}

static Error *read_text(const Option *option, const char *text, const char **field) {
    int index = 0;
    if (option->choices)
        TRY(choice_read("name", option->choices, text, &index));
    *field = option->choices ? option->choices(index) : text;
    return NULL;
}

static Error *store(Pool *pool, const Option *option, Statement value, Options *options) {
    void *field = (char *)options + option->offset;
    if (!*value.text)
        return error_input("the value is missing; give %s", option->value ? option->value : "true");
    switch (option->type) {
    case VALUE_SWITCH:
        return read_switch(value.text, field);
    case VALUE_COUNT:
        return read_count(option, value.text, field);
    case VALUE_POSITIVE:
        return read_positive(option, value.text, field);
    case VALUE_TEXT:
        return read_text(option, value.text, field);
    case VALUE_STATEMENT:
        *(Statement *)field = value;
        return NULL;
    case VALUE_STATEMENTS:
        return statements_add(pool, field, value);
    }
    return NULL;
}

/* However the two were spelt: 1e4 is 10000. */
static bool same_value(const Option *option, const Options *first, const Options *second) {
    const void *a = (const char *)first + option->offset;
    const void *b = (const char *)second + option->offset;
    switch (option->type) {
    case VALUE_SWITCH:
        return *(const bool *)a == *(const bool *)b;
    case VALUE_COUNT:
        return *(const int *)a == *(const int *)b;
    case VALUE_POSITIVE:
        return *(const double *)a == *(const double *)b;
    case VALUE_TEXT:
        return strcmp(*(const char *const *)a, *(const char *const *)b) == 0;
    default:
        return typed_equal_but_for_spaces(((const Statement *)a)->text,
                                          ((const Statement *)b)->text);
    }
}

/* The rival's statement, unless there is none or one of the two is a switch that is off. */
static Statement rival_of(const Setter *setter, const Option *option, const char *text) {
    int index = option->rival ? setter_find(option->rival) : -1;
    if (index < 0 || !setter->given[index].text)
        return (Statement){0};
    Statement rival = setter->given[index];
    bool off = option->type == VALUE_SWITCH && choice_find(truth_word, text) % 2;
    off |= option_at(index)->type == VALUE_SWITCH && choice_find(truth_word, rival.text) % 2;
    return off ? (Statement){0} : rival;
}

Error *setter_set(Setter *setter, int index, Statement value) {
    const Option *option = option_at(index);
    Statement held = option->type == VALUE_STATEMENTS ? (Statement){0} : setter->given[index];
    Statement rival = rival_of(setter, option, value.text);
    bool overridden = held.source > value.source || rival.source > value.source;

    Options discarded = {0};
    const Options before = *setter->options;
    TRY(error_context(store(setter->pool, option, value, overridden ? &discarded : setter->options),
                      "%s", value.origin));
    if (overridden)
        return NULL;
    if (held.text && !same_value(option, &before, setter->options))
        return error_input("%s is given twice, as '%s' and as '%s'; keep one", value.origin,
                           held.text, value.text);
    if (rival.text)
        return error_input("%s cannot be used with %s; keep one", value.origin, rival.origin);
    setter->given[index] = value;
    return NULL;
}

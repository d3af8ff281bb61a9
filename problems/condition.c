/* The kinds of boundary condition, and how the value of each is read. */
#include "problems/condition.h"

#include "problems/choice.h"
#include "problems/typed.h"
#include "problems/vectors.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef Error *ValueReader(Pool *pool, const char *value, ConditionSpec *spec);

static Error *read_field(Pool *pool, const char *value, ConditionSpec *spec) {
    (void)pool;
    spec->formula = value;
    return vector_check(value);
}

static Error *read_amount(Pool *pool, const char *value, ConditionSpec *spec) {
    (void)pool;
    int count = 0;
    TRY(expression_constants(value, 1, &spec->amount, &count));
    if (count != 1)
        return error_input("this takes one number; write a decimal point, not a decimal comma");
    return NULL;
}

static Error *read_slip_length(Pool *pool, const char *value, ConditionSpec *spec) {
    TRY(read_amount(pool, value, spec));
    if (spec->amount < 0)
        return error_input("a slip length cannot be negative; leave it out for perfect slip");
    if (spec->amount == 0)
        spec->kind = CONDITION_NOSLIP;
    return NULL;
}

static Error *read_resistance(Pool *pool, const char *value, ConditionSpec *spec) {
    (void)pool;
    double numbers[2] = {0};
    int count = 0;
    TRY(expression_constants(value, 2, numbers, &count));
    if (count > 2)
        return error_input("this takes a resistance and at most a pressure; write a decimal point, "
                           "not a decimal comma");
    if (numbers[0] < 0)
        return error_input("a resistance cannot be negative, on an inlet either");
    spec->resistance = numbers[0];
    spec->amount = numbers[1];
    if (spec->resistance == 0)
        spec->kind = CONDITION_PRESSURE;
    return NULL;
}

static Error *read_partner(Pool *pool, const char *value, ConditionSpec *spec) {
    size_t length = strcspn(value, ",");
    REQUIRE_MEMORY(spec->partner = typed_trim(pool, value, length));
    if (!*spec->partner)
        return error_input("name the group on the other side, as in left=periodic:right");
    const char *jump = strchr(spec->text, ',');
    REQUIRE_MEMORY(spec->text =
                       pool_format(pool, "periodic:%s%s", spec->partner, jump ? jump : ""));
    return value[length] ? read_amount(pool, value + length + 1, spec) : NULL;
}

typedef struct {
    ConditionForm form;
    ConditionKind kind;
    ValueReader *read; /* NULL if it takes no value */
    double amount;     /* where the value is left out */
} Kind;

// clang-format off
static const Kind KINDS[] = {
    {{"noslip", "", "u = 0; inside the domain, a thin wall"},
     .kind = CONDITION_NOSLIP},
    {{"velocity", ":UX,UY[,UZ]", "u as given; formulas in x, y, z"},
     .kind = CONDITION_VELOCITY, read_field},
    {{"flow", ":Q", "the patch's developed profile, with inward flux Q"},
     .kind = CONDITION_FLOW, read_amount},
    {{"outflow", "", "mu du/dn - p n = 0"},
     .kind = CONDITION_OUTFLOW},
    {{"pressure", ":P", "mu du/dn - p n = -P n"},
     .kind = CONDITION_PRESSURE, read_amount},
    {{"resistance", ":R[,P]", "pressure P + R times the flux that leaves here"},
     .kind = CONDITION_RESISTANCE, read_resistance},
    {{"slip", "[:LENGTH]", "no flow through; no shear, or Navier's slip"},
     .kind = CONDITION_SLIP, read_slip_length, INFINITY},
    {{"symmetry", "", "a mirror plane: no flow through, no shear"},
     .kind = CONDITION_SYMMETRY},
    {{"stress", ":GX,GY[,GZ]", "the true traction; formulas in x, y, z"},
     .kind = CONDITION_STRESS, read_field},
    {{"free", "", "a free surface: no true traction"},
     .kind = CONDITION_STRESS},
    {{"traction", ":GX,GY[,GZ]", "mu du/dn - p n = g; formulas in x, y, z"},
     .kind = CONDITION_TRACTION, read_field},
    {{"periodic", ":OTHER[,DP]", "joined to the group OTHER, at DP above its pressure"},
     .kind = CONDITION_PERIODIC, read_partner},
};
// clang-format on

const ConditionForm *condition_form(int index) {
    return index < LENGTH(KINDS) ? &KINDS[index].form : NULL;
}

static const char *kind_name(int index) {
    return index < LENGTH(KINDS) ? KINDS[index].form.name : NULL;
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
    char *copy = typed_plain(pool, text), *end = copy;
    if (!copy)
        return NULL;
    for (const char *c = copy; *c; c++)
        if (!isspace((unsigned char)*c))
            *end++ = (char)tolower((unsigned char)*c);
    *end = '\0';
    return copy;
}

/* `colon` is NULL if there is no value. */
static Error *read_value(Pool *pool, const Kind *kind, const char *colon, ConditionSpec *spec) {
    const ConditionForm *form = &kind->form;
    if (!colon && form->value[0] != ':')
        return NULL;
    if (!kind->read)
        return error_input("%s takes no value; leave out '%s'", form->name, colon);
    if (!colon || !colon[1])
        return error_input("%s needs a value; write %s%s", form->name, form->name, form->value);
    const char *value = typed_trim(pool, colon + 1, strlen(colon + 1));
    REQUIRE_MEMORY(value);
    return kind->read(pool, value, spec);
}

Error *condition_read(Pool *pool, const char *text, ConditionSpec *spec) {
    const char *equals = find_separator(text);
    if (!equals || equals == text)
        return error_input("write GROUP=KIND[:VALUE], as in inlet=flow:5e-6 or outlet=outflow");
    const char *name = typed_trim(pool, equals + 1, strcspn(equals + 1, ":"));
    REQUIRE_MEMORY(name);
    int index = 0;
    TRY(choice_read("kind of condition", kind_name, name, &index));

    *spec = (ConditionSpec){.kind = KINDS[index].kind, .amount = KINDS[index].amount};
    REQUIRE_MEMORY(spec->group = typed_trim(pool, text, equals - text));
    REQUIRE_MEMORY(spec->text = compact(pool, equals + 1));
    return read_value(pool, &KINDS[index], strchr(equals, ':'), spec);
}

bool condition_equal(const ConditionSpec *a, const ConditionSpec *b) {
    return a->kind == b->kind && a->amount == b->amount && a->resistance == b->resistance &&
           ((!a->formula && !b->formula) || strcmp(a->text, b->text) == 0);
}

bool condition_is_passive(const ConditionSpec *spec) {
    return !spec->formula && (spec->amount == 0 || spec->kind == CONDITION_SLIP);
}

bool condition_couples(ConditionKind kind) {
    return kind == CONDITION_RESISTANCE || kind == CONDITION_STRESS || kind == CONDITION_SLIP ||
           kind == CONDITION_SYMMETRY || kind == CONDITION_PERIODIC;
}

/* What the names of boundary groups say. */
#include "problems/defaults.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const Default WALL = {{.kind = CONDITION_NOSLIP, .text = "noslip"}, 0};
static const Default SLIP = {{.kind = CONDITION_SLIP, .amount = INFINITY, .text = "slip"}, 1};
static const Default MIRROR = {{.kind = CONDITION_SYMMETRY, .text = "symmetry"}, 2};
static const Default OUTLET = {{.kind = CONDITION_OUTFLOW, .text = "outflow"}, 3};
static const Default INLET = {
    {.kind = CONDITION_MEAN_SPEED, .amount = 1, .text = "developed flow of mean speed 1"}, 3};

static const struct {
    const char *word;
    const Default *as_prefix; /* what a name that starts with the word gets */
    const char *meant;        /* what any other name with the word may have meant */
} WORDS[] = {
    {"inlet", &INLET, "flow:Q"},
    {"inflow", &INLET, "flow:Q"},
    {"outlet", &OUTLET, "outflow"},
    {"outflow", &OUTLET, "outflow"},
    {"symmetry", &MIRROR, "symmetry"},
    {"slip", &SLIP, "slip"},
    {"entrance", &WALL, "flow:Q"},
    {"exit", &WALL, "outflow"},
    {"out", &WALL, "outflow"},
    {"opening", &WALL, "outflow"},
    {"sym", &WALL, "symmetry"},
    {"symm", &WALL, "symmetry"},
    {"symmetric", &WALL, "symmetry"},
    {"freeslip", &WALL, "slip"},
    {"free", &WALL, "free"},
    {"freesurface", &WALL, "free"},
    {"periodic", &WALL, "periodic:OTHER"},
    {"cyclic", &WALL, "periodic:OTHER"},
};

/* Words are parted by anything but letters, or by a capital after a small letter. */
static bool is_word_break(const char *name, const char *at) {
    if (at == name)
        return true;
    unsigned char before = at[-1], after = at[0];
    return !isalpha(before) || !isalpha(after) || (islower(before) && isupper(after));
}

static bool has_word(const char *name, const char *word) {
    for (const char *c = name; *c; c++)
        if (text_starts_ignoring_case(c, word) && is_word_break(name, c) &&
            is_word_break(name, c + strlen(word)))
            return true;
    return false;
}

/* As in inlet_wall, outletWalls and inlet_sidewall, but not in inlet_swallow. */
static bool says_wall(const char *name) {
    for (const char *c = name; *c; c++) {
        size_t length = text_starts_ignoring_case(c, "walls")  ? 5
                        : text_starts_ignoring_case(c, "wall") ? 4
                                                               : 0;
        if (length > 0 && (is_word_break(name, c) || is_word_break(name, c + length)))
            return true;
    }
    return false;
}

static const Default *by_prefix(const char *name) {
    for (int i = 0; i < LENGTH(WORDS); i++)
        if (text_starts_ignoring_case(name, WORDS[i].word))
            return WORDS[i].as_prefix;
    return &WALL;
}

static bool is_wall_of_an_opening(const char *name) {
    return (by_prefix(name) == &INLET || by_prefix(name) == &OUTLET) && says_wall(name);
}

Default default_for(const char *name) {
    return is_wall_of_an_opening(name) ? WALL : *by_prefix(name);
}

/* NULL if the name leaves no doubt that it is a wall to which the fluid sticks. */
static const char *other_meaning(const char *name) {
    if (is_wall_of_an_opening(name))
        return by_prefix(name) == &INLET ? "flow:Q" : "outflow";
    if (by_prefix(name) != &WALL || has_word(name, "no") || has_word(name, "non"))
        return NULL;
    if (has_word(name, "slip"))
        return "slip";
    for (int i = 0; i < LENGTH(WORDS) && !says_wall(name); i++)
        if (has_word(name, WORDS[i].word))
            return WORDS[i].meant;
    return NULL;
}

void default_warn_if_doubtful(const char *name, int dim, const Log *log) {
    if (dim == 2 && has_word(name, "axis"))
        log_message(log, LOG_WARNING,
                    "the group '%s' is no axis of rotation here: a 2D flow is plane flow. For a "
                    "body of revolution, mesh a wedge of it between two `symmetry` planes",
                    name);
    const char *meant = other_meaning(name);
    if (meant)
        log_message(
            log, LOG_WARNING,
            "the group '%s' is taken for a wall, and gets noslip. If it is one, say so with "
            "--bc '%s=noslip'; if not, give it a condition such as --bc '%s=%s'",
            name, name, name, meant);
}

/* Making the groups that --group asks for. */
#include "problems/groups.h"

#include "base/text.h"
#include "mesh/groups.h"
#include "problems/choice.h"
#include "problems/expression.h"
#include "problems/typed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Statement *statement;
    const char *name;
    Expression *test;    /* of a facet's centre, or else NULL and */
    const char *members; /* other groups, between commas */
} Selection;

/* What is left of `outlet=x>34.99` when the shell has taken the > for itself. */
static bool is_bare_formula(Pool *pool, ExpressionSet *set, const char *text) {
    Expression *formula = NULL;
    error_free(expression_compile(pool, set, text, 1, &formula));
    return formula && expression_varies(formula);
}

static Error *read_selection(Pool *pool, ExpressionSet *set, const char *text,
                             Selection *selection) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || strchr("<>!", equals[-1]) || equals[1] == '=')
        return error_input("write NAME=CONDITION in quotes, as in 'outlet=x>34.99'");
    REQUIRE_MEMORY(selection->name = typed_trim(pool, text, equals - text));
    if (!*selection->name || text_equal_ignoring_case(selection->name, GROUP_UNTAGGED))
        return error_input("choose a name for the group other than '%s'", selection->name);
    const char *rule = equals + 1;
    if (strpbrk(rule, "<>=")) {
        TRY(expression_compile(pool, set, rule, 1, &selection->test));
        if (expression_count(selection->test) != 1)
            return error_input("this takes one condition; join several with && or ||, and write a "
                               "decimal point, not a decimal comma");
        return NULL;
    }
    if (!*rule || is_bare_formula(pool, set, rule))
        return error_input("the condition compares nothing; write one such as x>34.99, and put "
                           "it in quotes so that the shell leaves < and > alone");
    selection->members = rule;
    return NULL;
}

Error *group_check(const char *text) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Selection selection = {0};
    return read_selection(scratch, set, text, &selection);
}

/* By name; within a name, the latest source first. */
static int compare_selections(const void *first, const void *second) {
    const Selection *a = first, *b = second;
    int order = text_compare_ignoring_case(a->name, b->name);
    if (order == 0)
        order = (int)b->statement->source - (int)a->statement->source;
    return order ? order : strcmp(a->name, b->name);
}

static bool selects(void *test, const double centre[3]) {
    return fabs(*expression_evaluate(test, 0, centre)) > 0;
}

static Error *unknown_group(const Mesh *mesh, const char *name) {
    SCRATCH(scratch);
    const char **names = NULL;
    NEW(scratch, names, mesh->boundary.group_count);
    int count = 0;
    for (int group = 0; group < mesh->boundary.group_count; group++)
        if (mesh->boundary.groups[group].facets > 0)
            names[count++] = mesh->boundary.groups[group].name;
    bool like_a_face = text_starts_ignoring_case(name, "face");
    return choice_unknown(like_a_face ? "face (--info lists them) or boundary group"
                                      : "boundary group",
                          name, names, count);
}

Error *groups_find(const Mesh *mesh, const char *name, int *index) {
    *index = mesh_find_group(mesh, name);
    if (*index < 0) { /* an editor may have curled an apostrophe */
        SCRATCH(scratch);
        const char *plain = typed_plain(scratch, name);
        REQUIRE_MEMORY(plain);
        *index = mesh_find_group(mesh, plain);
    }
    return *index < 0 ? unknown_group(mesh, name) : NULL;
}

static Error *add_members(Pool *pool, const Selection *selection, Mesh *mesh) {
    SCRATCH(scratch);
    for (const char *rest = selection->members;; rest++) {
        size_t length = strcspn(rest, ",");
        const char *member = typed_trim(scratch, rest, length);
        REQUIRE_MEMORY(member);
        int group = 0;
        TRY(groups_find(mesh, member, &group));
        TRY(mesh_add_to_group(pool, mesh, selection->name, group));
        rest += length;
        if (!*rest)
            return NULL;
    }
}

/* Keeps, of the sorted statements about each name, those from the latest source. */
static int drop_replaced(Selection *selections, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const Selection *last = &selections[kept > 0 ? kept - 1 : 0];
        if (!text_equal_ignoring_case(selections[i].name, last->name) ||
            selections[i].statement->source == last->statement->source)
            selections[kept++] = selections[i];
    }
    return kept;
}

Error *groups_add(Pool *pool, const Statements *groups, Mesh *mesh) {
    SCRATCH(scratch);
    SCRATCH_EXPRESSIONS(set);
    Selection *selections = NULL;
    NEW_ZERO(scratch, selections, groups->count);
    for (int i = 0; i < groups->count; i++) {
        selections[i].statement = &groups->items[i];
        TRY(read_selection(scratch, set, groups->items[i].text, &selections[i]));
    }
    qsort(selections, groups->count, sizeof *selections, compare_selections);
    const Selection *end = selections + drop_replaced(selections, groups->count);

    for (const Selection *next = selections; next < end; next++)
        if (next->test)
            TRY(statement_blame(next->statement,
                                mesh_add_group(pool, mesh, next->name, selects, next->test)));
    for (const Selection *next = selections; next < end; next++) /* a list may name those above */
        if (next->members)
            TRY(statement_blame(next->statement, add_members(pool, next, mesh)));
    return NULL;
}

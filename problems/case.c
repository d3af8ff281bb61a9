#include "problems/case.h"

#include "problems/condition.h"
#include "problems/groups.h"
#include "problems/vectors.h"
#include "problems/words.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name, *elements;
} DISCS[] = {
    [DISC_TH] = {"th", "P2/P1"},
    [DISC_SV] = {"sv", "P2/P1disc"},
    [DISC_ISO] = {"iso", "P1isoP2/P1"},
};

const char *case_disc_name(int index) {
    return index < LENGTH(DISCS) ? DISCS[index].name : NULL;
}

const char *case_disc_elements(Discretization disc) {
    return DISCS[disc].elements;
}

Error *statements_add(Pool *pool, Statements *list, Statement statement) {
    Statement *items = list->items;
    RESERVE(pool, items, list->count + 1);
    items[list->count++] = statement;
    list->items = items;
    return NULL;
}

Error *statement_blame(const Statement *statement, Error *error) {
    return error_context(error, "%s '%s'", statement->origin, statement->text);
}

static Error *take_built_in(Pool *pool, Case *the_case) {
    int index = 0;
    TRY(words_choose("problem", case_problem_name, the_case->problem, &index));
    the_case->name = case_problem_name(index);
    const BuiltIn *row = case_built_in(0);
    for (int i = 1; row->name != the_case->name && row->alias != the_case->name; i++)
        row = case_built_in(i);
    if (the_case->region)
        return error_input("--region picks cells of a --mesh; a built-in problem has no regions");

    the_case->built_in = row;
    the_case->discretization = row->disc;
    if (the_case->dofs == 0)
        the_case->dofs = row->dofs;
    for (const char *const *text = row->conditions; *text; text++)
        TRY(statements_add(pool, &the_case->conditions,
                           (Statement){*text, "the built-in condition", SOURCE_BUILT_IN}));
    return NULL;
}

static Error *take_mesh_file(Pool *pool, Case *the_case) {
    const char *slash = strrchr(the_case->mesh, '/');
    const char *file = slash ? slash + 1 : the_case->mesh;
    const char *ending = strrchr(file, '.');
    if (ending && strcasecmp(ending, ".msh") == 0 && the_case->dofs > 0)
        return error_input("--dofs sizes a built-in problem, a .geo or an .stl, and %s is a mesh "
                           "already; use --refine K to make it finer",
                           the_case->mesh);
    size_t length = ending && ending > file ? (size_t)(ending - file) : strlen(file);
    REQUIRE_MEMORY(the_case->name = pool_format(pool, "%.*s", (int)length, file));
    return NULL;
}

static Error *check_each(const Statements *list, Error *(*check)(const char *text)) {
    for (int i = 0; i < list->count; i++)
        TRY(statement_blame(&list->items[i], check(list->items[i].text)));
    return NULL;
}

Error *case_complete(Pool *pool, Case *the_case) {
    if (!the_case->problem == !the_case->mesh)
        return error_input("give either --problem NAME or --mesh FILE, as in "
                           "'stokes_solve --problem cylinder'; --help has more");
    TRY(the_case->problem ? take_built_in(pool, the_case) : take_mesh_file(pool, the_case));
    if (the_case->disc) {
        int index = 0;
        TRY(words_choose("discretization", case_disc_name, the_case->disc, &index));
        the_case->discretization = (Discretization)index;
    }
    if (the_case->viscosity == 0)
        the_case->viscosity = 1;

    if (the_case->force.text)
        TRY(statement_blame(&the_case->force, vector_check(the_case->force.text)));
    TRY(check_each(&the_case->groups, group_check));
    TRY(check_each(&the_case->conditions, condition_check));
    return check_each(&the_case->probes, point_check);
}

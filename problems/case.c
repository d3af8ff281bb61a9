/* Completing a case: its defaults, and every check that needs no mesh. */
#include "problems/case.h"

#include "base/text.h"
#include "problems/choice.h"
#include "problems/condition.h"
#include "problems/groups.h"
#include "problems/vectors.h"
#include "problems/viscosity.h"

#include <string.h>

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

const char *case_cell_shape_name(int index) {
    static const char *const SHAPES[] = {"curved", "straight"};
    return index < LENGTH(SHAPES) ? SHAPES[index] : NULL;
}

static Error *take_built_in(Pool *pool, Case *the_case) {
    int index = 0;
    TRY(choice_read("problem", built_in_name, the_case->problem, &index));
    the_case->name = built_in_name(index);
    const BuiltIn *row = built_in_at(0);
    for (int i = 1; row->name != the_case->name && row->alias != the_case->name; i++)
        row = built_in_at(i);
    if (the_case->region)
        return error_input("--region picks cells of a --mesh; a built-in problem has no regions");

    the_case->built_in = row;
    the_case->discretization = row->disc;
    if (the_case->dofs == 0 && the_case->accuracy == 0)
        the_case->dofs = row->dofs;
    for (const char *const *text = row->conditions; *text; text++)
        TRY(statements_add(pool, &the_case->conditions,
                           (Statement){*text, "the built-in condition", SOURCE_BUILT_IN}));
    return NULL;
}

static Error *take_mesh_file(Pool *pool, Case *the_case) {
    const char *slash = strrchr(the_case->mesh, '/');
    const char *file = slash ? slash + 1 : the_case->mesh;
    if (!mesh_may_be_geometry(the_case->mesh) && the_case->dofs > 0)
        return error_input("--dofs sizes a built-in problem or a geometry, and %s is a mesh "
                           "already; use --refine K to make it finer",
                           the_case->mesh);
    const char *ending = file_format_ending(file);
    size_t length = ending > file ? (size_t)(ending - file) : strlen(file);
    REQUIRE_MEMORY(the_case->name = pool_format(pool, "%.*s", (int)length, file));
    return NULL;
}

static Error *choose_elements(Case *the_case) {
    if (the_case->disc) {
        int index = 0;
        TRY(choice_read("discretization", case_disc_name, the_case->disc, &index));
        the_case->discretization = (Discretization)index;
    }
    the_case->straight_cells = the_case->discretization != DISC_TH ||
                               (the_case->cells && strcmp(the_case->cells, "straight") == 0);
    return NULL;
}

static Error *note_extension(Pool *pool, const Statement *statement, Case *the_case) {
    if (!the_case->extension)
        REQUIRE_MEMORY(the_case->extension =
                           pool_format(pool, "%s '%s'", statement->origin, statement->text));
    return NULL;
}

static bool speaks_of(const ConditionSpec *spec, const char *group) {
    return text_equal_ignoring_case(spec->group, group) ||
           (spec->partner && text_equal_ignoring_case(spec->partner, group));
}

/* As far as names tell: only the mesh knows which tag is which name. */
static bool is_overridden(const Statements *conditions, const ConditionSpec *specs, int index) {
    for (int i = 0; i < conditions->count; i++)
        if (conditions->items[i].source > conditions->items[index].source &&
            speaks_of(&specs[i], specs[index].group))
            return true;
    return false;
}

static void add_name(GroupNames *list, const char *name) {
    list->names[list->count++] = name;
}

static void add_periodic_pair(const ConditionSpec *spec, GroupNames *pairs) {
    for (int i = 0; i < pairs->count; i += 2)
        if (speaks_of(spec, pairs->names[i]) && speaks_of(spec, pairs->names[i + 1]))
            return;
    add_name(pairs, spec->group);
    add_name(pairs, spec->partner);
}

static Error *take_conditions(Pool *pool, Case *the_case) {
    const Statements *conditions = &the_case->conditions;
    ConditionSpec *specs = NULL;
    NEW(pool, specs, conditions->count);
    NEW(pool, the_case->periodic.names, 2 * conditions->count);
    NEW(pool, the_case->noslip.names, conditions->count);
    NEW(pool, the_case->mentioned.names, 2 * conditions->count);
    for (int i = 0; i < conditions->count; i++)
        TRY(statement_blame(&conditions->items[i],
                            condition_read(pool, conditions->items[i].text, &specs[i])));
    for (int i = 0; i < conditions->count; i++) {
        add_name(&the_case->mentioned, specs[i].group);
        if (specs[i].partner)
            add_name(&the_case->mentioned, specs[i].partner);
        if (is_overridden(conditions, specs, i))
            continue;
        if (specs[i].kind == CONDITION_NOSLIP)
            add_name(&the_case->noslip, specs[i].group);
        if (specs[i].kind == CONDITION_PERIODIC)
            add_periodic_pair(&specs[i], &the_case->periodic);
        if (condition_couples(specs[i].kind))
            TRY(note_extension(pool, &conditions->items[i], the_case));
    }
    return NULL;
}

static Error *take_fluid(Pool *pool, Case *the_case) {
    const Statement *varying = NULL;
    TRY(viscosities_check(&the_case->viscosities, &varying));
    if (varying)
        TRY(note_extension(pool, varying, the_case));
    if (the_case->density > 0)
        the_case->extension = "--density";
    return NULL;
}

/* What the conditions and viscosities of a permeability must be shows when they are posed. */
static Error *check_permeability(const Case *the_case) {
    if (the_case->periodic.count == 0)
        return error_input("--permeability needs a periodic cell; join its opposite faces, as in "
                           "--bc left=periodic:right");
    if (the_case->force.text)
        return error_input(
            "--permeability drives the cell with unit forces of its own; leave out %s",
            the_case->force.origin);
    if (the_case->density > 0)
        return error_input(
            "a permeability belongs to flow without inertia; leave out --density, or "
            "drive the cell with --force in place of --permeability");
    return NULL;
}

static Error *check_one(const Statement *statement, Error *(*check)(const char *text)) {
    return statement->text ? statement_blame(statement, check(statement->text)) : NULL;
}

static Error *check_each(const Statements *list, Error *(*check)(const char *text)) {
    for (int i = 0; i < list->count; i++)
        TRY(check_one(&list->items[i], check));
    return NULL;
}

Error *case_check_extension(const Case *the_case, const char *extension) {
    if (!extension || the_case->discretization == DISC_TH)
        return NULL;
    return error_input("%s needs Taylor-Hood elements: those of --disc %s are only for Stokes flow "
                       "of one viscosity, with given velocities and open ends. Use --disc th",
                       extension, case_disc_name(the_case->discretization));
}

Error *case_complete(Pool *pool, Case *the_case) {
    if (!the_case->problem == !the_case->mesh)
        return error_input("give either --problem NAME or --mesh FILE, as in "
                           "'stokes_solve --problem cylinder'; --help has more");
    TRY(the_case->problem ? take_built_in(pool, the_case) : take_mesh_file(pool, the_case));
    TRY(choose_elements(the_case));
    TRY(check_one(&the_case->force, vector_check));
    TRY(check_one(&the_case->torque_about, point_check));
    TRY(check_each(&the_case->groups, group_check));
    TRY(check_each(&the_case->probes, point_check));
    TRY(take_conditions(pool, the_case));
    TRY(take_fluid(pool, the_case));
    if (the_case->permeability)
        TRY(check_permeability(the_case));
    return case_check_extension(the_case, the_case->extension);
}

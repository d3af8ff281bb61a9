/* Posing a case on its mesh, and telling the user what each group got. */
#include "problems/pose.h"

#include "problems/claims.h"
#include "problems/defaults.h"
#include "problems/extent.h"
#include "problems/thousands.h"
#include "problems/vectors.h"
#include "problems/viscosity.h"

#include <string.h>

static Error *warn_of_untagged(const Mesh *mesh, const Claim *claims, const Log *log) {
    int group = mesh_find_group(mesh, GROUP_UNTAGGED);
    if (group < 0 || claims[group].statement || mesh->boundary.groups[group].facets == 0)
        return NULL;
    SCRATCH(scratch);
    Extent *extents = NULL;
    NEW(scratch, extents, mesh->boundary.group_count);
    groups_measure(mesh, extents);
    log_message(log, LOG_WARNING,
                "%s untagged boundary facets (%s) get noslip. If they are not a wall, add "
                "--bc untagged=outflow or name parts of them with --group",
                thousands(mesh->boundary.groups[group].facets).text,
                extent_describe(mesh, &extents[group]).text);
    return NULL;
}

static void warn_of_interior(const Group *group, const Claim *claim, const Log *log) {
    Thousands count = thousands(group->interior_facets);
    if (claim->statement)
        log_message(log, LOG_WARNING,
                    "%s facets of '%s' lie inside the domain, where its condition does not hold",
                    count.text, group->name);
    else
        log_message(
            log, LOG_WARNING,
            "%s facets of '%s' lie inside the domain, and the fluid passes through them. If "
            "they are a thin wall, add --bc '%s=noslip'",
            count.text, group->name, group->name);
}

static void warn_of_claim(const Group *group, const Claim *claim, int dim, const Log *log) {
    if (group->interior_facets > 0)
        warn_of_interior(group, claim, log);
    if (claim->holds && !claim->statement)
        default_warn_if_doubtful(group->name, dim, log);
    if (claim->holds && claim->spec.kind == CONDITION_TRACTION)
        log_message(log, LOG_WARNING,
                    "traction on '%s' gives mu du/dn - p n, which is not the physical force on a "
                    "surface. For that, write stress:%s",
                    group->name, claim->spec.formula);
}

static void log_assignments(const Boundary *boundary, const Assignment *assignments,
                            const Log *log) {
    int width = 0;
    for (int group = 0; group < boundary->group_count; group++) {
        int length = (int)strnlen(boundary->groups[group].name, 24);
        width = length > width ? length : width;
    }
    for (int index = 0; index < boundary->group_count; index++) {
        const Group *group = &boundary->groups[index];
        const Assignment *given = &assignments[index];
        if (group->facets == 0) {
            log_message(log, LOG_NOTE, "%-*s  not on the boundary", width, group->name);
            continue;
        }
        log_message(log, LOG_NOTE, "%-*s  %s%s", width, group->name, given->text,
                    given->is_default ? " (default)" : "");
    }
}

static const char *describe(Pool *pool, const Claim *claim) {
    if (!claim->yields_to)
        return claim->spec.text;
    if (!claim->holds)
        return pool_format(pool, "that of '%s'", claim->yields_to->name);
    return pool_format(pool, "%s, except where it overlaps '%s'", claim->spec.text,
                       claim->yields_to->name);
}

static Error *compile_claims(Pool *pool, ExpressionSet *set, const Mesh *mesh, const Claim *claims,
                             Posed *posed) {
    Condition *conditions = NULL;
    NEW(pool, conditions, mesh->boundary.group_count);
    NEW(pool, posed->assignments, mesh->boundary.group_count);
    for (int group = 0; group < mesh->boundary.group_count; group++) {
        const ConditionSpec *spec = &claims[group].spec;
        conditions[group] = (Condition){.kind = spec->kind,
                                        .amount = spec->amount,
                                        .resistance = spec->resistance,
                                        .partner = claims[group].partner};
        posed->assignments[group] =
            (Assignment){describe(pool, &claims[group]), !claims[group].statement,
                         claims[group].yields_to != NULL};
        REQUIRE_MEMORY(posed->assignments[group].text);
        if (spec->formula)
            TRY(statement_blame(
                claims[group].statement,
                vector_compile(pool, set, mesh, spec->formula, &conditions[group].field)));
    }
    posed->problem.conditions = conditions;
    return NULL;
}

static Error *pose_fluid(Pool *pool, ExpressionSet *set, const Case *the_case, const Mesh *mesh,
                         const Log *log, Problem *problem) {
    const Statement *force = &the_case->force, *pivot = &the_case->torque_about;
    problem->density = the_case->density;
    problem->pushed = the_case->permeability;
    if (force->text)
        TRY(statement_blame(force, vector_compile(pool, set, mesh, force->text, &problem->force)));
    if (pivot->text)
        TRY(statement_blame(pivot, point_read(mesh, pivot->text, problem->torque_about)));
    return viscosities_pose(pool, set, &the_case->viscosities, mesh, log, problem);
}

/* The mesh can add to the case's own: by the names of its groups, and by its regions. */
static Error *find_extension(Pool *pool, const Boundary *boundary, const Claim *claims,
                             Posed *posed) {
    if (!posed->extension && posed->problem.laws)
        posed->extension = "a viscosity that varies";
    for (int group = 0; group < boundary->group_count && !posed->extension; group++)
        if (claims[group].holds && condition_couples(claims[group].spec.kind))
            REQUIRE_MEMORY(posed->extension =
                               pool_format(pool, "the condition %s of the group '%s'",
                                           claims[group].spec.text, boundary->groups[group].name));
    return NULL;
}

static Error *check_permeability(const Boundary *boundary, const Claim *claims,
                                 const Problem *problem) {
    if (problem->laws)
        return error_input("a permeability belongs to a fluid of one viscosity; give --viscosity a "
                           "single number, or drive the cell with --force in place of "
                           "--permeability");
    for (int group = 0; group < boundary->group_count; group++)
        if (claims[group].holds && !condition_is_passive(&claims[group].spec))
            return error_input(
                "--permeability drives the cell with unit forces of its own, and '%s' "
                "(%s) would drive it too; make that group a wall, or periodic "
                "with no jump in pressure",
                boundary->groups[group].name, claims[group].spec.text);
    return NULL;
}

Error *case_pose(Pool *pool, ExpressionSet *set, const Case *the_case, const Mesh *mesh,
                 const Log *log, Posed *posed) {
    const Boundary *boundary = &mesh->boundary;
    SCRATCH(scratch);
    Claim *claims = NULL;
    int32_t *governors = NULL;
    NEW(scratch, claims, boundary->group_count);
    NEW(pool, governors, boundary->label_count);
    TRY(claims_settle(pool, &the_case->conditions, mesh, claims, governors));

    *posed = (Posed){.problem.governing_group = governors, .extension = the_case->extension};
    TRY(compile_claims(pool, set, mesh, claims, posed));
    log_assignments(boundary, posed->assignments, log);
    TRY(pose_fluid(pool, set, the_case, mesh, log, &posed->problem));
    TRY(find_extension(pool, boundary, claims, posed));
    TRY(case_check_extension(the_case, posed->extension));
    if (the_case->permeability)
        TRY(check_permeability(boundary, claims, &posed->problem));
    for (int group = 0; group < boundary->group_count; group++)
        warn_of_claim(&boundary->groups[group], &claims[group], mesh->dim, log);
    return warn_of_untagged(mesh, claims, log);
}

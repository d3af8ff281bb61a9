#include "problems/pose.h"

#include "problems/condition.h"
#include "problems/groups.h"
#include "problems/vectors.h"
#include "problems/words.h"

#include <string.h>
#include <strings.h>

/* What one group asks for. */
typedef struct {
    ConditionSpec spec;
    const Statement *statement; /* NULL for a default */
    bool holds;                 /* on some facet */
    const Group *yields_to;     /* on some facet; NULL if never */
} Claim;

static bool starts_with(const char *name, const char *prefix) {
    return strncasecmp(name, prefix, strlen(prefix)) == 0;
}

static ConditionSpec default_spec(const char *name) {
    if (starts_with(name, "inlet") || starts_with(name, "inflow"))
        return (ConditionSpec){
            .kind = CONDITION_MEAN_SPEED, .amount = 1, .text = "developed flow of mean speed 1"};
    if (starts_with(name, "outlet") || starts_with(name, "outflow"))
        return (ConditionSpec){.kind = CONDITION_OUTFLOW, .text = "outflow"};
    return (ConditionSpec){.kind = CONDITION_NOSLIP, .text = "noslip"};
}

static int strength(const Claim *claim) {
    if (claim->statement)
        return 1 + (int)claim->statement->source;
    return claim->spec.kind != CONDITION_NOSLIP;
}

static Error *unknown_group(const Mesh *mesh, const char *name) {
    SCRATCH(scratch);
    const char **names = NULL;
    NEW(scratch, names, mesh->boundary.group_count);
    int count = 0;
    for (int group = 0; group < mesh->boundary.group_count; group++)
        if (mesh->boundary.groups[group].facets > 0)
            names[count++] = mesh->boundary.groups[group].name;
    return words_unknown("boundary group", name, names, count);
}

static Error *find_group(const Mesh *mesh, const char *name, int *index) {
    *index = mesh_find_group(mesh, name);
    if (*index < 0)
        return unknown_group(mesh, name);
    const Group *group = &mesh->boundary.groups[*index];
    if (group->facets > 0)
        return NULL;
    if (group->interior_facets > 0)
        return error_input("all facets of '%s' lie inside the domain, and a condition holds only "
                           "on the boundary; leave it out, or solve on one side with --region",
                           group->name);
    return error_input("the group '%s' has no facets on this domain; --info lists those that do",
                       group->name);
}

static Error *add_claim(Pool *pool, const Mesh *mesh, const Statement *statement, Claim *claims) {
    Claim claim = {.statement = statement};
    TRY(condition_read(pool, statement->text, &claim.spec));
    int group = 0;
    TRY(find_group(mesh, claim.spec.group, &group));
    const Claim *held = &claims[group];
    if (strength(&claim) > strength(held))
        claims[group] = claim;
    else if (strength(&claim) == strength(held) && !condition_equal(&claim.spec, &held->spec))
        return error_input("the group already has %s '%s'; keep one of the two",
                           held->statement->origin, held->statement->text);
    return NULL;
}

/* Two fluxes through one facet conflict even if they are equal: each is for its whole patch. */
static bool agree(const Claim *a, const Claim *b) {
    return condition_equal(&a->spec, &b->spec) && a->spec.kind != CONDITION_FLOW;
}

static Error *govern(const Boundary *boundary, int label, Claim *claims, int32_t *governor) {
    const int32_t *first = &boundary->label_groups[boundary->label_start[label]];
    const int32_t *end = &boundary->label_groups[boundary->label_start[label + 1]];
    int32_t best = *first;
    for (const int32_t *group = first; group < end; group++)
        if (strength(&claims[*group]) > strength(&claims[best]))
            best = *group;
    for (const int32_t *group = first; group < end; group++) {
        if (*group == best || agree(&claims[*group], &claims[best])) {
            claims[*group].holds = true;
            continue;
        }
        if (strength(&claims[*group]) == strength(&claims[best]))
            return error_input("the groups '%s' (%s) and '%s' (%s) share facets, and their "
                               "conditions conflict; give a --bc to just one of them, or part "
                               "them with --group",
                               boundary->groups[best].name, claims[best].spec.text,
                               boundary->groups[*group].name, claims[*group].spec.text);
        claims[*group].yields_to = &boundary->groups[best];
    }
    *governor = best;
    return NULL;
}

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
                words_grouped(mesh->boundary.groups[group].facets).text,
                extent_describe(mesh, &extents[group]).text);
    return NULL;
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
        if (!given->is_default && group->interior_facets > 0)
            log_message(
                log, LOG_WARNING,
                "%s facets of '%s' lie inside the domain, where its condition does not hold",
                words_grouped(group->interior_facets).text, group->name);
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
        conditions[group] = (Condition){.kind = spec->kind, .amount = spec->amount};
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

Error *case_pose(Pool *pool, ExpressionSet *set, const Case *the_case, const Mesh *mesh,
                 const Log *log, Posed *posed) {
    const Boundary *boundary = &mesh->boundary;
    SCRATCH(scratch);
    Claim *claims = NULL;
    NEW(scratch, claims, boundary->group_count);
    for (int group = 0; group < boundary->group_count; group++)
        claims[group] = (Claim){.spec = default_spec(boundary->groups[group].name)};
    for (int i = 0; i < the_case->conditions.count; i++) {
        const Statement *statement = &the_case->conditions.items[i];
        TRY(statement_blame(statement, add_claim(pool, mesh, statement, claims)));
    }

    int32_t *governors = NULL;
    NEW(pool, governors, boundary->label_count);
    for (int label = 0; label < boundary->label_count; label++)
        TRY(govern(boundary, label, claims, &governors[label]));

    *posed = (Posed){.problem = {.viscosity = the_case->viscosity, .governing_group = governors}};
    TRY(compile_claims(pool, set, mesh, claims, posed));
    if (the_case->force.text)
        TRY(statement_blame(&the_case->force, vector_compile(pool, set, mesh, the_case->force.text,
                                                             &posed->problem.force)));
    log_assignments(boundary, posed->assignments, log);
    return warn_of_untagged(mesh, claims, log);
}

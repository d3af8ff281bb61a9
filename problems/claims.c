/* From the statements of --bc to one condition for each group, and one group for each facet. */
#include "problems/claims.h"

#include "problems/defaults.h"
#include "problems/groups.h"

static Error *find_group(const Mesh *mesh, const char *name, int *index) {
    TRY(groups_find(mesh, name, index));
    const Group *group = &mesh->boundary.groups[*index];
    if (group->facets > 0)
        return NULL;
    if (group->interior_facets > 0)
        return error_input(
            "all facets of '%s' lie inside the domain, where the one condition is noslip, "
            "for a thin wall; or solve on one side with --region",
            group->name);
    return error_input("the group '%s' has no facets on this domain; --info lists those that do",
                       group->name);
}

static bool same_claim(const Claim *a, const Claim *b) {
    return condition_equal(&a->spec, &b->spec) && a->partner == b->partner;
}

static Error *stake(const Claim *claim, const Group *group, Claim *held) {
    if (claim->rank > held->rank)
        *held = *claim;
    else if (claim->rank == held->rank && !same_claim(claim, held))
        return error_input("the group '%s' already has %s '%s'; keep one of the two", group->name,
                           held->statement->origin, held->statement->text);
    return NULL;
}

/* One statement speaks for both groups of a periodic pair. */
static Error *stake_for_partner(Pool *pool, const Mesh *mesh, int group, Claim *claim,
                                Claim *claims) {
    const Group *groups = mesh->boundary.groups;
    TRY(find_group(mesh, claim->spec.partner, &claim->partner));
    if (claim->partner == group)
        return error_input("a group cannot be periodic with itself; put the two sides in two "
                           "groups, with --group if the mesh has only one");
    Claim mirrored = *claim;
    mirrored.partner = group;
    mirrored.spec.amount = -claim->spec.amount;
    mirrored.spec.text =
        claim->spec.amount == 0
            ? pool_format(pool, "periodic:%s", groups[group].name)
            : pool_format(pool, "periodic:%s,%.10g", groups[group].name, mirrored.spec.amount);
    REQUIRE_MEMORY(mirrored.spec.text);
    return stake(&mirrored, &groups[claim->partner], &claims[claim->partner]);
}

static Error *add_claim(Pool *pool, const Mesh *mesh, const Statement *statement, Claim *claims) {
    Claim claim = {.statement = statement, .rank = DEFAULT_RANKS + (int)statement->source};
    TRY(condition_read(pool, statement->text, &claim.spec));
    int group = 0;
    TRY(find_group(mesh, claim.spec.group, &group));
    if (claim.spec.kind == CONDITION_PERIODIC)
        TRY(stake_for_partner(pool, mesh, group, &claim, claims));
    return stake(&claim, &mesh->boundary.groups[group], &claims[group]);
}

/* A flag may have replaced just one side of a case file's pair. */
static Error *check_pair(const Boundary *boundary, const Claim *claims, int group) {
    const Claim *claim = &claims[group], *other = &claims[claim->partner];
    if (claim->spec.kind != CONDITION_PERIODIC ||
        (other->spec.kind == CONDITION_PERIODIC && other->partner == group))
        return NULL;
    return statement_blame(claim->statement,
                           error_input("%s '%s' leaves '%s' without a partner; give it a new "
                                       "condition too",
                                       other->statement->origin, other->statement->text,
                                       boundary->groups[group].name));
}

/* A flux or a resistance is for its whole patch, so two on one facet conflict even if equal. */
static bool agree(const Claim *a, const Claim *b) {
    return same_claim(a, b) && a->spec.kind != CONDITION_FLOW &&
           a->spec.kind != CONDITION_RESISTANCE;
}

static Error *govern(const Boundary *boundary, int label, Claim *claims, int32_t *governor) {
    const int32_t *first = &boundary->label_groups[boundary->label_start[label]];
    const int32_t *end = &boundary->label_groups[boundary->label_start[label + 1]];
    int32_t best = *first;
    for (const int32_t *group = first; group < end; group++)
        if (claims[*group].rank > claims[best].rank)
            best = *group;
    for (const int32_t *group = first; group < end; group++) {
        if (*group == best || agree(&claims[*group], &claims[best])) {
            claims[*group].holds = true;
            continue;
        }
        if (claims[*group].rank == claims[best].rank)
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

Error *claims_settle(Pool *pool, const Statements *conditions, const Mesh *mesh, Claim *claims,
                     int32_t *governors) {
    const Boundary *boundary = &mesh->boundary;
    for (int group = 0; group < boundary->group_count; group++) {
        Default by_name = default_for(boundary->groups[group].name);
        claims[group] = (Claim){.spec = by_name.spec, .rank = by_name.rank};
    }
    for (int i = 0; i < conditions->count; i++) {
        const Statement *statement = &conditions->items[i];
        TRY(statement_blame(statement, add_claim(pool, mesh, statement, claims)));
    }
    for (int group = 0; group < boundary->group_count; group++)
        TRY(check_pair(boundary, claims, group));
    for (int label = 0; label < boundary->label_count; label++)
        TRY(govern(boundary, label, claims, &governors[label]));
    return NULL;
}

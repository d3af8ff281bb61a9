/* Which condition each boundary group claims, and whose claim holds where groups overlap.
 *
 * A flag beats the case file, which beats a built-in problem's own condition, which beats the
 * defaults. A disagreement between equals is an input error, so the order of statements never
 * matters. */
#pragma once

#include "mesh/mesh.h"
#include "problems/condition.h"
#include "problems/statement.h"

typedef struct {
    ConditionSpec spec;
    const Statement *statement; /* NULL for a default */
    int rank;                   /* the higher beats the lower */
    int partner;                /* the other group of a periodic pair */
    bool holds;                 /* on some facet */
    const Group *yields_to;     /* on some facet; NULL if never */
} Claim;

/* Fills in a claim for each group of the mesh, and for each label the group that governs it. */
Error *claims_settle(Pool *pool, const Statements *conditions, const Mesh *mesh, Claim *claims,
                     int32_t *governors);

/* What each kind of boundary condition asks of the finite elements. */
#pragma once

#include "fem/problem.h"

/* What holds the velocity. The stronger wins on a shared node. */
typedef enum {
    HOLD_NONE,
    HOLD_SLIP,   /* in some directions */
    HOLD_CORNER, /* slip faces meet, and leave no direction free */
    HOLD_GIVEN,
    HOLD_NOSLIP,
} Hold;

/* Which traction a condition gives, if any. */
typedef enum {
    TRACTION_UNKNOWN,
    TRACTION_GRADIENT, /* mu du/dn - p n */
    TRACTION_TRUE,     /* (mu (grad u + grad u^T) - p) n, along the directions that are free */
} TractionForm;

typedef struct {
    Hold hold;
    TractionForm traction;
    bool open;      /* fluid passes as it likes, so the boundary sets the level of the pressure */
    bool pressured; /* the traction is -amount n */
    bool developed; /* the velocity is the patch's developed profile */
    bool sealed;    /* the continuity equation counts no flux, though velocities are unknown */
    bool plain;     /* A is scalar and every node free or given, so any element can take it */
} KindTraits;

static inline KindTraits traits_of(const Condition *condition) {
    static const KindTraits TRAITS[] = {
        [CONDITION_NOSLIP] = {HOLD_NOSLIP, .plain = true},
        [CONDITION_VELOCITY] = {HOLD_GIVEN, .plain = true},
        [CONDITION_FLOW] = {HOLD_GIVEN, .developed = true, .plain = true},
        [CONDITION_MEAN_SPEED] = {HOLD_GIVEN, .developed = true, .plain = true},
        [CONDITION_OUTFLOW] = {HOLD_NONE, TRACTION_GRADIENT, true, true, .plain = true},
        [CONDITION_PRESSURE] = {HOLD_NONE, TRACTION_GRADIENT, true, true, .plain = true},
        [CONDITION_TRACTION] = {HOLD_NONE, TRACTION_GRADIENT, true, .plain = true},
        [CONDITION_RESISTANCE] = {HOLD_NONE, TRACTION_GRADIENT, true, .pressured = true},
        [CONDITION_STRESS] = {HOLD_NONE, TRACTION_TRUE, .open = true},
        [CONDITION_SLIP] = {HOLD_SLIP, TRACTION_TRUE, .sealed = true},
        [CONDITION_SYMMETRY] = {HOLD_SLIP, TRACTION_TRUE, .sealed = true},
        [CONDITION_PERIODIC] = {HOLD_NONE, .sealed = true},
    };
    return TRAITS[condition->kind];
}

/* Whether a node's velocity is among the system's unknowns. */
static inline bool hold_leaves_unknown(Hold hold) {
    return hold <= HOLD_SLIP;
}

/* One over Navier's slip length; zero where there is no such friction. */
static inline double condition_friction(const Condition *condition) {
    return condition->kind == CONDITION_SLIP ? 1 / condition->amount : 0;
}

static inline double condition_pressure(const Condition *condition) {
    return traits_of(condition).pressured ? condition->amount : 0;
}

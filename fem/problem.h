/* The continuous problem, in the user's units: -mu lap(u) + grad(p) = f and div(u) = 0. */
#pragma once

#include "base/error.h"

/* A vector field: from the user's x, y, z to `dim` components on the mesh's axes. `evaluate` is
 * called from threads 0 .. threads_count() - 1 at once, and is told which. NULL means zero. */
typedef struct {
    void (*evaluate)(void *context, int thread, const double point[3], double *value);
    void *context;
    const char *text; /* as the user wrote it, for messages */
} VectorField;

typedef enum {
    CONDITION_NOSLIP,
    CONDITION_VELOCITY,   /* u = field */
    CONDITION_FLOW,       /* the developed profile of the patch, with inward flux `amount` */
    CONDITION_MEAN_SPEED, /* the same, with mean speed `amount` */
    CONDITION_OUTFLOW,    /* mu du/dn - p n = 0 */
    CONDITION_PRESSURE,   /* ... = -amount n */
    CONDITION_TRACTION,   /* ... = field */
} ConditionKind;

typedef struct {
    ConditionKind kind;
    double amount;
    VectorField field;
} Condition;

/* On a node that boundaries share, no-slip beats a given velocity, which beats a natural
 * condition. Where given velocities meet, the node gets their mean. */
typedef struct {
    double viscosity;
    VectorField force;
    const Condition *conditions;    /* one for each group of the mesh */
    const int32_t *governing_group; /* for each label: the group whose condition holds on it */
} Problem;

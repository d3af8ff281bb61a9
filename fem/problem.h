/* The continuous problem, in the user's units:
 *
 *     rho (u . grad) u - div(mu (grad u + grad u^T)) + grad(p) = f,    div(u) = 0. */
#pragma once

#include "base/error.h"

/* A vector field: from the user's x, y, z to `dim` components on the mesh's axes. `evaluate` is
 * called from threads 0 .. threads_count() - 1 at once, and is told which. NULL means zero. */
typedef struct {
    void (*evaluate)(void *context, int thread, const double point[3], double *value);
    void *context;
    const char *text; /* as the user wrote it, for messages */
} VectorField;

/* A viscosity, from the user's x, y, z and the shear rate sqrt(2 D : D), where D is the symmetric
 * part of grad u. Threads are as for VectorField. */
typedef struct {
    double (*evaluate)(void *context, int thread, const double point[3], double shear);
    void *context;
    double constant;       /* the viscosity if `evaluate` is NULL */
    bool depends_on_shear; /* the problem is then nonlinear */
    const char *text;
} ViscosityLaw;

typedef enum {
    CONDITION_NOSLIP,
    CONDITION_VELOCITY,   /* u = field */
    CONDITION_FLOW,       /* the developed profile of the patch, with inward flux `amount` */
    CONDITION_MEAN_SPEED, /* the same, with mean speed `amount` */
    CONDITION_OUTFLOW,    /* mu du/dn - p n = 0 */
    CONDITION_PRESSURE,   /* ... = -amount n */
    CONDITION_TRACTION,   /* ... = field */
    CONDITION_RESISTANCE, /* ... = -(amount + resistance times the flux that leaves here) n */
    CONDITION_STRESS,     /* (mu (grad u + grad u^T) - p) n = field */
    CONDITION_SLIP,       /* u . n = 0, and Navier's slip with the length `amount`, which is
                             positive, and INFINITY for no shear stress */
    CONDITION_SYMMETRY,   /* u . n = 0 and no shear stress */
    CONDITION_PERIODIC,   /* joined to `partner` by a translation; the pressure here is `amount`
                             above that there. The partner says the same, with -amount. */
} ConditionKind;

typedef struct {
    ConditionKind kind;
    double amount;
    VectorField field;
    double resistance;
    int partner; /* a group of the mesh */
} Condition;

/* On a node that boundaries share, no-slip beats a given velocity, which beats slip, which beats a
 * natural condition. Where given velocities meet, the node gets their mean. */
typedef struct {
    double viscosity; /* unless there are `laws` */
    VectorField force;
    const Condition *conditions;    /* one for each group of the mesh */
    const int32_t *governing_group; /* for each label: the group whose condition holds on it */

    /* NULL if the viscosity is one constant. Else one for each region of the mesh, if it has a
     * `cell_region`, and then one for the cells that are in no region. */
    const ViscosityLaw *laws;
    double density;         /* 0 for Stokes flow */
    bool pushed;            /* a unit force drives a periodic cell; see permeability.h */
    double torque_about[3]; /* on the mesh's axes */
} Problem;

/* A case: a geometry and the conditions on it, as the user gave them. */
#pragma once

#include "mesh/source.h"
#include "sparse/linear_system.h"

/* Where two statements disagree, the one from the later source holds. */
typedef enum { SOURCE_NONE, SOURCE_BUILT_IN, SOURCE_CASE_FILE, SOURCE_FLAG } Source;

/* A value that can be understood only once there is a mesh. */
typedef struct {
    const char *text;   /* "inlet=flow:5e-6" */
    const char *origin; /* for messages: "--bc" or "pipe.ini:4: bc" */
    Source source;
} Statement;

typedef struct {
    int count;
    Statement *items;
} Statements;

/* Zero or NULL in a field means the default. */
typedef struct {
    const char *problem; /* a name from case_problem_name, or else */
    const char *mesh;    /* a path */
    const char *region;
    const char *disc; /* a name from case_disc_name */
    double dofs;
    int refine;
    double viscosity;
    Statement force;
    Statements groups, conditions, probes;

    /* Set by case_complete. */
    const char *name; /* the problem's, or the mesh file's without folder and ending */
    Discretization discretization;
    const struct BuiltIn *built_in; /* NULL for the user's own mesh */
} Case;

typedef struct BuiltIn {
    const char *name, *alias, *description;
    Shape shape;
    int dim;
    bool structured;
    Discretization disc;
    double dofs;
    const char *conditions[4]; /* as for --bc; NULL after the last */
} BuiltIn;

/* By index from 0; NULL past the last. */
const BuiltIn *case_built_in(int index);
const char *case_problem_name(int index); /* aliases too */
const char *case_disc_name(int index);    /* the index is the Discretization */

/* "P2/P1" */
const char *case_disc_elements(Discretization disc);

/* The list must live in `pool`. The statement's strings are not copied. */
Error *statements_add(Pool *pool, Statements *list, Statement statement);

/* Consumes `error` and returns it with the statement and its origin before it. NULL stays NULL. */
Error *statement_blame(const Statement *statement, Error *error);

/* Fills in the defaults and a built-in problem's data, and finds every mistake that shows without
 * a mesh. Call it once; the case's lists must live in `pool`. */
Error *case_complete(Pool *pool, Case *the_case);

/* A case: a geometry and the conditions on it, as the user gave them. */
#pragma once

#include "problems/built_in.h"
#include "problems/statement.h"

/* Zero or NULL in a field means the default. */
typedef struct {
    const char *problem; /* a name from case_problem_name, or else */
    const char *mesh;    /* a path */
    const char *region;
    const char *disc;  /* a name from case_disc_name */
    const char *cells; /* a name from case_cell_shape_name */
    double dofs;
    int refine;
    double accuracy; /* the relative error to refine for */
    double density;
    bool permeability;
    Statement force, torque_about;
    Statements viscosities, groups, conditions, probes;

    /* Set by case_complete. */
    const char *name; /* the problem's, or the mesh file's without folder and ending */
    Discretization discretization;
    const BuiltIn *built_in; /* NULL for the user's own mesh */
    bool straight_cells;     /* asked for, or all that the discretization takes */

    /* Likewise: what the conditions ask of the mesh. Groups are named as the user wrote them. */
    GroupNames periodic;  /* pairs whose faces must match, as in MeshRequest */
    GroupNames noslip;    /* given `noslip` by name: thin walls, where they lie inside */
    GroupNames mentioned; /* by any condition */

    /* Likewise: the first thing asked for that only Taylor-Hood cells and the default solver take,
     * as the user wrote it; else NULL. */
    const char *extension;
} Case;

/* By index from 0; NULL past the last. */
const char *case_disc_name(int index);       /* the index is the Discretization */
const char *case_cell_shape_name(int index); /* "curved", "straight" */

/* "P2/P1" */
const char *case_disc_elements(Discretization disc);

/* Fills in the defaults and a built-in problem's data, and finds every mistake that shows without
 * a mesh. Call it once; the case's lists must live in `pool`. */
Error *case_complete(Pool *pool, Case *the_case);

/* Refuses an `extension`, which may be NULL, if the case's discretization does not take it. */
Error *case_check_extension(const Case *the_case, const char *extension);

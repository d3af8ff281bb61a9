/* The options of stokes_solve, a row each. */
#include "apps/options/table.h"

#include "base/threads.h"

/* A row's field. Its type says how the value is read. */
#define FIELD(member)                                                                              \
    .offset = offsetof(Options, member), .type = _Generic(((Options *)0)->member,                  \
        bool: VALUE_SWITCH,                                                                        \
        int: VALUE_COUNT,                                                                          \
        double: VALUE_POSITIVE,                                                                    \
        const char *: VALUE_TEXT,                                                                  \
        Statement: VALUE_STATEMENT,                                                                \
        Statements: VALUE_STATEMENTS)

static const char *either(int index, const char *first, const char *second) {
    return index == 0 ? first : index == 1 ? second : NULL;
}

static const char *pressure_coarsenings(int index) {
    return either(index, "laplacian", "bbt");
}

static const char *dlsc_masses(int index) {
    return either(index, "diagonal", "identity");
}

static const char *dlsc_pressures(int index) {
    return either(index, "chebyshev", "amg");
}

// clang-format off
static const Option OPTIONS[] = {
    {.heading = "Geometry",
     .name = "problem", "NAME", "a built-in problem",
     FIELD(the_case.problem), .choices = built_in_name, .rival = "mesh"},
    {.name = "mesh", "FILE", "msh, vtu, unv, mesh; geo, step, iges, brep, stl, vtp",
     FIELD(the_case.mesh), .endings = "msh|vtu|unv|mesh|meshb|geo|step|stp|iges|igs|brep|stl|vtp|gz", .rival = "problem"},
    {.name = "case", "FILE", "an INI file of these options; flags override it",
     FIELD(case_file), .endings = "ini|case|cfg|txt", .flag_only = true},
    {.name = "dofs", "N", "mesh for about N unknowns, as in 1e6",
     FIELD(the_case.dofs)},
    {.name = "refine", "K", "refine the mesh uniformly K times",
     FIELD(the_case.refine), .least = 0, .most = 30},
    {.name = "accuracy", "TOL", "refine until the figures are within TOL, as in 1e-3",
     FIELD(the_case.accuracy), .least = 1e-8, .most = 1},
    {.name = "cells", "SHAPE", "by default curved if it can be",
     FIELD(the_case.cells), .choices = case_cell_shape_name},
    {.name = "region", "GROUP", "solve on this group of cells only",
     FIELD(the_case.region)},
    {.name = "group", "NAME=CONDITION", "name facets by their centre, or join groups or faces",
     FIELD(the_case.groups)},
    {.name = "info", NULL, "list groups and faces (--plot draws them); no solve",
     FIELD(info)},

    {.heading = "Flow",
     .name = "bc", "GROUP=KIND[:VALUE]", "a boundary condition, by name, tag or 'untagged'",
     FIELD(the_case.conditions)},
    {.name = "viscosity", "[REGION=]MU",
     "a number (default 1), a formula in x, y, z and shear, or carreau:MU0,MUINF,LAMBDA,N[,A]",
     FIELD(the_case.viscosities)},
    {.name = "density", "RHO", "adds inertia; without it the flow is Stokes flow",
     FIELD(the_case.density), .may_be_zero = true},
    {.name = "force", "FX,FY[,FZ]", "force per volume; formulas in x, y, z (default 0)",
     FIELD(the_case.force)},
    {.name = "permeability", NULL, "drive a periodic cell along each direction",
     FIELD(the_case.permeability)},
    {.name = "disc", "NAME", "P2/P1 (default), P2/P1disc or P1isoP2/P1",
     FIELD(the_case.disc), .choices = case_disc_name},

    {.heading = "Results",
     .name = "output", "FILE", "a .vtu or .xdmf file for ParaView (default NAME.vtu)",
     FIELD(output), .endings = "vtu|pvtu|xdmf", .rival = "no-output"},
    {.name = "no-output", NULL, "write no result file",
     FIELD(no_output), .rival = "output"},
    {.name = "report", "FILE", "the JSON report; - for standard output",
     FIELD(report), .endings = "json"},
    {.name = "probe", "X,Y[,Z]", "velocity and pressure at a point; repeatable",
     FIELD(the_case.probes)},
    {.name = "torque-about", "X,Y[,Z]", "the point for torques (default the origin)",
     FIELD(the_case.torque_about)},
    {.name = "plot", "FILE.png", "a picture of the flow and the convergence",
     FIELD(plot), .endings = "png"},
    {.name = "export-system", "FILE.h5", "the matrices, right-hand side and solution",
     FIELD(export_system), .endings = "h5|hdf5"},

    {.heading = "Solver",
     .name = "solver", "NAME", "one of",
     FIELD(solver.solver), .choices = solver_name},
    {.name = "relax", "NAME", "its relaxation",
     FIELD(solver.relax), .choices = solver_relax_name},
    {.name = "rtol", "R", "the relative residual to reach (default 1e-10)",
     FIELD(solver.rtol), .most = 1},
    {.name = "max-iter", "N", "give up after N iterations",
     FIELD(solver.max_iterations), .least = 1, .most = 1e7},
    {.name = "threads", "N", "default OMP_NUM_THREADS, else all usable cores",
     FIELD(threads), .least = 1, .most = THREADS_MAX},

    {.heading = "The paper's parameters", .terse = true,
     .name = "eta-u", "W", "weight of the velocity defect correction",
     FIELD(solver.eta_u)},
    {.name = "eta-p", "W", "weight of the pressure defect correction",
     FIELD(solver.eta_p)},
    {.name = "omega", "W", "damping of stationary Vanka, or of Uzawa's pressure",
     FIELD(solver.omega)},
    {.name = "gamma", "N", "low-order cycles in one defect correction",
     FIELD(solver.gamma), .least = 1, .most = 100},
    {.name = "pre-sweeps", "N", "relaxations before the coarse correction",
     FIELD(solver.pre_sweeps), .least = 1, .most = 100},
    {.name = "post-sweeps", "N", "relaxations after it",
     FIELD(solver.post_sweeps), .least = 1, .most = 100},
    {.name = "pressure-coarsening", "M", "the matrix to aggregate on",
     FIELD(solver.pressure_coarsening), .choices = pressure_coarsenings},
    {.name = "dlsc-mass", "M", "DLSC's velocity scaling",
     FIELD(solver.dlsc_mass), .choices = dlsc_masses},
    {.name = "dlsc-pressure", "NAME", "DLSC's pressure stages",
     FIELD(solver.dlsc_pressure), .choices = dlsc_pressures},
    {.name = "restart", "N", "restart FGMRES every N iterations",
     FIELD(solver.restart), .least = 1, .most = 1e4},
    {.name = "structured", NULL, "take the parameters for structured meshes",
     FIELD(solver.structured_mesh)},

    {.heading = "General", .terse = true,
     .name = "quiet", NULL, "print only warnings and errors",
     FIELD(quiet), .rival = "verbose"},
    {.name = "verbose", NULL, "print details and every iteration",
     FIELD(verbose), .rival = "quiet"},
    {.name = "help", NULL, "print this text",
     FIELD(help), .flag_only = true},
    {.name = "version", NULL, "print the version",
     FIELD(version), .flag_only = true},
};
// clang-format on

_Static_assert(LENGTH(OPTIONS) <= OPTIONS_MAX, "raise NAMES_MAX");

const Option *option_at(int index) {
    return index < LENGTH(OPTIONS) ? &OPTIONS[index] : NULL;
}

const char *option_name(int index) {
    return index < LENGTH(OPTIONS) ? OPTIONS[index].name : NULL;
}

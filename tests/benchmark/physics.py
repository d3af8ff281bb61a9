"""The benchmark's sections on all that is not plain Stokes flow between walls.

These spend much of their time in assembly, so a time here is assembly, set-up and solve.
"""
from functools import partial

from runs import CASES, median, median_ratio
from tables import bytes_per_unknown, heading, iterations, row, seconds

# For each duct of shapes.py: its dimension, and the refinements for about 1e5 and 1e6 unknowns.
DUCTS = {"duct_2d": (2, (0, 2)), "duct_3d": (3, (0, 1))}

FORK = next(case for case in CASES if case.name == "fork14")
FORK_MEAN_SPEED = 0.5  # in an inlet whose diameter is 1


def working_seconds(report):
    return sum(report["seconds"][stage] for stage in ("assemble", "setup", "solve"))


def duct_flags(bench, name, refinements, conditions=(), flags=()):
    driven = any(condition.startswith("inlet=") for condition in conditions)
    return ["--mesh", bench.mesh(name), "--refine", refinements, *flags,
            *(f"--bc={condition}" for condition in ["inlet=flow:1"] * (not driven) + [*conditions])]


def kinds_of_condition(dim):
    return {"plain walls": [],
            "symmetry": ["top=symmetry"],
            "slip on a curved wall": ["body=slip"],
            "Navier slip": ["wall=slip:0.1", "top=slip:0.1", "body=slip:0.1"],
            "free surface": ["top=free"],
            "stress": ["inlet=stress:1" + ",0" * (dim - 1)],
            "periodic": ["inlet=periodic:outlet,1"],
            "resistance": ["outlet=resistance:1e5"],
            "thin wall": ["plate=noslip"]}


def kinds(bench):
    """Each kind of condition against plain walls on the same curved mesh, on two threads"""
    heading("mesh", "unknowns", "kind", "iterations", "time", "over plain walls")
    for name in filter(bench.wants, DUCTS):
        dim, sizes = DUCTS[name]
        posed = kinds_of_condition(dim)
        for refinements in sizes:
            runs = list(bench.alternate(*(
                partial(bench.solve, duct_flags(bench, name, refinements, conditions))
                for conditions in posed.values())))
            for kind, reports in zip(posed, runs):
                row(name, f"{reports[0]['dofs']:,}", kind, iterations(reports[0]),
                    seconds(reports, working_seconds),
                    f"{median_ratio(reports, runs[0], working_seconds):.2f}")


PATHS = {"straight cells": ["--cells", "straight"],
         "curved cells": [],
         "coupled blocks": ["--viscosity", "1+x"],
         "nonlinear steps, inertia": ["--density", 20],
         "nonlinear steps, Carreau": ["--viscosity", "carreau:1,0.1,1,0.5"]}


def assembly(report):
    return report["seconds"]["assemble"]


def per_step(report):
    """A nonlinear step counts its own assembly as set-up."""
    return report["seconds"]["setup"] / (report.get("nonlinear_steps") or 1)


def per_iteration(report):
    return report["seconds"]["solve"] / report["iterations"]


def paths(bench):
    """Curved assembly, coupled blocks and nonlinear steps against straight cells, on two threads"""
    heading("mesh", "unknowns", "path", "steps", "iterations", "first assembly", "set-up a step",
            "an iteration", "time", "bytes per unknown")
    parts = assembly, per_step, per_iteration
    for name in filter(bench.wants, DUCTS):
        refinements = DUCTS[name][1][-1]
        runs = list(bench.alternate(*(
            partial(bench.solve, duct_flags(bench, name, refinements, flags=flags))
            for flags in PATHS.values())))
        for path, reports in zip(PATHS, runs):
            first = reports[0]
            row(name, f"{first['dofs']:,}", path, first.get("nonlinear_steps") or 1,
                iterations(first),
                *(f"{1e3 * median(part, reports):.0f} ms "
                  f"({median_ratio(reports, runs[0], part):.1f}x)" for part in parts),
                seconds(reports, working_seconds), bytes_per_unknown(first))


def inertia(bench):
    """Two threads against Newton's method in DOLFINx on two ranks, to 1e-8"""
    def ours(mesh, reynolds):
        report = bench.solve(["--mesh", bench.mesh(mesh), f"--bc=inlet=velocity:{FORK.inflow},0,0",
                              "--density", reynolds / FORK_MEAN_SPEED, "--rtol", 1e-8])
        return {**report, "inlet_pressure": report["boundaries"]["inlet"]["mean_pressure"]}

    def theirs(mesh, reynolds, solver):
        return bench.dolfinx("peer_newton.py",
                             [bench.mesh(mesh), FORK.inflow, reynolds / FORK_MEAN_SPEED, solver])

    heading("mesh", "unknowns", "Re", "solver", "steps", "iterations", "inlet pressure", "memory",
            "time", "over ours")
    for mesh, reynolds, peers in (("fork14", 100, ("mumps-reused",)), ("fork14", 300, ())):
        if not bench.wants(f"{mesh}-re{reynolds}"):
            continue
        runs = list(bench.alternate(partial(ours, mesh, reynolds),
                                    *(partial(theirs, mesh, reynolds, peer) for peer in peers)))
        for solver, reports in zip(("ours", *peers), runs):
            first = reports[0]
            row(mesh, f"{first['dofs']:,}", reynolds, solver, first["nonlinear_steps"],
                iterations(first), f"{first['inlet_pressure']:.6g}", f"{first['peak_mb']:.0f} MB",
                seconds(reports, working_seconds),
                f"{median_ratio(reports, runs[0], working_seconds):.1f}x")

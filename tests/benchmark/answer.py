"""The benchmark's section on the time from a geometry to an answer.

Times are those of whole processes, and nobody writes a result file. The peer is told the answer:
it gets the coarsest mesh that is good enough, and then the fastest of its ways to solve on it.
"""
import time
from functools import partial
from itertools import count, product
from operator import truediv

from answer_cases import CASES, errors_of
from runs import median
from tables import heading, row

TOLERANCE = 1e-3

# The figure that the peer reports. Its sizes start at FIRST_FACTOR times those of the script, which
# is too coarse, and fall by SHRINK: a third more unknowns each time.
FIGURES = {"pipe": ("flux", "outlet"), "sphere": ("force", "body")}
FIRST_FACTOR = {"pipe": 2, "sphere": 1}
SHRINK = 0.9
HOPELESS = 1.3  # MUMPS's time over hypre's, on that first mesh


def timed(run, *arguments, **options):
    start = time.perf_counter()
    report = run(*arguments, **options)
    return {**report, "wall": time.perf_counter() - start}


def peer_error(case, report):
    known = case.known[FIGURES[case.name]]
    return abs(report["figure"] / abs(known[0] if isinstance(known, list) else known) - 1)


def best_peer(bench, case):
    """Its name and its runner. The search leaves the forms compiled and the files cached."""
    def runner(factor, solver, ranks):
        return partial(timed, bench.dolfinx, "answer_peer.py", [case.name, factor, solver], ranks)

    first = FIRST_FACTOR[case.name]
    factor = next(factor for factor in (first * SHRINK**step for step in count())
                  if peer_error(case, runner(factor, "hypre", 2)()) <= TOLERANCE)
    if factor == first:
        raise SystemExit(f"{case.name}: the peer might do with a coarser mesh; raise FIRST_FACTOR")
    # A direct solver falls further behind on a finer mesh, where to try it would take a minute.
    direct = min(runner(first, "mumps", 1)()["wall"] for _ in range(2))
    solvers = ["hypre"] + ["mumps"] * (direct < HOPELESS * runner(first, "hypre", 1)()["wall"])
    ways = {f"{solver}, {ranks} rank{'s' * (ranks - 1)}": runner(factor, solver, ranks)
            for solver, ranks in product(solvers, (1, 2))}
    return min(ways.items(), key=lambda way: way[1]()["wall"])


def answer(bench):
    """From a geometry to an answer within 0.1%, as whole processes on two cores"""
    heading("geometry", "peer", "its unknowns", "its error", "its time", "our unknowns",
            "our error", "our time with --accuracy 1e-3", "ratio")
    for case in (case for case in CASES if case.name in FIGURES and bench.wants(case.name)):
        name, peer = best_peer(bench, case)
        run = partial(timed, bench.solve, [*case.flags, "--accuracy", TOLERANCE])
        error = max(errors_of(run(), case.known).values())
        if error > TOLERANCE:
            raise SystemExit(f"{case.name}: our error is {error:.2%}")
        theirs, ours = bench.alternate(peer, run)
        walls = [[report["wall"] for report in side] for side in (theirs, ours)]
        row(f"{case.name}.geo", name, f"{theirs[0]['dofs']:,}",
            f"{peer_error(case, theirs[0]):.3%}", f"{median(float, walls[0]):.2f} s",
            f"{ours[0]['dofs']:,}", f"{error:.3%}",
            f"{median(float, walls[1]):.2f} s", f"{median(truediv, *walls):.1f}x")

"""Measures stokes_solve and prints Markdown tables. Run it through scripts/benchmark.sh.

Times are set-up plus solve, and medians over the repeats; ratios are medians over alternating runs.
"""
import argparse
import os
import time
from functools import partial
from itertools import product
from operator import truediv
from pathlib import Path

from answer import answer
from contrast import contrast
from physics import inertia, kinds, paths
from runs import HERE, TWO_RANKS, Bench, median, median_ratio, output_of
from shapes import HARD
from tables import bytes_per_unknown, heading, iterations, row, seconds


def peer(bench):
    """Two threads against DOLFINx and PETSc on two ranks"""
    heading("case", "unknowns", "peer", "its time", "our time", "ratio", "its iterations", "ours",
            "its residual", "ours", "its memory", "ours")
    for case in bench.cases():
        both = theirs, ours = tuple(bench.alternate(partial(bench.peer, case),
                                                    partial(bench.ours, case)))
        if theirs[0]["dofs"] != ours[0]["dofs"]:
            raise SystemExit(f"{case.name}: the peer has {theirs[0]['dofs']} unknowns, "
                             f"and we have {ours[0]['dofs']}")
        row(case.name, f"{ours[0]['dofs']:,}", case.peer_solver, seconds(theirs), seconds(ours),
            f"{median_ratio(theirs, ours):.1f}x",
            *(side[0]["iterations"] for side in both),
            *(f"{side[0]['residual_unscaled']:.1e}" for side in both),
            *(f"{side[0]['peak_mb']:.0f} MB" for side in both))


def library(bench):
    """libstokes in DOLFINx, with the conversion, against its field split with hypre on two ranks"""
    heading("case", "solver", "set-up", "solve", "ratio", "iterations", "residual")
    for case in bench.cases():
        if (case.disc, case.peer_solver) != ("th", "hypre"):
            continue
        ways = {"hypre": partial(bench.peer, case),
                "ours, two threads": partial(bench.library, case, 1),
                "ours, two ranks": partial(bench.library, case, 2),
                "ours in PETSc's FGMRES, two ranks": partial(bench.peer, case, "stokes-pc")}
        runs = dict(zip(ways, bench.alternate(*ways.values())))
        for name, reports in runs.items():
            row(case.name, name, *(f"{median(lambda r: r['seconds'][stage], reports):.2f} s"
                                   for stage in ("setup", "solve")),
                f"{median_ratio(runs['hypre'], reports):.1f}x", iterations(reports[0]),
                f"{reports[0]['residual_unscaled']:.1e}")


def other(bench):
    """This build against the one that --other names, on two threads"""
    if not bench.other:
        print("No --other is given.")
        return
    heading("case", "its time", "ours", "ours over its", "the same for the whole run",
            "its iterations", "ours", "its memory", "ours")
    for case in bench.cases():
        run = partial(bench.solve, bench.case_flags(case), output=True)
        both = theirs, ours = tuple(bench.alternate(partial(run, program=bench.other), run))
        row(case.name, seconds(theirs), seconds(ours), f"{median_ratio(ours, theirs):.2f}",
            f"{median_ratio(ours, theirs, lambda report: report['seconds']['total']):.2f}",
            *(iterations(side[0]) for side in both),
            *(f"{side[0]['peak_mb']:.0f} MB" for side in both))


def stages(bench):
    """Seconds in each stage, on two threads"""
    names = ("mesh", "assemble", "setup", "solve", "output")
    heading("case", *names, "mesh + assemble + output, over setup + solve")
    for case in bench.cases():
        reports, = bench.alternate(partial(bench.ours, case, output=True))
        spent = {name: median(lambda report: report["seconds"][name], reports) for name in names}
        core = spent["setup"] + spent["solve"]
        row(case.name, *(f"{spent[name]:.3f}" for name in names),
            f"{sum(spent.values()) / core - 1:.2f}")


def threads(bench):
    """Two threads against one, and iterations with 32 subdomains"""
    heading("case", "1 thread", "2 threads", "speed-up", "iterations on 1", "on 2", "on 32")
    for case in bench.cases():
        one, two = bench.alternate(partial(bench.ours, case, threads=1), partial(bench.ours, case))
        many = bench.ours(case, threads=32)
        row(case.name, seconds(one), seconds(two), f"{median_ratio(one, two):.2f}x",
            *map(iterations, (one[0], two[0], many)))


def busy(bench):
    """Whole runs that share the machine, and what the readiness to share costs a run alone"""
    heading("problem", "unknowns", "one run", "four in turn", "four at once",
            "at once over in turn", "alone, over threads that never give way")
    for problem, dofs in product(filter(bench.wants, ("step", "cavity")), ("2e4", "1e5", "1e6")):
        run = partial(bench.wall_seconds, ["--problem", problem, "--dofs", dofs])
        alone, greedy, in_turn, at_once = bench.alternate(
            run, partial(run, OMP_WAIT_POLICY="active"), lambda: sum(run() for _ in range(4)),
            partial(run, copies=4))
        row(problem, dofs,
            *(f"{median(float, times):.3f} s" for times in (alone, in_turn, at_once)),
            f"{median(truediv, at_once, in_turn):.2f}", f"{median(truediv, alone, greedy):.2f}")


def growth(bench):
    """From 1e6 to 1e7 unknowns, on two threads"""
    heading("problem", "unknowns", "iterations", "time", "growth of time per unknown",
            "bytes per unknown")
    for problem in filter(bench.wants, ("step", "cavity")):
        small, large = bench.alternate(*(
            partial(bench.solve, ["--problem", problem, "--dofs", dofs], output=True)
            for dofs in ("1e6", "1e7")))
        for reports in (small, large):
            first = reports[0]
            slowdown = median_ratio(reports, small) * small[0]["dofs"] / first["dofs"]
            row(problem, f"{first['dofs']:,}", iterations(first), seconds(reports),
                f"{slowdown - 1:+.0%}", bytes_per_unknown(first))


def hard(bench):
    """Hard meshes, with no flags"""
    heading("mesh", "what it is", "unknowns", "iterations", "method", "time")
    for name in filter(bench.wants, HARD):
        report = bench.solve(["--mesh", bench.mesh(name)])
        row(name, HARD[name].__doc__, f"{report['dofs']:,}", iterations(report),
            f"{report['solver']}, {report['relax']}", seconds([report]))


def kernels(bench):
    """Streaming bandwidth, and each kernel's share of it"""
    output_of(["cmake", "--build", bench.build, "--target", "benchmark_kernels"])
    program = next(path for path in bench.build.rglob("benchmark_kernels") if path.is_file())
    for case in bench.cases():
        if case.disc == "th":
            print(f"{case.name}\n")
            print(output_of([program, *bench.case_flags(case), "--threads", 2]), flush=True)


def ranks(bench):
    """Two ranks against two threads"""
    heading("case", "2 threads", "2 ranks", "ranks over threads", "iterations on threads",
            "on ranks")
    for case in bench.cases():
        threaded, ranked = bench.alternate(
            partial(bench.ours, case), partial(bench.ours, case, threads=1, launcher=TWO_RANKS))
        row(case.name, seconds(threaded), seconds(ranked), f"{median_ratio(ranked, threaded):.2f}",
            iterations(threaded[0]), iterations(ranked[0]))


def spread(bench):
    """Up to 32 ranks of one thread, refined twice; traffic is the busiest rank's per iteration"""
    heading("mesh", "unknowns", "ranks", "iterations", "largest process", "of one process",
            "messages", "kB sent", "reductions")
    for name in filter(bench.wants, ("cylinder48", "channel8")):
        single = None
        for count in (1, 2, 4, 8, 16, 32):
            launcher = [HERE.parent / "mpi" / "launch.sh", count] if single else []
            report = bench.solve(["--mesh", bench.mesh(name), "--refine", 2], threads=1,
                                 launcher=launcher, output=True)
            single = single or report
            each = {key: total / report["iterations"]
                    for key, total in report["traffic_busiest_rank"].items()}
            row(name, f"{report['dofs']:,}", count, iterations(report),
                f"{report['peak_mb']:.0f} MB", f"{report['peak_mb'] / single['peak_mb']:.0%}",
                f"{each['messages']:.0f}", f"{each['bytes'] / 1e3:.0f}",
                f"{each['reductions']:.1f}")


SECTIONS = {section.__name__: section for section in (
    answer, peer, library, inertia, kinds, paths, contrast, other, stages, threads, busy, kernels,
    growth, hard, ranks, spread)}


def machine():
    lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    model = models[0] if models else os.uname().machine
    return f"{model}, {len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB"


def parse_arguments():
    listing = "\n".join(f"  {name:9}{section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(prog="scripts/benchmark.sh", description=__doc__,
                                     epilog=f"sections:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each side (default: 3)")
    parser.add_argument("--only", action="append", metavar="WORD",
                        help="only the cases with this in their name; repeatable")
    parser.add_argument("--other", metavar="PROGRAM", help="another stokes_solve, for `other`")
    parser.add_argument("--build", default="build", help="the build folder, which keeps the meshes")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section {name}: choose from {', '.join(SECTIONS)}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def main():
    arguments = parse_arguments()
    bench = Bench(arguments.build, arguments.repeats, arguments.only, arguments.other)
    print(f"{machine()}; repeats: {bench.repeats}")
    for name in arguments.sections or SECTIONS:
        print(f"\n## {SECTIONS[name].__doc__}\n", flush=True)
        start = time.monotonic()
        SECTIONS[name](bench)
        print(f"\nThe section `{name}` took {time.monotonic() - start:.0f} s.")


if __name__ == "__main__":
    main()

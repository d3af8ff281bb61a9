"""Runs stokes_solve and the peer on the benchmark's cases, and reads their reports."""
import json
import os
import shlex
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOLERANCE = 1e-10
NOT_CONVERGED = 3

TWO_RANKS = ["mpirun", "-n", "2"]
ALLOW_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


@dataclass(frozen=True)
class Case:
    name: str
    mesh: str
    dim: int
    peer_solver: str
    disc: str = "th"

    @property
    def inflow(self):
        return "4*y*(0.41-y)/0.41^2" if self.dim == 2 else "1-4*(y^2+z^2)"


CASES = [Case("cylinder130", "cylinder130", 2, "hypre"),
         Case("channel24", "channel24", 3, "hypre"),
         Case("cylinder60-sv", "cylinder60", 2, "hypre", "sv"),
         Case("fork14", "fork14", 3, "mumps")]


def solver_seconds(report):
    return report["seconds"]["setup"] + report["seconds"]["solve"]


def median(function, *reports):
    """The median of `function` over runs, or over runs that were made side by side."""
    return statistics.median(map(function, *reports))


def median_ratio(above, below, spent=solver_seconds):
    return median(lambda a, b: spent(a) / spent(b), above, below)


def output_of(command, allowed=(0,), **variables):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          env={**os.environ, **ALLOW_ROOT, **variables}, check=False)
    if done.returncode not in allowed:
        sys.exit(f"{shlex.join(done.args)} ended with code {done.returncode}:\n{done.stderr}")
    return done.stdout


class Bench:
    def __init__(self, build, repeats, only, other=None):
        self.build = Path(build).resolve()
        self.other = other
        self.folder = self.build / "benchmark"
        self.folder.mkdir(exist_ok=True)
        self.repeats = repeats
        self.only = only
        self.tolerances = {}

    def wants(self, name):
        return not self.only or any(word in name for word in self.only)

    def cases(self):
        return [case for case in CASES if self.wants(case.name)]

    def mesh(self, name):
        path = self.folder / f"{name}.msh"
        if not path.exists():
            unfinished = self.folder / "unfinished.msh"
            output_of([sys.executable, HERE / "shapes.py", name, unfinished])
            unfinished.rename(path)
        return path

    def case_flags(self, case):
        velocity = case.inflow + ",0" * (case.dim - 1)
        return ["--mesh", self.mesh(case.mesh), "--disc", case.disc,
                "--bc", f"inlet=velocity:{velocity}"]

    def solve(self, flags, threads=2, launcher=(), output=False, program=None):
        """The report of one run, which need not have converged."""
        result = ["--output", self.folder / "result.vtu"] if output else ["--no-output"]
        command = [*launcher, program or self.build / "stokes_solve", *flags, *result,
                   "--threads", threads, "--report", "-"]
        return json.loads(output_of(command, (0, NOT_CONVERGED), OMP_NUM_THREADS=str(threads)))

    def wall_seconds(self, flags, copies=1, **variables):
        """From the start of so many like runs, with no setting for threads, to the last's end."""
        command = [self.build / "stokes_solve", *flags, "--no-output", "--quiet"]
        with ThreadPoolExecutor(copies) as runs:
            start = time.perf_counter()
            list(runs.map(lambda _: output_of(command, **variables), range(copies)))
            return time.perf_counter() - start

    def to_tolerance(self, name, run):
        """A report of run(rtol) that meets the peer's tolerance, in the user's units as it does."""
        while True:
            rtol = self.tolerances.setdefault(name, TOLERANCE)
            report = run(rtol)
            if not report["converged"]:
                sys.exit(f"{name} did not converge to {rtol:.1e}")
            if report["residual_unscaled"] <= TOLERANCE:
                return report
            excess = report["residual_unscaled"] / TOLERANCE
            self.tolerances[name] = 0.9 * report["residual"] / excess

    def ours(self, case, **how):
        return self.to_tolerance(
            case.name, lambda rtol: self.solve([*self.case_flags(case), "--rtol", rtol], **how))

    def dolfinx(self, script, arguments, ranks=2):
        """The report of a script on two cores, which on one rank go to threads."""
        command = [*TWO_RANKS * (ranks == 2), sys.executable, "-B", HERE / script, *arguments]
        path = os.pathsep.join(filter(None, [str(self.build / "python"), os.getenv("PYTHONPATH")]))
        printed = output_of(command, OMP_NUM_THREADS=str(2 // ranks), OPENBLAS_NUM_THREADS="1",
                            PYTHONPATH=path)
        return json.loads(printed.splitlines()[-1])

    def peer(self, case, solver=None, ranks=2, flags=()):
        split = case.disc == "sv"
        mesh = self.mesh(case.mesh + "_alfeld" * split)
        return self.dolfinx("peer.py", [mesh, case.inflow, solver or case.peer_solver,
                                        *["--sv"] * split, *flags], ranks)

    def library(self, case, ranks):
        """libstokes with its own iteration, on DOLFINx's matrices."""
        return self.to_tolerance(f"{case.name} in DOLFINx",
                                 lambda rtol: self.peer(case, "stokes", ranks, ["--rtol", rtol]))

    def alternate(self, *runners):
        """Calls the runners in turn, as the machine's speed drifts; a list of reports for each."""
        return zip(*([run() for run in runners] for _ in range(self.repeats)))

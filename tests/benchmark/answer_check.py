"""Holds --accuracy and the warning of a coarse mesh against flows whose figures are known.

Usage: answer_check.py [--build FOLDER] [CASE...]
Prints a Markdown table, and ends with code 1 if a promise is broken. Figures that are not known
from elsewhere are taken from the case's run with the least tolerance, which also counts the
iterations to a residual of 1e-10.
"""
import argparse
import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from answer_cases import CASES, errors_of, figures_of, openings_of

MUST_WARN, MUST_NOT_WARN = 0.05, 0.005
ITERATIONS_MAX = 20
SIZES = {2: [300, 600, 1200, 2500, 5000, 10000, 20000], 3: [1500, 3000, 6000, 12000, 25000]}

# As in fem/estimate/figures.c: a kind below this share of its natural size is not judged.
VANISHING_SHARE = 1e-2


def solve(program, *flags):
    command = [program, *flags, "--no-output", "--quiet", "--report=-"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))}\n{done.stderr}")
    return json.loads(done.stdout)


def warns(report):
    return any("too coarse" in text and "--accuracy" in text for text in report["warnings"])


def truth_of(case, finest):
    """The known figures, and from the report `finest` all others that an accuracy is about."""
    periodic = {name for flag in case.flags if "=periodic:" in flag
                for name in flag.removeprefix("--bc=").split("=periodic:")}
    figures = {key: value for key, value in figures_of(finest, openings_of(finest)).items()
               if key[0] == "flux" or periodic.isdisjoint(key)}
    length = finest["volume"]**(1 / finest["dim"])
    as_force = {"force": 1, "torque": 1 / length, "drop": length**(finest["dim"] - 1)}
    sizes = {kind: unit * max((np.linalg.norm(value) for key, value in figures.items()
                               if key[0] == kind), default=0) for kind, unit in as_force.items()}
    vanishing = [kind for kind in sizes if sizes[kind] < VANISHING_SHARE * max(sizes.values())]
    judged = {key: value for key, value in figures.items() if key[0] not in vanishing}
    return {**judged, **case.known}


def worst_error(report, truth):
    return max(errors_of(report, truth).values())


def check_accuracy(case, tolerance, report, truth):
    """A cell of the table, and the promises that are broken."""
    error, accuracy = worst_error(report, truth), report["accuracy"]
    faults = [f"the error is {error:.1e}"] * bool(error > tolerance)
    faults += ["not reached"] * (not accuracy["reached"])
    if case.plain and report["iterations"] > ITERATIONS_MAX:
        faults.append(f"{report['iterations']} iterations")
    cell = f"{error:.1e}, {accuracy['estimated']:.1e}, {report['dofs']:,}"
    return cell, [f"{case.name} at {tolerance:g}: {fault}" for fault in faults]


def check_warning(case, reports, truth):
    errors = {said: [worst_error(report, truth) for report in reports if warns(report) == said]
              for said in (False, True)}
    faults = [f"no warning at {error:.1%}" for error in errors[False] if error > MUST_WARN]
    faults += [f"a warning at {error:.2%}" for error in errors[True] if error < MUST_NOT_WARN]
    cells = [f"{pick(errors[said]):.1%}" if errors[said] else ""
             for pick, said in ((max, False), (min, True))]
    return cells, [f"{case.name}: {fault}" for fault in faults]


def check(program, case, tolerances=None, sizes=None):
    """The case's row of the table, and the promises that are broken."""
    *looser, least = tolerances or case.tolerances
    reports = {tolerance: solve(program, *case.flags, f"--accuracy={tolerance}")
               for tolerance in looser}
    finest = reports[least] = solve(program, *case.flags, f"--accuracy={least}", "--rtol=1e-10")
    truth = truth_of(case, finest)
    results = [check_accuracy(case, tolerance, report, truth)
               for tolerance, report in reports.items()]
    plain = [solve(program, *case.flags, f"--dofs={size}")
             for size in sizes or SIZES[finest["dim"]]]
    warning_cells, faults = check_warning(case, plain, truth)
    cells = [cell for cell, _ in results] + [""] * (3 - len(results))
    return ([case.name, *cells, str(finest["iterations"]), *warning_cells],
            [fault for _, found in results for fault in found] + faults)


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help="default: all")
    parser.add_argument("--build", default="build", type=Path)
    arguments = parser.parse_args()
    by_name = {case.name: case for case in CASES}
    for name in set(arguments.cases) - set(by_name):
        parser.error(f"no case {name}: choose from {', '.join(by_name)}")
    print("| case | true error, estimate and unknowns at 1e-2 | at 1e-3 | at 1e-5 | iterations "
          "| largest error without the warning | least with it |\n" + "| --- " * 7 + "|")
    faults = []
    for name in arguments.cases or by_name:
        cells, found = check(arguments.build / "stokes_solve", by_name[name])
        print("| " + " | ".join(cells) + " |", flush=True)
        faults += found
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()

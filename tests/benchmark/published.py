#!/usr/bin/python3
"""Solves flows whose figures are published or exact, at full size, and prints a Markdown table.

Usage: published.py [CASE...]. It takes some minutes; tests/e2e has small versions of the cases.
"""
import json
import subprocess
import sys
import tempfile
from math import pi
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

import domains  # noqa: E402
from carreau import BLOOD, carreau_flux  # noqa: E402
from harness import PROGRAM, drop, figure  # noqa: E402


def solve(domain, *flags):
    """`domain` is the text of a mesh or a script."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "domain.msh" if domain.startswith("$") else "domain.geo")
        path.write_text(domain)
        return json.loads(subprocess.check_output(
            [PROGRAM, "--mesh", path, *flags, "--quiet", "--no-output", "--report=-"]))


# Each case yields rows: the name of a figure, its right value, ours, and the report.

def pipe_parts():
    for name, share in [("whole", 1), ("half", 1 / 2), ("quarter", 1 / 4)]:
        report = solve(domains.pipe(share, 0.2, 3), f"--bc=inlet=flow:{share}*pi")
        yield f"{name} of a turned pipe, pressure drop", 24, drop(report), report


def discs():
    for fraction, drag in [(0.1, 24.83), (0.5, 532.55)]:
        report = solve(domains.array_cell(2, fraction, 0.025), *domains.all_periodic(2),
                       "--permeability")
        yield f"Sangani and Acrivos, {fraction}", drag, 1 / report["permeability"][0][0], report


def spheres():
    for fraction, drag in [(0.125, 4.292), (0.343, 15.4)]:
        report = solve(domains.array_cell(3, fraction, 0.06), *domains.all_periodic(3),
                       "--permeability")
        radius = (0.75 * fraction / pi) ** (1 / 3)
        yield (f"Zick and Homsy, {fraction}", drag,
               1 / (6 * pi * radius * report["permeability"][0][0]), report)


def tree():
    report = solve(domains.tree(0.03), "--bc=inlet=flow:11",
                   *(f"--bc=outlet{k}=resistance:{k}e5" for k in [1, 2, 3]))
    for k in [1, 2, 3]:
        yield f"tree, flux of outlet {k}", 6 / k, figure(report, f"outlet{k}", "flux"), report


def cylinder_2d():
    report = solve(domains.cylinder_in_a_duct(2, 0.002), "--viscosity=1e-3", "--density=1",
                   "--bc=inlet=velocity:1.2*y*(0.41-y)/0.41^2,0", "--probe=0.15,0.2",
                   "--probe=0.25,0.2")
    drag, lift = figure(report, "cylinder", "force")
    front, back = (probe["pressure"] for probe in report["probes"])
    yield "Schaefer and Turek 2D-1, drag", 5.579535, 500 * drag, report
    yield "lift", 0.0106189, 500 * lift, report
    yield "pressure difference", 0.117520, front - back, report


def cylinder_3d():
    report = solve(domains.cylinder_in_a_duct(3, 0.008), "--viscosity=1e-3", "--density=1",
                   "--bc=inlet=velocity:7.2*y*z*(0.41-y)*(0.41-z)/0.41^4,0,0", "--rtol=1e-8")
    drag, lift, _ = (2 * 500 / 0.41 * force for force in figure(report, "cylinder", "force"))
    yield "Schaefer and Turek 3D-1Z, drag", 6.18533, drag, report
    yield "lift", 0.009401, lift, report


def cavity():
    places = [k / 1000 for k in range(1000)]
    probes = [f"--probe=0.5,{y}" for y in places] + [f"--probe={x},0.5" for x in places]
    for reynolds, right in [(100, [-0.2140424, 0.1795728, -0.2538030]),
                            (1000, [-0.3885698, 0.3769447, -0.5270771])]:
        report = solve(domains.square_cavity(100), "--bc=lid=velocity:1,0", f"--density={reynolds}",
                       *probes)
        u = [probe["velocity"][0] for probe in report["probes"][:len(places)]]
        v = [probe["velocity"][1] for probe in report["probes"][len(places):]]
        yield f"cavity at Re {reynolds}, least u", right[0], min(u), report
        yield "greatest v", right[1], max(v), report
        yield "least v", right[2], min(v), report


def blood():
    for gradient in [0.02, 0.2]:
        report = solve(domains.pipe(1, 0.12), "--viscosity=carreau:" + domains.commas(BLOOD),
                       f"--bc=inlet=pressure:{gradient}")
        yield (f"blood in a pipe at a gradient of {gradient}, flux",
               carreau_flux(3, 1, gradient, *BLOOD), figure(report, "outlet", "flux"), report)


CASES = {case.__name__: case for case in [pipe_parts, discs, spheres, tree, cylinder_2d,
                                          cylinder_3d, cavity, blood]}


def main(names):
    if not set(names) <= set(CASES):
        sys.exit(__doc__ + "The cases are: " + ", ".join(CASES))
    print("| figure | right | ours | error | unknowns | iterations |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name in names or CASES:
        for title, right, ours, report in CASES[name]():
            print(f"| {title} | {right:.7g} | {ours:.7g} | {abs(ours / right - 1):.4%} "
                  f"| {report['dofs']:,} | {report['iterations']} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

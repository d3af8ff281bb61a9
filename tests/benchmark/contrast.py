"""The benchmark's section on viscosities that vary a millionfold."""
import sys
from functools import partial

from physics import working_seconds
from runs import HERE
from tables import bytes_per_unknown, heading, iterations, row, seconds

sys.path.append(str(HERE.parent / "e2e"))

from contrasts import SHARP, SOLCX, inclusions, outside_sinkers, sinkers, square  # noqa: E402
from domains import box_msh  # noqa: E402


def flows(unknowns, squares, cubes):
    """The name of each, the text of its mesh or script, and its flags."""
    box = box_msh((1, 1, 1), (cubes,) * 3)
    yield "SolCx", square("slip", squares), SOLCX
    yield "smooth sinkers, 2D", square("wall", squares), sinkers(2)
    yield "smooth sinkers, 3D", box, sinkers(3)
    for dim, force in (2, "0,x"), (3, "0,0,x"):
        yield (f"sharp inclusions, {dim}D", inclusions(dim),
               (*SHARP, "--force", force, "--dofs", unknowns))
    yield ("inclusions that cut cells, 3D", box,
           ("--viscosity", f"1+1e6*({outside_sinkers(3, 8)}<0.5)", "--force", "0,0,x"))


def contrast(bench):
    """A contrast of 1e6 in viscosity, to 1e-8 on two threads, with assembly counted"""
    heading("flow", "unknowns", "iterations", "time", "bytes per unknown")
    for size in (1e5, 106, 16), (1e6, 334, 34):
        for name, text, flags in flows(*size):
            if not bench.wants(name):
                continue
            path = bench.folder / ("contrast.msh" if text.startswith("$") else "contrast.geo")
            path.write_text(text)
            reports, = bench.alternate(
                partial(bench.solve, ["--mesh", path, *flags, "--rtol", 1e-8]))
            first = reports[0]
            row(name, f"{first['dofs']:,}", iterations(first), seconds(reports, working_seconds),
                bytes_per_unknown(first))

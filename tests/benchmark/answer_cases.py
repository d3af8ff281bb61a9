"""Flows whose figures are known, from a formula, the literature or answer_reference.py."""
from dataclasses import dataclass
from math import log, pi, sqrt, tanh
from pathlib import Path

import numpy as np

GEOMETRIES = Path(__file__).resolve().parent / "answer_geometries"
JUNCTION = GEOMETRIES.parents[2] / "examples" / "junction.geo"


@dataclass(frozen=True)
class Case:
    """`known` has the keys of figures_of. `finest` is the least tolerance to run it to."""
    name: str
    flags: list
    known: dict
    finest: float

    @property
    def plain(self):
        """Stokes flow of one viscosity, between walls and openings."""
        return not any(word in flag for flag in self.flags
                       for word in ("--viscosity", "slip", "periodic", "resistance"))

    @property
    def tolerances(self):
        return [tolerance for tolerance in (1e-2, 1e-3, 1e-5) if tolerance >= self.finest]


def openings_of(report):
    """The groups that fluid passes through."""
    groups = report["boundaries"]
    largest = max(abs(group["flux"]) for group in groups.values())
    noise = max(1e-3 * largest, 1e-8)
    return {name for name, group in groups.items() if abs(group["flux"]) > noise}


def figures_of(report, opened):
    """Every figure that an accuracy is about, as a vector, by its kind and its groups."""
    groups = report["boundaries"]
    figures = {("flux", name): [groups[name]["flux"]] for name in opened}
    figures.update({("drop", a, b): [groups[a]["mean_pressure"] - groups[b]["mean_pressure"]]
                    for a in opened for b in opened if a != b})
    figures.update({(kind, name): group[kind] for name, group in groups.items()
                    for kind in ("force", "torque")})
    if report.get("permeability"):
        figures["permeability",] = np.diag(report["permeability"])
    return {key: np.array(value, dtype=float) for key, value in figures.items()}


def errors_of(report, truth):
    """For each figure of `truth`, against the largest of its kind."""
    opened = {name for key in truth if key[0] in ("flux", "drop") for name in key[1:]}
    figures = figures_of(report, opened | openings_of(report))
    errors = {}
    for key, value in truth.items():
        largest = max(np.linalg.norm(other) for name, other in figures.items() if name[0] == key[0])
        errors[key] = np.linalg.norm(figures[key] - value) / largest
    return errors


def geometry(name, *conditions):
    path = name if isinstance(name, Path) else GEOMETRIES / f"{name}.geo"
    return ["--mesh", str(path), *(f"--bc={condition}" for condition in conditions)]


def driven(name, outlets, *conditions, **forces):
    """The flags and figures of a pressure of 1 at the inlet. On a flat opening whose condition is
    a pressure, that is the mean pressure too."""
    known = {("flux", outlet): flux for outlet, flux in outlets.items()}
    known.update({("drop", "inlet", outlet): 1 for outlet in outlets})
    known.update({("force", group): force for group, force in forces.items()})
    return geometry(name, "inlet=pressure:1", *conditions), known


def bearing_force(inner=1, outer=2, offset=0.7):
    """Wannier's, on a journal whose surface moves at unit speed."""
    near = (outer**2 - inner**2) / (2 * offset) - offset / 2
    far, focus = near + offset, sqrt(near**2 - inner**2)
    logs = log((near + focus) / (near - focus)) - log((far + focus) / (far - focus))
    return 8 * pi * offset * inner / ((outer**2 + inner**2) * logs - 4 * focus * offset)


def shell_figures(a=0.4):
    """A sphere of radius a that moves and turns at the centre of one of radius 1."""
    drag = 6 * pi * a * (1 - a**5) / (1 - 9 / 4 * a + 5 / 2 * a**3 - 9 / 4 * a**5 + a**6)
    return {("force", "inner"): [-drag, 0, 0],
            ("torque", "inner"): [0, 0, -8 * pi * a**3 / (1 - a**3)]}


def duct_flux(length=3):
    return (1 - 192 / pi**5 * sum(tanh(n * pi / 2) / n**5 for n in range(1, 999, 2))) / 12 / length


def integral(function, start, end):
    points, weights = np.polynomial.legendre.leggauss(200)
    return (end - start) / 2 * weights @ function(start + (end - start) * (points + 1) / 2)


def layered_flux(gradient=0.25):
    """Of a unit channel with the viscosity exp(3 y). The stress is gradient (c - y)."""
    moments = [integral(lambda y, n=n: y**n * np.exp(-3 * y), 0, 1) for n in range(3)]
    return gradient * (moments[2] - moments[1]**2 / moments[0])


def carreau_flux(gradient=0.25):
    """Of a unit channel with carreau:1,0.05,40,0.4. The stress is gradient y, from the middle."""
    def rate(y):
        shear = gradient * y
        for _ in range(200):
            shear = gradient * y / (0.05 + 0.95 * (1 + (40 * shear)**2)**-0.3)
        return shear
    return 2 * integral(lambda y: y * rate(y), 0, 0.5)


PERIODIC = ["left=periodic:right", "bottom=periodic:top", "back=periodic:front"]
SPHERE_RADIUS = (3 / (32 * pi))**(1 / 3)

CASES = [
    # 2D and smooth. The disc's drag is Faxen's problem, and the array's is Sangani and Acrivos's.
    Case("disc", geometry("disc", "inlet=flow:4"), {("force", "body"): [132.358, 0]}, 1e-5),
    Case("annulus", geometry("annulus", "inner=velocity:-y,x"),
         {("torque", "inner"): [0, 0, -16 * pi / 3]}, 1e-5),
    Case("bearing", geometry("bearing", "inner=velocity:-y,x"),
         {("force", "inner"): [0, -bearing_force()]}, 1e-5),
    Case("slip", geometry("annulus", "inner=velocity:-y,x", "outer=slip:0.5"),
         {("torque", "inner"): [0, 0, -32 * pi / 7]}, 1e-5),
    Case("discs", [*geometry("discs", *PERIODIC[:2]), "--permeability"],
         {("permeability",): [1 / 532.55] * 2}, 1e-3),
    Case("layered", [*geometry("channel", "inlet=pressure:1"), "--viscosity=exp(3*y)"],
         {("flux", "outlet"): layered_flux()}, 1e-5),
    Case("carreau", [*geometry("channel", "inlet=pressure:1"), "--viscosity=carreau:1,0.05,40,0.4"],
         {("flux", "outlet"): carreau_flux()}, 1e-5),
    Case("inertia", ["--problem=cylinder", "--viscosity=1e-3", "--density=1",
                     "--bc=inlet=velocity:1.2*y*(0.41-y)/0.41^2,0"],
         {("force", "cylinder"): [5.579535 / 500, 0.0106189 / 500]}, 1e-5),
    # 2D with sharp corners.
    Case("step", ["--problem=step"], {("drop", "inlet", "outlet"): 12.22608}, 1e-5),
    Case("junction", *driven(JUNCTION, {"outlet_main": 0.012320708, "outlet_side": 0.003523457}),
         1e-5),
    Case("throttle", *driven("throttle", {"outlet_main": 1.026846e-5, "outlet_side": 0.351850e-5}),
         1e-5),
    Case("block", *driven("block", {"outlet": 0.04015854}, body=[1.014259, -0.000127]), 1e-5),
    Case("baffle", *driven("baffle", {"outlet": 0.012771117 / 2}, "baffle=noslip",
                           baffle=[0.517573, 0]), 1e-5),
    # 3D and smooth. The sphere's drag is Haberman and Sayre's, and the array's Zick and Homsy's.
    Case("pipe", *driven("pipe", {"outlet": pi / 640}, wall=[pi / 4, 0, 0]), 1e-3),
    Case("duct", *driven("duct", {"outlet": duct_flux()}, wall=[1, 0, 0]), 1e-3),
    Case("sphere", geometry("sphere", "body=velocity:1,0,0"),
         {("force", "body"): [-56.05, 0, 0]}, 1e-3),
    Case("shell", geometry("shell", "inner=velocity:1-y,x,0"), shell_figures(), 1e-3),
    Case("quarter", geometry("quarter", "inlet=flow:pi/4", "outlet=resistance:10"),
         {("drop", "inlet", "outlet"): 24}, 1e-3),
    Case("spheres", [*geometry("spheres", *PERIODIC), "--permeability"],
         {("permeability",): [1 / (6 * pi * SPHERE_RADIUS * 4.292)] * 3}, 1e-3),
    # 3D with sharp edges.
    Case("nozzle", *driven("nozzle", {"outlet": 0.01324627}, wall=[pi, 0, 0]), 1e-3),
    Case("orifice", *driven("orifice", {"outlet": 0.0140638}, wall=[pi, 0, 0]), 1e-3),
]

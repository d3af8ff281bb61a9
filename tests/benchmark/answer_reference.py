"""Computes the figures of answer_cases.py that no formula gives, with DOLFINx alone.

Usage: answer_reference.py [GRADING]
Quartic velocities and cubic pressures, on polygons whose cells shrink to 1e-6 at every corner; a
cell is GRADING times as large as its distance from there. Bodies of revolution are solved in their
half plane, and the baffle on its upstream side, which has twice the flux and the same force as the
whole. The digits that two gradings share are right.
"""
import sys

import gmsh
import numpy as np
import ufl
from dolfinx import fem
from dolfinx.io import gmshio
from mpi4py import MPI

TAGS = {"wall": 1, "inlet": 2, "outlet": 3, "side": 4, "body": 5, "axis": 6, "gap": 7}

# Closed outlines: each corner with the group of the side that leaves it.
SHAPES = {
    "junction": [[(0, 0, "wall"), (6, 0, "outlet"), (6, 1, "wall"), (3.3, 1, "wall"),
                  (3.3, 3, "side"), (2.7, 3, "wall"), (2.7, 1, "wall"), (0, 1, "inlet")]],
    "block": [[(0, 0, "wall"), (5, 0, "outlet"), (5, 2, "wall"), (0, 2, "inlet")],
              [(2, 0.5, "body"), (2.6, 0.5, "body"), (2.6, 1.1, "body"), (2, 1.1, "body")]],
    "throttle": [[(-6, 0.45, "wall"), (0, 0.45, "wall"), (0, 0, "wall"), (4, 0, "outlet"),
                  (4, 1, "wall"), (2.3, 1, "wall"), (2.3, 2, "side"), (1.7, 2, "wall"),
                  (1.7, 1, "wall"), (0, 1, "wall"), (0, 0.55, "wall"), (-6, 0.55, "inlet")]],
    "baffle": [[(0, 0, "wall"), (2, 0, "gap"), (2, 0.25, "body"), (2, 0.75, "gap"), (2, 1, "wall"),
                (0, 1, "inlet")]],
    "nozzle": [[(0, 0, "axis"), (3.5, 0, "outlet"), (3.5, 0.5, "wall"), (2, 0.5, "wall"),
                (2, 1, "wall"), (0, 1, "inlet")]],
    "orifice": [[(0, 0, "axis"), (4.2, 0, "outlet"), (4.2, 1, "wall"), (2.2, 1, "wall"),
                 (2.2, 0.4, "wall"), (2, 0.4, "wall"), (2, 1, "wall"), (0, 1, "inlet")]],
}


def graded_mesh(outlines, grading):
    gmsh.clear()
    geo, field = gmsh.model.geo, gmsh.model.mesh.field
    loops, corners, sides = [], [], {}
    for outline in outlines:
        points = [geo.addPoint(x, y, 0) for x, y, _ in outline]
        lines = [geo.addLine(a, b) for a, b in zip(points, points[1:] + points[:1])]
        for line, (_, _, group) in zip(lines, outline):
            sides.setdefault(group, []).append(line)
        loops.append(geo.addCurveLoop(lines))
        corners += points
    surface = geo.addPlaneSurface(loops)
    geo.synchronize()
    gmsh.model.addPhysicalGroup(2, [surface])
    for group, lines in sides.items():
        gmsh.model.addPhysicalGroup(1, lines, TAGS[group])
    field.setNumbers(field.add("Distance", 1), "PointsList", corners)
    field.setString(field.add("MathEval", 2), "F", f"{grading} * (F1 + 1e-6)")
    field.setAsBackgroundMesh(2)
    gmsh.model.mesh.generate(2)
    mesh, _, facets = gmshio.model_to_mesh(gmsh.model, MPI.COMM_WORLD, 0, gdim=2)
    return mesh, facets, set(sides)


def solve(outlines, grading):
    """The fluxes, and the force on the body, for a pressure of 1 at the inlet."""
    mesh, facets, groups = graded_mesh(outlines, grading)
    cell = mesh.ufl_cell()
    space = fem.FunctionSpace(mesh, ufl.MixedElement(ufl.VectorElement("CG", cell, 4),
                                                     ufl.FiniteElement("CG", cell, 3)))
    (u, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    revolved = fem.Constant(mesh, float("axis" in groups))
    radius = 1 + revolved * (ufl.SpatialCoordinate(mesh)[1] - 1)
    weight = radius * (1 + revolved * (2 * np.pi - 1))

    def hoop(w):
        return revolved * w[1] / radius

    form = (ufl.inner(ufl.grad(u), ufl.grad(v)) + hoop(u) * hoop(v) - p * (ufl.div(v) + hoop(v))
            - q * (ufl.div(u) + hoop(u))) * weight * ufl.dx(degree=8)
    ds = ufl.Measure("ds", mesh, subdomain_data=facets)
    flux = {group: ufl.dot(v, ufl.FacetNormal(mesh)) * weight * ds(TAGS[group])
            for group in ("inlet", "outlet", "side")}

    def unknowns(group, axis):
        return fem.locate_dofs_topological(space.sub(0).sub(axis), 1, facets.find(TAGS[group]))

    held = [(group, axis) for group in ("wall", "body") for axis in (0, 1)]
    held += [("axis", 1), ("gap", 1)]
    conditions = [fem.dirichletbc(0.0, unknowns(group, axis), space.sub(0).sub(axis))
                  for group, axis in held if group in groups]
    options = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps",
               "mat_mumps_icntl_14": 400, "ksp_error_if_not_converged": True}
    flow = fem.petsc.LinearProblem(form, -flux["inlet"], conditions, petsc_options=options).solve()
    figures = {group: fem.assemble_scalar(fem.form(ufl.action(flux[group], flow)))
               for group in flux if group in groups}
    if "body" in groups:
        residual = fem.assemble_vector(fem.form(ufl.action(form, flow))).array
        figures["force"] = [-residual[unknowns("body", axis)].sum() for axis in (0, 1)]
    return figures


if __name__ == "__main__":
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    gmsh.option.setNumber("Mesh.RandomFactor", 1e-13)  # the default flattens the smallest cells
    for name, shape in SHAPES.items():
        print(name, solve(shape, float(sys.argv[1]) if sys.argv[1:] else 0.6), flush=True)

"""The peer from a geometry to a figure: Gmsh's second-order mesh, DOLFINx and PETSc.

Usage: [mpirun -n 2] answer_peer.py pipe|sphere FACTOR hypre|mumps

FACTOR scales the sizes of the script. The pipe is driven by a pressure of 1, and its figure is the
flux; the sphere moves at unit speed, and its figure is the drag. Prints one line of JSON.
"""
import json
import sys
from pathlib import Path

import gmsh
import numpy as np
import ufl
from dolfinx import fem
from dolfinx.io import gmshio
from petsc4py import PETSc

from peer import COMM, prepare_hypre, prepare_mumps

# The loosest that leaves the figures right to 0.01%, and the lowest degree that does.
HYPRE_TOLERANCE = 1e-5
DX = ufl.dx(degree=3)


def curved_mesh(name, factor):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    tags = None
    if COMM.rank == 0:
        gmsh.open(str(Path(__file__).resolve().parent / "answer_geometries" / f"{name}.geo"))
        gmsh.option.setNumber("Mesh.MeshSizeFactor", factor)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(2)
        tags = {gmsh.model.getPhysicalName(*group): group[1]
                for group in gmsh.model.getPhysicalGroups(2)}
    mesh, _, facets = gmshio.model_to_mesh(gmsh.model, COMM, 0)
    return mesh, facets, COMM.bcast(tags)


class Problem:
    """What peer.py's solvers take."""
    dim = 3

    def __init__(self, mesh, facets, tags):
        velocities = fem.VectorFunctionSpace(mesh, ("CG", 2))
        pressures = fem.FunctionSpace(mesh, ("CG", 1))
        u, v = ufl.TrialFunction(velocities), ufl.TestFunction(velocities)
        p, q = ufl.TrialFunction(pressures), ufl.TestFunction(pressures)
        zero, self.p, self.q = fem.Constant(mesh, 0.0), p, q
        self.velocity = fem.Function(velocities)
        self.forms = fem.form([[ufl.inner(ufl.grad(u), ufl.grad(v)) * DX, -p * ufl.div(v) * DX],
                               [-q * ufl.div(u) * DX, None]])
        self.closed = "inlet" not in tags
        push = zero * v[0] * DX if self.closed else v[0] * ufl.ds(
            tags["inlet"], subdomain_data=facets, degree=3)
        self.loads = fem.form([push, zero * q * DX])

        held = {name: fem.locate_dofs_topological(velocities, 2, facets.find(tags[name]))
                for name in ("wall", "body") if name in tags}
        self.velocity.x.array.reshape(-1, 3)[held.get("body", []), 0] = 1
        self.held = np.concatenate(list(held.values()))
        self.bcs = [fem.dirichletbc(self.velocity, self.held)]

    @property
    def mass(self):
        return fem.form(-self.p * self.q * DX)

    @property
    def empty(self):
        """A closed vessel leaves the pressure's constant free; MUMPS is given a trace of mass."""
        trace = fem.Constant(self.velocity.function_space.mesh, -1e-9 * self.closed)
        return fem.form(trace * self.p * self.q * DX)

    def dissipation(self, solution):
        """It is the flux at a unit pressure, and the drag at a unit speed."""
        space = self.velocity.function_space
        owned = space.dofmap.index_map.size_local
        free = np.setdiff1d(np.arange(owned), self.held)
        self.velocity.x.array.reshape(-1, 3)[free] = solution.array[:3 * owned].reshape(-1, 3)[free]
        self.velocity.x.scatter_forward()
        gradient = ufl.grad(self.velocity)
        return COMM.allreduce(fem.assemble_scalar(fem.form(ufl.inner(gradient, gradient) * DX)))


def main():
    name, factor, solver = sys.argv[1:]
    problem = Problem(*curved_mesh(name, float(factor)))
    ksp = PETSc.KSP().create(COMM)
    _, rhs = {"hypre": prepare_hypre, "mumps": prepare_mumps}[solver](problem, ksp)
    PETSc.Options().insertString(f"-ksp_rtol {HYPRE_TOLERANCE} -mat_mumps_icntl_10 0")
    ksp.setFromOptions()
    solution = rhs.duplicate()
    ksp.solve(rhs, solution)
    report = {"dofs": rhs.getSize(), "iterations": ksp.its, "figure": problem.dissipation(solution)}
    if COMM.rank == 0:
        print(json.dumps(report))


if __name__ == "__main__":
    main()

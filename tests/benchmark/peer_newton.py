"""The peer with inertia: Newton's method in DOLFINx, from Stokes flow to a residual of 1e-8.

Usage: [mpirun -n 2] peer_newton.py MESH.msh INFLOW DENSITY SOLVER

The problem is that of peer.py. SOLVER is `mumps`, which factors each Jacobian on one symbolic
analysis, or `mumps-reused`, which lets old factors precondition GMRES while that is cheaper. A
field split is no candidate: on a fork it is slower than MUMPS even without inertia. Prints one
line of JSON, whose seconds leave out the mesh and the compiling of forms.
"""
import argparse
import json
import time
from contextlib import contextmanager

import numpy as np
import ufl
from dolfinx import fem
from petsc4py import PETSc

from peer import COMM, boundary_condition, peak_mb, read_mesh

TOLERANCE = 1e-8
STEPS_MAX = 25

# With old factors a step gains this much, or gives up after about the time of a new factorization.
FORCING = 1e-2
REUSE_ITERATIONS_MAX = 40


def tuned(forms):
    return fem.form(forms, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native"]})


class Flow:
    def __init__(self, path, inflow, density):
        mesh, facets, tags = read_mesh(path)
        spaces = fem.VectorFunctionSpace(mesh, ("CG", 2)), fem.FunctionSpace(mesh, ("CG", 1))
        u, p = self.fields = [fem.Function(space) for space in spaces]
        v, q = map(ufl.TestFunction, spaces)
        du, dp = map(ufl.TrialFunction, spaces)
        convection = fem.Constant(mesh, density) * ufl.dot(ufl.grad(u) * u, v)
        momentum = (ufl.inner(ufl.grad(u), ufl.grad(v)) + convection - p * ufl.div(v)) * ufl.dx
        continuity = -q * ufl.div(u) * ufl.dx
        self.residual = tuned([momentum, continuity])
        self.jacobian = tuned([
            [ufl.derivative(momentum, u, du), ufl.derivative(momentum, p, dp)],
            [ufl.derivative(continuity, u, du), fem.Constant(mesh, 0.0) * dp * q * ufl.dx]])
        self.bcs = [boundary_condition(spaces[0], facets, tags, inflow)]
        inlet = ufl.Measure("ds", mesh, subdomain_data=facets)(tags["inlet"])
        self.on_inlet = fem.form([p * inlet, fem.Constant(mesh, 1.0) * inlet])

    def take(self, x):
        velocities = self.fields[0].vector.local_size
        for field, values in zip(self.fields, np.split(x.array, [velocities])):
            field.x.array[:len(values)] = values
            field.x.scatter_forward()

    def assemble_residual(self, x, residual):
        with residual.localForm() as local:
            local.set(0)
        fem.petsc.assemble_vector_block(residual, self.residual, self.jacobian, bcs=self.bcs, x0=x,
                                        scale=-1.0)

    def assemble_jacobian(self, matrix):
        matrix.zeroEntries()
        fem.petsc.assemble_matrix_block(matrix, self.jacobian, bcs=self.bcs)
        matrix.assemble()

    def inlet_pressure(self):
        total, area = (COMM.allreduce(fem.assemble_scalar(form)) for form in self.on_inlet)
        return total / area


def linear_solver(matrix, reuse):
    ksp = PETSc.KSP().create(COMM)
    ksp.setOperators(matrix)
    ksp.setType("fgmres" if reuse else "preonly")
    ksp.setTolerances(rtol=FORCING, max_it=REUSE_ITERATIONS_MAX)
    ksp.setGMRESRestart(REUSE_ITERATIONS_MAX)
    PETSc.Options().insertString("-pc_type lu -pc_factor_mat_solver_type mumps -options_left 0 "
                                 "-mat_mumps_icntl_14 200")
    ksp.setFromOptions()
    return ksp


def newton(flow, reuse):
    spent = dict.fromkeys(("assemble", "setup", "solve"), 0.0)

    @contextmanager
    def timed(stage):
        start = time.perf_counter()
        yield
        spent[stage] += time.perf_counter() - start

    with timed("assemble"):
        matrix = fem.petsc.create_matrix_block(flow.jacobian)
        x, step, residual = (fem.petsc.create_vector_block(flow.residual) for _ in range(3))
        flow.assemble_residual(x, residual)
    ksp = linear_solver(matrix, reuse)
    goal, steps, iterations, factorizations = TOLERANCE * residual.norm(), 0, 0, 0
    while residual.norm() > goal and steps < STEPS_MAX:
        keep = reuse and ksp.converged
        with timed("assemble"):
            flow.assemble_jacobian(matrix)
        with timed("setup"):
            ksp.pc.setReusePreconditioner(keep)
            ksp.setUp()
        with timed("solve"):
            ksp.solve(residual, step)
            x.axpy(-1, step)
        with timed("assemble"):
            flow.take(x)
            flow.assemble_residual(x, residual)
        steps += 1
        iterations += ksp.its
        factorizations += not keep
    return {"dofs": x.getSize(), "converged": residual.norm() <= goal, "nonlinear_steps": steps,
            "iterations": iterations, "factorizations": factorizations, "seconds": spent,
            "inlet_pressure": flow.inlet_pressure(), "peak_mb": peak_mb()}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("mesh")
    parser.add_argument("inflow")
    parser.add_argument("density", type=float)
    parser.add_argument("solver", choices=["mumps", "mumps-reused"])
    arguments = parser.parse_args()
    report = newton(Flow(arguments.mesh, arguments.inflow, arguments.density),
                    reuse=arguments.solver == "mumps-reused")
    if COMM.rank == 0:
        print(json.dumps(report))


if __name__ == "__main__":
    main()

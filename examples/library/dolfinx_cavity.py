"""A lid-driven cavity in DOLFINx 0.5, solved by PETSc's field split and then by libstokes.

Usage: [mpirun -n 2] python3 dolfinx_cavity.py
"""
from typing import Any, Callable

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

import stokes


def use_field_split(ksp: Any) -> None:
    nest = ksp.getOperators()[0]
    ksp.pc.setType("fieldsplit")
    ksp.pc.setFieldSplitIS(*zip("up", nest.getNestISs()[0]))
    ksp.pc.setFieldSplitType(PETSc.PC.CompositeType.SCHUR)
    ksp.pc.setFieldSplitSchurFactType(PETSc.PC.SchurFactType.UPPER)
    ksp.pc.setFieldSplitSchurPreType(PETSc.PC.SchurPreType.USER, minus_mass)
    PETSc.Options().insertString("-fieldsplit_u_ksp_type preonly -fieldsplit_u_pc_type hypre "
                                 "-fieldsplit_p_ksp_type preonly -fieldsplit_p_pc_type jacobi")
    ksp.pc.setFromOptions()


def use_libstokes(ksp: Any) -> None:
    ksp.pc.setType("python")
    ksp.pc.setPythonContext(stokes.Preconditioner(components=2))


square = mesh.create_unit_square(MPI.COMM_WORLD, 48, 48)
velocities = fem.VectorFunctionSpace(square, ("CG", 2))
pressures = fem.FunctionSpace(square, ("CG", 1))
u, v = ufl.TrialFunction(velocities), ufl.TestFunction(velocities)
p, q = ufl.TrialFunction(pressures), ufl.TestFunction(pressures)
forms = fem.form([[ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx, -p * ufl.div(v) * ufl.dx],
                  [-q * ufl.div(u) * ufl.dx, None]])

lid = fem.Function(velocities)
lid.interpolate(lambda x: np.stack([np.isclose(x[1], 1) * 4 * x[0] * (1 - x[0]), 0 * x[0]]))
sides = mesh.locate_entities_boundary(square, 1, lambda x: np.full(x.shape[1], True))
bcs = [fem.dirichletbc(lid, fem.locate_dofs_topological(velocities, 1, sides))]

matrix = fem.petsc.assemble_matrix_nest(forms, bcs=bcs)
matrix.assemble()
minus_mass = fem.petsc.assemble_matrix(fem.form(-p * q * ufl.dx))  # only for the field split
minus_mass.assemble()
load = PETSc.Vec().createNest([fem.Function(space).vector.copy()
                               for space in (velocities, pressures)])
fem.petsc.apply_lifting_nest(load, forms, bcs=bcs)
for part in load.getNestSubVecs():
    part.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
fem.petsc.set_bc(load.getNestSubVecs()[0], bcs)


def solve(use: Callable[[Any], None]) -> None:
    ksp = PETSc.KSP().create(square.comm)
    ksp.setOperators(matrix)
    ksp.setType("fgmres")
    ksp.setTolerances(rtol=1e-10)
    use(ksp)
    solution = load.duplicate()
    ksp.solve(load, solution)
    norm = solution.getNestSubVecs()[0].norm()
    PETSc.Sys.Print(f"{use.__name__}: {ksp.its} iterations, |u| = {norm:.6f}")


solve(use_field_split)
solve(use_libstokes)

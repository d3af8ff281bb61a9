"""The peer: DOLFINx and PETSc on a Gmsh mesh.

Usage: [mpirun -n 2] peer.py MESH.msh INFLOW SOLVER [--sv] [--rtol R]

INFLOW is the x velocity on `inlet` in x, y, z; `outlet` is natural; all else is no-slip. --sv
needs a mesh that is already split. Prints one line of JSON; setup and solve leave out assembly.

SOLVER is hypre or mumps, or libstokes on the matrices as DOLFINx makes them: `stokes` runs its own
iteration to R, and `stokes-pc` preconditions PETSc's FGMRES. Their set-up includes all conversion.
"""
import argparse
import json
import resource
import time
from functools import partial

import gmsh
import numpy as np
import ufl
from dolfinx import fem
from dolfinx.io import gmshio
from mpi4py import MPI
from petsc4py import PETSc

COMM = MPI.COMM_WORLD

MUMPS_OPTIONS = ("-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps "
                 "-mat_mumps_icntl_14 200 -mat_mumps_icntl_10 -2")

AMG = "-fieldsplit_u_pc_hypre_boomeramg_"
HYPRE_OPTIONS = (
    "-ksp_type gmres -ksp_pc_side right -ksp_gmres_restart 100 -ksp_rtol 1e-10 -ksp_max_it 1500 "
    "-pc_fieldsplit_type schur -pc_fieldsplit_schur_fact_type upper "
    "-fieldsplit_p_ksp_type preonly -fieldsplit_p_pc_type bjacobi -fieldsplit_p_sub_pc_type ilu "
    "-fieldsplit_u_ksp_type preonly -fieldsplit_u_pc_type hypre "
    f"{AMG}coarsen_type HMIS {AMG}interp_type ext+i {AMG}P_max 4 {AMG}no_CF "
    f"{AMG}relax_type_down SOR/Jacobi {AMG}relax_type_up backward-SOR/Jacobi "
    f"{AMG}strong_threshold 0.25 -options_left 0")


def read_mesh(path):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(path)
    dim = gmsh.model.getDimension()
    tags = {gmsh.model.getPhysicalName(d, t): t for d, t in gmsh.model.getPhysicalGroups(dim - 1)}
    mesh, _, facets = gmshio.model_to_mesh(gmsh.model, COMM, 0, gdim=dim)
    gmsh.finalize()
    return mesh, facets, tags


def boundary_condition(space, facets, tags, inflow):
    dim = space.mesh.geometry.dim

    def nodes(names):
        marked = facets.indices[np.isin(facets.values, [tags[name] for name in names])]
        return fem.locate_dofs_topological(space, dim - 1, np.sort(marked))

    inlet, walls = nodes(["inlet"]), nodes(set(tags) - {"inlet", "outlet"})
    given = fem.Function(space)
    values = given.x.array.reshape(-1, dim)
    place = dict(zip("xyz", space.tabulate_dof_coordinates()[inlet].T))
    values[inlet, 0] = eval(inflow.replace("^", "**"), place)
    values[walls] = 0
    return fem.dirichletbc(given, np.union1d(inlet, walls).astype(np.int32))


class Problem:
    def __init__(self, path, inflow, discontinuous):
        mesh, facets, tags = read_mesh(path)
        velocities = fem.VectorFunctionSpace(mesh, ("CG", 2))
        pressures = fem.FunctionSpace(mesh, ("DG" if discontinuous else "CG", 1))
        u, v = ufl.TrialFunction(velocities), ufl.TestFunction(velocities)
        p, q = ufl.TrialFunction(pressures), ufl.TestFunction(pressures)
        zero = fem.Constant(mesh, 0.0)
        self.dim = mesh.geometry.dim
        self.forms = fem.form([
            [ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx, -p * ufl.div(v) * ufl.dx],
            [-q * ufl.div(u) * ufl.dx, None]])
        self.loads = fem.form([zero * v[0] * ufl.dx, zero * q * ufl.dx])
        self.mass = fem.form(-p * q * ufl.dx)
        self.empty = fem.form(zero * p * q * ufl.dx)
        self.bcs = [boundary_condition(velocities, facets, tags, inflow)]


def prepare_mumps(problem, ksp):
    forms = [problem.forms[0], [problem.forms[1][0], problem.empty]]
    matrix = fem.petsc.assemble_matrix_block(forms, bcs=problem.bcs)
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    ksp.setOperators(matrix)
    PETSc.Options().insertString(MUMPS_OPTIONS)
    return matrix, fem.petsc.assemble_vector_block(problem.loads, forms, bcs=problem.bcs)


def without_zeros(matrix, block_size):
    """DOLFINx stores the zero couplings between components; a fair peer does not carry them."""
    start, column, entry = matrix.getValuesCSR()
    keep = entry != 0
    rows = (np.r_[0, np.cumsum(keep)][start].astype(np.int32), column[keep], entry[keep])
    return PETSc.Mat().createAIJ(matrix.getSizes(), bsize=block_size, csr=rows, comm=COMM)


def nested_right_side(problem):
    nest = fem.petsc.assemble_vector_nest(problem.loads)
    fem.petsc.apply_lifting_nest(nest, problem.forms, bcs=problem.bcs)
    parts = nest.getNestSubVecs()
    for part in parts:
        part.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    fem.petsc.set_bc(parts[0], problem.bcs, scale=0.0)
    return PETSc.Vec().createWithArray(np.concatenate([part.array for part in parts]), comm=COMM)


def prepare_hypre(problem, ksp):
    nest = fem.petsc.assemble_matrix_nest(problem.forms, bcs=problem.bcs)
    nest.assemble()
    viscous = without_zeros(nest.getNestSubMatrix(0, 0), problem.dim)
    viscous.setOption(PETSc.Mat.Option.SPD, True)
    matrix = PETSc.Mat().createNest(
        [[viscous, nest.getNestSubMatrix(0, 1)], [nest.getNestSubMatrix(1, 0), None]], comm=COMM)
    mass = fem.petsc.assemble_matrix(problem.mass)
    mass.assemble()

    ksp.setOperators(matrix)
    pc = ksp.getPC()
    pc.setType("fieldsplit")
    pc.setFieldSplitIS(*zip("up", matrix.getNestISs()[0]))
    pc.setFieldSplitType(PETSc.PC.CompositeType.SCHUR)
    pc.setFieldSplitSchurPreType(PETSc.PC.SchurPreType.USER, mass)
    PETSc.Options().insertString(HYPRE_OPTIONS)
    return matrix, nested_right_side(problem)


def prepare_stokes(problem, ksp, rtol=None):
    import stokes
    matrix = fem.petsc.assemble_matrix_nest(problem.forms, bcs=problem.bcs)
    matrix.assemble()
    ksp.setOperators(matrix)
    ksp.setType("preonly" if rtol else "fgmres")
    ksp.setTolerances(rtol=1e-10)
    ksp.pc.setType("python")
    ksp.pc.setPythonContext(stokes.Preconditioner(problem.dim, solve=bool(rtol), rtol=rtol))
    return matrix, nested_right_side(problem)


def peak_mb():
    return COMM.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def solve(problem, solver, rtol=1e-10):
    ksp = PETSc.KSP().create(COMM)
    start = time.perf_counter()
    matrix, rhs = {"hypre": prepare_hypre, "mumps": prepare_mumps, "stokes-pc": prepare_stokes,
                   "stokes": partial(prepare_stokes, rtol=rtol)}[solver](problem, ksp)
    ksp.setFromOptions()
    assembled = time.perf_counter()
    ksp.setUp()
    if solver == "hypre":
        for inner in ksp.getPC().getFieldSplitSubKSP():
            inner.setUp()
    ready = time.perf_counter()
    x = rhs.duplicate()
    ksp.solve(rhs, x)
    done = time.perf_counter()

    product = rhs.duplicate()
    matrix.mult(x, product)
    ours = ksp.pc.getPythonContext().solver if solver == "stokes" else None
    return {"dofs": rhs.getSize(), "iterations": ours.iterations if ours else ksp.its,
            "converged": ksp.converged, "residual": ours.residual if ours else None,
            "residual_unscaled": (product - rhs).norm() / rhs.norm(),
            "seconds": {"assemble": assembled - start, "setup": ready - assembled,
                        "solve": done - ready},
            "peak_mb": peak_mb()}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("mesh")
    parser.add_argument("inflow")
    parser.add_argument("solver", choices=["hypre", "mumps", "stokes", "stokes-pc"])
    parser.add_argument("--rtol", type=float, default=1e-10)
    parser.add_argument("--sv", action="store_true")
    arguments = parser.parse_args()
    report = solve(Problem(arguments.mesh, arguments.inflow, arguments.sv), arguments.solver,
                   arguments.rtol)
    if COMM.rank == 0:
        print(json.dumps(report))


if __name__ == "__main__":
    main()

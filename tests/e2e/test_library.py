"""libstokes through its Python module, on matrices as other codes make them, against SuperLU."""
import copy
import importlib.util
import math
import re
import sys
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import gcrotmk

from box_system import QUADRATIC, Box, direct
from harness import ProgramTest, needs_mpi, rectangle_msh
from test_export import load

import stokes  # box_system has put it on the path
from stokes._solver import Rows

BOX = Box()
A, B, F, G = SYSTEM = BOX.eliminated(BOX.open)
TRUTH = direct(*SYSTEM)


class LibraryTest(ProgramTest):
    def setUp(self):
        super().setUp()
        warnings.simplefilter("error", stokes.SolverWarning)

    def assert_solution(self, solution, truth, tolerance=1e-6):
        for found, expected in zip(solution, truth):
            self.assertLess(abs(found - expected).max(), tolerance * abs(expected).max())

    def check(self, system, truth, components=2, most=25, found=None, **keywords):
        solver = stokes.Solver(*system[:2], components, **keywords)
        self.assert_solution(solver.solve(*system[2:]), truth)
        self.assertLessEqual(solver.iterations, most)
        found = {"block_size": components, "coupled": 0, "symmetric": 1, "closed": 0,
                 **(found or {})}
        self.assertEqual({name: solver.statistic(name) for name in found}, found)
        return solver


class AsOtherCodesMakeThem(LibraryTest):
    def test_any_units_and_signs(self):
        iterations = self.check(SYSTEM, TRUTH).iterations
        for a, b, load_scale in (1e21, 1e-9, 1), (1e-60, -1e50, 1e-170), (-1, 1, 1e200):
            with self.subTest(a=a, b=b):
                system = a * A, b * B, a * load_scale * F, b * load_scale * G
                truth = load_scale * TRUTH[0], a / b * load_scale * TRUTH[1]
                self.assertAlmostEqual(self.check(system, truth).iterations, iterations, delta=2)

    def check_order(self, u_order, **expected):
        p_order = np.random.default_rng(1).permutation(len(G))
        self.check((A[u_order][:, u_order], B[p_order][:, u_order], F[u_order], G[p_order]),
                   (TRUTH[0][u_order], TRUTH[1][p_order]), **expected)

    def test_any_order_of_nodes_interleaved_or_in_blocks(self):
        rows = np.arange(len(F)).reshape(-1, 2)
        for nodes in rows, np.random.default_rng(2).permutation(rows):
            self.check_order(nodes.ravel())
            self.check_order(nodes.T.ravel())

    def test_components_in_no_order_at_all(self):
        self.check_order(np.random.default_rng(3).permutation(len(F)), found={"block_size": 1})

    def test_boundary_rows_of_every_kind(self):
        given, known = BOX.open, BOX.open * BOX.values
        self.check(BOX.eliminated(given, diagonal=37.5), TRUTH,
                   found={"given_velocities": given.sum()})
        self.check((A, BOX.B, F, 0 * G), TRUTH)
        for diagonal in 1.0, 0.25:
            rows_cleared = sp.diags(1.0 * ~given) @ BOX.A + sp.diags(diagonal * given)
            self.check((rows_cleared, BOX.B, np.where(given, diagonal * known, BOX.f), None), TRUTH)
        self.check((BOX.A + sp.diags(1e30 * given), BOX.B, BOX.f + 1e30 * known, None), TRUTH)
        self.check((A[~given][:, ~given], B[:, ~given], F[~given], G), (TRUTH[0][~given], TRUTH[1]))

    def test_a_free_velocity_among_given_ones_is_no_boundary_row(self):
        first_cell = (BOX.x <= 1 / 16).all(1)
        centre = (BOX.x == 1 / 32).all(1)
        given = BOX.open | first_cell & ~centre
        system = BOX.eliminated(given)
        self.check(system, direct(*system), most=30, found={"given_velocities": given.sum()})

    def test_stored_zeros_repeats_and_wide_indices(self):
        def untidy(matrix):
            """Each entry as two halves, and a zero in column 0, in descending order."""
            start = 3 * matrix.indptr.astype(np.int64)
            column = np.stack([matrix.indices, matrix.indices, 0 * matrix.indices], 1).ravel()
            value = np.outer(matrix.data, [0.5, 0.5, 0]).ravel()
            result = matrix.copy()
            result.indptr, result.indices, result.data = start, column.astype(np.int64), value
            return result
        self.check((untidy(A), untidy(B), F, G), TRUTH)
        self.check((A.tocsc(), B.tocoo(), list(F), G[:, None]), TRUTH)

    def test_two_summands_and_a_column_offset(self):
        def split(matrix, at):
            left, right = matrix[:, :at], matrix[:, at:]
            return Rows(right.indptr, right.indices, right.data, matrix.shape, at,
                        Rows(left.indptr, left.indices, left.data, matrix.shape))
        self.check((split(A, 1001), split(B, 7), F, G), TRUTH)
        with self.assertRaisesRegex(stokes.InputError, "outside 0 to"):
            stokes.Solver(split(A, 1001)._replace(column_offset=2**63 - 1), B, 2)

    def test_a_pressure_up_to_a_constant(self):
        system = BOX.eliminated(BOX.closed)
        solver = self.check(system, direct(*system, closed=True), found={"closed": 1})
        with self.assertWarnsRegex(stokes.SolverWarning, "was removed"):
            self.assert_solution(solver.solve(system[2], system[3] + 1e-8),
                                 direct(*system, closed=True))
        with self.assertRaisesRegex(stokes.InputError, "closed"):
            solver.solve(system[2], abs(system[3]))

    def test_coupled_components_and_slip_walls(self):
        for dim, cells in (2, 16), (3, 4):
            plain, stress = Box(dim, cells), Box(dim, cells, stress=True)
            for box, given in ((stress, stress.open), (plain, plain.slipping),
                               (stress, stress.slipping)):
                with self.subTest(dim=dim, stress=box is stress, slip=given is box.slipping):
                    system = box.eliminated(given)
                    self.check(system, direct(*system), dim, most=30, found={"coupled": 1})

    def test_slip_walls_with_their_rows_removed(self):
        free = ~BOX.slipping
        a, b, f, g = BOX.eliminated(BOX.slipping)
        system = a[free][:, free], b[:, free], f[free], g
        solver = stokes.Solver(*system[:2], 2)
        self.assert_solution(solver.solve(*system[2:]), direct(*system))
        self.assertLessEqual(solver.iterations, 25)

    def test_a_viscosity_contrast_hides_no_error(self):
        for contrast in 1e6, 1e-6:
            box = Box(stress=True, contrast=contrast)
            box.values = 0 * box.values
            system = box.eliminated(box.closed)
            self.check(system, direct(*system, closed=True),
                       found={"coupled": 1, "closed": 1, "weighted": 1})

    def test_a_hydrostatic_load_does_not_swamp_the_flow(self):
        depth = np.repeat(np.linspace(0, 1e7, BOX.cells + 1), BOX.cells + 1)
        u, _ = stokes.Solver(A, B, 2, rtol=1e-4).solve(F + B.T @ depth, G)
        self.assert_solution([u], TRUTH, 1e-2)

    def test_three_components(self):
        box = Box(3, 4)
        system = box.eliminated(box.open)
        self.check(system, direct(*system), 3)

    def test_convection(self):
        box = copy.copy(BOX)
        box.A = box.A + 30 * box.on_components(box.integral(QUADRATIC, QUADRATIC, None, 0))
        system = box.eliminated(box.open)
        truth = direct(*system)
        self.check(system, truth, most=36, found={"symmetric": 0})
        self.check(system, truth, most=27, found={"symmetric": 0}, pressure_mass=box.pressure_mass,
                   pressure_laplacian=box.pressure_laplacian)


class Calls(LibraryTest):
    def test_optional_matrices_in_any_units(self):
        self.check(SYSTEM, TRUTH, most=19, pressure_mass=-1e-40 * BOX.pressure_mass,
                   pressure_laplacian=1e50 * BOX.pressure_laplacian)

    def test_an_update_takes_new_values_and_new_boundaries(self):
        solver = stokes.Solver(A, B, 2, pressure_mass=BOX.pressure_mass)
        box = copy.copy(BOX)
        box.A = 5 * box.A + 300 * box.velocity_mass
        for given, closed in (box.open, False), (box.closed, True):
            system = box.eliminated(given)
            solver.update(*system[:2])
            self.assert_solution(solver.solve(*system[2:]), direct(*system, closed))
            self.assertLessEqual(solver.iterations, 25)

    def test_a_refused_update_leaves_the_solver_as_it_was(self):
        solver = stokes.Solver(A, B, 2)
        with self.assertRaisesRegex(stokes.InputError, "B has 288 rows"):
            solver.update(A, B[1:])
        self.assert_solution(solver.solve(F, G), TRUTH)

    def test_a_guess_a_limit_and_no_load(self):
        solver = stokes.Solver(A, B, 2, max_iter=3)
        with self.assertRaisesRegex(stokes.NotConverged, "after 3 iterations") as stopped:
            solver.solve(F, G)
        solver.set_options(max_iter=100)
        solution = solver.solve(F, G, guess=(stopped.exception.u, stopped.exception.p))
        self.assert_solution(solution, TRUTH)
        solver.solve(F, G, guess=TRUTH)
        self.assertEqual(solver.iterations, 0)
        self.assertFalse(np.concatenate(solver.solve(None)).any())

    def test_the_unscaled_residual_is_the_callers(self):
        free = ~BOX.open
        a, b, f, g = 1e3 * A[free][:, free], B[:, free], F[free], G
        solver = stokes.Solver(a, b, 2, rtol=1e-4)
        u, p = solver.solve(f, g)
        residual = np.linalg.norm(np.r_[f - a @ u - b.T @ p, g - b @ u])
        self.assert_close(solver.statistic("residual_unscaled"),
                          residual / np.linalg.norm(np.r_[f, g]), 1e-5)

    def test_as_a_preconditioner_of_scipy(self):
        steps = []
        cycle = stokes.Solver(A, B, 2).as_linear_operator()
        counted = sp.linalg.LinearOperator(cycle.shape, lambda r: steps.append(1) or cycle @ r)
        x, failed = gcrotmk(sp.bmat([[A, B.T], [B, None]]), np.r_[F, G], M=counted, atol=0)
        self.assertEqual(failed, 0)
        self.assertLessEqual(len(steps), 14)
        self.assert_solution([x[:len(F)]], TRUTH, 1e-3)

    def test_solvers_on_several_threads_give_the_same_bits(self):
        def run(_):
            return np.concatenate(stokes.Solver(A, B, 2, threads=2).solve(F, G)).tobytes()
        with ThreadPoolExecutor(3) as threads:
            self.assertEqual(set(threads.map(run, range(6))), {run(0)})

    def test_every_solver_flag_of_the_program_is_an_option(self):
        help_text = self.run_program("--help").stdout
        with self.assertRaises(stokes.InputError) as refusal:
            stokes.Solver(A, B, 2, nonsense=1)
        options = str(refusal.exception).split("choose from ")[1].split(", ")
        solver_part = help_text[help_text.index("\nSolver"):help_text.index("\nGeneral")]
        self.assertEqual(set(options), set(re.findall(r" --([a-z-]+)", solver_part)))


def spoiled(matrix, array, at, value):
    result = matrix.copy()
    getattr(result, array)[at] = value
    return result


class BadInput(LibraryTest):
    def test_matrices_and_options(self):
        for words, a, b, keywords in (
                ("A: it has 2177 columns", A[:, 1:], B, {}),
                ("B: it has 289 columns", A, B.T, {}),
                ("B has no rows", A, B[:0], {}),
                ("column 99999, outside", spoiled(A, "indices", 500, 99999), B, {}),
                ("B: row 288 has the column -1", A, spoiled(B, "indices", -1, -1), {}),
                ("not finite", spoiled(A, "data", 500, np.nan), B, {}),
                ("not finite", A, spoiled(B, "data", 500, np.inf), {}),
                ("row 5 ends before", spoiled(A, "indptr", 5, 10**9), B, {}),
                ("count from 0", spoiled(A, "indptr", 0, 1), B, {}),
                ("damaged", spoiled(A, "indptr", -1, 10**9), B, {}),
                ("no diagonal entry in row 0", spoiled(A, "data", 0, 0), B, {}),
                ("negative diagonal", A - sp.diags(100.0 * (np.arange(len(F)) == 1000)), B, {}),
                ("complex", 1j * A, B, {}),
                ("SciPy sparse", np.eye(3), B, {}),
                ("pressure_mass has 2178 rows", A, B, {"pressure_mass": A}),
                ("no matrix is called 'mass'", A, B, {"mass": A}),
                ("no solver 'best'", A, B, {"solver": "best"}),
                ("rtol takes a number", A, B, {"rtol": np.nan}),
                ("whole number", A, B, {"restart": 2.5}),
                ("cannot take gamma", A, B, {"gamma": 2}),
                ("mass", A, B, {"solver": "btp"}),
                ("2 or 3 components", A, B, {"components": 4})):
            with self.subTest(words), self.assertRaisesRegex(stokes.InputError, words):
                stokes.Solver(a, b, **{"components": 2, **keywords})

    def test_vectors(self):
        with stokes.Solver(A, B, 2) as solver:
            for words, f, g, guess in (("f has the shape", G, F, None),
                                       (r"g\[0\] is not finite", F, np.nan * G, None),
                                       (r"guess u\[0\]", F, G, (F + np.inf, G))):
                with self.subTest(words), self.assertRaisesRegex(stokes.InputError, words):
                    solver.solve(f, g, guess=guess)
            self.assertRaises(TypeError, copy.copy, solver)
        self.assertRaisesRegex(stokes.InputError, "closed", solver.solve, F, G)

    def test_random_matrices_are_solved_or_refused(self):
        random = np.random.default_rng(4)
        for trial in range(40):
            n = random.integers(1, 600)
            a = sp.random(n, n, min(3 / n, 1), random_state=random) + sp.eye(n)
            a = a + a.T * (trial % 2)
            b = sp.random(random.integers(1, n + 2), n, min(4 / n, 1), random_state=random)
            f = random.random(n)
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    u, _ = stokes.Solver(a, b, 2 + trial % 3 // 2, max_iter=30).solve(f)
            except stokes.Error:
                continue
            self.assertLess(abs(b @ u).max(), 1e-7 * abs(f).max())


class ExportedSystems(LibraryTest):
    def exported(self, *flags, geometry=("--problem", "step", "--dofs", 6000)):
        self.solve(*geometry, *flags, "--export-system", "a.h5")
        file = load(self.folder / "a.h5")
        n = file["velocity_unknowns"]
        matrices = {"pressure_mass": file["M_p"], "pressure_laplacian": file["A_p"],
                    "velocity_mass": file["M_u"], "low_order_a": file["K1"][:n, :n],
                    "low_order_b": file["K1"][n:, :n], "pressure_transfer": file["P_p"],
                    "vertex_mass": file["M_p1"], "mixed_mass": file["M_mixed"]}
        system = file["K0"][:n, :n], file["K0"][n:, :n], *np.split(file["rhs"], [n])
        return system, np.split(file["solution"], [n]), matrices

    def test_the_default_and_the_papers_methods(self):
        system, truth, matrices = self.exported()
        self.check(system, truth)
        for solver, relax, most in (("auto", "uzawa", 17), ("dc-skip1", "vanka", 25),
                                    ("dc-all", "dlsc", 30), ("ho-amg", "vanka", 30),
                                    ("btp", None, 150)):
            with self.subTest(solver):
                self.check(system, truth, most=most, solver=solver, relax=relax, **matrices)

    def test_stretched_cells_need_no_pressure_matrices(self):
        self.write("layer.msh", rectangle_msh(
            20, 1, 80, 40, lambda x, y: (x, (1 - math.cos(math.pi * y)) / 2, 0)))
        self.write("flat.geo", 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 0.01};'
                   "Transfinite Curve{:} = 11; Transfinite Surface{:}; Transfinite Volume{1};"
                   'Physical Surface("inlet") = {1}; Physical Surface("outlet") = {2};'
                   'Physical Volume("fluid") = {1};\n')
        for dim, name in (2, "layer.msh"), (3, "flat.geo"):
            system, truth, _ = self.exported(geometry=("--mesh", name))
            self.check(system, truth[:1], dim)  # no velocity sees the pressures in the corners

    def test_scott_vogelius(self):
        system, truth, matrices = self.exported("--disc", "sv")
        self.check(system, truth, most=60, solver="dc-all", **matrices)
        self.check(system, truth, most=200, solver="btp", **matrices)
        with self.assertRaisesRegex(stokes.InputError, "set the solver to dc-all"):
            stokes.Solver(*system[:2], 2, **matrices)


@needs_mpi
class Ranks(ProgramTest):
    def test_each_rank_gives_its_rows(self):
        self.run_program("-m", "mpi4py", Path(__file__).with_name("library_on_ranks.py"),
                         program=sys.executable, ranks=4)

    @unittest.skipUnless(importlib.util.find_spec("petsc4py"), "needs python3-petsc4py")
    def test_inside_petsc(self):
        for ranks in 1, 2:
            self.run_program("-m", "mpi4py", Path(__file__).with_name("library_in_petsc.py"),
                             program=sys.executable, ranks=ranks)

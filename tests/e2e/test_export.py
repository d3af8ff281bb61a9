"""--export-system holds what docs/output.md says it does."""
import contextlib
import io
import re
import shlex

import h5py
import numpy
import scipy.sparse
import scipy.sparse.linalg
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import domains
from harness import ROOT, ProgramTest, needs_mpi, rectangle_msh
from readers import box_msh, read_result

MANUAL = (ROOT / "docs/output.md").read_text()


def load(path):
    """Attributes, vectors and matrices by name."""
    with h5py.File(path) as file:
        system = dict(file.attrs)
        for name, item in file.items():
            if isinstance(item, h5py.Dataset):
                system[name] = item[:]
                continue
            arrays = item["data"][:], item["indices"][:], item["indptr"][:]
            system[name] = scipy.sparse.csr_matrix(arrays, shape=item.attrs["shape"])
            system[name].check_format()
    return system


class Export(ProgramTest):
    def export(self, *arguments, **options):
        self.write("duct.msh", rectangle_msh())
        self.solve(*arguments, "--export-system", "a.h5", **options)
        return load(self.folder / "a.h5")

    def assert_consistent(self, system, volume):
        """Each matrix, against integrals of 1 and x that are known without it."""
        dim, u, length = system["dim"], system["velocity_unknowns"], system["length_scale"]
        k0, k1, rhs, prolong = system["K0"], system["K1"], system["rhs"], system["P_p"]
        self.assertLess(numpy.linalg.norm(rhs - k0 @ system["solution"]),
                        1e-10 * numpy.linalg.norm(rhs))
        for name in "K0", "K1", "A_p", "M_u", "M_p", "M_p1":
            self.assertLess(abs(system[name] - system[name].T).max(), 1e-12, name)
        for name in "M_p", "M_p1", "M_mixed":
            self.assertAlmostEqual(system[name].sum() * length**dim, volume, msg=name)
        self.assertLess(abs(system["M_mixed"] @ prolong - system["M_p1"]).max(), 1e-14)
        self.assertEqual(k1.shape[0], u + prolong.shape[1])
        self.assertEqual(system["M_u"].shape, (u, u))

        x = prolong.T @ system["pressure_points"][:, 0] / prolong.sum(axis=0).A1 / length
        self.assertAlmostEqual(x @ system["A_p"] @ x * length**dim, volume)

    def assert_poiseuille(self, system, viscosity):
        u, y = system["velocity_unknowns"], system["velocity_points"][:, 1]
        velocity = system["speed_scale"] * system["solution"][:u].reshape(-1, 2)
        assert_allclose(velocity, numpy.outer(6 * y * (1 - y), [1, 0]), atol=1e-6)
        assert_allclose(system["pressure_scale"] * system["solution"][u:],
                        12 * viscosity * (2 - system["pressure_points"][:, 0]), atol=1e-4)

    def test_the_manual_s_example_prints_the_residual(self):
        command = re.search(r"^    stokes_solve (.*--export-system.*)", MANUAL, re.M)[1]
        report = self.solve(*shlex.split(command))
        example = re.search(r"```python\n(.*?)```", MANUAL, re.S)[1]
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(example, {})
        self.assert_close(float(printed.getvalue()), report["residual"], relative=1e-3)

    def test_version_1_keeps_its_names_and_the_manual_has_them_all(self):
        system = self.export("--mesh", "duct.msh")
        self.assertEqual((system["format"], system["format_version"]), ("stokes_solve system", 1))
        self.assertLessEqual(set("""K0 K1 A_p M_u M_p M_p1 M_mixed P_p rhs solution dim
            velocity_points pressure_points velocity_unknowns length_scale speed_scale disc
            pressure_scale""".split()), set(system))
        for name in system:
            self.assertIn(f"`{name}`", MANUAL)

    def test_every_discretization(self):
        for disc in "th", "sv", "iso":
            with self.subTest(disc):
                system = self.export("--mesh", "duct.msh", "--disc", disc, "--viscosity", 3)
                self.assertEqual(system["disc"], disc)
                self.assert_consistent(system, volume=2)
                if disc != "iso":
                    self.assert_poiseuille(system, viscosity=3)

    def test_k1_is_the_system_of_the_low_order_elements(self):
        high, low = (self.export("--mesh", "duct.msh", "--disc", disc) for disc in ("th", "iso"))
        self.assertLess(abs(high["K1"] - low["K0"]).max(), 1e-13)
        self.assertGreater(abs(high["K1"] - high["K0"]).max(), 0.1)

    def test_3d(self):
        self.write("box.msh", box_msh())
        system = self.export("--mesh", "box.msh", "--bc", "untagged=velocity:y*(1-y),0,0")
        self.assert_consistent(system, volume=2)

    def test_a_run_that_did_not_converge_has_no_solution(self):
        system = self.export("--problem", "step", "--dofs", 5000, "--max-iter", 1, code=3)
        self.assertNotIn("solution", system)
        self.assertEqual(system["K0"].shape[0], len(system["rhs"]))

    @needs_mpi
    def test_ranks_stream_more_than_a_buffer_each(self):
        system = self.export("--mesh", "duct.msh", "--disc", "sv", "--refine", 3, ranks=3)
        self.assertGreater(system["K0"].data.nbytes, 3 * 2**20)
        self.assert_consistent(system, volume=2)
        self.assert_poiseuille(system, viscosity=1)


class WiderSystems(ProgramTest):
    """SciPy solves the exported system, and must find the flow of the result file."""

    def check(self, mesh, *arguments, version, closed=False, **options):
        name = self.write("a.msh" if mesh.startswith("$") else "a.geo", mesh)
        self.solve("--mesh", name, *arguments, "--rtol", 1e-11, "--output", "a.xdmf",
                   "--export-system", "system.h5", **options)
        system, result = load(self.folder / "system.h5"), read_result(self.folder / "a.xdmf")
        self.assertEqual((system["format_version"], "K1" in system), (version, version == 1))
        for name in system:
            self.assertIn(f"`{name}`", MANUAL)
        k, u, dim = system["K0"], system["velocity_unknowns"], system["dim"]
        self.assertEqual(k.nnz, k.tocoo().tocsr().nnz, "a row's columns are distinct")
        if "outlets" in system:
            outlets = system["outlets"].copy()
            outlets.resize(outlets.shape[0], k.shape[1])
            k = k + outlets.T @ scipy.sparse.diags(system["resistances"]) @ outlets
        self.assertLess(abs(k @ system["solution"] - system["rhs"]).max(), 1e-8)

        kept = len(system["rhs"]) - closed
        x = scipy.sparse.linalg.spsolve(k[:kept, :kept].tocsc(), system["rhs"][:kept])
        tree = KDTree(result.points)
        velocity = result.fields["velocity"][tree.query(system["velocity_points"])[1], :dim]
        pressure = result.fields["pressure"][tree.query(system["pressure_points"])[1]]
        assert_allclose(system["speed_scale"] * x[:u].reshape(-1, dim), velocity,
                        atol=1e-7 * abs(velocity).max())
        self.assertLess(numpy.ptp(system["pressure_scale"] * x[u:] - pressure[:kept - u]),
                        1e-7 * numpy.ptp(pressure))

    def test_curved_cells_under_gravity_stay_version_1(self):
        self.check(domains.annulus(0.5), "--bc=inner=velocity:-y,x", "--force=0,-10", version=1,
                   closed=True)

    def test_a_periodic_cell_with_a_jump(self):
        self.check(domains.array_cell(2, 0.2, 0.2), "--bc=left=periodic:right,3", version=1,
                   closed=True)

    def test_slip_on_turned_walls_in_3d(self):
        self.check(domains.box_msh(place=domains.turned, left="inlet", right="outlet"),
                   "--bc=top=slip", "--bc=front=slip:0.3", version=2)

    def test_resistances(self):
        self.check(domains.tree(0.5), "--bc=outlet1=resistance:30",
                   "--bc=outlet2=resistance:100,2", version=2)

    def test_a_viscosity_that_varies(self):
        self.check(domains.tree(0.5), "--viscosity=1+x*x", version=2)

    def test_a_nonlinear_problem_is_frozen_at_its_solution(self):
        self.check(domains.tree(0.5), "--density=10", version=2)
        self.check(domains.tree(0.5), "--viscosity=carreau:2,0.1,1,0.5", version=2)

    @needs_mpi
    def test_all_of_them_on_ranks(self):
        self.check(domains.tree(0.5), "--density=5", "--viscosity=1+x", "--bc=wall=slip:0.2",
                   "--bc=outlet1=resistance:30", "--force=0,-3", version=2, ranks=3)

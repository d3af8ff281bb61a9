"""--export-system holds what docs/output.md says it does."""
import contextlib
import io
import re
import shlex

import h5py
import numpy
import scipy.sparse
from numpy.testing import assert_allclose

from harness import ROOT, ProgramTest, needs_mpi, rectangle_msh
from readers import box_msh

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

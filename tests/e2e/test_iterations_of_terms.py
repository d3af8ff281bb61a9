"""Pins the default solver's counts with slip, stress, periodic sides, resistances, thin walls, a
viscosity that varies, and inertia."""
import domains
from contrasts import SHARP, SOLCX, inclusions, outside_sinkers, sinkers, square
from harness import ProgramTest, needs_mpi, rectangle_msh

STIFF = (*SHARP, "--rtol", 1e-8)


class Terms(ProgramTest):
    def assert_pinned(self, pinned, mesh, *arguments, slack=2, ranks=1):
        name = self.write("domain.msh" if mesh.startswith("$") else "domain.geo", mesh)
        report = self.solve("--mesh", name, *arguments, "--threads", 1, ranks=ranks)
        self.assertAlmostEqual(report["iterations"], pinned, delta=slack)
        self.assertNotIn("sturdier", " ".join(report["warnings"]))

    def test_boundaries(self):
        turning = (domains.annulus(0.1), "--bc", "inner=velocity:-y,x")
        resistances = [f"--bc=outlet{k}=resistance:{k}e5" for k in (1, 2, 3)]
        for name, pinned, run in [
                ("slip", 14, (*turning, "--bc", "outer=slip")),
                ("free", 17, (*turning, "--bc", "outer=free")),
                ("symmetry", 10, (domains.pipe(0.25, 0.13),)),
                ("periodic", 15, (domains.array_cell(2, 0.5, 0.02), "--force", "1,0",
                                  *domains.all_periodic(2))),
                ("resistance", 16, (domains.tree(0.07), *resistances)),
                ("thin wall", 15, (domains.two_layers(2, 0.035), "--bc", "plate=noslip"))]:
            with self.subTest(name):
                self.assert_pinned(pinned, *run)

    def test_a_shell_that_is_free_to_turn(self):
        shell = (domains.shell(0.7), "--bc", "inner=slip", "--bc", "outer=slip",
                 "--force", "x*x*z,x*y*z,x*z*z")
        self.assert_pinned(11, *shell)
        self.assert_pinned(15, *shell, "--viscosity", "carreau:1,0.1,100,0.5", slack=4)

    def test_solcx(self):
        self.assert_pinned(11, square("slip", 48), *SOLCX, "--rtol", 1e-8)

    def test_sharp_inclusions(self):
        self.assert_pinned(11, inclusions(2), *STIFF, "--force", "0,x")
        self.assert_pinned(11, inclusions(3), *STIFF, "--force", "0,0,x")

    @needs_mpi
    def test_sharp_inclusions_on_ranks(self):
        self.assert_pinned(14, inclusions(2), *STIFF, "--force", "0,x", ranks=3)

    def test_inclusions_that_cut_cells(self):
        self.assert_pinned(20, square("wall", 48), "--force", "0,x", "--rtol", 1e-8,
                           "--viscosity", f"1+1e6*({outside_sinkers(2, 4)}<0.5)")

    def test_smooth_sinkers(self):
        self.assert_pinned(19, domains.box_msh((1, 1, 1), (8, 8, 8)), *sinkers(3), "--rtol", 1e-8)

    def test_sinkers_so_well_resolved_that_no_neighbours_differ_much(self):
        self.assert_pinned(15, square("wall", 105), *sinkers(2), "--rtol", 1e-8)

    def test_inertia(self):
        cavity = rectangle_msh(1, 1, 48, 48, left="wall", right="wall", top="lid")
        self.assert_pinned(56, cavity, "--bc", "lid=velocity:1,0", "--density", 400, "--rtol", 1e-8,
                           slack=4)
        self.assert_pinned(28, domains.box_msh((1, 1, 1), (8, 8, 8), top="lid"), "--density", 100,
                           "--bc", "lid=velocity:1,0,0", "--rtol", 1e-8, slack=4)

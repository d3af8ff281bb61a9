"""Walls without thickness inside the domain."""
import domains
from harness import ProgramTest, drop, figure, needs_mpi


class ThinWalls(ProgramTest):
    def assert_two_slits(self, dim, *flags, **options):
        """Each has half the width, and so an eighth of the flux."""
        report = self.solve(self.mesh(domains.two_layers(dim)), "--bc=plate=noslip", *flags,
                            **options)
        self.assert_close(figure(report, "outlet", "flux"), 1 / 4)
        self.assert_close(figure(report, "plate", "force")[0], 12)
        self.assert_close(figure(report, "plate", "area"), 4)

    def test_a_plate_along_a_slit_makes_two(self):
        for dim in [2, 3]:
            self.assert_two_slits(dim, "--bc=inlet=pressure:24")
        self.assert_two_slits(2, "--bc=inlet=flow:1/4", "--disc=sv")
        self.assert_two_slits(2, "--bc=inlet=periodic:outlet,24", "--refine=1")

    @needs_mpi
    def test_and_so_it_does_on_ranks(self):
        self.assert_two_slits(3, "--bc=inlet=flow:1/4", ranks=2)

    def test_each_slit_has_the_profile_of_its_own_fluid(self):
        report = self.solve(self.mesh(domains.two_layers(2)), "--bc=plate=noslip", "--density=3",
                            "--viscosity=lower=1", "--viscosity=upper=2", "--bc=inlet=flow:3/16")
        self.assert_close(drop(report), 24)

    def test_a_baffle_has_a_pressure_on_each_side(self):
        script = domains.polygon([(0, 0), (4, 0), (4, 1), (0, 1)],
                                 ["wall", "outlet", "wall", "inlet"], 0.1) + """
            Point(5) = {2, 0.25, 0, 0.01}; Point(6) = {2, 0.75, 0, 0.01}; Line(5) = {5, 6};
            Curve{5} In Surface{1}; Physical Curve("baffle") = 5;
            """
        report = self.solve(self.mesh(script), "--bc=baffle=noslip")
        self.assert_close([drop(report), figure(report, "baffle", "force")[0]], [154.9, 79.6], 1e-2)
        ignored = self.solve(self.mesh(script))
        self.assert_close(drop(ignored), 48)
        self.assertIn("--bc 'baffle=noslip'", ignored["warnings"][0])

"""Flow past a cylinder against the values that DOLFINx gives for the true circle."""
import math

from harness import ProgramTest

INLET_PRESSURE, DRAG, LIFT = 176.71, 20.949, 0.2013


class Cylinder(ProgramTest):
    def figures(self, dofs):
        """How much shorter than the circle the polygon is, and the three figures."""
        boundaries = self.solve("--problem", "cylinder", "--dofs", dofs)["boundaries"]
        body = boundaries["cylinder"]
        return 0.1 * math.pi - body["area"], [boundaries["inlet"]["mean_pressure"], *body["force"]]

    def test_pressure_and_force_tend_to_the_reference(self):
        (coarse_gap, coarse), (gap, fine) = self.figures("2e4"), self.figures("8e4")
        for before, value, reference in zip(coarse, fine, (INLET_PRESSURE, DRAG, LIFT)):
            limit = value + (value - before) * gap / (coarse_gap - gap)
            self.assertAlmostEqual(limit / reference, 1, delta=5e-3 if reference == LIFT else 1e-3)

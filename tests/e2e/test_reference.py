"""Flow past a cylinder against DOLFINx's values for the true circle, and a pipe's wall shear."""
import math

import numpy as np

from harness import ProgramTest
from readers import read_result
from test_true_shape import PIPE

INLET_PRESSURE, DRAG, LIFT = 176.71, 20.949, 0.2013


class Cylinder(ProgramTest):
    def figures(self, dofs, cells="straight"):
        """How much shorter than the circle the polygon is, and the three figures."""
        report = self.solve("--problem", "cylinder", "--dofs", dofs, "--cells", cells)
        boundaries = report["boundaries"]
        body = boundaries["cylinder"]
        return 0.1 * math.pi - body["area"], [boundaries["inlet"]["mean_pressure"], *body["force"]]

    def test_pressure_and_force_tend_to_the_reference(self):
        (coarse_gap, coarse), (gap, fine) = self.figures("2e4"), self.figures("8e4")
        for before, value, reference in zip(coarse, fine, (INLET_PRESSURE, DRAG, LIFT)):
            limit = value + (value - before) * gap / (coarse_gap - gap)
            self.assertAlmostEqual(limit / reference, 1, delta=5e-3 if reference == LIFT else 1e-3)

    def test_curved_cells_need_no_extrapolation(self):
        _, figures = self.figures("8e4", "curved")
        for value, reference in zip(figures, (INLET_PRESSURE, DRAG, LIFT)):
            self.assertAlmostEqual(value / reference, 1, delta=1e-3 if reference == LIFT else 2e-4)


class Pipe(ProgramTest):
    def test_wall_shear_is_that_of_hagen_and_poiseuille(self):
        self.solve(self.mesh(PIPE), "--bc=inlet=pressure:1", "--dofs=1e5", "--output", "pipe.vtu")
        result = read_result(self.folder / "pipe.vtu")
        on_wall = np.hypot(result.points[:, 1], result.points[:, 2]) > 0.4999
        exact = 0.5 / (2 * 5)  # the drop times the radius over twice the length
        errors = result.fields["wall_shear_stress"][on_wall] / exact - [1, 0, 0]
        self.assertGreater(on_wall.sum(), 1000)
        self.assertLess(math.sqrt((errors**2).sum(axis=1).mean()), 0.005)

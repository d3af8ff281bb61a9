"""Result files of the wider problems: viscosity, periodic cells, thin walls and gravity."""
import unittest

import numpy
from numpy.testing import assert_allclose

import domains
from harness import ProgramTest, needs_mpi, rectangle_msh
from readers import read_result, signed_measures


class ResultFields(ProgramTest):
    outputs, ranks = ("a.vtu", "a.xdmf"), 1

    def results(self, mesh, *arguments):
        name = self.write("a.msh" if mesh.startswith("$") else "a.geo", mesh)
        for output in self.outputs:
            self.solve("--mesh", name, *arguments, "--rtol", 1e-11, "--output", output,
                       ranks=self.ranks)
            yield read_result(self.folder / output)

    def test_a_viscosity_that_varies_is_a_field(self):
        for result in self.results(rectangle_msh(), "--viscosity=1+x*y"):
            x, y, _ = result.points.T
            assert_allclose(result.fields["viscosity"], 1 + x * y)

    def test_it_follows_the_shear_rate(self):
        shear = [f"--bc={name}=velocity:3*y,0" for name in ("inlet", "outlet", "wall")]
        for result in self.results(rectangle_msh(), *shear, "--viscosity=carreau:2,0,1,0.5"):
            assert_allclose(result.fields["viscosity"], 2 * 10**-0.25, rtol=1e-6)

    def test_a_periodic_cell_is_whole_and_its_pressure_jumps(self):
        mesh = rectangle_msh(left="left", right="right")
        for result in self.results(mesh, "--bc=left=periodic:right,4"):
            x, y, _ = result.points.T
            assert_allclose(signed_measures(result), 2 / len(result.cells))
            assert_allclose(result.fields["velocity"][:, 0], y * (1 - y), atol=1e-8)
            assert_allclose(result.fields["pressure"], 2 - 2 * x, atol=1e-7)
            assert_allclose(result.fields["wall_shear_stress"][:, 0], y * (1 - y) == 0, atol=1e-6)

    def test_a_thin_wall_has_a_pressure_on_each_side(self):
        """The plate parts the channel in two, and gravity alone acts. Each half is closed."""
        walls = [f"--bc={name}=noslip" for name in ("plate", "inlet", "outlet")]
        for result in self.results(domains.two_layers(2), *walls, "--force=0,-8"):
            y = result.points[result.cells, 1]
            middle = numpy.where(y.mean(axis=1, keepdims=True) > 0.5, 0.75, 0.25)
            assert_allclose(result.fields["pressure"][result.cells], 8 * (middle - y), atol=1e-8)

    def test_the_pressure_is_hydrostatic_on_curved_edges(self):
        for result in self.results(domains.disc(0.7), "--force=0,-8"):
            self.assertLess(numpy.ptp(result.fields["pressure"] + 8 * result.points[:, 1]), 1e-8)


@needs_mpi
class OnRanks(ResultFields):
    outputs, ranks = ("a.pvtu", "a.xdmf"), 2


if __name__ == "__main__":
    unittest.main()

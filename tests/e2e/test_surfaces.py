"""Meshes from surface files: their shape, their size, their pieces, and their periodic sides."""
import math
import re
import unittest

import gmsh
import numpy as np

from harness import ProgramTest, needs_mpi
from surface_files import (area_vectors, ball, box, disc_area, enclosed_volume, marching_cubes,
                           revolved, stl)


class SurfaceTest(ProgramTest):
    def mesh(self, *pieces):
        return "--mesh=" + self.write("body.stl", stl(*pieces))

    def warning(self, report, words):
        """The one that holds `words`, or None."""
        found = [warning for warning in report["warnings"] if words in warning]
        self.assertLess(len(found), 2, found)
        return found[0] if found else None


class Shape(SurfaceTest):
    # Poiseuille's, for the circle that has the polygon's area.
    FLUX = disc_area(1)**2 / (8 * math.pi * 4)

    def pipe(self, *flags, **options):
        mesh = self.mesh(revolved([(0, 1), (4, 1)]))
        report = self.solve(mesh, "--bc=inlet=pressure:1", *flags, **options)
        return report, abs(report["boundaries"]["outlet1"]["flux"] / self.FLUX - 1)

    def test_curved_cells_and_their_refinements_follow_the_triangles(self):
        report, coarse = self.pipe("--dofs=5000")
        self.assertEqual(report["cell_shape"], "curved")
        self.assertIsNone(self.warning(report, "differs from the file"))
        self.assertLess(coarse, 3e-3)
        self.assertLess(self.pipe("--dofs=5000", "--refine=1")[1], 3e-4)
        self.assertLess(self.pipe("--accuracy=1e-3")[1], 1e-3)

    def test_straight_cells_say_what_they_lose(self):
        report, error = self.pipe("--dofs=5000", "--cells=straight")
        self.assertGreater(error, 0.03)
        lost = 100 * (1 - report["volume"] / (4 * disc_area(1)))
        warning = self.warning(report, "differs from the file")
        self.assertIn(f"the volume is {lost:.1f}% smaller", warning)
        self.assertIn("the area of inlet is", warning)

    def test_a_size_is_met_or_the_least_is_named(self):
        self.assert_close(self.pipe("--dofs=2e4")[0]["dofs"], 2e4, 0.25)
        report = self.pipe("--dofs=100")[0]
        least = re.search(r"at least about (\d+)", self.warning(report, "at least"))
        self.assert_close(int(least[1]), report["dofs"], 0.02)

    def test_a_large_artery_is_a_coarse_one_refined(self):
        done = self.run_program("--problem=artery", "--dofs=1e6", "--info", "--verbose")
        made = [int(count) for count in re.findall(r"has about (\d+) unknowns", done.stdout)]
        self.assertLess(max(made), 4e4)
        self.assert_close(int(re.search(r"(\d+) unknowns with", done.stdout)[1]), 1e6, 0.25)

    @unittest.skipIf(not gmsh.__version__.startswith("4.8."), "another Gmsh makes other cells")
    def test_the_straight_artery_is_that_of_version_0_1_0(self):
        report = self.solve("--problem=artery", "--cells=straight", "--dofs=1e4")
        pressure = {name: part["mean_pressure"] for name, part in report["boundaries"].items()}
        self.assertEqual(report["dofs"], 11906)
        self.assert_close(pressure["inlet"] - pressure["outlet1"], 895.5934, 1e-6)


class Images(SurfaceTest):
    def test_a_pore_space_keeps_its_sides_and_its_volume(self):
        x, y, z = (np.mgrid[:20, :20, :20] + 0.5) * (2 * np.pi / 20)
        fluid = np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x) > 0.1
        triangles = marching_cubes(fluid)
        report = self.solve(self.mesh(triangles), "--dofs=2e4", "--group=inlet=x<0.501",
                            "--group=outlet=x>20.499", "--bc=inlet=pressure:1")
        side = triangles[(triangles[:, :, 0] == 0.5).all(1)]
        self.assert_close(report["boundaries"]["inlet"]["area"],
                          abs(area_vectors(side)[:, 0]).sum(), 0.01)
        self.assert_close(report["volume"], enclosed_volume(triangles), 0.01)
        self.assertIn("steps of an image", self.warning(report, "differs from the file"))


class Pieces(SurfaceTest):
    DUCT = box((3, 2, 2))
    FLAGS = "--dofs=6000", "--bc=face5=pressure:1", "--bc=face6=outflow"

    def test_obstacles_stay_hollow_and_closed_pores_are_left_out(self):
        grain, pores = box((1, 1, 1), (1, 0.5, 0.5)), [(1.25, 0.75, 0.75), (4, 0, 0)]
        report = self.solve(self.mesh(grain, *(box((0.5, 0.5, 0.5), at) for at in pores),
                                      self.DUCT), *self.FLAGS)
        self.assert_close(report["volume"], 11)
        self.assertIn("2 closed pieces", self.warning(report, "left out"))

    def test_a_second_body_is_refused_with_its_place(self):
        self.refused(self.mesh(self.DUCT, box((2, 2, 2), (7, 0, 0))), *self.FLAGS,
                     saying="separate pieces, one of them at (7, ")

    def test_an_obstacle_that_pokes_through_is_refused_with_its_place(self):
        for x in -0.5, 2.5:
            errors = self.refused(self.mesh(self.DUCT, box((1, 0.7, 0.6), (x, 0.5, 0.4))),
                                  *self.FLAGS, saying="cuts through itself at (")
            self.assertAlmostEqual(float(re.search(r"at \((.*?),", errors)[1]), x + 0.5)


class Periodic(SurfaceTest):
    def test_a_cubic_array_of_spheres_has_the_drag_of_zick_and_homsy(self):
        radius = (0.125 * 3 / (4 * math.pi))**(1 / 3)
        mesh = self.mesh(box((1, 1, 1)), ball((0.55, 0.48, 0.5), radius))
        report = self.solve(mesh, "--dofs=3e4", "--permeability", "--bc=face1=periodic:face6",
                            "--bc=face2=periodic:face5", "--bc=face3=periodic:face4")
        expected = np.eye(3) / (6 * math.pi * radius * 4.292)
        self.assert_close(sum(report["permeability"], []), list(expected.ravel()), 5e-3)

    @needs_mpi
    def test_open_ends_are_joined_under_refinement_and_on_ranks(self):
        report = self.solve(self.mesh(revolved([(0, 1), (4, 1)])), "--dofs=4000", "--refine=1",
                            "--bc=inlet=periodic:outlet1,1", ranks=2)
        self.assert_close(report["boundaries"]["outlet1"]["flux"], Shape.FLUX, 1e-3)

    def test_a_mirrored_image_is_a_cell_whose_sides_groups_may_name(self):
        """All the drop in pressure is borne by the wall."""
        x, y, z = np.mgrid[:10, :10, :10]
        fluid = np.pad(np.sin(0.5 * x + 1) + np.sin(0.6 * y) * np.cos(0.4 * z) > -0.6, (0, 10),
                       "symmetric")
        report = self.solve(self.mesh(marching_cubes(fluid)), "--dofs=2e4", "--group=a=x<0.501",
                            "--group=b=x>20.499", "--bc=a=periodic:b,1")
        parts = report["boundaries"]
        self.assertEqual(set(parts), {"a", "b", "wall"})
        self.assert_close(parts["a"]["flux"], -parts["b"]["flux"])
        self.assert_close(parts["wall"]["force"][0], parts["a"]["area"], 0.01)

    def test_ends_that_differ_are_refused_with_the_reason(self):
        errors = self.refused(self.mesh(revolved([(0, 1), (4, 0.8)])), "--dofs=4000",
                              "--bc=inlet=periodic:outlet1,1", saying="do not match")
        self.assertIn("must be flat, parallel and of one shape", errors)

"""Curved walls, interfaces and thin walls against known answers, as meshed and refined."""
import math

from harness import ProgramTest, drop, figure, needs_mpi

PIPE = """SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 5, 0, 0, 0.5};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("fluid") = {1};
Mesh.MeshSizeMax = 0.2;
"""
PIPE_FLUX = math.pi / 640

# A disc that blocks half of a channel.
DISC = """SetFactory("OpenCASCADE");
Rectangle(1) = {-10, -2, 0, 20, 4};
Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("body") = {Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1}};
Physical Curve("inlet") = {Curve In BoundingBox{-10.1, -3, -1, -9.9, 3, 1}};
Physical Curve("outlet") = {Curve In BoundingBox{9.9, -3, -1, 10.1, 3, 1}};
Physical Curve("wall") = {Curve In BoundingBox{-11, -2.1, -1, 11, -1.9, 1},
                          Curve In BoundingBox{-11, 1.9, -1, 11, 2.1, 1}};
Physical Surface("fluid") = {3};
Mesh.MeshSizeMax = 0.2;
"""
DISC_DRAG = 132.358

# A pipe of radius 1 and length 1, with a tube of radius 1/2 all along it.
SLEEVED = """SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 1, 0, 0, 0.5};
Cylinder(2) = {0, 0, 0, 1, 0, 0, 1};
BooleanFragments{Volume{1, 2}; Delete;}{}
ends() = Surface In BoundingBox{-0.1, -2, -2, 0.1, 2, 2};
Physical Surface("inlet") = {ends()};
Physical Surface("outlet") = {Surface In BoundingBox{0.9, -2, -2, 1.1, 2, 2}};
ends() += Surface In BoundingBox{0.9, -2, -2, 1.1, 2, 2};
tube() = Abs(Boundary{Volume{1};});
tube() -= ends();
wall() = Surface{:};
wall() -= {ends(), tube()};
Physical Surface("tube") = {tube()};
Physical Surface("wall") = {wall()};
Physical Volume("core") = {1};
Physical Volume("sleeve") = {2};
Mesh.MeshSizeMax = 0.25;
"""

BAFFLE = """Point(1) = {0, 0, 0, 0.05}; Point(2) = {4, 0, 0, 0.05};
Point(3) = {4, 1, 0, 0.05}; Point(4) = {0, 1, 0, 0.05};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Point(5) = {2, 0.25, 0, 0.01}; Point(6) = {2, 0.75, 0, 0.01};
Line(5) = {5, 6}; Curve{5} In Surface{1};
Physical Curve("inlet") = {4}; Physical Curve("outlet") = {2}; Physical Curve("wall") = {1, 3};
Physical Curve("baffle") = {5}; Physical Surface("fluid") = {1};
"""

# A round plate across the middle of a pipe.
PLATE = """SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, -2, 0, 0, 4, 1};
Disk(10) = {0, 0, 0, 0.5};
BooleanFragments{Volume{1}; Delete;}{Surface{10}; Delete;}
plate() = Surface In BoundingBox{-0.6, -0.6, -0.1, 0.6, 0.6, 0.1};
inlet() = Surface In BoundingBox{-2, -2, -2.1, 2, 2, -1.9};
outlet() = Surface In BoundingBox{-2, -2, 1.9, 2, 2, 2.1};
wall() = Surface{:};
wall() -= {plate(), inlet(), outlet()};
Physical Surface("plate") = {plate()}; Physical Surface("wall") = {wall()};
Physical Surface("inlet") = {inlet()}; Physical Surface("outlet") = {outlet()};
Physical Volume("fluid") = {Volume{:}};
Mesh.MeshSizeMax = 0.4;
"""

PUSH = "--bc=inlet=pressure:1"


def order(coarse_error, fine_error):
    return math.log2(abs(coarse_error / fine_error))


class CurvedWalls(ProgramTest):
    def test_the_flux_of_a_pipe_converges_with_order_four(self):
        reports = [self.solve(self.mesh(PIPE), PUSH, "--refine", level) for level in (0, 1)]
        errors = [figure(report, "outlet", "flux") / PIPE_FLUX - 1 for report in reports]
        self.assertLess(abs(errors[0]), 3e-4)
        self.assertGreater(order(*errors), 3.5)
        self.assertLessEqual(max(report["iterations"] for report in reports), 20)

    def test_the_drag_of_a_disc_converges_with_order_four(self):
        drags = [figure(self.solve(self.mesh(DISC), "--bc=inlet=flow:4", "--refine", level),
                        "body", "force")[0] for level in (0, 1, 2)]
        self.assert_close(drags[0], DISC_DRAG, 3e-4)
        self.assert_close(drags[2], DISC_DRAG, 1e-5)
        self.assertGreater(order(drags[1] - drags[0], drags[2] - drags[1]), 3.5)

    @needs_mpi
    def test_ranks_refine_onto_the_true_shape(self):
        report = self.solve(self.mesh(PIPE), PUSH, "--refine", 1, ranks=3)
        self.assert_close(figure(report, "outlet", "flux"), PIPE_FLUX, 3e-4 / 2 ** 3.5)
        report = self.solve(self.mesh(DISC), "--bc=inlet=flow:4", "--refine", 1, ranks=2)
        self.assert_close(figure(report, "body", "force")[0], DISC_DRAG, 3e-4 / 2 ** 3.5)


class InnerSurfaces(ProgramTest):
    def check_two_fluids(self, *arguments, within, **options):
        """Each ring of a pipe adds pi r^3 dr / (2 mu) to its flux."""
        report = self.solve(self.mesh(SLEEVED), PUSH, "--viscosity=core=0.02",
                            "--viscosity=sleeve=1", *arguments, **options)
        flux = math.pi / 8 * (0.5 ** 4 / 0.02 + 1 - 0.5 ** 4)
        self.assert_close(figure(report, "outlet", "flux"), flux, within)

    def check_tube(self, *arguments, within, **options):
        """A pipe and an annulus. The tube bears the pressure out to where the shear is zero."""
        report = self.solve(self.mesh(SLEEVED), PUSH, "--bc=tube=noslip", *arguments, **options)
        self.assert_close(figure(report, "outlet", "flux"),
                          math.pi / 8 * (1 - 0.75 ** 2 / math.log(2)), within)
        self.assert_close(figure(report, "tube", "force")[0],
                          math.pi * 0.75 / (2 * math.log(2)), within)
        self.assert_close(figure(report, "tube", "area"), 2 * math.pi, within)

    def test_a_curved_interface_parts_two_fluids(self):
        self.check_two_fluids(within=2e-3)

    def test_a_curved_thin_wall_has_a_flow_on_each_side(self):
        self.check_tube(within=2e-3)

    @needs_mpi
    def test_both_are_refined_on_ranks(self):
        self.check_two_fluids("--refine", 1, within=2e-4, ranks=2)
        self.check_tube("--refine", 1, within=2e-4, ranks=3)

    def test_a_baffle_has_a_pressure_on_each_side_and_a_drag(self):
        report = self.solve(self.mesh(BAFFLE), "--bc=baffle=noslip",
                            "--probe=1.9999,0.5", "--probe=2.0001,0.5")
        self.assert_close(drop(report), 154.9, 1e-3)
        self.assert_close(figure(report, "baffle", "force")[0], 79.6, 1e-3)
        before, behind = (probe["pressure"] for probe in report["probes"])
        self.assertGreater(before - behind, drop(report) / 2)
        self.assertEqual(report["warnings"], [])

    def test_a_baffle_without_a_condition_is_passed_through_with_a_warning(self):
        report = self.solve(self.mesh(BAFFLE))
        self.assert_close(drop(report), 48)
        self.assertIn("baffle=noslip", " ".join(report["warnings"]))

    @needs_mpi
    def test_a_plate_keeps_its_round_rim_and_its_drag_on_ranks(self):
        flags = self.mesh(PLATE), "--bc=plate=noslip", "--bc=inlet=flow:1", "--refine", 1
        alone, spread = self.solve(*flags), self.solve(*flags, ranks=3)
        self.assert_close(figure(alone, "plate", "area"), 2 * math.pi / 4, 1e-4)
        self.assertGreater(figure(alone, "plate", "force")[2], 0)
        self.assert_close(figure(spread, "plate", "force"), figure(alone, "plate", "force"))
        self.assertEqual(spread["dofs"], alone["dofs"])

"""Symmetry, slip and free surfaces, against exact flows."""
import itertools
from math import pi

import domains
from domains import box_msh, commas, turned
from harness import ProgramTest, drop, figure, needs_mpi, rectangle_msh

SPIN = "--bc=inner=velocity:-y,x"


class FlatWalls(ProgramTest):
    """P2/P1 holds these flows exactly. A slit of length 2 and width H has the drop 24 Q / H^3."""

    def slit(self, dim, near, far):
        """Turned to follow no axis. In 3D it lies between two planes of symmetry."""
        if dim == 2:
            return self.mesh(rectangle_msh(place=turned, bottom=near, top=far))
        return self.mesh(box_msh(place=turned, left="inlet", right="outlet", front=near, back=far,
                                 bottom="symmetry_z", top="symmetry_z"))

    def test_half_a_slit_has_half_the_profile_of_the_whole(self):
        for dim in [2, 3]:
            point = commas(turned(*[0.01, 0.75, 0.3][:dim])[:dim])
            report = self.solve(self.slit(dim, "wall", "Symmetry1"), "--probe", point)
            self.assert_close(drop(report), 6)
            speed = 1.5 * (1 - 0.25**2)
            self.assert_close(report["probes"][0]["velocity"],
                              list(turned(*[speed, 0, 0][:dim])[:dim]))
            self.assertEqual(report["warnings"], [])

    def test_navier_slip_adds_six_times_its_length_to_the_flux(self):
        for dim, drive in itertools.product([2, 3], ["pressure:24", "flow:1.6"]):
            with self.subTest(dim=dim, drive=drive):
                report = self.solve(self.slit(dim, "wall", "wall"), "--bc=wall=slip:0.1",
                                    f"--bc=inlet={drive}")
                self.assert_close([drop(report), figure(report, "outlet", "flux")], [24, 1.6])
                self.assert_close(figure(report, "wall", "force"),
                                  list(turned(*[24, 0, 0][:dim])[:dim]))

    def test_the_slip_length_does_not_depend_on_the_units(self):
        mesh = self.mesh(rectangle_msh(length=2e-6, height=1e-6))
        report = self.solve(mesh, "--bc=wall=slip:1e-7", "--viscosity=1e-3",
                            "--bc=inlet=pressure:24")
        self.assert_close(figure(report, "outlet", "flux"), 1.6e-9)

    def test_between_perfect_slip_walls_the_flow_is_a_plug(self):
        report = self.solve(self.slit(2, "slip", "slip_top"), "--bc=outlet=pressure:5")
        self.assert_close(report["mean_velocity"], list(turned(1, 0)[:2]))
        self.assert_close(figure(report, "inlet", "mean_pressure"), 5)

    def test_given_stresses_stretch_a_free_sheet(self):
        """Trouton: the stress is 4 mu times the rate of strain in 2D, and 3 mu times it in 3D."""
        sheet = self.mesh(rectangle_msh()), "--bc=inlet=stress:-2,0", "--bc=outlet=stress:2,0"
        report = self.solve(*sheet, "--bc=wall=free", "--probe=2,1")
        self.assert_close(report["probes"][0]["velocity"], [0.5, -0.25])
        self.assert_close(report["probes"][0]["pressure"], -1)
        rod = self.mesh(box_msh(left="symmetry_x", front="symmetry_y", bottom="symmetry_z"))
        report = self.solve(rod, "--bc=right=stress:3,0,0", "--bc=back=free", "--bc=top=free",
                            "--probe=2,1,1")
        self.assert_close(report["probes"][0]["velocity"], [2, -0.5, -0.5])

    def test_a_loaded_free_surface_sinks_as_in_dolfinx(self):
        layer = rectangle_msh(8, 1, 80, 12, lambda x, y: (x - 4, y - 1, 0), "wall", "wall",
                              top="top")
        report = self.solve(self.mesh(layer), "--bc=top=stress:0,-exp(-4*x^2)", "--probe=0,0")
        self.assert_close(report["probes"][0]["velocity"][1], -0.11401, 1e-3)

    @needs_mpi
    def test_ranks_share_edges_and_corners_between_slip_walls(self):
        report = self.solve(self.slit(3, "wall", "symmetry"), "--bc=wall=slip:0.2", ranks=3)
        self.assert_close(drop(report), 6 / 1.6)


class CurvedWalls(ProgramTest):
    def test_parts_of_a_turned_pipe_match_the_whole(self):
        for share in [1 / 36, 1 / 4, 1 / 2]:
            report = self.solve(self.mesh(domains.pipe(share, 0.25)), f"--bc=inlet=flow:{share}*pi")
            self.assert_close(drop(report), 8, 1e-3)
            self.assert_close(figure(report, "outlet", "flux"), share * pi, 1e-9)
            self.assert_close(report["volume"], share * pi, 1e-4)

    def test_navier_slip_adds_four_times_its_length_to_the_flux_of_a_pipe(self):
        for share in [1, 1 / 4]:
            report = self.solve(self.mesh(domains.pipe(share, 0.35)), "--bc=wall=slip:0.25",
                                "--bc=inlet=pressure:8")
            self.assert_close(figure(report, "outlet", "flux"), 2 * share * pi, 1e-3)

    def test_without_shear_outside_the_fluid_turns_as_a_rigid_body(self):
        for kind in ["free", "slip"]:
            report = self.solve(self.mesh(domains.annulus()), SPIN, f"--bc=outer={kind}",
                                "--probe=1.2,1.5")
            self.assert_close(report["probes"][0]["velocity"], [-1.5, 1.2], 1e-4)
            self.assert_close(figure(report, "inner", "torque"), [0, 0, 0], absolute=1e-3)

    def assert_couette_torque(self, length, **options):
        """The speed is A r + B / r, and the torque 4 pi B."""
        report = self.solve(self.mesh(domains.annulus()), SPIN, f"--bc=outer=slip:{length}",
                            **options)
        torque = 4 * pi * 4 / (3 + length)
        self.assert_close(figure(report, "inner", "torque"), [0, 0, -torque], 1e-4)
        self.assert_close(figure(report, "outer", "torque"), [0, 0, torque], 1e-4)

    def test_couette_flow_has_its_torque_with_and_without_slip(self):
        for length in [0, 0.5]:
            self.assert_couette_torque(length)

    @needs_mpi
    def test_and_so_it_has_on_ranks(self):
        self.assert_couette_torque(0.5, ranks=2)

    def test_the_force_on_part_of_a_moving_wall_is_that_of_the_true_stress(self):
        half = self.mesh(domains.annulus(2 * pi / 47.9)), SPIN, "--group=upper=y>0 && x^2+y^2<1.1"
        self.assert_close(figure(self.solve(*half), "upper", "force")[0], 16 / 3, 1e-3)
        rigid = self.solve(*half, "--bc=outer=velocity:-y,x")
        self.assert_close(figure(rigid, "upper", "force"), [0, 0], absolute=1e-6)

    def test_a_slip_sphere_does_not_disturb_a_rigid_rotation(self):
        report = self.solve(self.mesh(domains.shell(0.7)), "--bc=inner=slip",
                            "--bc=outer=velocity:0,-z,y")
        self.assert_close(figure(report, "outer", "torque"), [0, 0, 0], absolute=2e-3)

    def test_gravity_does_not_stir_a_slow_flow_along_curved_walls(self):
        report = self.solve(self.mesh(domains.annulus()), "--bc=inner=velocity:-y/1e3,x/1e3",
                            "--bc=outer=slip", "--force=0,-9810", "--viscosity=1e-3",
                            "--probe=1.2,1.5")
        self.assert_close(report["probes"][0]["velocity"], [-1.5e-3, 1.2e-3], 1e-4)
        self.assert_close(figure(report, "inner", "force"), [0, 9810 * pi], 1e-4)

    def test_a_bubble_in_a_spherical_vessel_has_habermans_drag(self):
        report = self.solve(self.mesh(domains.shell(0.5)), "--bc=inner=slip",
                            "--bc=outer=velocity:0,0.6,0.8")
        ratio = 0.5
        drag = 4 * pi * (1 + 1.5 * ratio**5) / (1 - 1.5 * ratio + 1.5 * ratio**5 - ratio**6)
        self.assert_close(figure(report, "inner", "force"), [0, 0.6 * drag, 0.8 * drag], 5e-3)

    def test_no_slip_wall_leaks(self):
        for cells in ["curved", "straight"]:
            report = self.solve("--problem=channel", "--dofs=6000", "--bc=wall=slip",
                                "--bc=inlet=flow:1", "--cells", cells)
            self.assert_close(figure(report, "outlet", "flux"), 1, 1e-8)


class RigidMotions(ProgramTest):
    def test_a_net_force_that_nothing_holds_is_refused(self):
        mesh = self.mesh(rectangle_msh(place=turned))
        for load in [["--bc=wall=slip", "--bc=inlet=pressure:1"],
                     ["--bc=wall=slip", "--bc=inlet=periodic:outlet", "--force=1,0"],
                     ["--bc=wall=free", "--bc=inlet=free", "--bc=outlet=stress:1,0"]]:
            with self.subTest(load):
                self.refused(mesh, *load, saying="force")

    def test_so_is_a_net_torque(self):
        self.refused(self.mesh(domains.disc()), "--bc=rim=slip", "--force=-y,x",
                     saying="free to turn")
        self.refused(self.mesh(domains.shell(0.7)), "--bc=inner=slip", "--bc=outer=slip",
                     "--force=0,-z,y", saying="free to turn")

    def test_a_balanced_swirl_is_solved(self):
        """The angular speed is r^2 / 12 - r^4 / 24 and a constant."""
        report = self.solve(self.mesh(domains.disc(0.1)), "--bc=rim=slip", "--probe=0.5,0",
                            "--probe=0.9,0", "--force=-y*(x^2+y^2-2/3),x*(x^2+y^2-2/3)")
        near, far = (probe["velocity"][1] / probe["point"][0] for probe in report["probes"])
        self.assert_close(far - near, (0.9**2 - 0.5**2) / 12 - (0.9**4 - 0.5**4) / 24, 1e-3)

    def test_a_resistance_holds_the_fluid_between_slip_walls(self):
        report = self.solve(self.mesh(rectangle_msh(place=turned)), "--bc=wall=slip",
                            "--bc=inlet=pressure:6", "--bc=outlet=resistance:3")
        self.assert_close(figure(report, "outlet", "flux"), 2)

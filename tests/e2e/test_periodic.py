"""Periodic cells and their permeability, against exact flows and published values."""
from math import pi

from domains import OCC, all_periodic, array_cell, box_msh, commas, fluid, groups, turned
from harness import ROOT, ProgramTest, drop, figure, needs_mpi, rectangle_msh

ALONG = "--bc=inlet=periodic:outlet"


def entries(tensor):
    return [entry for row in tensor for entry in row]


class Periodic(ProgramTest):
    def test_a_jump_in_pressure_drives_what_a_force_does(self):
        mesh = self.mesh(rectangle_msh(place=turned))
        for drive, jump in [([ALONG + ",24"], 24), (["--bc=outlet=periodic:inlet,-24"], 24),
                            ([ALONG, "--force", commas(turned(12, 0)[:2])], 0)]:
            with self.subTest(drive):
                report = self.solve(mesh, *drive)
                self.assert_close([figure(report, "inlet", "flux"),
                                   figure(report, "outlet", "flux")],
                                  [-1, 1])
                self.assert_close(drop(report), jump, absolute=1e-7)
                self.assert_close(figure(report, "wall", "force"), list(turned(24, 0)[:2]))

    def test_a_film_runs_down_a_slope_under_a_free_surface(self):
        report = self.solve(self.mesh(rectangle_msh(top="top")), ALONG, "--bc=top=free",
                            "--force=3,-5", "--probe=1,0")
        self.assert_close(figure(report, "outlet", "flux"), 1)
        self.assert_close(report["probes"][0]["pressure"], 5)

    def test_two_periodic_directions_meet_a_moving_wall_and_navier_slip(self):
        report = self.solve(self.mesh(box_msh()), *all_periodic(2), "--bc=top=velocity:3,6,0",
                            "--bc=bottom=slip:0.5", "--probe=0,0,0")
        self.assert_close(report["probes"][0]["velocity"], [1, 2, 0])
        self.assert_close(figure(report, "bottom", "force"), [4, 8, 0])

    def test_a_cell_with_no_wall_takes_only_a_balanced_force(self):
        cell = (self.mesh(rectangle_msh(1, 1, 16, 16, bottom="bottom", top="top")), ALONG,
                "--bc=bottom=periodic:top")
        report = self.solve(*cell, "--force=4*pi^2*sin(2*pi*y),0", "--probe=0.5,0.25")
        self.assert_close(report["probes"][0]["velocity"], [1, 0], 1e-3)
        self.refused(*cell, "--force=1,0", saying="force")
        self.refused(*cell, "--permeability", saying="force")

    def test_faces_that_do_not_match_are_refused_with_the_place(self):
        warped = rectangle_msh(place=lambda x, y: (x, y + 0.1 * x * y * (1 - y), 0))
        self.refused(self.mesh(warped), ALONG + ",1", saying=["inlet", "outlet", "(0, 0.125"])
        self.refused(self.mesh(rectangle_msh(top="top")), "--bc=inlet=periodic:top,1",
                     saying=["inlet", "top"])

    def test_the_flux_past_a_post_is_that_of_dolfinx(self):
        script = array_cell(2, pi * 0.2**2, 0.04).replace("{0.5, 0.5, 0,", "{0.3, 0.5, 0,")
        report = self.solve(self.mesh(script), "--bc=left=periodic:right", "--force=1,0")
        self.assert_close(figure(report, "right", "flux"), 0.008890, 2e-3)


class Permeability(ProgramTest):
    def test_a_turned_slit_lets_fluid_through_only_along_itself(self):
        report = self.solve(self.mesh(box_msh(place=turned)), *all_periodic(2), "--permeability",
                            "--viscosity=1e-3")
        normal = turned(0, 0, 1)
        self.assert_close(entries(report["permeability"]),
                          [((i == j) - normal[i] * normal[j]) / 12
                           for i in range(3) for j in range(3)])

    def assert_isotropic(self, dim, script, permeability, tolerance, *flags, **options):
        report = self.solve(self.mesh(script), *all_periodic(dim), "--permeability", *flags,
                            **options)
        self.assert_close(entries(report["permeability"]),
                          [permeability * (i == j) for i in range(dim) for j in range(dim)],
                          tolerance)

    def test_arrays_of_discs_have_those_of_sangani_and_acrivos(self):
        self.assert_isotropic(2, array_cell(2, 0.1, 0.06), 1 / 24.83, 2e-3)
        self.assert_isotropic(2, array_cell(2, 0.5, 0.1), 1 / 532.55, 2e-3, "--refine=1")

    def test_a_closed_pore_counts_as_solid(self):
        script = (OCC + "Rectangle(1) = {0, 0, 0, 1, 0.3}; Disk(2) = {0.5, 0.7, 0, 0.2};\n"
                  + fluid(2) + groups(2, 0.1, left=((0, 0), (0, 1)), right=((1, 0), (1, 1))))
        report = self.solve(self.mesh(script), *all_periodic(1), "--permeability")
        self.assert_close(entries(report["permeability"]), [0.3**3 / 12 / 0.9, 0, 0, 0], 1e-2)

    def test_an_array_of_spheres_has_that_of_zick_and_homsy(self):
        radius = (0.75 * 0.125 / pi) ** (1 / 3)
        self.assert_isotropic(3, (ROOT / "examples/porous_cell.geo").read_text(),
                              1 / (6 * pi * radius * 4.292), 5e-3)

    @needs_mpi
    def test_ranks_refine_a_cell_and_keep_its_faces_matched(self):
        self.assert_isotropic(2, array_cell(2, 0.1, 0.12), 1 / 24.83, 2e-3, "--refine=1", ranks=3)

    def test_so_does_adaptive_refinement(self):
        self.assert_isotropic(2, array_cell(2, 0.5, 0.2), 1 / 532.55, 1e-3, "--accuracy=1e-3")

    def test_the_summary_shows_the_tensor(self):
        printed = self.run_program(self.mesh(rectangle_msh()), ALONG, "--permeability").stdout
        self.assertRegex(printed, r"permeability +x +y\nx +0.08333333 ")

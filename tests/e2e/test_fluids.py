"""Inertia and a viscosity that varies, against exact flows and published values."""
from math import exp, log, pi, sqrt

import domains
from carreau import BLOOD, carreau_flux
from domains import all_periodic, box_msh, turned
from harness import ProgramTest, drop, figure, needs_mpi, rectangle_msh

ALONG = "--bc=inlet=periodic:outlet"


class Inertia(ProgramTest):
    def cavity(self, cells):
        return self.mesh(domains.square_cavity(cells)), "--bc=lid=velocity:1,0"

    def test_the_cylinder_has_the_drag_and_lift_of_schaefer_and_turek(self):
        report = self.solve(self.mesh(domains.cylinder_in_a_duct(2, 0.005)), "--viscosity=1e-3",
                            "--density=1", "--bc=inlet=velocity:1.2*y*(0.41-y)/0.41^2,0",
                            "--probe=0.15,0.2", "--probe=0.25,0.2")
        drag, lift = figure(report, "cylinder", "force")
        self.assert_close(500 * drag, 5.579535, 2e-4)
        self.assert_close(500 * lift, 0.0106189, 2e-2)
        front, back = (probe["pressure"] for probe in report["probes"])
        self.assert_close(front - back, 0.117520, 5e-3)
        self.assertGreater(report["nonlinear_steps"], 1)
        self.assertEqual(len(report["history"]), report["iterations"] + 1)

    def test_the_cavity_has_the_extrema_of_botella_and_peyret(self):
        report = self.solve(*self.cavity(40), "--density=100", "--probe=0.5,0.4581",
                            "--probe=0.2370,0.5", "--probe=0.8104,0.5")
        found = [probe["velocity"][k] for probe, k in zip(report["probes"], [0, 1, 1])]
        self.assert_close(found, [-0.2140424, 0.1795728, -0.2538030], 1e-3)

    def assert_kovasznay_flow(self, **options):
        rate = 20 - sqrt(400 + 4 * pi**2)
        exact = f"velocity:1-exp({rate}*x)*cos(2*pi*y),{rate}/(2*pi)*exp({rate}*x)*sin(2*pi*y)"
        mesh = rectangle_msh(1, 1, 16, 16, bottom="bottom", top="top")
        report = self.solve(self.mesh(mesh), "--density=40", f"--bc=inlet={exact}",
                            f"--bc=outlet={exact}", "--bc=bottom=periodic:top", "--probe=0.5,0",
                            **options)
        self.assert_close(report["probes"][0]["velocity"], [1 - exp(rate / 2), 0], 1e-3)
        self.assert_close(drop(report), 20 * (exp(2 * rate) - 1), 2e-3)

    def test_kovasznays_wake_is_periodic_across_the_stream(self):
        self.assert_kovasznay_flow()

    @needs_mpi
    def test_and_so_it_is_on_ranks(self):
        self.assert_kovasznay_flow(ranks=2)

    def test_developed_flow_passes_every_kind_of_end_undisturbed(self):
        mesh = self.mesh(box_msh(place=turned, left="inlet", right="outlet", front="wall",
                                 back="symmetry", bottom="slip", top="slip"))
        for ends in [["--bc=inlet=flow:1"], ["--bc=inlet=pressure:6"], [ALONG + ",6"],
                     ["--bc=inlet=pressure:10", "--bc=outlet=resistance:4"]]:
            with self.subTest(ends):
                report = self.solve(mesh, "--density=10", *ends)
                self.assert_close([drop(report), figure(report, "outlet", "flux")], [6, 1], 1e-6)
                self.assertEqual(report["warnings"], [])

    def test_the_pressure_holds_a_spinning_fluid_inside_a_slip_wall(self):
        report = self.solve(self.mesh(domains.annulus(0.15)), "--bc=inner=velocity:-y,x",
                            "--bc=outer=slip", "--density=4")
        self.assert_close(drop(report, "outer", "inner"), 4 * (2**2 - 1) / 2, 2e-3)

    def test_the_run_states_its_reynolds_number(self):
        flags = self.mesh(rectangle_msh()), "--density=6", "--viscosity=0.5", "--bc=inlet=flow:2"
        self.assert_close(self.solve(*flags)["reynolds"], 24)
        self.assertRegex(self.run_program(*flags).stdout, "Reynolds number 24, based on .*inlet")

    def test_fluid_that_comes_back_through_an_outlet_is_reported(self):
        step = domains.polygon([(0, 0.5), (1, 0.5), (1, 0), (2, 0), (2, 1), (0, 1)],
                               ["wall", "wall", "wall", "outlet", "wall", "inlet"], 0.06)
        report = self.solve(self.mesh(step), "--density=300")
        self.assertRegex(" ".join(report["warnings"]), "back.*'outlet'|'outlet'.*back")
        self.assert_close(figure(report, "outlet", "flux"), 0.5)

    def test_without_a_steady_flow_the_old_result_is_kept(self):
        self.write("old.vtu", "the old result")
        self.refused(*self.cavity(8), "--density=1e7", "--output=old.vtu", code=3,
                     saying=["Reynolds number", "unsteady"])
        self.assertEqual((self.folder / "old.vtu").read_text(), "the old result")


class Viscosity(ProgramTest):
    def assert_two_layers_in_shear(self, dim, stiff, **options):
        lid = ",".join("100"[:dim])
        report = self.solve(self.mesh(domains.two_layers(dim)), ALONG, f"--bc=top=velocity:{lid}",
                            f"--viscosity=upper={stiff}", "--viscosity=1",
                            "--probe=" + ",".join(["0.25"] * dim), **options)
        stress = 2 / (1 + 1 / stiff)
        self.assert_close(report["probes"][0]["velocity"][0], stress / 4, 1e-6)
        self.assert_close([figure(report, wall, "force")[0] for wall in ["bottom", "top"]],
                          [2 * stress, -2 * stress], 1e-4)

    def test_two_layers_in_shear_are_exact(self):
        for dim, stiff in [(2, 10), (2, 1e6), (3, 1e3)]:
            with self.subTest(dim=dim, stiff=stiff):
                self.assert_two_layers_in_shear(dim, stiff)

    @needs_mpi
    def test_and_so_they_are_on_ranks(self):
        self.assert_two_layers_in_shear(3, 10, ranks=2)

    def test_two_layers_pass_open_ends_undisturbed(self):
        mu = 10
        flux = 12 / 8 / 12 * ((1 + 1 / mu) + 12 / (1 + mu))
        for inlet in ["pressure:24", f"flow:{flux}"]:
            report = self.solve(self.mesh(domains.two_layers(2)), f"--bc=inlet={inlet}",
                                f"--viscosity=upper={mu}", "--viscosity=lower=1")
            self.assert_close([drop(report), figure(report, "outlet", "flux") / flux], [24, 1])

    def test_navier_slip_takes_the_viscosity_at_the_wall(self):
        report = self.solve(self.mesh(rectangle_msh(rows=8, top="top")), ALONG, "--viscosity=2+2*y",
                            "--bc=top=stress:2,0", "--bc=wall=slip:0.5", "--probe=1,1")
        self.assert_close(report["probes"][0]["velocity"], [0.5 + log(2), 0], 1e-5)

    def test_a_viscosity_that_grows_outward_has_its_torque_with_inertia_too(self):
        """With mu = r^2, the angular speed falls as 1 / r^4."""
        report = self.solve(self.mesh(domains.annulus(0.15)), "--bc=inner=velocity:-y,x",
                            "--viscosity=x^2+y^2", "--density=5")
        self.assert_close(figure(report, "outer", "torque"), [0, 0, 8 * pi * 16 / 15], 1e-3)

    def test_blood_has_the_flux_of_the_one_dimensional_integral(self):
        blood = "--viscosity=carreau:" + domains.commas(BLOOD)
        slit = self.mesh(rectangle_msh(rows=16, top="symmetry"))
        report = self.solve(slit, blood, "--bc=inlet=pressure:0.2")
        self.assert_close(figure(report, "outlet", "flux"), carreau_flux(2, 1, 0.1, *BLOOD) / 2,
                          1e-3)
        report = self.solve(self.mesh(domains.pipe(1 / 4, 0.15, 0.5)), blood,
                            "--bc=inlet=pressure:0.1")
        self.assert_close(figure(report, "outlet", "flux"), carreau_flux(3, 1, 0.2, *BLOOD) / 4,
                          1e-3)

    def test_a_formula_takes_the_shear_rate(self):
        report = self.solve(self.mesh(box_msh()), *all_periodic(2), "--bc=top=velocity:3,4,0",
                            "--viscosity=1+shear")
        self.assert_close(figure(report, "bottom", "force"), [36, 48, 0])

    def test_a_power_law_has_its_flux_though_it_is_singular_at_rest(self):
        slit = self.mesh(rectangle_msh(rows=12, top="symmetry")), "--bc=inlet=pressure:2"
        for n in [0.3, 1.5]:
            report = self.solve(*slit, f"--viscosity=shear^({n}-1)")
            self.assert_close(figure(report, "outlet", "flux"), n / (2 * n + 1), 1e-3)

    def test_a_regularized_bingham_fluid_has_buckinghams_flux(self):
        """The plug fills half of the slit."""
        report = self.solve(self.mesh(rectangle_msh(columns=4, rows=16, top="symmetry")),
                            "--bc=inlet=pressure:2", "--viscosity=1+0.5/(shear+1e-4)")
        self.assert_close(figure(report, "outlet", "flux"), (1 - 1.5 * 0.5 + 0.5**4) / 3, 5e-3)

    def test_a_viscosity_that_is_not_positive_is_refused_with_the_place(self):
        self.refused(self.mesh(rectangle_msh()), "--viscosity=1.5-x", saying=["1.5-x", "(1."])


class AllAtOnce(ProgramTest):
    """A grain that spins in a periodic cell, over a wall with Navier's slip."""

    def solve_cell(self, *flags, **options):
        return self.solve(self.mesh(domains.array_cell(2, 0.2, 0.1)), "--bc=left=periodic:right,3",
                          "--bc=front=slip:0.3", "--density=20",
                          "--bc=grain=velocity:0.5-y,x-0.5", "--force=0,-5",
                          "--viscosity=(1+y)/(1+0.1*shear)^0.3", *flags, **options)

    def figures(self, report):
        return [*figure(report, "grain", "force"), *figure(report, "grain", "torque"),
                *figure(report, "front", "force"), *report["mean_velocity"]]

    def test_the_boundaries_bear_the_whole_load(self):
        report = self.solve_cell("--bc=back=symmetry", "--threads=2", "--accuracy=1e-3",
                                 "--output", "cell.xdmf", "--plot=cell.png")
        forces = [figure(report, group, "force") for group in ["grain", "front", "back"]]
        self.assert_close([sum(parts) for parts in zip(*forces)], [3, -5 * 0.8], 1e-3)

    @needs_mpi
    def test_ranks_find_what_one_process_does(self):
        alone, shared = (self.solve_cell("--bc=back=stress:1,-x", ranks=ranks) for ranks in [1, 3])
        self.assert_close(self.figures(shared), self.figures(alone))

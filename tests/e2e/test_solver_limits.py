"""The solver at its limits: a loose tolerance under gravity, the fallback, and memory."""
import re
import resource

from harness import ProgramTest, needs_mpi, rectangle_msh

MEGABYTE = 2**20
TOO_LARGE_A_DAMPING = ("--omega", 3)


class LooseTolerance(ProgramTest):
    """A pressure that bears nearly all the load must not pass its error off as flow."""

    def setUp(self):
        super().setUp()
        self.write("tank.msh", rectangle_msh(columns=40, rows=20, left="wall", right="wall",
                                             top="lid"))
        self.tank = ("--mesh", "tank.msh", "--viscosity", 1e-3, "--probe", "1,0.25")

    def test_gravity_leaves_the_velocity_as_it_is(self):
        driven = (*self.tank, "--bc", "lid=velocity:1e-2,0")
        weightless = self.solve(*driven)["probes"][0]["velocity"]
        for rtol in 1e-1, 1e-3, 1e-6, 1e-10:
            with self.subTest(rtol):
                report = self.solve(*driven, "--force", "0,-9810", "--rtol", rtol)
                self.assert_close(report["probes"][0]["velocity"], weightless, 1e-2)

    def test_a_fluid_at_rest_stays_so_and_gets_a_warning(self):
        report = self.solve(*self.tank, "--bc", "lid=noslip", "--force", "0,-9810", "--rtol", 1e-3)
        self.assert_close(report["probes"][0]["velocity"], [0, 0], absolute=1e-8)
        self.assertIn("noise", " ".join(report["warnings"]))

    def test_an_ambient_pressure_leaves_poiseuille_flow_as_it_is(self):
        report = self.solve("--mesh", self.write("duct.msh", rectangle_msh(columns=40, rows=20)),
                            "--bc", "inlet=pressure:100000.024", "--bc", "outlet=pressure:1e5",
                            "--rtol", 1e-3)
        self.assert_close(report["boundaries"]["outlet"]["flux"], 1e-3, 1e-2)


class Resistance(ProgramTest):
    def test_holds_a_flow_that_no_wall_does(self):
        report = self.solve("--mesh", self.write("duct.msh", rectangle_msh()), "--bc", "wall=slip",
                            "--bc", "inlet=pressure:6", "--bc", "outlet=resistance:3")
        self.assert_close(report["boundaries"]["outlet"]["flux"], 2)
        self.assertNotIn("noise", " ".join(report["warnings"]))


class Fallback(ProgramTest):
    def check(self, ranks):
        step = ("--problem", "step", "--dofs", 2e4)
        report = self.solve(*step, *TOO_LARGE_A_DAMPING, ranks=ranks)
        self.assertIn("sturdier", " ".join(report["warnings"]))
        self.assert_close(report["boundaries"]["inlet"]["mean_pressure"],
                          self.solve(*step)["boundaries"]["inlet"]["mean_pressure"])

    def test_on_one_rank(self):
        self.check(1)

    @needs_mpi
    def test_on_three_ranks(self):
        self.check(3)


class Memory(ProgramTest):
    def estimated_bytes_per_unknown(self, *arguments):
        refusal = self.refused(*arguments, "--dofs", 1e11, saying="GB of memory")
        unknowns, gigabytes = re.search(r"about (\S+) unknowns.* need (\S+) GB", refusal).groups()
        return 1e9 * float(gigabytes) / float(unknowns)

    def measured_bytes_per_unknown(self, *arguments):
        """Beyond what the program takes with next to no unknowns."""
        least, report = (self.solve(*arguments, "--dofs", dofs) for dofs in (1e3, 1.5e5))
        return (report["peak_mb"] - least["peak_mb"]) * MEGABYTE / report["dofs"]

    def test_the_estimate_is_above_the_peak_but_not_far(self):
        for name, method in [("step", ()), ("cavity", ()), ("step", ("--disc", "sv")),
                             ("step", TOO_LARGE_A_DAMPING), ("cavity", TOO_LARGE_A_DAMPING),
                             ("step", ("--relax", "vanka")), ("cavity", ("--relax", "vanka")),
                             ("step", ("--relax", "dlsc")), ("step", ("--solver", "dc-all")),
                             ("step", ("--density", 10)), ("step", ("--viscosity", "2+x"))]:
            with self.subTest(name, method=method):
                run = ("--problem", name, "--threads", 2, *method)
                estimate = self.estimated_bytes_per_unknown(*run)
                peak = self.measured_bytes_per_unknown(*run)
                self.assertLess(peak, estimate)
                self.assertGreater(peak, 0.45 * estimate)

    def test_vanka_on_threads_needs_no_second_buffer_of_openblas(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (440 * MEGABYTE, 440 * MEGABYTE))

        report = self.solve("--problem", "step", "--dofs", 3e4, "--relax", "vanka", "--threads", 2,
                            preexec_fn=limit)
        self.assertTrue(report["converged"])

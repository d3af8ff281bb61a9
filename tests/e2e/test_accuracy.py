"""--accuracy, and the warning of a coarse mesh. answer_check.py has the long form."""
import math
import re
import resource
import subprocess
import sys

import domains
from harness import ENVIRONMENT, PROGRAM, ROOT, ProgramTest, needs_mpi, rectangle_msh
from readers import read_result

sys.path.append(str(ROOT / "tests/benchmark"))
from answer_cases import CASES, GEOMETRIES  # noqa: E402
from answer_check import check, warns  # noqa: E402

BY_NAME = {case.name: case for case in CASES}
STEP_DROP = 12.22608


def drop(report):
    groups = report["boundaries"]
    return groups["inlet"]["mean_pressure"] - groups["outlet"]["mean_pressure"]


class KnownAnswers(ProgramTest):
    def test_the_error_is_within_the_tolerance_and_the_warning_is_right(self):
        for name, tolerances, sizes in [("step", [1e-2, 1e-5], [300, 5000]),
                                        ("bearing", [1e-3, 1e-5], [500]),
                                        ("throttle", [1e-2, 1e-4], [5000]),
                                        ("baffle", [1e-3], [300, 700]),
                                        ("discs", [1e-3], [1000]),
                                        ("carreau", [1e-3], [700]),
                                        ("inertia", [1e-3], [250]),
                                        ("duct", [1e-2], [12000]),
                                        ("shell", [1e-2], [1500])]:
            with self.subTest(name):
                self.assertEqual(check(PROGRAM, BY_NAME[name], tolerances, sizes)[1], [])

    def test_a_corner_needs_few_unknowns(self):
        report = self.solve("--problem=step", "--accuracy=1e-5")
        self.assertLess(report["dofs"], 5e4)
        self.assert_close(drop(report), STEP_DROP, 1e-5)

    def test_other_elements_reach_it_too(self):
        for disc in ("sv", "iso"):
            with self.subTest(disc):
                report = self.solve("--problem=step", "--accuracy=1e-3", "--disc", disc)
                self.assert_close(drop(report), STEP_DROP, 1e-3)

    def test_a_viscosity_that_jumps_inside_the_cells(self):
        """Two layers in a unit channel, whose stress is (c - y) / 2."""
        def moment(n):
            return (0.37**(n + 1) + (1 - 0.37**(n + 1)) / 100) / (n + 1)

        report = self.solve("--mesh", self.write("box.msh", rectangle_msh()), "--accuracy=1e-2",
                            "--bc=inlet=pressure:1", "--viscosity=1+99*(y>0.37)")
        self.assert_close(report["boundaries"]["outlet"]["flux"],
                          (moment(2) - moment(1)**2 / moment(0)) / 2, 1e-2)

    def test_straight_cells_approach_the_true_shape(self):
        flags = [*BY_NAME["disc"].flags, "--cells=straight", "--dofs=2500"]
        self.assertIn("straight cells miss the curved shape", self.solve(*flags)["warnings"][0])
        report = self.solve(*flags, "--accuracy=1e-3")
        self.assertEqual(report["cell_shape"], "straight")
        self.assert_close(report["boundaries"]["body"]["force"][0], 132.358, 2e-3)

    def test_a_mesh_file_is_its_own_shape(self):
        """A square duct of six tetrahedra a cube, whose flux has a series."""
        mesh = self.write("duct.msh", domains.box_msh(
            (3, 1, 1), (3, 2, 2), left="inlet", right="outlet", front="wall", back="wall",
            top="wall", bottom="wall"))
        flags = ["--mesh", mesh, "--bc=inlet=pressure:1"]
        self.assertTrue(warns(self.solve(*flags)))
        report = self.solve(*flags, "--accuracy=1e-2")
        self.assertEqual(report["warnings"], [])
        self.assert_close(report["volume"], 3)
        self.assert_close(report["boundaries"]["outlet"]["flux"],
                          BY_NAME["duct"].known["flux", "outlet"], 1e-2)


class Runs(ProgramTest):
    def test_each_step_has_a_line_and_the_results_are_those_of_the_last(self):
        flags = ["--problem=step", "--accuracy=1e-4", "--probe=0.5,0.5"]
        printed = self.run_program(*flags, "--output=step.vtu").stdout
        report = self.solve(*flags)
        accuracy = report["accuracy"]
        self.assertEqual((accuracy["asked"], accuracy["reached"]), (1e-4, True))
        self.assertGreater(len(accuracy["steps"]), 1)
        self.assertEqual(accuracy["steps"][-1],
                         {"dofs": report["dofs"], "estimated": accuracy["estimated"]})
        self.assertEqual(re.findall(r"step \d+: ([\d,]+) unknowns.*error (\S+)", printed),
                         [(f"{step['dofs']:,}", f"{step['estimated']:.1e}")
                          for step in accuracy["steps"]])
        self.assertIn(f"Estimated error {accuracy['estimated']:.1e}", printed)
        self.assertEqual(len(read_result(self.folder / "step.vtu").cells), report["cells"])
        uniform = self.solve("--problem=step", "--dofs=4e4", "--probe=0.5,0.5")
        self.assert_close(report["probes"][0]["velocity"], uniform["probes"][0]["velocity"], 5e-3)

    def test_the_best_result_is_kept_when_the_memory_runs_out(self):
        said = self.run_program("--version", env={"ASAN_OPTIONS": "help=1"}).stderr
        if "AddressSanitizer" in said:
            self.skipTest("the sanitizer reserves more memory than any limit allows")

        def limit(megabytes):
            return lambda: resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)

        # The libraries take more on some systems than on others.
        step = ["--problem=step", "--threads=1"]
        env = {**ENVIRONMENT, "OPENBLAS_NUM_THREADS": "1"}
        enough = next(megabytes for megabytes in range(200, 2000, 50) if subprocess.run(
            [PROGRAM, *step, "--dofs=2e4", "--no-output"], env=env, preexec_fn=limit(megabytes),
            capture_output=True, timeout=60, check=False).returncode == 0)
        report = self.solve(*step, "--accuracy=1e-8", "--output", "step.vtu", env=env,
                            preexec_fn=limit(enough + 20))
        accuracy = report["accuracy"]
        self.assertFalse(accuracy["reached"])
        self.assertRegex(report["warnings"][0], f"not reached.*memory.*{accuracy['estimated']:.1e}")
        self.assert_close(drop(report), STEP_DROP, 1e-6 + accuracy["estimated"])
        self.assertEqual(self.files(), ["step.vtu"])

    def test_a_loose_solver_tolerance_does_not_spoil_it(self):
        report = self.solve("--problem=step", "--accuracy=1e-4", "--rtol=1e-2")
        self.assert_close(drop(report), STEP_DROP, 1e-4)

    def test_a_jump_of_the_velocity_is_named_and_the_run_ends(self):
        flags = ["--mesh", self.write("box.msh", rectangle_msh()), "--bc=inlet=velocity:1,0"]
        self.assertTrue(warns(self.solve(*flags)))
        report = self.solve(*flags, "--accuracy=1e-3")
        self.assertFalse(report["accuracy"]["reached"])
        self.assertIn("jumps at the rim of 'inlet'", report["warnings"][-1])
        self.assert_close(report["boundaries"]["outlet"]["flux"], 1, 1e-3)

    def test_flows_without_stress_need_no_refinement(self):
        box = ["--mesh", self.write("box.msh", rectangle_msh())]
        ring = ["--mesh", GEOMETRIES / "annulus.geo", "--dofs=2000"]
        tube = ["--mesh", self.write("tube.geo", domains.pipe())]
        for flags in ([*box, "--bc=inlet=velocity:1,0", "--bc=wall=slip"],
                      [*box, "--bc=inlet=noslip", "--bc=outlet=noslip", "--force=0,-9.81"],
                      [*ring, "--bc=inner=velocity:-y,x", "--bc=outer=free"],
                      [*tube, f"--bc=inlet=flow:{math.pi}", "--bc=wall=slip"]):
            with self.subTest(flags):
                self.assertFalse(warns(self.solve(*flags)))
                self.assertEqual(len(self.solve(*flags, "--accuracy=1e-2")["accuracy"]["steps"]), 1)

    def test_a_first_mesh_without_a_steady_flow_is_refined(self):
        cavity = ["--mesh", self.write("box.msh", rectangle_msh(1, 1, 4, 4, top="lid", left="wall",
                                                                right="wall")),
                  "--bc=lid=velocity:16*x^2*(1-x)^2,0", "--density=1500"]
        self.run_program(*cavity, "--no-output", code=3)
        self.assertTrue(self.solve(*cavity, "--accuracy=0.1")["accuracy"]["reached"])

    @needs_mpi
    def test_ranks_warn_alike_and_refuse_to_refine(self):
        flags = [*BY_NAME["block"].flags, "--dofs=700"]
        amounts = [re.search(r"about \d+%", self.solve(*flags, ranks=ranks)["warnings"][0])[0]
                   for ranks in (1, 3)]
        self.assertEqual(*amounts)
        self.refused(*flags, "--accuracy=1e-2", ranks=2, saying="without mpirun")

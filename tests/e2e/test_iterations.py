"""Pins the default solver's iteration counts. A change that moves one by more than two must say so
here, and in docs/performance.md."""
import sys

from harness import ROOT, ProgramTest, parse_report

sys.path.insert(0, str(ROOT / "tests/benchmark"))
import shapes  # noqa: E402

SLACK = 2

BUILT_IN = {"step": 14, "backward-step": 14, "cylinder": 14, "airfoil": 19, "cavity": 11,
            "channel": 11, "artery": 13}

HARD = {"pipe_2d": 15, "pipe_3d": 11, "gap_2d": 17, "gap_3d": 17, "throat_2d": 15, "throat_3d": 11,
        "obstacles_2d": 20, "obstacles_3d": 14, "graded_2d": 15, "graded_3d": 11, "layer_2d": 17,
        "layer_cylinder_2d": 15, "layer_3d": 19, "layer_duct_3d": 18, "flat_cells_3d": 17}

# How many times relaxation may be added; on all the others, never.
RELAXED_MORE = {"gap_2d": 1, "obstacles_2d": 3, "layer_3d": 2, "layer_duct_3d": 1,
                "flat_cells_3d": 1}


class Iterations(ProgramTest):
    def assert_pinned(self, pinned, *arguments, relaxed_more=0):
        done = self.run_program(*arguments, "--threads", 1, "--no-output", "--report", "-")
        self.assertAlmostEqual(parse_report(done.stdout)["iterations"], pinned, delta=SLACK)
        self.assertLessEqual(done.stderr.count("progress is slow"), relaxed_more)
        self.assertNotIn("sturdier", done.stderr)

    def test_built_in_problems(self):
        for name, pinned in BUILT_IN.items():
            with self.subTest(name):
                self.assert_pinned(pinned, "--problem", name, "--dofs", 5e4)

    def test_other_discretizations(self):
        self.assert_pinned(18, "--problem", "step", "--dofs", 5e4, "--disc", "sv", relaxed_more=1)
        self.assert_pinned(14, "--problem", "step", "--dofs", 5e4, "--disc", "iso")

    def test_hard_meshes(self):
        self.assertEqual({f"hard_{name}" for name in HARD}, set(shapes.HARD))
        for name, pinned in HARD.items():
            with self.subTest(name):
                shapes.build(f"hard_{name}", self.folder / "hard.msh")
                self.assert_pinned(pinned, "--mesh", "hard.msh",
                                   relaxed_more=RELAXED_MORE.get(name, 0))

    def test_a_crippled_solver_misses_its_pin(self):
        with self.assertRaises(AssertionError):
            self.assert_pinned(BUILT_IN["step"], "--problem", "step", "--dofs", 5e4,
                               "--omega", 0.05)

    def test_the_count_hardly_grows_under_refinement(self):
        for name, finest in ("step", 3), ("cavity", 2):
            for refine in range(finest + 1):
                with self.subTest(name, refine=refine):
                    self.assert_pinned(BUILT_IN[name], "--problem", name, "--dofs", 5e3,
                                       "--refine", refine)

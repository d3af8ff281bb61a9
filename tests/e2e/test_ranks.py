"""Several ranks give the answers of one process, and fail as cleanly."""
import os

from harness import BUILD, PROGRAM, ProgramTest, needs_mpi, rectangle_msh

LID = ["--bc", "lid=velocity:x*(2-x),0"]
PARABOLA = ["--bc", "inlet=velocity:4*y*(1-y),0"]

OPEN_2D = ["--problem", "cylinder", "--dofs", "2e4", "--probe", "0.5,0.2"]
CLOSED_2D = ["--mesh", "box.msh", *LID, "--refine", "2", "--force", "y,x*x", "--probe", "0.9,0.57"]
OPEN_3D = ["--problem", "channel", "--dofs", "2e4"]
CLOSED_3D = ["--problem", "cavity", "--dofs", "3e3", "--refine", "1", "--probe", "0.5,0.5,0.5"]


def figures(report):
    """Lists of like quantities, so that those near zero are judged against the others."""
    sides, probes = report["boundaries"].values(), report["probes"]
    velocities = [u for probe in probes for u in probe["velocity"]]
    return {"area": [side["area"] for side in sides],
            "flow": [side["flux"] for side in sides] + velocities,
            "pressure": [side["mean_pressure"] for side in sides] + [p["pressure"] for p in probes],
            "force": [f for side in sides for f in side["force"]]}


@needs_mpi
class RanksTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("box.msh", rectangle_msh(columns=16, rows=8, left="wall", right="wall",
                                            top="lid"))
        self.write("duct.msh", rectangle_msh(columns=24, rows=12))


class SameAnswers(RanksTest):
    def check(self, *arguments, ranks=(2, 3, 8), threads=1, iterations_within=3):
        single = self.solve(*arguments, "--threads", 1)
        for count in ranks:
            with self.subTest(ranks=count):
                report = self.solve(*arguments, "--threads", threads, ranks=count)
                self.assertEqual((report["ranks"], report["threads"]), (count, threads))
                for key in ("cells", "dofs", "solver", "relax", "warnings"):
                    self.assertEqual(report[key], single[key])
                self.assertEqual([side["facets"] for side in report["boundaries"].values()],
                                 [side["facets"] for side in single["boundaries"].values()])
                self.assertLessEqual(report["residual"], 1e-10)
                self.assertAlmostEqual(report["iterations"], single["iterations"],
                                       delta=iterations_within)
                for kind, values in figures(report).items():
                    self.assert_close(values, figures(single)[kind])

    def test_open_2d(self):
        self.check(*OPEN_2D)

    def test_closed_2d(self):
        self.check(*CLOSED_2D)

    def test_open_3d(self):
        self.check(*OPEN_3D)

    def test_closed_3d(self):
        self.check(*CLOSED_3D)

    def test_scott_vogelius(self):
        self.check(*OPEN_2D, "--disc", "sv", ranks=[8])
        self.check(*CLOSED_2D, "--disc", "sv", ranks=[3])

    def test_low_order_elements(self):
        self.check(*OPEN_2D, "--disc", "iso", ranks=[3])
        self.check(*CLOSED_3D, "--disc", "iso", ranks=[8])

    def test_threads_inside_ranks(self):
        self.check("--mesh", "duct.msh", "--refine", 2, ranks=[2], threads=2)

    def test_dlsc(self):
        self.check(*CLOSED_2D, "--solver", "dc-all", "--relax", "dlsc", ranks=[3])

    def test_block_triangular(self):
        """It takes about a hundred iterations, so the same relative spread is a larger one."""
        self.check("--mesh", "duct.msh", "--solver", "btp", ranks=[3], iterations_within=10)

    def test_more_ranks_than_cells(self):
        self.write("tiny.msh", rectangle_msh(columns=2, rows=2))
        for disc, output in (("th", "tiny.vtu"), ("sv", "tiny.xdmf")):
            report = self.solve("--mesh", "tiny.msh", *PARABOLA, "--disc", disc,
                                "--output", output, ranks=9)
            self.assert_close(report["boundaries"]["inlet"]["mean_pressure"], 16)
            self.assert_close(report["boundaries"]["outlet"]["flux"], 2 / 3)

    def test_the_same_ranks_give_the_same_bits(self):
        first, second = (self.solve("--mesh", "duct.msh", ranks=3) for _ in range(2))
        self.assertEqual(first["history"], second["history"])
        self.assertEqual(first["boundaries"], second["boundaries"])

    def test_one_rank_prints_and_in_plain_lines(self):
        printed = self.run_program("--mesh", "duct.msh", ranks=2, env={"TERM": "xterm"}).stdout
        self.assertEqual(printed.count("Converged"), 1)
        self.assertNotIn("\x1b", printed)
        self.assertEqual(self.files(), ["box.msh", "duct.msh", "duct.piece0.vtu",
                                        "duct.piece1.vtu", "duct.pvtu"])


def after_one_rank_runs(change, program=PROGRAM):
    """Arguments for `sh`: rank 2 alone runs the command `change` before the program."""
    return ["-c", f'[ "$OMPI_COMM_WORLD_RANK" != 2 ] || {change}; exec "$0" "$@"', program,
            "--mesh", "duct.msh", "--threads", 1]


def one_rank_short_of_memory(once_there_is, allocation):
    change = f"export FAIL_ONCE_THERE_IS={once_there_is} FAIL_ALLOCATION={allocation}"
    return after_one_rank_runs(change, BUILD / "tests/mpi/stokes_solve_short_of_memory")


class Launchers(RanksTest):
    def test_tasks_that_mpi_cannot_join_are_refused(self):
        for variable in ("PMI_SIZE", "SLURM_STEP_NUM_TASKS"):
            self.refused("--mesh", "duct.msh", env={variable: "4"}, saying=["4 tasks", variable])

    def test_one_task_is_a_plain_run(self):
        report = self.solve("--mesh", "duct.msh", env={"SLURM_STEP_NUM_TASKS": "1"})
        self.assertEqual(report["ranks"], 1)

    def test_an_mpirun_inside_a_slurm_step_counts(self):
        report = self.solve("--mesh", "duct.msh", ranks=2, env={"SLURM_STEP_NUM_TASKS": "5"})
        self.assertEqual(report["ranks"], 2)


class BusyMachine(ProgramTest):
    def test_a_smaller_team_gives_the_same_bits(self):
        """With eight threads on one core, the team shrinks while the run goes on."""
        flags = ["--problem", "step", "--dofs", "1e5", "--threads", 8]
        whole = self.solve(*flags, env={"OMP_WAIT_POLICY": "active"})
        shrunk = self.solve("-c", min(os.sched_getaffinity(0)), PROGRAM, *flags, program="taskset")
        self.assertEqual(shrunk["history"], whole["history"])
        self.assertEqual(shrunk["boundaries"], whole["boundaries"])


class Failures(RanksTest):
    def test_a_mesh_that_only_rank_0_reads(self):
        self.write("cut.msh", rectangle_msh()[:-200])
        self.refused("--mesh", "cut.msh", ranks=3, saying="cut.msh")

    def test_a_force_that_is_not_finite_in_one_corner(self):
        self.refused("--mesh", "duct.msh", "--force", "sqrt(2.9-x-y),0", ranks=3, saying="finite")

    def test_a_folder_that_one_rank_lacks(self):
        self.write("results/old.txt", "")
        self.refused(*after_one_rank_runs("cd results"), "--output", "results/a.vtu",
                     program="sh", ranks=3, saying="results/a")

    def test_one_rank_runs_out_of_memory_before_the_solve(self):
        self.refused(*one_rank_short_of_memory("duct.msh", 300), program="sh", ranks=3, code=1,
                     saying="out of memory")

    def test_one_rank_runs_out_of_memory_while_exporting(self):
        done = self.run_program(*one_rank_short_of_memory("duct.h5", 50), "--output", "duct.xdmf",
                                "--export-system", "system.h5", program="sh", ranks=3, code=1)
        self.assertEqual(done.stderr.count("error: out of memory"), 1)
        self.assertNotIn("system.h5", self.files())

    def test_vanka_is_refused_before_the_solve(self):
        self.refused("--mesh", "duct.msh", "--solver", "dc-all", "--relax", "vanka", ranks=2,
                     saying="rank")

    def test_no_convergence_keeps_the_old_result(self):
        self.write("duct.pvtu", "old")
        self.refused("--mesh", "duct.msh", "--refine", 1, "--max-iter", 1, ranks=3, code=3,
                     saying="not converged")
        self.assertEqual((self.folder / "duct.pvtu").read_text(), "old")

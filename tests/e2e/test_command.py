"""The command line's contract: what is printed, what is written, and the exit codes."""
import os
import pty
import resource
import signal
import subprocess

from harness import ENVIRONMENT, PROGRAM, ProgramTest, needs_mpi, parse_report, rectangle_msh

STEP = ("--problem", "step", "--dofs", "5000")


class Printing(ProgramTest):
    def test_help_fits_two_screens(self):
        lines = self.run_program("--bogus", "--help").stdout.splitlines()
        self.assertLessEqual(len(lines), 60)
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertIn("Examples:", lines)

    def test_no_arguments_point_to_help(self):
        self.refused(saying=["--problem", "--help"])

    def test_a_pipe_gets_plain_lines(self):
        done = self.run_program(*STEP)
        self.assertNotRegex(done.stdout, "[\r\033]")
        self.assertRegex(done.stdout, r"(?s)Assembling\n.*residual.*Converged.*inlet.*step\.vtu")
        self.assertEqual((done.stderr, self.files()), ("", ["step.vtu"]))

    def test_a_terminal_gets_one_live_line(self):
        screen, terminal = pty.openpty()
        with subprocess.Popen([PROGRAM, *STEP, "--no-output"], stdout=terminal,
                              env={**ENVIRONMENT, "TERM": "xterm"}), open(screen, "rb", 0) as shown:
            os.close(terminal)
            text = b""
            while b"Took" not in text:
                text += shown.read(4096)
            lines = [line for line in text.split(b"\n") if b"\r  iteration" in line]
        self.assertEqual(len(lines), 1)
        self.assertGreater(lines[0].count(b"residual"), 3)

    def test_quiet_prints_nothing_and_verbose_more(self):
        self.assertEqual(self.run_program(*STEP, "--quiet").stdout, "")
        plain, verbose = (self.run_program(*STEP, *flags).stdout for flags in ([], ["--verbose"]))
        self.assertGreater(verbose.count("\n"), plain.count("\n"))

    def test_info_describes_and_solves_nothing(self):
        mesh = "--mesh", self.write("a.msh", rectangle_msh(top=None))
        printed = self.run_program(*mesh, "--info").stdout
        for words in ["45 vertices, 64 triangles", "outlet (tag 2): 4 facets; outflow (default)",
                      "x = 2, y from 0 to 1", "untagged: 8 facets", "fluid (tag 100): 64 cells"]:
            self.assertIn(words, printed)
        self.assertEqual(self.files(), ["a.msh"])
        self.assertIn("facets; flow:2\n", self.run_program(*mesh, "--info", "--bc=1=flow:2").stdout)
        self.assertIn("'lid'", self.solve(*mesh, "--info", "--bc=lid=noslip")["warnings"][0])
        for flags in (["--refine=2"], ["--disc=sv"]):
            self.assertEqual(self.solve(*mesh, *flags, "--info")["dofs"],
                             self.solve(*mesh, *flags)["dofs"])

    def test_info_draws_the_groups_but_not_over_a_case_files_picture(self):
        case = self.mesh(rectangle_msh()), "--case", self.write("a.ini", "plot = flow.png")
        self.run_program(*case, "--info")
        self.run_program(*case, "--info", "--plot=groups.png")
        self.assertEqual(self.files(), ["a.ini", "domain.msh", "groups.png"])

    def test_info_counts_the_refinements_that_reach_a_large_size(self):
        flags = "--problem=cylinder", "--dofs=6e4"
        described, solved = self.solve(*flags, "--info"), self.solve(*flags, "--rtol=0.1")
        self.assertEqual(*([report["dofs"], report["cells"], report["boundaries"]["wall"]["facets"]]
                           for report in [described, solved]))


class Report(ProgramTest):
    def test_fields(self):
        mesh = self.write("a.msh", rectangle_msh())
        report = self.solve("--mesh", mesh, "--probe", "0.5,0.25", "--threads", 3)
        expected = {"version": self.run_program("--version").stdout.split()[1], "dim": 2,
                    "disc": "th", "threads": 3, "ranks": 1, "cells": 64, "dofs": 2 * 153 + 45,
                    "converged": True, "stop": "converged", "warnings": []}
        self.assertEqual({key: report[key] for key in expected}, expected)
        self.assertLessEqual({"solver", "relax", "levels", "residual_unscaled"}, set(report))
        self.assertLessEqual(report["residual"], 1e-10)
        self.assertEqual((len(report["history"]), report["history"][0]),
                         (report["iterations"] + 1, 1))
        self.assertEqual(list(report["seconds"]),
                         ["mesh", "assemble", "setup", "solve", "check", "output", "total"])
        self.assertLessEqual(sum(report["seconds"].values()), 2 * report["seconds"]["total"])
        self.assertGreater(report["peak_mb"], 1)
        self.assertLess(report["divergence_l2"], 1e-7)
        inlet, probe = report["boundaries"]["inlet"], report["probes"][0]
        self.assertEqual((inlet["facets"], len(inlet["force"])), (4, 2))
        self.assert_close([inlet["area"], inlet["flux"], inlet["mean_pressure"]], [1, -1, 24])
        self.assert_close([*probe["velocity"], probe["pressure"]], [1.125, 0, 18])

    def test_threads_default_to_the_environment_and_then_the_usable_cores(self):
        self.assertEqual(self.solve(*STEP, env={"OMP_NUM_THREADS": "3"})["threads"], 3)
        one_core = {min(os.sched_getaffinity(0))}
        report = self.solve(*STEP, env={"OMP_NUM_THREADS": ""},
                            preexec_fn=lambda: os.sched_setaffinity(0, one_core))
        self.assertEqual(report["threads"], 1)

    def test_a_name_for_standard_output_gets_only_that_file(self):
        self.assertRegex(self.run_program(*STEP, "--output=/dev/stdout").stdout[:20], "^<")
        done = self.run_program(*STEP, "--no-output", "--report", "/dev/stdout")
        self.assertTrue(parse_report(done.stdout)["converged"])
        self.refused(*STEP, "--output=/dev/stdout", "--report=-", saying="only one of")

    def test_a_file_name_in_a_legacy_code_page_stays_valid_text(self):
        mesh = self.write(os.fsdecode(b"caf\xe9.msh"), rectangle_msh())
        self.assertEqual(self.solve("--mesh", mesh)["name"], "café")


class BuiltInProblems(ProgramTest):
    def test_each_solves_at_the_size_asked_and_conserves_mass(self):
        for name, dim, inflow in [("backward-step", 2, 2 / 3), ("cavity", 3, None),
                                  ("cylinder", 2, 0.41 * 2 / 3), ("channel", 3, None),
                                  ("artery", 3, None), ("airfoil", 2, 16 * 2 / 3)]:
            with self.subTest(name):
                dofs = 2e4 if name == "artery" else 1e4
                report = self.solve("--problem", name, "--dofs", dofs)
                self.assertEqual((report["dim"], report["disc"]),
                                 (dim, "sv" if name == "airfoil" else "th"))
                # The paper's channel has a uniform inlet, which loses flux at its rim.
                self.assertEqual(bool(report["warnings"]), name == "channel", report["warnings"])
                self.assert_close(report["dofs"], dofs, relative=0.25)
                self.assertLessEqual(report["iterations"], 30)
                fluxes = [figures["flux"] for figures in report["boundaries"].values()]
                self.assertAlmostEqual(sum(fluxes), 0, delta=1e-7 * (1 + max(fluxes)))
                if inflow:
                    self.assert_close(report["boundaries"]["inlet"]["flux"], -inflow)


class Failing(ProgramTest):
    def test_not_converging_writes_the_report_and_keeps_the_old_result(self):
        self.write("step.vtu", "old")
        done = self.run_program(*STEP, "--max-iter=2", "--report=r.json", "--plot=p.png", code=3)
        self.assertRegex(done.stderr, "iteration limit.*--max-iter")
        report = parse_report((self.folder / "r.json").read_text())
        self.assertEqual((report["converged"], report["stop"], report["iterations"]),
                         (False, "iteration limit", 2))
        self.assertIsNone(report["boundaries"]["inlet"]["flux"])
        self.assertEqual(self.files(), ["r.json", "step.vtu"])
        self.assertEqual((self.folder / "step.vtu").read_text(), "old")

    def test_not_converging_with_scott_vogelius_points_to_taylor_hood(self):
        self.refused(*STEP, "--max-iter=1", "--disc=sv", saying="use --disc th", code=3)

    def test_a_bad_destination_is_found_before_the_mesh_is_read(self):
        for flag, path in [("--output", "no/a.vtu"), ("--output", "a.txt"), ("--report", "no/a"),
                           ("--plot", "a.jpg"), ("--export-system", "no/a.h5"), ("--report", ".")]:
            with self.subTest(flag=flag, path=path):
                self.refused("--mesh", "absent.msh", flag, path, saying=path)

    def test_no_output_overwrites_an_input_or_another_output(self):
        mesh = self.write("a.msh", rectangle_msh())
        case = self.write("a.ini", "mesh = a.msh")
        (self.folder / "link.vtu").symlink_to(mesh)
        for flags in (["--report=./a.msh"], ["--report=a.ini"], ["--output=link.vtu"],
                      ["--report=a.vtu"], ["--output=b.xdmf", "--export-system=b.h5"],
                      ["--plot=b.png", "--report=b.png"]):
            with self.subTest(flags):
                self.refused("--case", case, *flags, saying="name")
        self.assertEqual((self.folder / mesh).read_text(), rectangle_msh())

    def test_what_cannot_fit_is_refused_at_once(self):
        mesh = self.write("a.msh", rectangle_msh())
        self.refused("--mesh", mesh, "--refine=20", saying=["32-bit", "--refine"])
        self.refused("--problem=artery", "--dofs=1e300", saying="32-bit")

        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        self.refused("--problem=cavity", "--dofs=1e8", saying=["GB of memory", "--dofs"], code=1,
                     preexec_fn=limit)

    def test_any_limit_on_the_address_space_ends_in_a_result_or_a_message(self):
        codes = set()
        for megabytes in (200, 260, 320, 380, 1000):
            done = subprocess.run(
                ["sh", "-c", f'ulimit -v {megabytes << 10}; exec "$@"', "sh", PROGRAM, *STEP,
                 "--no-output", "--threads=2"], env=ENVIRONMENT, capture_output=True, timeout=120)
            self.assertIn((done.returncode, b"memory" in done.stderr), [(0, False), (1, True)])
            codes.add(done.returncode)
        self.assertEqual(codes, {0, 1})

    def test_scott_vogelius_in_3d_is_refused_before_meshing(self):
        self.refused("--problem=artery", "--disc=sv", "--dofs=5e8", saying="stable")

    def test_a_full_disk_keeps_the_old_result_and_still_gives_the_figures(self):
        self.write("step.vtu", "old")
        done = self.run_program(*STEP, code=1, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (8000, 8000)))
        self.assertIn("mean pressure", done.stdout)
        self.assertNotIn("ParaView", done.stdout)
        self.assertEqual((self.files(), (self.folder / "step.vtu").read_text()),
                         (["step.vtu"], "old"))

    def test_a_full_standard_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([PROGRAM, *STEP, "--no-output", "--quiet", "--report=-"],
                                  stdout=full, stderr=subprocess.PIPE, env=ENVIRONMENT)
        self.assertEqual(done.returncode, 1)

    def test_an_interrupt_ends_the_run_and_leaves_no_file(self):
        with subprocess.Popen([PROGRAM, "--problem=step", "--dofs=1e6"], cwd=self.folder,
                              env=ENVIRONMENT, stdout=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                              ) as run:
            run.stdout.readline()
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(), -signal.SIGINT)
        self.assertEqual(self.files(), [])

    @needs_mpi
    def test_not_converging_on_several_ranks_gives_one_report(self):
        report = self.solve(*STEP, "--max-iter=2", code=3, ranks=2)
        self.assertEqual((report["ranks"], report["converged"]), (2, False))
        self.assertGreater(report["traffic"]["bytes"], report["traffic_busiest_rank"]["bytes"])

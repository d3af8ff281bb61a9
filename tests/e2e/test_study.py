"""stokes_study: its runs, its files, resuming, and its refusals."""
import csv
import shlex

from harness import BUILD, ROOT, ProgramTest, needs_mpi, rectangle_msh

STUDY = BUILD / "stokes_study"
PNG = b"\x89PNG"


class StudyTest(ProgramTest):
    def study(self, *arguments, **options):
        return self.run_program(*arguments, program=STUDY, **options)

    def rows(self, name="study.csv"):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def text(self, name="study.md"):
        return (self.folder / name).read_text(encoding="utf-8")

    def test_problems_by_sizes_by_methods(self):
        done = self.study("--problems", "step,cavity", "--sizes", "3e3,6e3",
                          "--methods", "dc-skip1/vanka,ho-amg/dlsc:pre-sweeps=3,btp")
        self.assertIn("[12/12] btp: converged", done.stdout)
        self.assertEqual(self.files(), ["study.csv", "study.md", "study.png"])
        self.assertEqual((self.folder / "study.png").read_bytes()[:4], PNG)
        rows = {(r["problem"], r["size"], r["method"]): r for r in self.rows()}
        self.assertEqual(len(rows), 12)

        ours, btp = rows["step", "6000", "ho-amg/dlsc:pre-sweeps=3"], rows["step", "6000", "btp"]
        alone = self.solve("--problem", "step", "--dofs", 6000, "--solver", "ho-amg",
                           "--relax", "dlsc", "--pre-sweeps", 3)
        self.assertEqual(int(ours["iterations"]), alone["iterations"])
        self.assertEqual(int(ours["unknowns"]), alone["dofs"])
        self.assert_close(float(ours["residual"]), alone["residual"])

        def ratio(column):
            return float(ours[column]) / float(btp[column])

        self.assert_close(float(ours["relative_setup"]), ratio("setup_seconds"))
        self.assert_close(float(ours["relative_solve"]), ratio("solve_seconds"))
        self.assert_close(float(ours["relative_iteration"]),
                          ratio("solve_seconds") / ratio("iterations"))
        self.assertIn(f"| btp | {btp['iterations']} | ", self.text())

    def test_a_scan_finds_that_scott_vogelius_needs_overweighting(self):
        self.study("--problems", "step:sv", "--sizes", "6e3", "--methods", "dc-all/vanka",
                   "--scan", "eta-p=0.5:3:2.5", "--scan", "omega=0.3,0.8", "--output", "scan")
        counts = {(r["value1"], r["value2"]): int(r["iterations"]) for r in self.rows("scan.csv")}
        self.assertEqual(len(counts), 4)
        self.assertEqual(min(counts, key=counts.get), ("3", "0.8"))
        self.assertIn(f"| omega = 0.8 | {counts['0.5', '0.8']} | {counts['3', '0.8']} |",
                      self.text("scan.md"))
        self.assertEqual(self.files(), ["scan-scan1.png", "scan.csv", "scan.md"])

    def test_eta_sets_both_weights(self):
        self.study("--problems", "step", "--sizes", "4e3", "--methods", "dc-skip1",
                   "--scan", "eta=0.2,0.9")
        alone = self.solve("--problem", "step", "--dofs", 4000, "--solver", "dc-skip1",
                           "--eta-u", 0.2, "--eta-p", 0.2)
        self.assert_close(float(self.rows()[0]["residual"]), alone["residual"])

    def test_the_papers_table_adds_up_from_pieces(self):
        piece = "--paper", "--sizes", "4e3", "--resume", "--problems", "step"
        self.study(*piece, "--methods", "btp")
        first = self.rows()[0]
        done = self.study(*piece, "--methods", "dc-all/dlsc,btp,dc-all/vanka-dlsc")
        self.assertNotIn("btp:", done.stdout)
        self.assertEqual(self.rows()[0], first)
        self.assertEqual([row["method"] for row in self.rows()], ["btp", "dc-all/dlsc"])
        self.assertIn(f"(11) |\n| btp | {first['iterations']} (61) |", self.text())

        self.study(*piece, "--methods", "btp", "--max-iter", 3)
        self.assertEqual(len(self.rows()), 2)
        self.assertIn("| btp | **iteration limit at 3** (61) |", self.text())

    def test_the_papers_cells_are_straight(self):
        run = "--problems", "cylinder", "--sizes", "4e3", "--methods", "btp"
        residuals = []
        for flags in ["--paper"], ["--cells=straight"], []:
            self.study(*run, *flags)
            residuals.append(self.rows()[0]["residual"])
        self.assertEqual(residuals[0], residuals[1])
        self.assertNotEqual(residuals[0], residuals[2])

    def test_names_stay_text(self):
        name = self.write("=a \"b\" | c_*'.msh", rectangle_msh())
        for method in "btp", "auto":
            self.study("--problems", name, "--methods", method, "--resume",
                       "--bc", "inlet=velocity:y*(1-y),0")
        self.assertEqual([row["problem"] for row in self.rows()], ["'" + name] * 2)
        self.assertEqual(self.rows()[0]["flags"], "'--bc inlet=velocity:y*(1-y),0")
        self.assertIn("| method | =a \"b\" \\| c\\_\\*'.msh |\n", self.text())

    def test_a_refused_method_leaves_a_gap(self):
        done = self.study("--problems", "step,step:sv", "--sizes", "2e3", "--methods", "ho-amg",
                          "--quiet")
        self.assertEqual(done.stdout, "")
        self.assertIn("skipping ho-amg on step:sv", done.stderr)
        self.assertEqual([row["problem"] for row in self.rows()], ["step"])

    def test_mistakes_are_refused_before_any_file(self):
        self.write("other.csv", "a,b\n1,2\n")
        for words, saying in [
                ("", "--problems"),
                ("--problems step,cavty", "did you mean 'cavity'"),
                ("--problems step --methods ho-amg/vanca", "did you mean 'vanka'"),
                ("--problems step --methods btp:disc=sv", "only options of the solver"),
                ("--problems step --sizes 1e4,,1e5", "empty part"),
                ("--problems step --sizes", "needs a value"),
                ("--problems step --size 1e4", "did you mean '--sizes'"),
                ("--problems step --solver btp", "use --methods"),
                ("--problems step --scan eta=1:0:0.1", "check its step"),
                ("--problems step --scan eta=1 --scan eta=2", "twice"),
                ("--problems step --repeat 0", "--repeat"),
                ("--problems step --output nowhere/study", "nowhere"),
                ("--problems step --output other --resume", "cannot resume from other.csv"),
                ("--problems step:sv --sizes 2e3 --methods ho-amg", "discontinuous"),
                ("--paper --problems airfoil --methods ho-amg/dlsc", "none of these")]:
            with self.subTest(words):
                self.refused(*shlex.split(words), saying=saying, program=STUDY)

    def test_the_geometries_of_the_docs_solve(self):
        for path in sorted((ROOT / "docs/geometries").glob("*.geo")):
            self.study("--problems", path, "--sizes", "1e4", "--methods", "dc-all/dlsc", "--resume")
        self.assertEqual([row["stop"] for row in self.rows()], ["converged"] * 3)

    @needs_mpi
    def test_on_several_ranks(self):
        arguments = "--problems", "step", "--sizes", "5e3", "--resume", "--methods"
        self.study(*arguments, "btp")
        done = self.study(*arguments, "btp,dc-all/vanka,dc-all/dlsc", ranks=2)
        self.assertEqual(done.stderr.count("one rank only"), 1)
        self.assertEqual([(row["method"], row["ranks"]) for row in self.rows()],
                         [("btp", "1"), ("dc-all/dlsc", "2")])

"""The installed program and library, the library's manual, and the Debian package."""
import importlib.metadata
import os
import re
import shutil
import sys
import unittest

from harness import BUILD, ROOT, ProgramTest, needs_mpi

LIBRARY_MANUAL = (ROOT / "docs/library.md").read_text()
HAVE_DOLFINX = any(package.version.startswith("0.5.")
                   for package in importlib.metadata.distributions(name="fenics-dolfinx"))


def examples(language, section):
    text = LIBRARY_MANUAL.split(f"\n## {section}\n")[1].split("\n## ")[0]
    return re.findall(f"^```{language}\n(.*?)^```", text, re.M | re.S)


class InstallTest(ProgramTest):
    def install(self):
        """Installs in one place and moves it to another, as a package manager would."""
        self.run_program("--install", BUILD, "--prefix", self.folder / "staged", program="cmake")
        return (self.folder / "staged").rename(self.folder / "prefix")

    def python(self, prefix, *arguments, **options):
        path = [str(prefix / "lib/python3/dist-packages"), os.getenv("PYTHONPATH")]
        return self.run_program(*arguments, program=sys.executable, **options,
                                env={"PYTHONPATH": os.pathsep.join(filter(None, path))})


class Library(InstallTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        self.library, = self.prefix.rglob("libstokes.so")
        shutil.copytree(self.prefix / "share/doc/stokes_solve/examples/library", self.folder,
                        dirs_exist_ok=True)

    def shell(self, script):
        quiet_mpirun = f'mpirun() {{ shift; "{ROOT}/tests/mpi/launch.sh" "$@"; }}\n'
        return self.run_program("-ec", quiet_mpirun + script, program="bash", env={
            "PREFIX": str(self.prefix), "PKG_CONFIG_PATH": str(self.library.parent / "pkgconfig"),
            "PATH": f"{self.prefix}/bin:{os.environ['PATH']}"}).stdout

    def assert_poiseuille(self, printed, runs):
        self.assertEqual(printed.count("the pressure at the inlet is 8.000000"), runs, printed)

    def test_the_c_example_through_pkg_config(self):
        self.assert_poiseuille(self.shell(examples("sh", "C and C++")[0]), 1)

    @needs_mpi
    def test_the_c_example_on_ranks_through_both(self):
        for script in examples("sh", "Several ranks"):
            self.assert_poiseuille(self.shell(script), 2)

    def test_the_manuals_function_is_c_and_cpp_and_reports_errors(self):
        self.write("use.c", examples("c", "C and C++")[0] + """
            int main(void) {
                const int start[] = {0, 2, 4}, column[] = {0, 1, 0, 1};
                const double a[] = {2, -1, -1, 2}, b[] = {1, 1}, f[] = {4, -2};
                stokes_matrix A = {"A", 2, 2, 4, 4, start, column, a, 0};
                stokes_matrix B = {"B", 1, 2, 4, 4, start, column, b, 0};
                double u[2], p[1];
                int code = solve(A, B, 2, f, NULL, u, p);
                printf("%d %.6f %.6f %.6f\\n", code, u[0], u[1], p[0]);
                B.value = NULL;
                printf("%d ", solve(A, B, 2, f, NULL, u, p));
                stokes_solver *s = stokes_create();
                printf("%d ", stokes_solve(s, f, NULL, u, p, 0));
                printf("%d ", stokes_setup(s, 2, NULL, 2));
                printf("%d ", stokes_set_communicator(s, 0));
                printf("%d", stokes_update(NULL, &A, 1));
                stokes_destroy(s);
            }""")
        for compiler in "cc -std=c99", "c++ -x c++ -std=c++98 -Wno-long-long":
            printed = self.shell(f"{compiler} -Wall -Wextra -pedantic -Werror use.c "
                                 "$(pkg-config --cflags --libs stokes) && ./a.out")
            self.assertRegex(printed, r"^\d+ iterations\n0 1.000000 -1.000000 1.000000\n2 2 2 2 1$")

    def test_the_manuals_python(self):
        self.shell(examples("sh", "Python")[0])
        self.python(self.prefix, "-c", "\n".join(examples("python", "Python")))

    @unittest.skipUnless(HAVE_DOLFINX, "needs the python3-dolfinx of Debian 12")
    @needs_mpi
    def test_dolfinx_gets_the_same_flow_in_fewer_iterations(self):
        swap, = examples("python", "PETSc and DOLFINx")
        source = (self.folder / "dolfinx_cavity.py").read_text()
        self.assertEqual([line for line in swap.splitlines() if line not in source], [])
        for ranks in 1, 2:
            printed = self.python(self.prefix, "dolfinx_cavity.py", ranks=ranks).stdout
            theirs, ours = re.findall(r"(\d+) iterations, \|u\| = (\S+)", printed)
            self.assert_close(float(ours[1]), float(theirs[1]), 1e-6)
            self.assertLessEqual(int(ours[0]), 20)

    def test_it_exports_the_header_and_needs_nothing_that_prints_or_exits(self):
        def symbols(which):
            listing = self.run_program("-D", which, self.library, program="nm").stdout
            return set(re.findall(r" [B-Za-z] (\w+)", listing))
        header = (self.prefix / "include/stokes.h").read_text()
        self.assertEqual(symbols("--defined-only"), set(re.findall(r"\b(stokes_\w+)\(", header)))
        forbidden = "(__)?v?f?printf.*|f?puts|fwrite|std(out|err)|_?exit|abort|signal|sigaction|" \
                    "setenv|setlocale|mallopt|MPI_(Init|Init_thread|Finalize|Abort)"
        self.assertEqual([name for name in symbols("-u") if re.fullmatch(forbidden, name)], [])
        dynamic = self.run_program("-d", self.library, program="readelf").stdout
        self.assertIn("[libstokes.so.1]", dynamic)
        self.assertNotRegex(dynamic, "gmsh|hdf5|cairo|metis")


class Install(InstallTest):
    def complete(self, prefix, previous, word):
        script = 'source "$1"; _stokes_solve stokes_solve "$3" "$2"; echo "${COMPREPLY[@]}"'
        completion = prefix / "share/bash-completion/completions/stokes_solve"
        done = self.run_program("-c", script, "bash", completion, previous, word, program="bash")
        return sorted(done.stdout.split())

    def test_the_installed_program_solves_an_installed_example(self):
        prefix = self.install()
        report = self.solve("--mesh", prefix / "share/doc/stokes_solve/examples/junction.geo",
                            program=prefix / "bin/stokes_solve")
        self.assert_close(report["boundaries"]["inlet"]["flux"], -1)

    def test_help_man_page_completion_and_manual_have_the_same_flags(self):
        prefix = self.install()
        flags = sorted(set(re.findall(r"--[a-z-]+", self.run_program("--help").stdout)))
        man_page = (prefix / "share/man/man1/stokes_solve.1").read_text().replace("\\-", "-")
        self.assertEqual(sorted(re.findall(r"^\.B (--[a-z-]+)", man_page, re.M)), flags)
        self.assertEqual(self.complete(prefix, "stokes_solve", "--"), flags)
        usage = (prefix / "share/doc/stokes_solve/docs/usage.md").read_text()
        self.assertEqual([flag for flag in flags if not re.search(f"`{flag}[ `]", usage)], [])

    def test_the_study_has_a_man_page_with_the_flags_of_its_help(self):
        prefix = self.install()
        shown = self.run_program("--help", program=prefix / "bin/stokes_study").stdout
        man_page = (prefix / "share/man/man1/stokes_study.1").read_text().replace("\\-", "-")
        flags = re.findall(r"^  (--[a-z-]+)", shown, re.M)
        self.assertIn("--paper", flags)
        self.assertEqual(re.findall(r"^\.B (--[a-z-]+)", man_page, re.M), flags)

    def test_completion_offers_names_and_fitting_files(self):
        prefix = self.install()
        self.write("pipe.MSH", "")
        self.write("pipe.txt", "")
        self.assertEqual(self.complete(prefix, "--problem", "a"), ["airfoil", "artery"])
        self.assertEqual(self.complete(prefix, "--mesh", "p"), ["pipe.MSH", "prefix"])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
    def test_the_package_depends_on_what_the_program_loads(self):
        self.run_program("-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder,
                         program="cpack")
        package, = self.folder.glob("stokes-solve_*.deb")
        depends = self.run_program("--field", package, "Depends", program="dpkg-deb").stdout
        for name in ["libgmsh", "libmetis", "libmuparser", "libopenblas", "fonts-dejavu-core"]:
            self.assertIn(name, depends)
        self.run_program("--extract", package, "root", program="dpkg-deb")
        report = self.solve("--problem=cylinder", "--dofs=5000",
                            program=self.folder / "root/usr/bin/stokes_solve")
        self.assertTrue(report["converged"])
        self.python(self.folder / "root/usr", "-c", "import stokes")
        for name in "stokes.h", "stokes.pc", "StokesConfig.cmake":
            self.assertTrue(list((self.folder / "root").rglob(name)), name)

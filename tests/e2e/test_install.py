"""The installed program, its man page and completion, and the Debian package."""
import re
import shutil
import unittest

from harness import BUILD, ProgramTest


class Install(ProgramTest):
    def install(self):
        self.run_program("--install", BUILD, "--prefix", self.folder / "prefix", program="cmake")
        return self.folder / "prefix"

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

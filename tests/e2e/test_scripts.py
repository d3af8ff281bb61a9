"""scripts/run.sh with stand-ins for the system's tools, and the search for circles."""
import os
import shutil
import sys

from harness import ROOT, ProgramTest

STAND_INS = {
    "dpkg-query": 'shift 3; for p; do [ "$p" = "$LACKING" ] || echo "$p installed"; done',
    "id": 'echo "$USER_ID"',
    "sudo": 'echo "sudo" >&2; exec "$@"',
    "apt-get": 'echo "apt-get $*"',
    "cmake": 'echo "noise from the build"; exit "${BUILD_STATUS:-0}"',
    "../a checkout/build/stokes_solve": 'echo "$PWD: $1, $2"; exit 3',
}


class RunScript(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "scripts", self.folder / "a checkout/scripts")
        for name, body in STAND_INS.items():
            (self.folder / self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n")).chmod(0o755)

    def run_script(self, code=3, **settings):
        env = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "USER_ID": "0", **settings}
        return self.run_program("--bc", "a b", program=self.folder / "a checkout/scripts/run.sh",
                                code=code, env=env)

    def test_runs_in_the_users_folder_and_adds_nothing_to_the_output(self):
        done = self.run_script()
        self.assertEqual((done.stdout, done.stderr), (f"{self.folder.resolve()}: --bc, a b\n", ""))

    def test_announces_and_installs_only_what_is_missing(self):
        done = self.run_script(LACKING="libmetis-dev")
        self.assertRegex(done.stderr, r"^Installing these Debian packages: libmetis-dev\n"
                                      r"apt-get update.*\napt-get install .*=\d+ libmetis-dev\n$")
        self.assertNotIn("apt-get", done.stdout)

    def test_apt_may_never_remove_a_package(self):
        self.assertRegex(self.run_script(LACKING="cmake").stderr, "apt-get install .*--no-remove")

    def test_uses_sudo_when_not_root(self):
        errors = self.run_script(LACKING="cmake", USER_ID="1000").stderr
        self.assertRegex(errors, r"cmake\nsudo\napt-get update.*\nsudo\napt-get install")

    def test_a_failed_build_is_shown_and_no_stale_program_runs(self):
        done = self.run_script(code=1, BUILD_STATUS="1")
        self.assertEqual((done.stdout, done.stderr), ("", "noise from the build\n"))


class Circles(ProgramTest):
    def find(self, code):
        return self.run_program(ROOT / "scripts/circles.py", ".", program=sys.executable, code=code)

    def test_a_circle_through_headers_and_calls_is_found(self):
        self.write("mesh/a.h", "")
        self.write("mesh/a.c", '#include "mesh/a.h"\nvoid first(void) {\n    second();\n}\n')
        self.write("mesh/b.c", '#include "mesh/c.h"\nvoid second(void) {\n}\n')
        self.write("mesh/c.h", "/* first */")
        self.assertEqual(self.find(0).stdout, "")
        self.write("mesh/c.c", '#include "mesh/a.h"\n')
        self.assertIn("mesh/a uses mesh/b (second); mesh/b uses mesh/c", self.find(1).stdout)

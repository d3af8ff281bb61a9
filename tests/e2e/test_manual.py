"""Runs the commands that the README and the manual show, and checks what they say of them."""
import os
import re

from harness import BUILD, PROGRAM, ROOT, ProgramTest

PAGES = ["README.md", "docs/tutorial.md", "docs/usage.md", "docs/boundary-conditions.md",
         "docs/study.md"]
NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)"


def blocks(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


class Manual(ProgramTest):
    def assert_summary(self, shown, printed):
        """Another build of Gmsh gives another mesh, so figures need only be near."""
        for line in filter(None, shown.splitlines()):
            pattern = r"\s*".join(NUMBER if re.fullmatch(NUMBER, word) else re.escape(word.strip())
                                  for word in re.split(NUMBER, line))
            found = re.search(f"^{pattern}$", printed, re.M)
            self.assertTrue(found, f"{line} is not in\n{printed}")
            figures = [float(figure) for figure in re.findall(NUMBER, line)]
            for got, figure in zip(found.groups(), figures):
                # An outlet's mean pressure is a small remainder, which depends on the mesh.
                remainder = line.startswith("outlet") and figure == figures[-1]
                self.assert_close(float(got), figure, 0.01, absolute=1e-3 if remainder else 0)

    def run_block(self, text, outputs):
        """Returns what the last command prints. One that an earlier page showed is not rerun."""
        env = {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        for command in text.replace("\\\n", " ").splitlines():
            key = command.replace("scripts/run.sh", "stokes_solve")
            if key not in outputs:
                outputs[key] = self.run_program("-ec", command, program="sh", env=env).stdout
        return outputs[key]

    def test_commands_run_and_print_what_is_shown(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        # The scripts build the checkout and run these very tests; test_scripts.py tries them.
        (self.folder / self.write("scripts/test.sh", "#!/bin/sh\n")).chmod(0o755)
        (self.folder / "scripts/run.sh").symlink_to(PROGRAM)
        outputs = {}
        examples = "".join(path.read_text() for path in (ROOT / "examples").glob("*.*"))
        for page in PAGES:
            for language, text in blocks(page):
                with self.subTest(page=page, text=text):
                    if language == "sh":
                        printed = self.run_block(text, outputs)
                    elif language == "summary":
                        self.assert_summary(text, printed)
                    else:
                        self.assertIn(text, examples)
        self.assertLessEqual({"cylinder.vtu", "pipe.vtu", "pipe.json"}, set(self.files()))

    def test_usage_explains_every_field_of_the_report(self):
        report = self.solve("--problem=step", "--dofs=2000", "--probe=0.5,0.5")
        fields = {*report, *report["seconds"], *report["levels"][0], *report["probes"][0],
                  *report["boundaries"]["inlet"], *report["traffic"]}
        usage = (ROOT / "docs/usage.md").read_text()
        self.assertEqual([field for field in fields if f"`{field}`" not in usage], [])

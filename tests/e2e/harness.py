"""Runs the built programs as a user would, each test in an empty folder of its own.

To run one module by hand: cd tests/e2e && /usr/bin/python3 -m unittest test_NAME
"""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("STOKES_BUILD", ROOT / "build"))
PROGRAM = BUILD / "stokes_solve"
ENVIRONMENT = dict(os.environ)

needs_mpi = unittest.skipIf(os.environ.get("STOKES_HAVE_MPI") == "0", "built without MPI")


def rectangle_msh(length=2.0, height=1.0, columns=8, rows=4, place=lambda x, y: (x, y, 0),
                  left="inlet", right="outlet", bottom="wall", top="wall"):
    """A rectangle as MSH 2.2 text.

    Each side is in the named group, in each of a tuple of groups, or with None in no group.
    Groups are tagged from 1 in that order. `place` puts the rectangle's x and y in space.
    """
    def node(i, j):
        return 1 + i + j * (columns + 1)

    sides = [(left, [(node(0, j), node(0, j + 1)) for j in range(rows)]),
             (right, [(node(columns, j), node(columns, j + 1)) for j in range(rows)]),
             (bottom, [(node(i, 0), node(i + 1, 0)) for i in range(columns)]),
             (top, [(node(i, rows), node(i + 1, rows)) for i in range(columns)])]
    tags, elements = {}, []
    for entity, (names, edges) in enumerate(sides, 1):
        for name in (names,) if isinstance(names, str) else names or ():
            tag = tags.setdefault(name, len(tags) + 1)
            elements += [f"1 2 {tag} {entity} {a} {b}" for a, b in edges]
    for i in range(columns):
        for j in range(rows):
            a, b, c, d = node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)
            # Diagonals point at the corners, so that no cell has all its vertices on the boundary.
            rising = (2 * i < columns) == (2 * j < rows)
            for cell in [(a, b, c), (a, c, d)] if rising else [(a, b, d), (b, c, d)]:
                elements.append("2 2 100 1 %d %d %d" % cell)
    points = [place(length * i / columns, height * j / rows)
              for j in range(rows + 1) for i in range(columns + 1)]

    def section(name, lines):
        return "\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"])

    names = [f'1 {tag} "{name}"' for name, tag in tags.items()] + ['2 100 "fluid"']
    return ("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + section("PhysicalNames", names)
            + section("Nodes", ["%d %r %r %r" % (n, *p) for n, p in enumerate(points, 1)])
            + section("Elements", [f"{n} {line}" for n, line in enumerate(elements, 1)]))


def reject_constant(name):
    raise ValueError(f"{name} is not JSON")


def parse_report(text):
    return json.loads(text, parse_constant=reject_constant)


def drop(report, inlet="inlet", outlet="outlet"):
    return figure(report, inlet, "mean_pressure") - figure(report, outlet, "mean_pressure")


def figure(report, group, name):
    return report["boundaries"][group][name]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        """Writes text or bytes in the test's folder, and returns the name."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def mesh(self, text):
        """Writes a mesh or a script, and returns the flag that reads it."""
        return "--mesh=" + self.write("domain.msh" if text.startswith("$") else "domain.geo", text)

    def files(self):
        """The names in the test's folder, hidden ones too."""
        return sorted(path.name for path in self.folder.iterdir())

    def run_program(self, *arguments, code=0, ranks=1, program=PROGRAM, env=None, **options):
        """Runs in the test's folder, checks the exit code, and returns the CompletedProcess."""
        launcher = [ROOT / "tests/mpi/launch.sh", ranks] if ranks > 1 else []
        command = [str(word) for word in (*launcher, program, *arguments)]
        done = subprocess.run(command, cwd=self.folder, env={**ENVIRONMENT, **(env or {})},
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                              errors="replace", timeout=300, **options)
        self.assertEqual(done.returncode, code, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def solve(self, *arguments, **options):
        """Returns the report. A result file is written only if --output is among the arguments."""
        output = [] if "--output" in arguments else ["--no-output"]
        done = self.run_program(*arguments, *output, "--report", "-", **options)
        return parse_report(done.stdout)

    def refused(self, *arguments, saying, code=2, **options):
        """Checks for one error that holds `saying` (a text or several), and for no new file."""
        before = self.files()
        errors = self.run_program(*arguments, code=code, **options).stderr
        self.assertEqual(errors.count("error: "), 1, errors)
        for words in [saying] if isinstance(saying, str) else saying:
            self.assertIn(words, errors[errors.index("error: "):])
        self.assertEqual(self.files(), before)
        return errors

    def assert_close(self, value, expected, relative=1e-7, absolute=0.0):
        """For numbers or lists of them; the tolerance is relative to the largest expected one."""
        values, targets = (value, expected) if isinstance(expected, list) else ([value], [expected])
        self.assertEqual(len(values), len(targets))
        tolerance = absolute + relative * max(map(abs, targets))
        for got, target in zip(values, targets):
            self.assertAlmostEqual(got, target, delta=tolerance, msg=f"{value} for {expected}")

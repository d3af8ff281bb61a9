"""The names that we make up: faces, the wall that remains, and the guess at an inlet."""
import math

from domains import box_msh
from harness import ProgramTest, needs_mpi, rectangle_msh
from surface_files import box, disc_area, named_stl, revolved, stl

COARSE = "--dofs=4000"
FLOW = "--bc=face1=pressure:1", "--bc=face2=outflow"


def warnings_with(words, report):
    return [warning for warning in report["warnings"] if words in warning]


def areas(faces):
    return [face["area"] for face in faces.values()]


class Faces(ProgramTest):
    def pipe(self):
        return "--mesh=" + self.write("pipe.stl", stl(revolved([(0, 0), (0, 1), (3, 1), (3, 0)])))

    def test_they_are_the_same_for_any_size(self):
        faces = self.solve(self.pipe(), "--info", COARSE)["faces"]
        self.assertEqual([(name, face["flat"]) for name, face in faces.items()],
                         [("face1", True), ("face2", True), ("face3", False)])
        self.assert_close(areas(faces)[:2], [disc_area(1)] * 2, 1e-6)
        self.assert_close(faces["face1"]["normal"] + faces["face2"]["centre"],
                          [0, 0, -1, 0, 0, 3], 1e-6)
        for flags in ["--dofs=1e4", "--refine=1"], [COARSE, "--cells=straight"]:
            self.assertEqual(self.solve(self.pipe(), "--info", *flags)["faces"], faces)

    def test_the_wall_is_what_remains_however_the_ends_are_named(self):
        for names, rules in [(("face1", "face2"), []), (("a", "b"), ["face1", "z>2.999"]),
                             (("face2", "face1"), ["z<1e-3", "z>2.999"])]:
            groups = [f"--group={name}={rule}" for name, rule in zip(names, rules)]
            report = self.solve(self.pipe(), COARSE, *groups, f"--bc={names[0]}=pressure:1",
                                f"--bc={names[1]}=outflow")
            parts = report["boundaries"]
            self.assertEqual(set(parts), {"wall", *names})
            self.assertEqual(warnings_with("is closed", report), [])
            self.assert_close(parts[names[0]]["area"], disc_area(1), 1e-3)
            self.assert_close(parts["wall"]["area"], 6 * math.pi, 1e-3)
            self.assert_close(parts["wall"]["force"], [0, 0, disc_area(1)], 1e-3)

    def test_a_closed_surface_without_conditions_points_to_them(self):
        report = self.solve(self.pipe(), COARSE, "--info")
        self.assertIn("--bc face1=", warnings_with("is closed", report)[0])

    @needs_mpi
    def test_ranks_mean_the_same_faces(self):
        alone, shared = (self.solve(self.pipe(), COARSE, "--refine=1", *FLOW, ranks=ranks)
                         for ranks in (1, 2))
        for name, part in alone["boundaries"].items():
            self.assert_close(shared["boundaries"][name]["flux"], part["flux"], absolute=1e-8)

    def test_a_mesh_without_tags_has_them(self):
        """Between plates a unit apart, the pressure falls by 12 Q over a unit of length."""
        plates = rectangle_msh(left=None, right=None, bottom=None, top=None,
                               place=lambda x, y: (5, x, y))
        mesh = "--mesh=" + self.write("plates.msh", plates)
        faces = self.solve(mesh, "--info")["faces"]
        self.assert_close(areas(faces), [2, 2, 1, 1])
        self.assert_close(faces["face3"]["centre"] + faces["face3"]["normal"],
                          [5, 0, 0.5, 0, -1, 0])
        parts = self.solve(mesh, "--bc=face3=flow:1", "--bc=face4=outflow")["boundaries"]
        self.assertEqual(set(parts), {"face3", "face4", "untagged"})
        self.assert_close(parts["face3"]["mean_pressure"], 24)

    def test_so_has_one_in_3d(self):
        lines = box_msh(size=(3, 2, 1)).split("\n")
        first = lines.index("$Elements") + 1
        cells = [line for line in lines[first + 1:] if line.split()[1:2] == ["4"]]
        bare = "\n".join(lines[:first] + [str(len(cells))] + cells + ["$EndElements\n"])
        bare = bare[:bare.index("$PhysicalNames")] + bare[bare.index("$Nodes"):]
        mesh = "--mesh=" + self.write("box.msh", bare)
        faces = self.solve(mesh, "--info")["faces"]
        self.assert_close(areas(faces), [6, 6, 3, 3, 2, 2])
        parts = self.solve(mesh, "--bc=face5=pressure:1", "--bc=face6=outflow")["boundaries"]
        self.assert_close(parts["untagged"]["force"], [2, 0, 0])

    def test_named_solids_are_the_groups(self):
        sides = box((3, 1, 1))
        text = named_stl(inlet=sides[:2], outlet=sides[2:4], casing=sides[4:])
        report = self.solve("--mesh", self.write("duct.stl", text), COARSE)
        self.assert_close([report["boundaries"][name]["area"]
                           for name in ("inlet", "outlet", "casing")], [1, 1, 12])


class OpenEnds(ProgramTest):
    def run_cone(self, *flags):
        cone = self.write("cone.stl", stl(revolved([(0, 0.8), (3, 1)])))
        return self.run_program("--mesh", cone, COARSE, "--no-output", *flags)

    def test_the_inlet_is_a_guess_and_the_mend_works(self):
        for flags in [], ["--bc=inlet=flow:2"]:
            errors = self.run_cone(*flags).stderr
            self.assertIn("the inlet is a guess", errors)
            self.assertIn("(0, 0, 3)", errors)
            self.assertIn("--bc outlet1=flow:Q --bc inlet=outflow", errors)
        done = self.run_cone("--bc=outlet1=flow:1", "--bc=inlet=outflow")
        self.assertNotIn("guess", done.stderr)
        self.assertIn("is a guess", done.stdout)
        self.assertIn("From outlet1 to inlet", done.stdout)

    def test_one_open_end_is_answered_by_a_face_or_a_group(self):
        cup = "--mesh=" + self.write("cup.stl", stl(revolved([(0, 0), (0, 1), (3, 1)])))
        self.assertTrue(warnings_with("only one open end", self.solve(cup, COARSE, "--info")))
        for answer in "--bc=face1=outflow", "--group=outlet=z<1e-3":
            self.assertEqual(warnings_with("open end", self.solve(cup, COARSE, answer)), [])

    def test_a_missing_triangle_is_a_flaw_until_it_is_closed(self):
        tube = revolved([(z / 2, 1) for z in range(7)], sides=16)
        mesh = "--mesh=" + self.write("tube.stl", stl(tube[:40], tube[41:]))
        self.assertIn("--bc outlet2=noslip", warnings_with("flaw", self.solve(mesh, COARSE))[0])
        self.assertEqual(warnings_with("flaw", self.solve(mesh, COARSE, "--bc=outlet2=noslip")), [])

"""CAD files as a new user meets them: faces, solids, sizes, and files that are damaged."""
import gzip
import math
import re
import unittest

import gmsh

from harness import ProgramTest, figure, needs_mpi, parse_report

occ = gmsh.model.occ
ENDS = ["--bc=face1=pressure:1", "--bc=face2=outflow"]
PIPE_FLUX = math.pi / 640  # of length 5 and radius 1/2


def iges_pipe(closed=True):
    """That pipe as IGES has it: three loose faces, each a line that is turned about the axis."""
    lines = [(0, 0, 0, 1, 0, 0), (0, .5, 0, 5, .5, 0), (0, 0, 0, 0, .5, 0), (5, 0, 0, 5, .5, 0)]
    entities = [(110, *line) for line in lines[:4 if closed else 3]]
    entities += [(120, 1, 2 * k + 1, 0, 2 * math.pi) for k in range(1, len(entities))]
    directory, parameters = [], []
    for number, entity in enumerate(entities, 1):
        status = "00010000" if entity[0] == 110 else "00000000"  # a line is only a face's part
        directory += [f"{entity[0]:8}{number:8}{'':48}{status}", f"{entity[0]:8}{'':16}{1:8}{0:8}"]
        parameters.append(f"{','.join(map(str, entity)) + ';':64}{2 * number - 1:8}")
    settings = ",,,,,,32,308,15,308,15,,1.,2,2HMM,1,0.01,,1E-07,5.,,,11,0;"
    sections = {"S": ["a pipe"], "G": [settings], "D": directory, "P": parameters}
    sections["T"] = ["".join(f"{letter}{len(rows):7}" for letter, rows in sections.items())]
    return "".join(f"{row:72}{letter}{number:7}\n" for letter, rows in sections.items()
                   for number, row in enumerate(rows, 1))


class Cad(ProgramTest):
    @classmethod
    def setUpClass(cls):
        gmsh.initialize([], readConfigFiles=False)
        gmsh.option.setNumber("General.Terminal", 0)
        cls.addClassCleanup(gmsh.finalize)

    def save(self, name):
        """Writes the model that `occ` holds and clears it. Returns the flag that reads the file."""
        occ.synchronize()
        gmsh.write(str(self.folder / name))
        gmsh.clear()
        return f"--mesh={name}"

    def pipe(self, name):
        occ.addCylinder(0, 0, 0, 5, 0, 0, 0.5)
        return self.save(name)

    def info(self, *arguments):
        return parse_report(self.run_program(*arguments, "--info", "--report", "-").stdout)

    def test_a_pipe_has_its_flux_and_its_faces_in_each_format(self):
        self.pipe("pipe.stp")
        self.pipe("pipe.brep")
        self.write("pipe.IGS", iges_pipe())
        with_mark = b"\xef\xbb\xbf" + (self.folder / "pipe.stp").read_bytes()
        self.write("packed.step.gz", gzip.compress(with_mark))
        for name, size in [("pipe.stp", []), ("pipe.brep", ["--dofs=1e5"]),
                           ("pipe.IGS", ["--dofs=1.5e4"]), ("packed.step.gz", ["--dofs=1.5e4"])]:
            with self.subTest(name):
                report = self.solve("--mesh", name, *ENDS, *size)
                self.assertEqual((report["cell_shape"], report["warnings"]), ("curved", []))
                self.assert_close(figure(report, "face2", "flux"), PIPE_FLUX, 3e-4)
                self.assert_close(figure(report, "wall", "area"), 5 * math.pi, 1e-4)

    def test_faces_are_measured_on_the_geometry_whatever_the_size(self):
        occ.addCone(0, 0, 0, 0, 0, 4, 4, 1)
        mesh = self.save("cone.step")
        for size in ("--dofs=2e3", "--dofs=8e3"):
            faces = self.info(mesh, size)["faces"]
            self.assertEqual(list(faces), ["face1", "face2", "face3"])
            base, top, _ = faces.values()
            self.assert_close([face["area"] / math.pi for face in faces.values()], [16, 1, 25])
            self.assert_close(base["normal"] + top["normal"], [0, 0, -1, 0, 0, 1])
            self.assert_close(top["centre"], [0, 0, 4])

    def test_a_flat_model_is_solved_in_two_dimensions(self):
        occ.addRectangle(0, 0, 0, 4, 1)
        report = self.solve(self.save("flat.step"), "--dofs=2e3", "--bc=face3=flow:1",
                            "--bc=face4=outflow")
        self.assert_close(figure(report, "face3", "mean_pressure"), 48)

    def test_solids_are_listed_and_one_is_picked(self):
        occ.addBox(0, 0, 0, 1, 1, 1)
        occ.addBox(1, 0, 0, 2, 1, 1)
        occ.addBox(5, 0, 0, 3, 1, 1)
        mesh = self.save("three.step")
        path = self.folder / "three.step"
        path.write_text(re.sub(r"'Open CASCADE STEP translator [\d.]+ \d+\.[23]'", "'Water'",
                               path.read_text()))
        listed = ["solid1: volume 1, x from 0 to 1", "solid2 (Water): volume 2, x from 1 to 3"]
        self.refused(mesh, saying=["3 solids", "--region", *listed])
        self.refused(mesh, "--region=oil", saying=['no solid "oil"', *listed])
        for region, ends in [("solid1", [0, 1]), ("2", [1, 3]), ("WATER", [1, 8])]:
            wall = self.info(mesh, "--region", region, "--dofs=2e3")["boundaries"]["wall"]
            self.assert_close([wall["low"][0], wall["high"][0]], ends)

    def test_loose_faces_make_solids_with_their_hollows(self):
        occ.remove([(3, occ.addBox(0, 0, 0, 3, 3, 3)), (3, occ.addSphere(1.5, 1.5, 1.5, 1)),
                    (3, occ.addBox(5, 0, 0, 2, 1, 1))])
        mesh = self.save("faces.brep")
        self.refused(mesh, saying=["2 solids", "solid1: volume 22.81,", "solid2: volume 2,"])
        report = self.solve(mesh, "--region=1", "--dofs=1e4", "--force=y,0,0")
        self.assert_close(report["volume"], 27 - 4 * math.pi / 3, 1e-3)

    def test_a_thin_wire_is_resolved_and_leaves_the_other_cells_large(self):
        occ.cut([(3, occ.addBox(0, 0, 0, 3, 3, 1))], [(3, occ.addCylinder(1, 1, 0, 0, 0, 1, .04))])
        mesh = self.save("wire.brep")
        report = self.solve(mesh, "--dofs=3e4", "--force=y,0,0", "--bc=face7=noslip")
        self.assert_close(report["dofs"], 3e4, 0.25)
        self.assert_close(figure(report, "face7", "area"), 0.08 * math.pi, 1e-3)
        self.assertLessEqual(report["iterations"], 20)
        warnings = self.info(mesh, "--dofs=500")["warnings"]
        self.assertIn("the geometry needs at least about", " ".join(warnings))

    def test_accuracy_starts_from_a_coarse_mesh(self):
        report = self.solve(self.pipe("pipe.step"), *ENDS, "--accuracy=1e-3")
        self.assertLess(report["accuracy"]["steps"][0]["dofs"], 1.5e4)
        self.assert_close(figure(report, "face2", "flux"), PIPE_FLUX, 1e-3)

    @needs_mpi
    def test_ranks_refine_a_periodic_pipe(self):
        report = self.solve(self.pipe("pipe.step"), "--bc=face1=periodic:face2,1", "--dofs=9e4",
                            ranks=2)
        self.assert_close(figure(report, "face2", "flux"), PIPE_FLUX, 1e-4)

    def test_damaged_files_are_refused_with_the_cause(self):
        self.pipe("whole.step")
        self.pipe("whole.brep")
        self.write("whole.iges", iges_pipe())
        for ending in ("step", "brep", "iges"):
            whole = (self.folder / f"whole.{ending}").read_bytes()
            for part in (b"", whole[:len(whole) // 2], whole[:-20]):
                self.refused("--mesh", self.write(f"cut.{ending}", part), saying="cut off")
        self.refused("--mesh", self.write("empty.step", "ISO-10303-21;\nEND-ISO-10303-21;\n"),
                     saying="no shape could be read")
        self.refused("--mesh", self.write("open.iges", iges_pipe(closed=False)),
                     saying="leave a gap at (5, 0.5, ")
        occ.addCircle(0, 0, 0, 1)
        self.refused(self.save("wire.brep"), saying="only curves")


if __name__ == "__main__":
    unittest.main()

"""A file that is damaged, too large or of another format is refused with exit 2 and the cause."""
import base64
import gzip
import re
import resource
import shlex
import struct
import unittest

import gmsh
import meshio

from writers import VTK_ENCODINGS, WrittenMeshTest, mesh_duct, write_with_vtk


def in_little_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


class DamagedMeshes(WrittenMeshTest):
    def setUp(self):
        super().setUp()
        mesh_duct("prisms", 1)
        self.save("a.msh")

    def read(self, name):
        return (self.folder / name).read_bytes()

    def refuses(self, name, content, saying):
        self.refused("--mesh", self.write(name, content), "--info", saying=saying)

    def test_cut_off(self):
        write_with_vtk(self.folder / "packed.vtu", self.load_in_vtk("a.msh"), VTK_ENCODINGS[11])
        self.write("a.msh.gz", gzip.compress(self.read("a.msh")))
        for name in [self.save("a.unv"), self.convert("a.msh", "a.mesh", "medit:ref"),
                     self.convert("a.msh", "a.meshb", "medit:ref"), "converted.vtu", "packed.vtu",
                     "a.msh.gz"]:
            whole = self.read(name)
            for part in 0.3, 0.6, 0.93:
                with self.subTest(name, part=part):
                    self.refuses("cut." + name, whole[:int(part * len(whole))], "cut off")

    def test_empty(self):
        for ending in "msh", "unv", "mesh", "vtu", "stl":
            self.refuses("empty." + ending, "", "the file is empty")

    def test_wrong_numbers(self):
        self.convert("a.msh", "a.mesh", "medit:ref")
        write_with_vtk(self.folder / "a.vtu", self.load_in_vtk("a.msh"))
        for name, pattern, wrong, saying in [
                ("a.mesh", rb"(Prisms\s+\d+\s+)\d+", rb"\g<1>999", "uses vertex 999"),
                ("a.mesh", rb"(Vertices\s+\d+\s+)\S+", rb"\1nan", "not finite"),
                ("a.mesh", rb"(Prisms\s+)\d+", rb"\g<1>3", "the next keyword"),
                ("a.vtu", rb'("connectivity"[^>]*>\s+)\d+', rb"\g<1>999", "999 is out of range"),
                ("a.vtu", rb'("types"[^>]*>\s+)\d+', rb"\g<1>42", "polyhedra"),
                ("a.vtu", rb'Name="offsets"', rb'Name="ends"', 'no array "offsets"'),
                (self.save("a.unv"), rb"(2411\s+)1 ", rb"\g<1>999 ", "node 1, which is missing"),
                ("a.unv", rb"0\.(0+D)", rb"0,\1", "no commas")]:
            with self.subTest(saying):
                self.refuses("wrong." + name, re.sub(pattern, wrong, self.read(name), 1), saying)

    def test_a_huge_count_takes_no_memory(self):
        vtk = ('<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor">'
               '<UnstructuredGrid><Piece NumberOfPoints="%d" NumberOfCells="%d"><Points>'
               '<DataArray type="Float64" NumberOfComponents="3" format="binary">%s</DataArray>'
               '</Points></Piece></UnstructuredGrid></VTKFile>')
        claim = base64.b64encode(struct.pack("<4I", 1, 24 * 10**8, 0, 8) + bytes(8)).decode()
        for name, content, saying in [
                ("a.mesh", "MeshVersionFormatted 2 Dimension 3 Vertices 2000000000 0 0 0 1\n",
                 "larger than the file can hold"),
                ("a.unv", "    -1\n  2467\n1 0 0 0 0 0 0 2000000000\nin\n    -1\n",
                 "larger than the file can hold"),
                ("a.vtu", vtk % (4, 10**9, ""), "cells that one process can index"),
                ("a.vtu", vtk % (10**12, 1, ""), "NumberOfPoints"),
                ("a.vtu", vtk % (10**8, 1, claim), "ends too soon"),
                ("a.stl", bytes(80) + struct.pack("<I", 4 * 10**9) + bytes(50), "too short"),
                ("a.msh.gz", gzip.compress(self.read("a.msh"))[:-4] + b"\xff" * 4, "gzip")]:
            with self.subTest(name, saying=saying):
                self.refused("--mesh", self.write(name, content), "--info", "--threads", 1,
                             saying=saying, **self.memory_limit())

    def memory_limit(self):
        """None under the address sanitizer, which reserves terabytes."""
        sanitized = "AddressSanitizer" in self.run_program(
            "--version", env={"ASAN_OPTIONS": "help=1"}).stderr
        return {} if sanitized else {"preexec_fn": in_little_memory}

    def test_other_formats_are_named(self):
        self.convert("a.msh", "fluent.msh", only="wedge", file_format="ansys")
        self.convert("a.msh", "a.xdmf", only="wedge")
        self.write("a.med", self.read("a.h5"))
        self.write("a.exo", b"CDF\2" + bytes(60))
        self.write("legacy.vtu", self.read(self.save("a.vtk")))
        self.write("a.inp.gz", gzip.compress(self.read(self.save("a.inp"))))
        for name, saying in [("fluent.msh", "Fluent"), ("a.med", "MED"),
                             ("a.exo", "Exodus"), ("a.xdmf", "XDMF"), ("a.h5", "HDF5"),
                             ("legacy.vtu", "legacy VTK"), ("a.inp.gz", "Abaqus")]:
            with self.subTest(name):
                self.refused("--mesh", name, "--info", saying=saying)

    def test_every_suggested_conversion_works(self):
        mesh_duct("tetrahedra", 1)
        self.save("a.msh")
        meshes = [self.convert("a.msh", "OLD.xdmf"), self.save("OLD.vtk"),
                  self.save("OLD.msh", MshFileVersion=1)]
        surfaces = [self.convert("a.msh", "OLD" + ending, only="triangle")
                    for ending in (".obj", ".ply", ".off")]
        for name in meshes + surfaces:
            with self.subTest(name):
                message = self.refused("--mesh", name, "--info", saying="convert it with: ")
                tool, *words = shlex.split(message.split("convert it with: ")[1])
                old, new = (str(self.folder / word) for word in words if word[:3] in ("OLD", "NEW"))
                if tool == "gmsh":
                    gmsh.clear()
                    gmsh.open(old)
                    self.save(new)
                else:
                    meshio._cli.main(["convert", old, new])
                info = self.info(new, *(["--dofs", 2000] if name in surfaces else []))
                self.assertEqual(info["dim"], 3)
                self.assertEqual(max(group["high"] for group in info["boundaries"].values()),
                                 [2, 1, 1])

    def test_only_a_geo_is_run(self):
        script = 'Printf("ran") > "ran.txt";\nPoint(1) = {0, 0, 0};\n'
        for ending in "msh", "unv", "mesh", "vtu", "vtp", "stl", "txt":
            with self.subTest(ending):
                self.refuses("script." + ending, script, "script." + ending)


if __name__ == "__main__":
    unittest.main()

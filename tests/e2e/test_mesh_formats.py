"""One duct gives the same flow from every format, encoding and kind of cell."""
import gzip
import itertools
import math
import struct
import unittest

import gmsh
import meshio
import numpy
from vtkmodules.vtkFiltersCore import vtkStripper
from vtkmodules.vtkFiltersSources import vtkCylinderSource

from harness import needs_mpi
from readers import read_result
from writers import (INLET, OUTLET, VTK_ENCODINGS, WALL, WrittenMeshTest, add_cell_array,
                     as_polydata, mesh_duct, write_with_vtk)

# Of a square duct of side 1 under a pressure gradient of 1 / 2, by its Fourier series.
EXACT_FLUX = (1 - 192 / math.pi**5 * sum(math.tanh(n * math.pi / 2) / n**5
                                         for n in range(1, 99, 2))) / 24

BY_TAG = str(INLET), str(OUTLET), str(WALL)


def binary_medit(mesh, version, order):
    """Version 1 has floats, 3 brings wide offsets, and 4 wide integers."""
    real, offset, whole = "fddd"[version - 1], "iiqq"[version - 1], "iiiq"[version - 1]
    sections = [(3, struct.pack(order + "i", 3)),
                (4, struct.pack(order + whole, len(mesh.points)) + b"".join(
                    struct.pack(order + 3 * real + whole, *point, 0) for point in mesh.points))]
    for code, kind in (6, "triangle"), (8, "tetra"):
        rows = numpy.column_stack([mesh.cells_dict[kind] + 1,
                                   mesh.cell_data_dict["gmsh:physical"][kind]])
        sections += [(code, struct.pack(f"{order}{1 + rows.size}{whole}", len(rows), *rows.flat))]
    data, head = struct.pack(order + "ii", 1, version), struct.Struct(order + "i" + offset)
    for code, body in sections:
        data += head.pack(code, len(data) + head.size + len(body)) + body
    return data + head.pack(54, 0)


class OneDuct(WrittenMeshTest):
    def flux(self, name, *arguments, groups=("inlet", "outlet"), **options):
        report = self.solve("--mesh", name, "--bc", f"{groups[0]}=pressure:1", "--bc",
                            f"{groups[1]}=outflow", "--rtol", 1e-10, *arguments, **options)
        return report["boundaries"][groups[1]]["flux"]

    def pack(self, name):
        return self.write(name + ".gz", gzip.compress((self.folder / name).read_bytes()))

    def test_every_format_of_a_mesh(self):
        mesh_duct("tetrahedra", 0.34)
        expected = self.flux(self.save("a.msh"))
        self.assert_close(expected, EXACT_FLUX, 0.01)
        named = [self.save("a.unv", SaveGroupsOfNodes=1), "a.msh"]
        tagged = [self.save("gmsh.mesh"), self.convert("a.msh", "meshio.mesh", "medit:ref"),
                  self.convert("a.msh", "a.meshb", "medit:ref"),
                  self.convert("a.msh", "text.vtu", binary=False),
                  self.convert("a.msh", "xz.VTU", "CellEntityIds", compression="lzma"),
                  self.convert("a.msh", "other.vtu", "my parts")]
        for name in named + tagged:
            for file in name, self.pack(name):
                with self.subTest(file):
                    groups = BY_TAG if name in tagged else ("inlet", "outlet")
                    self.assert_close(self.flux(file, groups=groups), expected, 1e-8)

    def test_every_format_of_a_geometry(self):
        mesh_duct("tetrahedra")
        self.save("a.msh")
        surface = as_polydata(self.load_in_vtk("a.msh", array="ModelFaceID", only="triangle"))
        write_with_vtk(self.folder / "a.vtp", surface)
        files = {self.pack(self.save("a.stl")): ("inlet", "outlet"),
                 self.save("binary.stl", Binary=1): ("inlet", "outlet"), "a.vtp": BY_TAG,
                 self.convert("a.msh", "surface.mesh", "medit:ref", "triangle"): BY_TAG}
        gmsh.clear()
        gmsh.model.occ.addBox(0, 0, 0, 2, 1, 1)
        gmsh.model.occ.synchronize()
        for name in "a.step", "a.brep":
            files[self.pack(self.save(name))] = "face5", "face6"
        for name, groups in files.items():
            with self.subTest(name):
                self.assert_close(self.flux(name, "--dofs", 12000, groups=groups), EXACT_FLUX, 3e-3)

    def test_every_encoding_of_vtk(self):
        mesh_duct("pyramids")
        expected = self.info(self.save("a.msh"))
        grid = self.load_in_vtk("a.msh", array="ModelFaceID")
        add_cell_array(grid, "GlobalElementID", numpy.arange(grid.GetNumberOfCells()))
        for encoding in VTK_ENCODINGS:
            with self.subTest(encoding):
                write_with_vtk(self.folder / "a.vtu", grid, encoding)
                info = self.info("a.vtu")
                self.assertEqual(info["cells"], expected["cells"])
                for tag, name in zip(BY_TAG, ["inlet", "outlet", "wall"]):
                    got, wanted = info["boundaries"][tag], expected["boundaries"][name]
                    self.assertEqual(got["facets"], wanted["facets"])
                    self.assert_close(got["low"] + got["high"], wanted["low"] + wanted["high"])

    def test_every_version_of_binary_medit(self):
        mesh_duct("tetrahedra")
        expected, mesh = self.flux(self.save("a.msh")), meshio.read(self.folder / "a.msh")
        for version, order in itertools.product(range(1, 5), "<>"):
            with self.subTest(version=version, order=order):
                name = self.write("a.meshb", binary_medit(mesh, version, order))
                self.assert_close(self.flux(name, groups=BY_TAG), expected, 1e-6)

    def test_polygons_and_strips_of_a_vtp(self):
        prism = vtkCylinderSource()
        prism.SetResolution(6)
        prism.Update()
        mesh_duct("tetrahedra")
        strips = vtkStripper()
        strips.SetInputData(as_polydata(self.load_in_vtk(self.save("a.msh"), only="triangle")))
        strips.Update()
        self.assertGreater(strips.GetOutput().GetNumberOfStrips(), 0)
        for source, areas in [(prism, [3 * 3**0.5 / 8] * 2 + [0.5] * 6),
                              (strips, [2] * 4 + [1] * 2)]:
            write_with_vtk(self.folder / "a.vtp", source.GetOutput(), VTK_ENCODINGS[-1])
            faces = self.info("a.vtp", "--dofs", 1500)["faces"]
            self.assert_close([face["area"] for face in faces.values()], areas, 1e-6)

    def test_the_ends_of_split_cells_match_as_a_periodic_pair(self):
        for cells in "prisms", "hexahedra":
            mesh_duct(cells, 0.25)
            report = self.solve("--mesh", self.save("a.msh"), "--bc", "inlet=periodic:outlet,1")
            self.assert_close(report["boundaries"]["outlet"]["flux"], EXACT_FLUX, 0.01)

    def test_a_result_is_a_mesh(self):
        mesh_duct("tetrahedra")
        expected = self.flux(self.save("a.msh"), "--output", "result.vtu")
        again = self.flux("result.vtu", "--group", "inlet=x<1e-9", "--group", "outlet=x>2-1e-9")
        self.assert_close(again, expected, 1e-8)

    @needs_mpi
    def test_prisms_on_ranks(self):
        mesh_duct("prisms")
        self.assert_close(self.flux(self.save("a.unv"), ranks=2), self.flux(self.save("a.msh")))

    def test_split_cells_hold_poiseuille_flow_exactly(self):
        """A gap between two cells would be a wall, and bend the flow."""
        for cells in "quadrilaterals", "prisms", "pyramids", "hexahedra":
            dim = mesh_duct(cells)
            files = [self.save("a.msh"), self.convert("a.msh", "a.vtu"),
                     self.convert("a.msh", "a.mesh", "medit:ref")]
            files += [self.save("a.unv")] if cells != "pyramids" else []  # Gmsh writes none
            given = [word for tag in BY_TAG
                     for word in ("--bc", f"{tag}=velocity:y*(1-y),0" + ",0" * (dim - 2))]
            for name in files:
                with self.subTest(cells=cells, file=name):
                    report = self.solve("--mesh", name, *given, "--rtol", 1e-11, "--output",
                                        "result.vtu")
                    self.assertEqual(len(report["boundaries"]), 3)
                    self.assertIn(f"{cells} are split", " ".join(report["warnings"]))
                    result = read_result(self.folder / "result.vtu")
                    x, y, _ = result.points.T
                    self.assertLess(abs(result.fields["velocity"][:, 0] - y * (1 - y)).max(), 1e-8)
                    self.assertLess(abs(result.fields["pressure"] - 2 * (1 - x)).max(), 1e-6)


if __name__ == "__main__":
    unittest.main()

"""Writes starting inputs for the fuzzers. Usage: make_seeds.py FOLDER"""
import gzip
import itertools
import sys
from pathlib import Path

import gmsh
import meshio
from vtkmodules.vtkFiltersSources import vtkCellTypeSource, vtkCylinderSource
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter, vtkXMLUnstructuredGridWriter

FORMATS = [(2.2, 0), (2.2, 1), (4.0, 0), (4.1, 0), (4.1, 1)]


def write_meshes(folder, dim, variant):
    """The smallest meshes of a square or a tetrahedron."""
    gmsh.clear()
    geo = gmsh.model.geo
    corners = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0) if dim == 2 else (0, 0, 1)]
    for corner in corners:
        geo.addPoint(*corner, meshSize=5)
    lines = {ends: geo.addLine(*ends) for ends in itertools.combinations(range(1, 5), 2)
             if dim == 3 or ends not in [(1, 3), (2, 4)]}
    for loop in [(1, 2, 3, 4)] if dim == 2 else itertools.combinations(range(1, 5), 3):
        sides = [lines[ends] for ends in zip(loop, loop[1:])] + [-lines[loop[0], loop[-1]]]
        geo.addPlaneSurface([geo.addCurveLoop(sides)])
    if dim == 3:
        geo.addVolume([geo.addSurfaceLoop([1, 2, 3, 4])])
    geo.synchronize()
    for name, group_dim, tags in [("inlet", dim - 1, [1]), ("wall", dim - 1, [1, 2]),
                                  ("fluid", dim, [1]), ("all", dim, [1])]:
        gmsh.model.setPhysicalName(group_dim, gmsh.model.addPhysicalGroup(group_dim, tags), name)
    gmsh.option.setNumber("Mesh.RecombineAll", variant == "quads" and dim == 2)
    gmsh.option.setNumber("Mesh.SaveParametric", variant == "curved")
    gmsh.model.mesh.generate(dim)
    if variant == "curved":
        gmsh.model.mesh.setOrder(2)
    if variant == "parts":
        gmsh.model.mesh.partition(2)
    for version, binary in FORMATS:
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(str(folder / "msh" / f"{variant}-{dim}-{version}-{binary}.msh"))
        if dim == 3 and variant == "quads":
            gmsh.write(str(folder / "stl" / f"open-{binary}.stl"))
    if variant != "parts":
        gmsh.option.setNumber("Mesh.Binary", 0)
        gmsh.write(str(folder / "unv" / f"{variant}-{dim}.unv"))
        gmsh.write(str(folder / "medit" / f"{variant}-{dim}.mesh"))


def write_vtk(stem, source, writer):
    """In text, and with each compressor in each place for binary data."""
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetEncodeAppendedData(False)
    for mode, compressor in [(0, 0), *itertools.product([1, 2], range(4))]:
        writer.SetDataMode(mode)
        writer.SetCompressorType(compressor)
        writer.SetFileName(f"{stem}-{mode}-{compressor}.{writer.GetDefaultFileExtension()}")
        writer.Write()


def write_solids(folder):
    """A cube of each kind of solid, through VTK and then meshio, and a surface of polygons."""
    for cell_type in 10, 12, 13, 14, 24, 26, 27:
        source = vtkCellTypeSource()
        source.SetCellType(cell_type)
        source.SetBlocksDimensions(1, 1, 1)
        stem = folder / "vtk" / str(cell_type)
        write_vtk(stem, source, vtkXMLUnstructuredGridWriter())
        if cell_type < 20:
            mesh = meshio.read(f"{stem}-0-0.vtu")
            mesh = meshio.Mesh(mesh.points, mesh.cells, cell_data={
                "medit:ref": [1 + block.data[:, 0] % 3 for block in mesh.cells]})
            mesh.write(f"{stem}-groups.vtu", binary=False)
            for ending in "mesh", "meshb":
                mesh.write(folder / "medit" / f"{cell_type}.{ending}")
    write_vtk(folder / "vtk" / "prism", vtkCylinderSource(), vtkXMLPolyDataWriter())


def main():
    folder = Path(sys.argv[1])
    for name in "msh", "stl", "unv", "medit", "vtk", "gzip":
        (folder / name).mkdir(parents=True, exist_ok=True)
    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
    for dim, variant in itertools.product([2, 3], ["quads", "curved", "parts"]):
        write_meshes(folder, dim, variant)
    gmsh.finalize()
    write_solids(folder)
    for level in 0, 9:
        member = gzip.compress(b"solid\n" * 200, level)
        (folder / "gzip" / f"{level}.gz").write_bytes(2 * member + bytes(8))


if __name__ == "__main__":
    main()

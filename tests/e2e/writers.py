"""Meshes of one duct, 2 by 1 by 1, as other people's writers save them: Gmsh, meshio and VTK."""
import functools
import itertools

import gmsh
import meshio
import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter, vtkXMLUnstructuredGridWriter

from harness import ProgramTest, parse_report
from readers import read_vtk_grid

INLET, OUTLET, WALL, FLUID = 1, 2, 3, 4

# Data mode, whether appended data is in base64, compressor, header type and byte order.
VTK_ENCODINGS = [("Ascii", False, "None", "UInt32", "LittleEndian")] + [
    (*mode, compressor, *numbers)
    for mode, compressor, numbers in itertools.product(
        [("Binary", False), ("Appended", False), ("Appended", True)],
        ["None", "ZLib", "LZ4", "LZMA"], [("UInt32", "LittleEndian"), ("UInt64", "BigEndian")])]


@functools.cache
def start_gmsh():
    """Once and for good: Gmsh 4.8 may crash on pyramids after it has been finalized."""
    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)


def name_groups(dim):
    model = gmsh.model

    def at(x):
        return [tag for _, tag in model.getEntitiesInBoundingBox(x - .1, -1, -1, x + .1, 2, 2,
                                                                 dim - 1)]

    skin = [abs(tag) for _, tag in model.getBoundary(model.getEntities(dim))]
    for tag, name, group_dim, entities in [
            (INLET, "inlet", dim - 1, at(0)), (OUTLET, "outlet", dim - 1, at(2)),
            (WALL, "wall", dim - 1, [tag for tag in skin if tag not in at(0) + at(2)]),
            (FLUID, "fluid", dim, [tag for _, tag in model.getEntities(dim)])]:
        model.setPhysicalName(group_dim, model.addPhysicalGroup(group_dim, entities, tag), name)


def mesh_duct(cells, size=0.5):
    """In Gmsh's current model. "pyramids" stand on a wall of quadrilaterals, under tetrahedra."""
    gmsh.clear()
    geo = gmsh.model.geo
    dim = 2 if cells in ("triangles", "quadrilaterals") else 3
    layered = {"quadrilaterals": 2, "hexahedra": 3, "pyramids": 2}.get(cells, 0)
    entity = [(0, geo.addPoint(0, 0, 0))]
    for step, (direction, length) in enumerate(zip(numpy.eye(3)[:dim], [2, 1, 1]), 1):
        in_layers = step <= layered or (cells, step) == ("prisms", 3)
        entity = geo.extrude(entity, *(length * direction), recombine=in_layers,
                             numElements=[round(length / size)] if in_layers else [])[1:2]
    geo.synchronize()
    name_groups(dim)
    gmsh.option.setNumber("Mesh.MeshSizeMin", size)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.model.mesh.generate(dim)
    return dim


def move_nodes(source, target, place):
    """Between MSH 2.2 ASCII files, which keep all else. `place` takes and gives x, y and z."""
    head, rest = source.read_text().split("$Nodes\n")
    nodes, tail = rest.split("$EndNodes")
    count, *rows = nodes.splitlines()
    moved = ["%s %r %r %r" % (tag, *place(*map(float, x))) for tag, *x in map(str.split, rows)]
    target.write_text("\n".join([head + "$Nodes", count, *moved, "$EndNodes" + tail]))


def write_with_vtk(path, data, encoding=VTK_ENCODINGS[0]):
    mode, base64, compressor, header, order = encoding
    surface = isinstance(data, vtkPolyData)
    writer = vtkXMLPolyDataWriter() if surface else vtkXMLUnstructuredGridWriter()
    for setting in [f"DataModeTo{mode}", f"CompressorTypeTo{compressor}", f"HeaderTypeTo{header}",
                    f"ByteOrderTo{order}"]:
        getattr(writer, "Set" + setting)()
    writer.SetEncodeAppendedData(base64)
    writer.SetBlockSize(1024)  # so that a small array has several
    writer.SetFileName(str(path))
    writer.SetInputData(data)
    assert writer.Write()


def add_cell_array(data, name, values):
    array = numpy_to_vtk(numpy.asarray(values), deep=True)
    array.SetName(name)
    data.GetCellData().AddArray(array)


def as_polydata(grid):
    convert = vtkGeometryFilter()
    convert.SetInputData(grid)
    convert.Update()
    return convert.GetOutput()


class WrittenMeshTest(ProgramTest):
    def setUp(self):
        super().setUp()
        start_gmsh()

    def save(self, name, **options):
        """Gmsh's current model, with these of its options "Mesh.*"."""
        options = {"Binary": 0, "MshFileVersion": 4.1, "SaveElementTagType": 2,
                   "SaveGroupsOfNodes": 0, "StlOneSolidPerSurface": 2, **options}
        for option, value in options.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.write(str(self.folder / name))
        return name

    def convert(self, source, name, array="gmsh:physical", only=None, **options):
        """With meshio. The groups become the cell array `array`; `only` keeps one type of cell."""
        mesh = meshio.read(self.folder / source)
        kept = [(block, tags) for block, tags in zip(mesh.cells, mesh.cell_data["gmsh:physical"])
                if only in (None, block.type)]
        types = dict.fromkeys(block.type for block, _ in kept)
        cells = [(kind, numpy.vstack([block.data for block, _ in kept if block.type == kind]))
                 for kind in types]
        tags = [numpy.hstack([tags for block, tags in kept if block.type == kind])
                for kind in types]
        meshio.write(self.folder / name, meshio.Mesh(mesh.points, cells, cell_data={array: tags}),
                     **options)
        return name

    def load_in_vtk(self, source, **options):
        return read_vtk_grid(self.folder / self.convert(source, "converted.vtu", **options))

    def info(self, name, *arguments):
        return parse_report(
            self.run_program("--mesh", name, "--info", "--report", "-", *arguments).stdout)

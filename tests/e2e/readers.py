"""Result files as other people's readers see them: VTK for VTU and PVTU, meshio for XDMF."""
import base64
import itertools
import math
from collections import namedtuple
from types import SimpleNamespace
from unittest import mock

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

Result = namedtuple("Result", "shape points cells fields")

VTK_SHAPES = {5: "triangle", 10: "tetra", 22: "triangle6", 24: "tetra10"}


def read_vtk_grid(path):
    """Fails on anything that VTK would warn of."""
    complaints = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(complaints)
    pieces = path.suffix == ".pvtu"
    reader = vtkXMLPUnstructuredGridReader() if pieces else vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    if complaints.GetOutput():
        raise AssertionError(complaints.GetOutput())
    return reader.GetOutput()


def read_with_vtk(path):
    grid = read_vtk_grid(path)
    (cell_type,) = set(vtk_to_numpy(grid.GetCellTypesArray()))
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    data = grid.GetPointData()
    fields = {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k))
              for k in range(data.GetNumberOfArrays())}
    return Result(VTK_SHAPES[cell_type], vtk_to_numpy(grid.GetPoints().GetData()),
                  cells.reshape(grid.GetNumberOfCells(), -1), fields)


def decode_first_base64(text):
    padding = text.find("=")
    return base64.b64decode(text if padding < 0 else text[:padding // 4 * 4 + 4])


def open_with_meshio(path):
    """meshio joins the base64 of a VTU's arrays, and needs a decoder that stops at the first
    padding. That of Debian 13's Python goes on."""
    decoder = SimpleNamespace(b64encode=base64.b64encode, b64decode=decode_first_base64)
    with mock.patch("meshio.vtu._vtu.base64", decoder):
        return meshio.read(path)


def read_with_meshio(path):
    mesh = open_with_meshio(path)
    (block,) = mesh.cells
    return Result(block.type, mesh.points, block.data, mesh.point_data)


def read_result(path):
    return read_with_meshio(path) if path.suffix == ".xdmf" else read_with_vtk(path)


def signed_measures(result):
    """Of each cell; a triangle must lie in the plane z = constant."""
    dim = 2 if result.shape.startswith("triangle") else 3
    corners = result.points[result.cells[:, :dim + 1], :dim]
    return numpy.linalg.det(corners[:, 1:] - corners[:, :1]) / math.factorial(dim)


def box_msh(cubes=(4, 2, 2), side=0.5):
    """A box from the origin as MSH 2.2 text, six tetrahedra to a cube, with no groups."""
    corners = list(itertools.product(*(range(count + 1) for count in cubes)))
    tags = {corner: tag for tag, corner in enumerate(corners, 1)}
    cells = []
    for cube in itertools.product(*map(range, cubes)):
        for order in itertools.permutations(range(3)):
            walk = [tuple(at + (axis in order[:steps]) for axis, at in enumerate(cube))
                    for steps in range(4)]
            cells.append(f"{len(cells) + 1} 4 2 1 1 " + " ".join(str(tags[at]) for at in walk))
    nodes = [f"{tag} {side * i} {side * j} {side * k}" for (i, j, k), tag in tags.items()]
    return "\n".join(["$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", str(len(nodes)), *nodes,
                      "$EndNodes\n$Elements", str(len(cells)), *cells, "$EndElements\n"])

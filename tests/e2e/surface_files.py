"""Surfaces as arrays of triangles, of shape (count, 3, 3), and as the bytes of an STL file."""
import itertools

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersCore import vtkMarchingCubes


def stl(*pieces):
    triangles = np.concatenate(pieces)
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("x", "<f4", (3, 3)), ("_", "<u2")])
    records["x"] = triangles
    return b" " * 80 + np.uint32(len(triangles)).tobytes() + records.tobytes()


def named_stl(**solids):
    def facet(triangle):
        corners = "".join("vertex %r %r %r\n" % tuple(map(float, x)) for x in triangle)
        return f"facet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\n"

    return "".join(f"solid {name}\n{''.join(map(facet, triangles))}endsolid\n"
                   for name, triangles in solids.items())


def patch(points):
    """Covers a grid of points, of shape (rows, columns, 3)."""
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.concatenate([np.stack(corners, 2).reshape(-1, 3, 3)
                           for corners in [(a, b, c), (a, c, d)]])


def revolved(profile, sides=96):
    """Turns a list of (z, radius) about the z axis. An end is closed if its radius is 0."""
    angle = 2 * np.pi * (np.arange(sides + 1) % sides) / sides
    return patch(np.array([np.c_[radius * np.cos(angle), radius * np.sin(angle), 0 * angle + z]
                           for z, radius in profile]))


def disc_area(radius, sides=96):
    return sides / 2 * radius**2 * np.sin(2 * np.pi / sides)


def ball(centre, radius, sides=96):
    angles = np.linspace(0, np.pi, sides // 2 + 1)
    return revolved(radius * np.c_[np.cos(angles), np.sin(angles).round(12)], sides) + centre


def box(size, origin=(0, 0, 0)):
    corners = np.array(list(itertools.product((0, 1), repeat=3))).reshape(2, 2, 2, 3)
    return np.concatenate([patch(corners.take(side, axis) * size + origin)
                           for axis in range(3) for side in range(2)])


def marching_cubes(fluid):
    """VTK's surface of a binary image, closed by a layer of solid. Voxel 0 is at 1."""
    values = np.pad(fluid.astype("f4"), 1)
    image = vtkImageData()
    image.SetDimensions(*values.shape)
    image.GetPointData().SetScalars(numpy_to_vtk(values.ravel("F"), deep=True))
    cubes = vtkMarchingCubes()
    cubes.SetInputData(image)
    cubes.SetValue(0, 0.5)
    cubes.Update()
    surface = cubes.GetOutput()
    corners = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return vtk_to_numpy(surface.GetPoints().GetData()).astype(float)[corners]


def area_vectors(triangles):
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def enclosed_volume(oriented):
    return abs(np.einsum("ij,ij", area_vectors(oriented), oriented[:, 0])) / 3

"""Elements of any order keep their shape, from the mesh file to the result as VTK sees it."""
import itertools
import math
import unittest

import gmsh
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

from harness import needs_mpi
from readers import read_result, read_vtk_grid
from writers import WrittenMeshTest, mesh_duct, move_nodes, write_with_vtk

KINDS = "triangles", "quadrilaterals", "tetrahedra", "prisms", "hexahedra", "pyramids"
VTK_EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]

# The quadratic types, and Lagrange quadrilaterals, triangles and tetrahedra.
VTK_CURVED_CELLS = [*itertools.product(range(22, 28), [2]), (70, 2),
                    *itertools.product([69, 71], range(2, 6))]

PIPE = """SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 2, 0, 0, 1};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("fluid") = {1};
"""


def bend(x, y, z):
    """Quadratic, so that a cell of any order above one holds it exactly. It keeps z = 0."""
    return x, y + 0.1 * x * x + 0.15 * z * z, z * (1 + 0.2 * x)


def unbend(x, y, z):
    z = z / (1 + 0.2 * x)
    return x, y - 0.1 * x * x - 0.15 * z * z, z


class CurvedFiles(WrittenMeshTest):
    def bent_duct(self, cells, order, incomplete=0):
        mesh_duct(cells, 1 if order > 2 else 0.5)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
        gmsh.model.mesh.setOrder(order)
        move_nodes(self.folder / self.save("flat.msh", MshFileVersion=2.2), self.folder / "a.msh",
                   bend)
        return "a.msh"

    def distance_from_shape(self, name, *arguments, output="result.vtu", groups=(1, 2), **options):
        """Of the middles of the result's edges, once the duct is straight again."""
        self.solve("--mesh", name, "--bc", f"{groups[0]}=pressure:1", "--bc",
                   f"{groups[1]}=outflow", "--output", output, *arguments, **options)
        result = read_result(self.folder / output)
        nodes = numpy.transpose(unbend(*result.points.T))[result.cells]
        corners = 3 if result.shape == "triangle6" else 4
        return max(abs(nodes[:, corners + k] - (nodes[:, a] + nodes[:, b]) / 2).max()
                   for k, (a, b) in enumerate(VTK_EDGES[:nodes.shape[1] - corners]))

    def test_every_gmsh_element(self):
        for cells, order, incomplete in itertools.product(KINDS, range(2, 6), (0, 1)):
            with self.subTest(cells=cells, order=order, incomplete=incomplete):
                name = self.bent_duct(cells, order, incomplete)
                self.assertLess(self.distance_from_shape(name), 1e-9)

    def test_second_order_in_unv_and_medit(self):
        for cells in KINDS[:5]:
            self.bent_duct(cells, 2, incomplete=1)
            gmsh.open(str(self.folder / "a.msh"))
            files = [self.save("a.unv")]
            files += [self.save("a.mesh")] if cells in ("triangles", "tetrahedra") else []
            for name in files:
                with self.subTest(cells=cells, file=name):
                    self.assertLess(self.distance_from_shape(name), 1e-9)

    def bent_by_vtk(self, cell_type, order):
        """The arguments for distance_from_shape."""
        source = vtkCellTypeSource()
        source.SetCellType(cell_type)
        source.SetCellOrder(order)
        source.SetBlocksDimensions(2, 2, 2)
        source.SetOutputPrecision(vtkAlgorithm.DOUBLE_PRECISION)
        source.Update()
        points = vtk_to_numpy(source.GetOutput().GetPoints().GetData())
        points[:] = numpy.transpose(bend(*points.T))
        write_with_vtk(self.folder / "a.vtu", source.GetOutput())
        return "a.vtu", "--group", "in=x<1e-6", "--group", "out=x>2-1e-6"

    def test_every_cell_of_vtk(self):
        for cell_type, order in VTK_CURVED_CELLS:
            with self.subTest(type=cell_type, order=order):
                arguments = self.bent_by_vtk(cell_type, order)
                self.assertLess(self.distance_from_shape(*arguments, groups=("in", "out")), 1e-6)

    def test_a_lagrange_hexahedron_warns_that_it_is_straightened(self):
        self.assertIn("read by their corners",
                      " ".join(self.info(*self.bent_by_vtk(72, 3))["warnings"]))

    def test_refined_and_straightened(self):
        name = self.bent_duct("tetrahedra", 3)
        self.assertLess(self.distance_from_shape(name, "--refine", 1, output="a.xdmf"), 1e-9)
        self.assertGreater(self.distance_from_shape(name, "--cells", "straight"), 1e-2)

    @needs_mpi
    def test_ranks_write_the_shape(self):
        name = self.bent_duct("prisms", 2)
        for output in "a.pvtu", "a.xdmf":
            self.assertLess(self.distance_from_shape(name, output=output, ranks=2), 1e-9)

    def test_a_coarse_pipe_is_round_to_vtk(self):
        gmsh.open(str(self.folder / self.write("pipe.geo", PIPE)))
        gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 0.5)
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 0)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(2)
        report = self.solve("--mesh", self.save("a.msh"), "--bc", "inlet=pressure:8", "--output",
                            "a.vtu")
        self.assertEqual(report["cell_shape"], "curved")
        self.assert_close(report["boundaries"]["outlet"]["flux"], math.pi / 2, 1e-3)

        grid = read_vtk_grid(self.folder / "a.vtu")
        speed = grid.GetPointData().GetArray("velocity").GetComponent
        on_wall = 0
        for cell in map(grid.GetCell, range(grid.GetNumberOfCells())):
            nodes = [cell.GetPointId(k) for k in range(10)]
            radii = [math.hypot(*grid.GetPoint(node)[1:]) for node in nodes]
            for face in itertools.combinations(range(4), 3):
                x, weights = [0.0] * 3, [0.0] * 10
                middle = [(k in face) / 3 for k in (1, 2, 3)]
                cell.EvaluateLocation(reference(0), middle, x, weights)
                radius = math.hypot(*x[1:])
                self.assertAlmostEqual(sum(w * speed(node, 0) for w, node in zip(weights, nodes)),
                                       1 - radius**2, delta=0.02)
                if all(radii[k] > 1 - 1e-3 for k in range(10) if abs(weights[k]) > 1e-9):
                    on_wall += 1
                    self.assertAlmostEqual(radius, 1, delta=2e-3)  # a flat facet is 0.03 off
        self.assertEqual(on_wall, report["boundaries"]["wall"]["facets"])


if __name__ == "__main__":
    unittest.main()

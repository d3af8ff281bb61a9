"""The reader agrees with the Gmsh SDK on meshes that the SDK writes, in each of its formats."""
import unittest

import gmsh
import numpy as np

from harness import ProgramTest, parse_report

FORMATS = [(2.2, 0), (2.2, 1), (4.0, 0), (4.1, 0), (4.1, 1)]


def make_model(dim):
    """Two boxes side by side. Their shared side is tagged, and one side is in two groups."""
    occ, model = gmsh.model.occ, gmsh.model
    boxes = [(dim, occ.addRectangle(x, 0, 0, 1, 0.7) if dim == 2
              else occ.addBox(x, 0, 0, 1, 0.7, 0.9)) for x in (0, 1)]
    occ.fragment(boxes[:1], boxes[1:])
    occ.synchronize()

    def at(x):
        return [tag for _, tag in model.getEntitiesInBoundingBox(x - .1, -1, -1, x + .1, 1, 1,
                                                                 dim - 1)]

    for name, group_dim, tags in [("inlet", dim - 1, at(0)), ("both ends", dim - 1, at(0) + at(2)),
                                  ("middle", dim - 1, at(1)), ("left", dim, [1]),
                                  ("all", dim, [1, 2])]:
        model.setPhysicalName(group_dim, model.addPhysicalGroup(group_dim, tags), name)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.3)


def describe_groups(dim):
    """Each group's number of simplices and the corners of its bounding box, by the SDK."""
    model, groups = gmsh.model, {}
    for _, tag in model.getPhysicalGroups(dim):
        count = 0
        for entity in model.getEntitiesForPhysicalGroup(dim, tag):
            for kind, elements in zip(*model.mesh.getElements(dim, entity)[:2]):
                count += len(elements) * (model.mesh.getElementProperties(kind)[5] - dim)
        points = np.reshape(model.mesh.getNodesForPhysicalGroup(dim, tag)[1], (-1, 3))
        groups[model.getPhysicalName(dim, tag)] = count, [*points.min(0), *points.max(0)]
    return groups


class GmshFormats(ProgramTest):
    def setUp(self):
        super().setUp()
        gmsh.initialize([], False)
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)

    def save(self, version, binary):
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(str(self.folder / "mesh.msh"))

    def info(self, name="mesh.msh"):
        return parse_report(self.run_program("--mesh", name, "--info", "--report", "-").stdout)

    def compare(self, dim, change=lambda: None, **options):
        make_model(dim)
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(dim)
        vertices = len(gmsh.model.mesh.getNodes()[0])
        regions, facets = describe_groups(dim), describe_groups(dim - 1)
        change()
        for version, binary in FORMATS:
            with self.subTest(version=version, binary=binary):
                self.save(version, binary)
                info = self.info()
                self.assertEqual((info["dim"], info["vertices"], info["cells"], info["pieces"]),
                                 (dim, vertices, regions["all"][0], 1))
                self.assertEqual({name: found["cells"] for name, found in info["regions"].items()},
                                 {name: count for name, (count, _) in regions.items()})
                groups = info["boundaries"]
                self.assertEqual(set(groups), {*facets, "untagged"})
                self.assertEqual(groups["middle"]["interior_facets"], facets["middle"][0])
                for name in "inlet", "both ends":
                    self.assertEqual(groups[name]["facets"], facets[name][0])
                    self.assert_close(groups[name]["low"] + groups[name]["high"], facets[name][1])

    def test_triangles(self):
        self.compare(2)

    def test_tetrahedra(self):
        self.compare(3)

    def test_parametric_third_order_quadrilaterals(self):
        self.compare(2, lambda: gmsh.model.mesh.setOrder(3), RecombineAll=1, SaveParametric=1)

    def test_second_order_tetrahedra(self):
        self.compare(3, lambda: gmsh.model.mesh.setOrder(2))

    def test_partitioned_with_ghosts(self):
        self.compare(3, lambda: gmsh.model.mesh.partition(3), PartitionCreateGhostCells=1)

    def test_partitions_as_physical_groups(self):
        self.compare(2, lambda: gmsh.model.mesh.partition(3), PartitionOldStyleMsh2=0)

    def test_one_piece_of_a_split_partition(self):
        make_model(2)
        gmsh.model.mesh.generate(2)
        gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
        gmsh.option.setNumber("Mesh.PartitionSplitMeshFiles", 1)
        gmsh.model.mesh.partition(2)
        self.save(4.1, 1)
        self.refused("--mesh", "mesh_2.msh", "--info", saying="only partition 2 of 2")
        self.save(2.2, 0)
        self.assertIn("every cell is in partition 2", " ".join(self.info("mesh_2.msh")["warnings"]))


if __name__ == "__main__":
    unittest.main()

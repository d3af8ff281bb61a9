"""Writes starting inputs for the fuzzers. Usage: make_seeds.py FOLDER"""
import itertools
import sys
from pathlib import Path

import gmsh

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


def main():
    folder = Path(sys.argv[1])
    for name in "msh", "stl":
        (folder / name).mkdir(parents=True, exist_ok=True)
    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
    for dim, variant in itertools.product([2, 3], ["quads", "curved", "parts"]):
        write_meshes(folder, dim, variant)
    gmsh.finalize()


if __name__ == "__main__":
    main()

"""The benchmark's meshes. Usage: shapes.py NAME OUT.msh

Groups are inlet (lowest x), outlet (highest x), body (an obstacle) and wall. The `hard_` meshes
have about 1e5 Taylor-Hood unknowns each. So have the `duct_` meshes, which are of second order and
suit every kind of boundary condition.
"""
import itertools
import sys

import gmsh
import numpy as np

occ = gmsh.model.occ
mesher = gmsh.model.mesh


def size_everywhere(size):
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)


def size_by_formula(formula):
    field = mesher.field.add("MathEval")
    mesher.field.setString(field, "F", formula)
    mesher.field.setAsBackgroundMesh(field)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)


def fuse(volumes):
    return occ.fuse([(3, volumes[0])], [(3, tag) for tag in volumes[1:]])[0]


def cut(dim, whole, holes):
    occ.cut([(dim, whole)], [(dim, hole) for hole in holes])


def boundary_layer(curves, first, thickness):
    occ.synchronize()
    field = mesher.field.add("BoundaryLayer")
    mesher.field.setNumbers(field, "CurvesList", curves)
    for option, value in {"Size": first, "Ratio": 1.6, "Thickness": thickness}.items():
        mesher.field.setNumber(field, option, value)
    mesher.field.setAsBoundaryLayer(field)


def obstacle_sides():
    occ.synchronize()
    return [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(0.14, 0.14, -1, 0.26, 0.26, 1, 1)]


def cylinder(resolution):
    cut(2, occ.addRectangle(0, 0, 0, 2.2, 0.41), [occ.addDisk(0.2, 0.2, 0, 0.05, 0.05)])
    size_everywhere(0.41 / resolution)
    return {"body": obstacle_sides()}


def channel(resolution):
    fuse([occ.addCylinder(0, 0, 0, 1.5, 0, 0, 0.5), occ.addCone(1.5, 0, 0, 0.5, 0, 0, 0.5, 0.25),
          occ.addCone(2, 0, 0, 0.5, 0, 0, 0.25, 0.5),
          occ.addCylinder(2.5, 0, 0, 1.5, 0, 0, 0.5)])
    size_everywhere(1 / resolution)


def fork(resolution):
    whole = fuse([occ.addCylinder(0, 0, 0, 8, 0, 0, 0.5), occ.addSphere(8, 0, 0, 0.6),
                  occ.addCylinder(8, 0, 0, 9, 3, 0, 0.36),
                  occ.addCylinder(8, 0, 0, 9, -3, 0, 0.28)])
    occ.cut(whole, [(3, occ.addBox(16, -9, -9, 9, 18, 18))])
    size_everywhere(1 / resolution)


def pipe_2d():
    """200 widths long."""
    occ.addRectangle(0, 0, 0, 200, 1)
    size_everywhere(0.15)


def pipe_3d():
    """50 diameters long."""
    occ.addCylinder(0, 0, 0, 50, 0, 0, 0.5)
    size_everywhere(0.22)


def gap_2d():
    """Two chambers joined by a slit a hundredth of their width, and 200 of its own long."""
    cut(2, occ.addRectangle(-2, -0.5, 0, 4, 1),
        [occ.addRectangle(-1, y, 0, 2, 1) for y in (-1.005, 0.005)])
    size_by_formula("min(0.018, 0.0023 + 0.15 * sqrt(y^2 + max(0, abs(x) - 1)^2))")


def gap_3d():
    """Flow around a post between plates that are a fortieth of their width apart."""
    cut(3, occ.addBox(0, 0, 0, 1, 1, 0.025), [occ.addCylinder(0.5, 0.5, -1, 0, 0, 2, 0.15)])
    size_everywhere(0.02)


def throat_2d():
    """Two discs leave a hundredth of the channel open."""
    cut(2, occ.addRectangle(-2, -0.5, 0, 4, 1),
        [occ.addDisk(0, y, 0, 0.595, 0.595) for y in (-0.6, 0.6)])
    size_by_formula("min(0.02, 0.001 + 0.04 * sqrt(x^2 + y^2))")


def throat_3d():
    """A pipe that narrows to a twentieth of its diameter."""
    fuse([occ.addCylinder(-2, 0, 0, 1, 0, 0, 0.5), occ.addCone(-1, 0, 0, 1, 0, 0, 0.5, 0.025),
          occ.addCone(0, 0, 0, 1, 0, 0, 0.025, 0.5), occ.addCylinder(1, 0, 0, 1, 0, 0, 0.5)])
    size_by_formula("min(0.095, 0.008 + 0.1 * abs(x))")


def obstacles_2d():
    """200 discs, with gaps of a quarter of their diameter."""
    centres = itertools.product(np.arange(20) + 2.5, np.arange(10) + 0.5)
    cut(2, occ.addRectangle(0, 0, 0, 24, 10), [occ.addDisk(x, y, 0, 0.4, 0.4) for x, y in centres])
    size_everywhere(0.135)


def obstacles_3d():
    """36 spheres, with gaps of a quarter of their diameter."""
    centres = itertools.product(np.arange(4) + 1.5, np.arange(3) + 0.5, np.arange(3) + 0.5)
    cut(3, occ.addBox(0, 0, 0, 6, 3, 3), [occ.addSphere(*centre, 0.4) for centre in centres])
    size_everywhere(0.25)


def graded_2d():
    """A step whose cells shrink by 1e5 towards its corner."""
    cut(2, occ.addRectangle(-1, -1, 0, 5, 2), [occ.addRectangle(-1, -1, 0, 1, 1)])
    size_by_formula("min(0.1, 1e-6 + 0.075 * sqrt(x^2 + y^2))")


def graded_3d():
    """A sphere of a thousandth of the duct's width; the cells shrink by 1e3 towards it."""
    cut(3, occ.addBox(-1, -0.5, -0.5, 2, 1, 1), [occ.addSphere(0, 0, 0, 5e-4)])
    size_by_formula("min(0.15, 0.29 * sqrt(x^2 + y^2 + z^2))")


def layer_2d():
    """A channel with cells of aspect ratio 100 along both walls."""
    occ.addRectangle(0, 0, 0, 5, 1)
    occ.synchronize()
    mesher.setTransfiniteSurface(1)
    for wall in (1, 3):
        mesher.setTransfiniteCurve(wall, 161)
    for end in (2, 4):
        mesher.setTransfiniteCurve(end, 71, "Bump", 0.0066)


def layer_cylinder_2d():
    """Unstructured cells, with a layer of aspect ratio 100 around a cylinder."""
    groups = cylinder(42)
    boundary_layer(groups["body"], 0.41 / 42 / 100, 0.015)
    return groups


def ring_of_arcs(centre, radius):
    """Four points round the x axis, and the arcs between them."""
    points = [occ.addPoint(0, radius * y, radius * z)
              for y, z in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    return points, [occ.addCircleArc(points[k], centre, points[(k + 1) % 4]) for k in range(4)]


def layer_3d():
    """A pipe whose wall has a layer of split prisms, 100 times as long as they are thick."""
    # Laid out by hand: Gmsh's own boundary layer differs from run to run here.
    first, ratio, layers = 0.002, 1.6, 7
    centre = occ.addPoint(0, 0, 0)
    outer, rim = ring_of_arcs(centre, 0.5)
    inner, core = ring_of_arcs(centre, 0.5 - first * (ratio**layers - 1) / (ratio - 1))
    spokes = [occ.addLine(*ends) for ends in zip(outer, inner)]
    quarters = [occ.addPlaneSurface([occ.addCurveLoop(
        [rim[k], spokes[(k + 1) % 4], core[k], spokes[k]])]) for k in range(4)]
    middle = occ.addPlaneSurface([occ.addCurveLoop(core)])
    occ.extrude([(2, face) for face in (*quarters, middle)], 3, 0, 0, numElements=[15])
    occ.synchronize()
    for k in range(4):
        mesher.setTransfiniteCurve(spokes[k], layers + 1, "Progression", ratio)
        mesher.setTransfiniteCurve(rim[k], 7)
        mesher.setTransfiniteCurve(core[k], 7)
        mesher.setTransfiniteSurface(quarters[k])
    size_everywhere(0.14)


def regular_box(sides, points, bump=1):
    occ.addBox(0, 0, 0, *sides)
    occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        axis = np.ptp(np.reshape(gmsh.model.getBoundingBox(1, curve), (2, 3)), axis=0).argmax()
        mesher.setTransfiniteCurve(curve, points[axis], "Bump", bump if axis > 0 else 1)
    for _, surface in gmsh.model.getEntities(2):
        mesher.setTransfiniteSurface(surface)
    mesher.setTransfiniteVolume(1)


def layer_duct_3d():
    """A square duct with cells of aspect ratio 100 along its four walls."""
    regular_box((4, 1, 1), (11, 19, 19), bump=0.02)


def flat_cells_3d():
    """A gap of a hundredth of its width, in regular cells of aspect ratio 100."""
    regular_box((1, 1, 0.01), (16, 16, 16))


HARD = {f"hard_{shape.__name__}": shape for shape in (
    pipe_2d, pipe_3d, gap_2d, gap_3d, throat_2d, throat_3d, obstacles_2d, obstacles_3d,
    graded_2d, graded_3d, layer_2d, layer_cylinder_2d, layer_3d, layer_duct_3d, flat_cells_3d)}


def entities_within(dim, low, high):
    return [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(
        *np.subtract(low, 1e-3), *np.add(high, 1e-3), dim)]


def duct(dim, size):
    """A duct with a round body, a plate in the fluid, a top of its own, and ends that match."""
    if dim == 2:
        cut(2, occ.addRectangle(0, 0, 0, 3, 1), [occ.addDisk(1, 0.45, 0, 0.25, 0.25)])
        plate = occ.addLine(occ.addPoint(2, 0.3, 0), occ.addPoint(2.3, 0.7, 0))
    else:
        cut(3, occ.addBox(0, 0, 0, 3, 1, 1), [occ.addSphere(1, 0.45, 0.5, 0.25)])
        plate = occ.addRectangle(1.9, 0.3, 0.5, 0.5, 0.4)
        occ.rotate([(2, plate)], 2.15, 0.5, 0.5, 0, 1, 0, 1)
    occ.synchronize()
    mesher.embed(dim - 1, [plate], *gmsh.model.getEntities(dim)[0])
    shift = np.eye(4)
    shift[0, 3] = 3
    mesher.setPeriodic(dim - 1, entities_within(dim - 1, (3, 0, 0), (3, 1, 1)),
                       entities_within(dim - 1, (0, 0, 0), (0, 1, 1)), shift.ravel())
    size_everywhere(size)
    gmsh.option.setNumber("Mesh.ElementOrder", 2)
    return {"body": entities_within(dim - 1, (0.7, 0.1, 0), (1.3, 0.9, 1)), "plate": [plate],
            "top": entities_within(dim - 1, (0, 1, 0), (3, 1, 1))}


SHAPES = {
    "duct_2d": lambda: duct(2, 0.021),
    "duct_3d": lambda: duct(3, 0.08),
    "cylinder130": lambda: cylinder(130),
    "cylinder60": lambda: cylinder(60),
    "cylinder60_alfeld": lambda: cylinder(60),
    "channel24": lambda: channel(24),
    "fork14": lambda: fork(14),
    "cylinder48": lambda: cylinder(48),
    "channel8": lambda: channel(8),
    **HARD,
}


def name_groups(dim, more):
    spans = {tag: np.array(gmsh.model.getBoundingBox(dim - 1, tag))[[0, 3]]
             for _, tag in gmsh.model.getEntities(dim - 1)}
    flat = {tag: x.mean() for tag, x in spans.items() if np.ptp(x) < 1e-4}
    groups = {"inlet": {tag for tag, x in flat.items() if x < min(flat.values()) + 1e-4},
              "outlet": {tag for tag, x in flat.items() if x > max(flat.values()) - 1e-4},
              **more}
    inside = {tag for tag in spans if len(gmsh.model.getAdjacencies(dim - 1, tag)[0]) > 1}
    groups["wall"] = set(spans).difference(inside, *groups.values())
    for name, tags in groups.items():
        if tags:
            group = gmsh.model.addPhysicalGroup(dim - 1, sorted(tags))
            gmsh.model.setPhysicalName(dim - 1, group, name)
    fluid = gmsh.model.addPhysicalGroup(dim, [tag for _, tag in gmsh.model.getEntities(dim)])
    gmsh.model.setPhysicalName(dim, fluid, "fluid")


def split_at_centroids():
    """The barycentric split, which the peer needs ready made for Scott-Vogelius."""
    triangle = 2
    for _, surface in gmsh.model.getEntities(2):
        cells = mesher.getElementsByType(triangle, surface)[1].reshape(-1, 3)
        centres = mesher.getBarycenters(triangle, surface, False, True)
        new = int(mesher.getNodes()[0].max()) + 1 + np.arange(len(cells), dtype=cells.dtype)
        inner, where, _ = mesher.getNodes(2, surface)
        mesher.clear([(2, surface)])
        mesher.addNodes(2, surface, np.r_[inner, new], np.r_[where, centres])
        parts = np.vstack([np.c_[cells[:, i], cells[:, (i + 1) % 3], new] for i in range(3)])
        mesher.addElementsByType(surface, triangle, [], parts.ravel())


def build(name, path):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    more_groups = SHAPES[name]() or {}
    occ.synchronize()
    dim = gmsh.model.getDimension()
    name_groups(dim, more_groups)
    mesher.generate(dim)
    if name.endswith("_alfeld"):
        split_at_centroids()
    gmsh.write(str(path))
    gmsh.finalize()


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SHAPES:
        sys.exit(f"{__doc__}\nNAME is one of: {', '.join(SHAPES)}")
    build(*sys.argv[1:])

"""Small domains whose flows are known, as the text of a mesh or of a Gmsh script."""
import itertools
import math

from harness import rectangle_msh

OCC = 'SetFactory("OpenCASCADE");\n'
BOX_SIDES = ["left", "right", "front", "back", "bottom", "top"]


def turned(x, y, z=None):
    """A rotation after which nothing follows an axis. Without z it stays in the xy plane."""
    def turn(a, b, angle):
        return a * math.cos(angle) - b * math.sin(angle), a * math.sin(angle) + b * math.cos(angle)

    x, y = turn(x, y, 0.4)
    if z is None:
        return x, y, 0
    y, z = turn(y, z, 0.7)
    z, x = turn(z, x, 0.3)
    return x, y, z


def commas(numbers):
    return ",".join(map(repr, numbers))


def box_msh(size=(2, 1, 1), counts=(4, 3, 3), place=lambda *point: point, **names):
    """A box of tetrahedra as MSH 2.2 text. `names` renames any of BOX_SIDES."""
    corners = list(itertools.product(*(range(count + 1) for count in counts)))
    number = {corner: n for n, corner in enumerate(corners, 1)}
    tags, facets, cells = {}, [], []
    for corner in itertools.product(*map(range, counts)):
        for axes in itertools.permutations(range(3)):
            cell = [tuple(corner[k] + (k in axes[:step]) for k in range(3)) for step in range(4)]
            cells.append("4 2 100 1 " + " ".join(str(number[vertex]) for vertex in cell))
            for side, name in enumerate(BOX_SIDES):
                axis = side // 2
                facet = [str(number[v]) for v in cell if v[axis] == side % 2 * counts[axis]]
                if len(facet) == 3:
                    tag = tags.setdefault(names.get(name, name), len(tags) + 1)
                    facets.append(f"2 2 {tag} {side + 1} " + " ".join(facet))
    points = [place(*(size[k] * corner[k] / counts[k] for k in range(3))) for corner in corners]
    sections = {"PhysicalNames": [f'2 {tag} "{name}"' for name, tag in tags.items()],
                "Nodes": ["%d %r %r %r" % (n, *point) for n, point in enumerate(points, 1)],
                "Elements": [f"{n} {line}" for n, line in enumerate(facets + cells, 1)]}
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        "\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"])
        for name, lines in sections.items())


def groups(dim, size, rest="wall", **boxes):
    """Names what lies in each box (low corner, high corner), calls the remainder `rest`, and sets
    the size of the cells."""
    side, body = ("Curve", "Surface") if dim == 2 else ("Surface", "Volume")
    text = f"rest() = Abs(CombinedBoundary{{{body}{{:}};}});\n"
    for name, (low, high) in boxes.items():
        box = commas([x - 1e-4 for x in (*low, 0)[:3]] + [x + 1e-4 for x in (*high, 0)[:3]])
        text += (f'found() = {side} In BoundingBox{{{box}}};\n'
                 f'Physical {side}("{name}") = found(); rest() -= found();\n')
    return text + f'Physical {side}("{rest}") = rest();\nMesh.MeshSizeMax = {size};\n'


def fluid(dim):
    body = "Surface" if dim == 2 else "Volume"
    return f'Physical {body}("fluid") = {body}{{:}};\n'


def cut_out(dim):
    """Takes body 2 out of body 1."""
    body = "Surface" if dim == 2 else "Volume"
    return (f"BooleanDifference(3) = {{{body}{{1}}; Delete;}}{{{body}{{2}}; Delete;}};\n"
            + fluid(dim))


def disc(size=0.2):
    """Of radius 1, with the group `rim`."""
    return OCC + "Disk(1) = {0, 0, 0, 1};\n" + fluid(2) + groups(2, size, "rim")


def annulus(size=0.2):
    """Between the circles `inner` and `outer`, of radius 1 and 2."""
    return (OCC + "Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1};\n" + cut_out(2)
            + groups(2, size, "outer", inner=((-1, -1), (1, 1))))


def shell(size=0.6):
    """Between the spheres `inner` and `outer`, of radius 1 and 2."""
    return (OCC + "Sphere(1) = {0, 0, 0, 2}; Sphere(2) = {0, 0, 0, 1};\n" + cut_out(3)
            + groups(3, size, "outer", inner=((-1, -1, -1), (1, 1, 1)))
            + f"Mesh.MeshSizeFromCurvature = {9 / size};\n")


def pipe(share=1, size=0.4, length=1):
    """That share of a pipe of radius 1 whose axis is turned(0, 0, 1). The cuts are `symmetry`."""
    cuts = 'Physical Surface("symmetry") = {4, 5};' if share < 1 else ""
    return OCC + f"""
        Cylinder(1) = {{0, 0, 0, {commas(turned(0, 0, length))}, 1, {share} * 2 * Pi}};
        Physical Surface("wall") = 1; Physical Surface("outlet") = 2; Physical Surface("inlet") = 3;
        {cuts} Mesh.MeshSizeMax = {size};
        """ + fluid(3)


def array_cell(dim, solid_fraction, size):
    """The unit cell of a square array of discs or a cubic one of spheres, called `grain`. Its
    sides are the first of BOX_SIDES."""
    if dim == 2:
        text = (f"Rectangle(1) = {{0, 0, 0, 1, 1}};\n"
                f"Disk(2) = {{0.5, 0.5, 0, Sqrt({solid_fraction} / Pi)}};\n")
    else:
        text = (f"Box(1) = {{0, 0, 0, 1, 1, 1}};\n"
                f"Sphere(2) = {{0.5, 0.5, 0.5, (0.75 * {solid_fraction} / Pi)^(1 / 3)}};\n")
    sides = {name: ([side % 2 if k == side // 2 else 0 for k in range(dim)],
                    [side % 2 if k == side // 2 else 1 for k in range(dim)])
             for side, name in enumerate(BOX_SIDES[:2 * dim])}
    return OCC + text + cut_out(dim) + groups(dim, size, "grain", **sides)


def all_periodic(dim):
    return [f"--bc={BOX_SIDES[2 * k]}=periodic:{BOX_SIDES[2 * k + 1]}" for k in range(dim)]


def two_layers(dim, size=0.3):
    """A 2 by 1 (by 1) channel along x, with the region `lower` below y = 0.5 and `upper` above.
    The facets between them are the group `plate`, and in 3D the sides are `symmetry`."""
    depth = [1] * (dim - 2)
    shape, body = ("Rectangle", "Surface") if dim == 2 else ("Box", "Volume")
    text = "".join(f"{shape}({k + 1}) = {{0, {k / 2}, 0, {commas([2, 0.5, *depth])}}};\n"
                   for k in range(2))
    text += (f"BooleanFragments{{{body}{{1, 2}}; Delete;}}{{}}\n"
             f'Physical {body}("lower") = 1; Physical {body}("upper") = 2;\n')
    boxes = {"inlet": ((0, 0), (0, 1, *depth)), "outlet": ((2, 0), (2, 1, *depth)),
             "top": ((0, 1), (2, 1, *depth)), "plate": ((0, 0.5), (2, 0.5, *depth))}
    if dim == 2:
        return OCC + text + groups(2, size, "bottom", **boxes)
    return OCC + text + groups(3, size, "symmetry", bottom=((0, 0), (2, 0, 1)), **boxes)


def polygon(corners, names, size):
    """Side k starts at corner k, and is in the group names[k]."""
    count = len(corners)
    text = "".join(f"Point({k}) = {{{x}, {y}, 0, {size}}};\n" for k,
                   (x, y) in enumerate(corners, 1))
    text += "".join(f"Line({k}) = {{{k}, {k % count + 1}}};\n" for k in range(1, count + 1))
    text += f"Curve Loop(1) = {{1:{count}}}; Plane Surface(1) = {{1}};\n" + fluid(2)
    for name in dict.fromkeys(names):
        sides = commas(k for k, other in enumerate(names, 1) if other == name)
        text += f'Physical Curve("{name}") = {{{sides}}};\n'
    return text


def tree(size=0.3):
    """A channel from `inlet` to `outlet1`, with the branches `outlet2` and `outlet3`."""
    corners = [(0, 0), (3, 0), (3, -2), (3.5, -2), (3.5, 0), (5, 0), (5, 1), (2.7, 1), (2.7, 2),
               (2, 2), (2, 1), (0, 1)]
    names = ["wall"] * len(corners)
    names[11], names[5], names[8], names[2] = "inlet", "outlet1", "outlet2", "outlet3"
    return polygon(corners, names, size)


def square_cavity(cells):
    """The unit square under its `lid`, as a mesh with smaller cells along its sides."""
    def graded(x):
        return 0.1 * x + 0.45 * (1 - math.cos(math.pi * x))

    return rectangle_msh(1, 1, cells, cells, lambda x, y: (graded(x), graded(y), 0), "wall", "wall",
                         top="lid")


def cylinder_in_a_duct(dim, size):
    """Schaefer and Turek's 2D-1, or the half z < 0.205 of their 3D-1Z. The cells have that size on
    the `cylinder`, and grow away from it."""
    if dim == 2:
        length, centre, cut = 2.2, 0.2, {}
        bodies = "Rectangle(1) = {0, 0, 0, 2.2, 0.41}; Disk(2) = {0.2, 0.2, 0, 0.05};\n"
    else:
        length, centre, cut = 2.5, 0.5, {"symmetry": ((0, 0, 0.205), (3, 1, 0.205))}
        bodies = ("Box(1) = {0, 0, 0, 2.5, 0.41, 0.205};\n"
                  "Cylinder(2) = {0.5, 0.2, 0, 0, 0, 0.205, 0.05};\n")
    distance = f"Sqrt((x - {centre})^2 + (y - 0.2)^2)"
    return (OCC + bodies + cut_out(dim)
            + groups(dim, 8 * size, inlet=((0, 0), (0, 1, 1)), outlet=((length, 0), (length, 1, 1)),
                     cylinder=((centre - 0.1, 0.1), (centre + 0.1, 0.3, 1)), **cut)
            + f'Field[1] = MathEval; Field[1].F = "{size} * 20 * {distance}";\n'
              "Background Field = 1;\n")

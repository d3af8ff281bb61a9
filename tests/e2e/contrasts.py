"""Flows in a unit box whose viscosity varies a millionfold."""
import domains
from harness import rectangle_msh

CENTRES = [(0.25, 0.3, 0.3), (0.7, 0.25, 0.65), (0.3, 0.72, 0.7), (0.72, 0.7, 0.28),
           (0.5, 0.5, 0.5), (0.2, 0.5, 0.8), (0.8, 0.55, 0.85), (0.5, 0.85, 0.2)]
SOLCX = ("--viscosity", "1+1e6*(x>0.5)", "--force", "0,sin(pi*y)*cos(pi*x)")
SHARP = ("--viscosity", "soft=1", "--viscosity", "stiff=1e6")


def square(side, cells):
    return rectangle_msh(1, 1, cells, cells, left=side, right=side, bottom=side, top=side)


def inclusions(dim):
    """Four discs or spheres called `stiff`, in a box called `soft`."""
    body, box, ball = ("Surface", "Rectangle", "Disk") if dim == 2 else ("Volume", "Box", "Sphere")
    text = domains.OCC + f"{box}(9) = {{0, 0, 0, {domains.commas([1] * dim)}}};\n"
    for k, (x, y, z) in enumerate(CENTRES[:4], 1):
        text += f"{ball}({k}) = {{{x}, {y}, {z * (dim - 2)}, 0.15}};\n"
    return text + f"""BooleanFragments{{{body}{{9, 1:4}}; Delete;}}{{}}
        matrix() = {body}{{:}}; matrix() -= {{1:4}};
        Physical {body}("stiff") = {{1:4}}; Physical {body}("soft") = matrix();
        """ + domains.groups(dim, 0.025 if dim == 2 else 0.14)


def outside_sinkers(dim, count):
    """About 0 inside the sinkers, and 1 away from them."""
    squares = ("+".join(f"({axis}-{x})^2" for axis, x in zip("xyz"[:dim], centre))
               for centre in CENTRES[:count])
    return "*".join(f"(1-exp(-200*max(0,sqrt({squared})-0.05)^2))" for squared in squares)


def sinkers(dim):
    """The flags for eight of those of Rudi, Stadler and Ghattas (arXiv:1607.03936)."""
    chi = outside_sinkers(dim, 8)
    return "--viscosity", f"1e3*(1-{chi})+1e-3", "--force", "0," * (dim - 1) + f"10*({chi}-1)"

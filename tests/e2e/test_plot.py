"""--plot shows the flow: its panels are found in the picture and their colours read back."""
import numpy
from PIL import Image
from scipy import ndimage

import domains
from harness import ProgramTest, needs_mpi, rectangle_msh
from readers import box_msh

VIRIDIS_TOP, PLASMA_BOTTOM, PLASMA_TOP = (253, 231, 37), (13, 8, 135), (240, 249, 33)


def coloured(picture):
    red, green, blue = picture.transpose(2, 0, 1)
    return (abs(red - green) > 25) | (abs(green - blue) > 25) | (abs(blue - red) > 25)


def panels(picture):
    """The large coloured areas, in reading order, and how many colour bars there are."""
    mask = coloured(picture)
    labels, _ = ndimage.label(ndimage.binary_closing(mask, iterations=4))
    areas = [picture[box] for box in ndimage.find_objects(labels) if mask[box].mean() > 0.3]
    solid = [area for area in areas if area.shape[0] > 60]
    return [area for area in solid if area.shape[1] > 30], sum(a.shape[1] <= 30 for a in solid)


def lightness(picture):
    return picture @ [0.2126, 0.7152, 0.0722]


def unroundness(panel):
    """By how many pixels the outline of a coloured shape varies in its distance from the middle."""
    mask = numpy.pad(coloured(panel), 9)
    mask = ndimage.binary_fill_holes(ndimage.binary_closing(mask, iterations=4))
    outline = numpy.argwhere(mask & ~ndimage.binary_erosion(mask))
    return numpy.ptp(numpy.linalg.norm(outline - numpy.argwhere(mask).mean(axis=0), axis=1))


class PictureTest(ProgramTest):
    def picture(self):
        with Image.open(self.folder / "a.png") as image:
            return numpy.asarray(image.convert("RGB")).astype(numpy.int16)


class Plot(PictureTest):
    def plot(self, *arguments, **options):
        self.solve(*arguments, "--plot", "a.png", env={"DISPLAY": ""}, **options)
        return self.picture()

    def assert_colour(self, pixel, expected):
        self.assertLess(abs(pixel - expected).max(), 12, f"{pixel} for {expected}")

    def assert_shows_poiseuille_speed(self, speed):
        """Fastest in the middle, slowest at both walls, and with level streamlines."""
        height, width, _ = speed.shape
        column = speed[:, width // 20]
        darkest_nearby = ndimage.minimum_filter1d(lightness(column), 5)
        self.assertAlmostEqual(darkest_nearby.argmax() / height, 0.5, delta=0.05)
        self.assert_colour(column[height // 2 - 3:height // 2 + 3].min(axis=0), VIRIDIS_TOP)
        self.assertLess(darkest_nearby[[2, -3]].max(), 60)

        def lines(x):
            return ndimage.label(ndimage.white_tophat(speed[:, x, 2], 7) > 40)

        (upstream, count), (downstream, _) = lines(width // 20), lines(-width // 20)
        self.assertGreater(count, 7)
        self.assertLessEqual(((upstream > 0) != (downstream > 0)).sum(), 4)

    def test_a_duct_is_drawn_to_scale_in_the_right_colours(self):
        mesh = self.write('=a "b" & c.msh', rectangle_msh(length=4))
        (speed, pressure), bars = panels(self.plot("--mesh", mesh))
        self.assertEqual(bars, 2)
        self.assertAlmostEqual(speed.shape[1] / speed.shape[0], 4, delta=0.05)
        self.assert_shows_poiseuille_speed(speed)
        row = pressure[len(pressure) // 2]
        self.assert_colour(row[2], PLASMA_TOP)
        self.assert_colour(row[-3], PLASMA_BOTTOM)
        self.assertTrue((numpy.diff(lightness(row[2:-2:40])) < 0).all())

    def test_a_tall_thin_duct_of_micrometres_is_laid_down_and_stretched(self):
        mesh = rectangle_msh(length=1e-4, height=1e-6, columns=40, place=lambda x, y: (y, x, 0))
        (speed, _), _ = panels(self.plot("--mesh", self.write("a.msh", mesh)))
        self.assertAlmostEqual(speed.shape[1] / speed.shape[0], 8, delta=1)
        self.assert_shows_poiseuille_speed(speed)

    def test_the_airfoil_gets_a_close_up(self):
        (_, pressure, _), _ = panels(self.plot("--problem", "airfoil", "--dofs", 8000))
        body = (pressure == 255).all(axis=2)
        chord, thickness = body.any(axis=0).sum(), body.any(axis=1).sum()
        self.assertGreater(chord, pressure.shape[1] / 3)
        self.assertAlmostEqual(thickness / chord, 0.12, delta=0.02)

    def test_3d_is_cut_in_the_plane_of_the_flow(self):
        self.write("box.msh", box_msh())
        picture = self.plot("--mesh", "box.msh", "--bc", "untagged=velocity:0,0,x*(2-x)")
        (pressure, _, cut), bars = panels(picture)
        self.assertEqual(bars, 3)
        self.assertAlmostEqual(cut.shape[1] / cut.shape[0], 2, delta=0.05)
        self.assert_shows_poiseuille_speed(cut.transpose(1, 0, 2))
        column = lightness(pressure[:, pressure.shape[1] // 2])
        self.assertGreater(column[-len(column) // 6], column[len(column) // 6] + 60)

    def test_a_disc_of_few_cells_is_round(self):
        arguments = "--mesh", self.write("a.geo", domains.disc()), "--dofs=80", "--force=x,0"
        round_disc, polygon = (panels(self.plot(*arguments, "--cells", cells))[0][-1]
                               for cells in ("curved", "straight"))
        self.assertLess(unroundness(round_disc), 3)
        self.assertGreater(unroundness(polygon), 10)

    def test_a_ball_of_few_cells_is_round_in_every_panel(self):
        ball = domains.OCC + "Sphere(1) = {0, 0, 0, 1};\n" + domains.groups(3, 0.9)
        picture = self.plot("--mesh", self.write("a.geo", ball + domains.fluid(3)),
                            "--dofs=1000", "--force=x-y,x,0")
        found, _ = panels(picture)
        self.assertEqual(len(found), 3)
        for panel in found:
            self.assertLess(unroundness(panel), 3)

    def test_the_shear_of_a_quarter_pipe_is_seen_through_its_planes_of_symmetry(self):
        picture = self.plot("--mesh", self.write("a.geo", domains.pipe(0.25, 0.5, 2)))
        (_, shear, _), _ = panels(picture)
        red, _, blue = shear[coloured(shear)].T
        self.assertGreater((red > blue).mean(), 0.95)  # it is uniform, and zero would be violet

    @needs_mpi
    def test_ranks_draw_the_same_pressure(self):
        self.write("box.msh", box_msh())
        arguments = "--mesh", "box.msh", "--bc", "untagged=velocity:y*(1-y),0,0"
        (alone, *_), _ = panels(self.plot(*arguments))
        (together, _, cut), _ = panels(self.plot(*arguments, ranks=3))
        self.assertLess(abs(alone - together).mean(), 1)
        self.assert_shows_poiseuille_speed(cut)


def hues(pixels):
    """As angles, which shading does not change."""
    red, green, blue = numpy.moveaxis(pixels, -1, 0)
    return numpy.arctan2(3**0.5 * (green - blue), 2 * red - green - blue)


class Faces(PictureTest):
    def areas(self, name, content, *arguments):
        """For each entry of the legend, where above it the picture has that colour."""
        self.run_program("--mesh", self.write(name, content), "--info", "--plot=a.png", *arguments)
        picture = self.picture()
        mask = coloured(picture)
        boxes = ndimage.find_objects(ndimage.label(mask)[0])
        swatches = [box for box in boxes if mask[box].shape == (20, 20) and mask[box].all()]
        above = slice(swatches[0][0].start)
        solid = ndimage.binary_erosion(mask[above], iterations=2)
        return [solid & (abs(hues(picture[above]) - hues(picture[box][10, 10])) < 0.03)
                for box in swatches]

    def test_the_groups_of_a_2d_mesh(self):
        inlet, outlet, wall = (numpy.nonzero(area) for area in self.areas("a.msh", rectangle_msh()))
        self.assertLess(numpy.ptp(inlet[1]), 6)
        self.assertAlmostEqual((outlet[1].mean() - inlet[1].mean()) / numpy.ptp(wall[0]), 2,
                               delta=0.02)

    def test_each_face_of_a_box_is_seen_from_one_side(self):
        areas = self.areas("a.msh", box_msh((4, 3, 2)))
        self.assertEqual(len(areas), 6)
        middle = areas[0].shape[1] // 2
        for first, opposite in zip(areas[::2], areas[1::2]):
            self.assertGreater(first.sum(), 10000)
            self.assertAlmostEqual(first.sum() / opposite.sum(), 1, delta=0.03)
            self.assertNotEqual(*(numpy.nonzero(area)[1].mean() < middle
                                  for area in (first, opposite)))

    def test_a_body_inside_gets_a_view_of_its_own(self):
        inner, outer = self.areas("a.geo", domains.shell(1))
        self.assertAlmostEqual(inner.sum() / (inner.sum() + outer.sum()), 1 / 12, delta=0.005)

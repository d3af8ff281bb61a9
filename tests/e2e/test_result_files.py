"""Result files hold the exact flow when others read them, and are never left half written."""
import os
import resource
import subprocess

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import ENVIRONMENT, PROGRAM, ProgramTest, needs_mpi, rectangle_msh
from readers import (box_msh, read_result, read_vtk_grid, read_with_meshio, read_with_vtk,
                     signed_measures)

# A flow that Taylor-Hood holds exactly, with p = 2 - 2 x + constant.
BOX_FLOW = ["--mesh", "box.msh", "--bc", "untagged=velocity:y*(1-y),0,0"]


class ResultTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("box.msh", box_msh())
        self.write("duct.msh", rectangle_msh())

    def result(self, name, *arguments, **options):
        self.run_program(*(arguments or ["--mesh", "duct.msh"]), "--output", name, **options)
        return read_result(self.folder / name)

    def assert_fills(self, result, shape, volume=2):
        self.assertEqual(result.shape, shape)
        self.assertGreater(signed_measures(result).min(), 0)
        self.assertAlmostEqual(signed_measures(result).sum(), volume, places=12)

    def assert_poiseuille(self, result, along=0, across=1):
        """Mean speed 1 between walls at 0 and 1, with the outlet at 2."""
        x, y = result.points[:, along], result.points[:, across]
        downstream = numpy.eye(3)[along]
        on_wall = (y == 0) | (y == 1)
        self.assertEqual(sorted(result.fields), ["pressure", "velocity", "wall_shear_stress"])
        assert_allclose(result.fields["velocity"], numpy.outer(6 * y * (1 - y), downstream),
                        atol=1e-6)
        assert_allclose(result.fields["pressure"], 12 * (2 - x), atol=1e-4)
        assert_allclose(result.fields["wall_shear_stress"], numpy.outer(6 * on_wall, downstream),
                        atol=1e-4)

    def assert_box_flow(self, result):
        x, y, _ = result.points.T
        self.assert_fills(result, "tetra10")
        assert_allclose(result.fields["velocity"], numpy.outer(y * (1 - y), [1, 0, 0]), atol=1e-8)
        assert_allclose(result.fields["pressure"], 2 - 2 * x, atol=1e-6)

    def assert_failure_keeps_old_files(self, *arguments, room, **options):
        def contents():
            return {name: (self.folder / name).read_bytes() for name in self.files()}

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        before = contents()
        errors = self.refused(*arguments, saying="File too large", code=1, preexec_fn=limit,
                              **options)
        self.assertNotIn("HDF5", errors)
        self.assertEqual(contents(), before)


class Contents(ResultTest):
    def test_poiseuille_flow_is_exact_in_every_format(self):
        for name in "a.vtu", "b.pvtu", "c.xdmf":
            for disc, points in ("th", 17 * 9), ("sv", 64 * 3 * 6):
                with self.subTest(name=name, disc=disc):
                    result = self.result(name, "--mesh", "duct.msh", "--disc", disc)
                    self.assert_fills(result, "triangle6")
                    self.assertEqual(len(result.points), points)
                    self.assert_poiseuille(result)

    def test_3d_flow_is_exact_in_every_format(self):
        for name in "a.vtu", "b.xdmf":
            self.assert_box_flow(self.result(name, *BOX_FLOW))

    def test_vtk_agrees_on_the_volume_and_the_node_order(self):
        for arguments, measure in (["--mesh", "duct.msh"], "Area"), (BOX_FLOW, "Volume"):
            result = self.result("a.vtu", *arguments)
            grid = read_vtk_grid(self.folder / "a.vtu")
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(grid)
            sizes.Update()
            total = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure)).sum()
            self.assertAlmostEqual(total, 2, places=10)

            cell = grid.GetCell(0)
            edges = [[cell.GetEdge(k).GetPointId(end) for end in range(3)]
                     for k in range(cell.GetNumberOfEdges())]
            for first, second, middle in result.points[numpy.array(edges)]:
                assert_allclose(middle, (first + second) / 2)

    def test_a_result_of_many_blocks_reads_the_same_in_both_readers(self):
        result = self.result("a.vtu", "--mesh", "duct.msh", "--refine", 4)
        self.assert_fills(result, "triangle6")
        self.assert_poiseuille(result)
        other = read_with_meshio(self.folder / "a.vtu")
        assert_array_equal(other.cells, result.cells)
        for name, field in result.fields.items():
            assert_array_equal(other.fields[name], field)
        plain = sum(a.nbytes for a in (result.points, result.cells, *result.fields.values()))
        self.assertLess((self.folder / "a.vtu").stat().st_size, 0.6 * plain)

    def test_scott_vogelius_pressure_jumps_and_velocity_does_not(self):
        for name in "a.vtu", "a.xdmf":
            result = self.result(name, "--problem", "step", "--dofs", 1000, "--disc", "sv")
            _, first, place = numpy.unique(result.points, axis=0, return_index=True,
                                           return_inverse=True)
            jumps = {name: abs(field - field[first[place]]).max()
                     for name, field in result.fields.items()}
            self.assertEqual(jumps["velocity"], 0)
            self.assertGreater(jumps["pressure"], 1)

    def test_iso_has_linear_children(self):
        self.assert_fills(self.result("a.xdmf", *BOX_FLOW, "--disc", "iso"), "tetra")
        result = self.result("a.vtu", "--mesh", "duct.msh", "--disc", "iso")
        self.assert_fills(result, "triangle")
        self.assertEqual((len(result.cells), len(result.points)), (4 * 64, 17 * 9))

    def test_a_mesh_in_another_plane_stays_there(self):
        self.write("duct.msh", rectangle_msh(place=lambda x, y: (7, y, x)))
        result = self.result("a.vtu")
        assert_array_equal(result.points[:, 0], 7)
        self.assert_poiseuille(result, along=2)


class Files(ResultTest):
    def test_odd_names_survive_a_move(self):
        (self.folder / "from").mkdir()
        names = [stem + ending for stem in ('=a "b" & <c\'s> é', " 12:30|\\\t.x")
                 for ending in (".xdmf", ".pvtu")]
        latin1 = os.fsdecode(b"caf\xe9.xdmf")
        for name in *names, latin1:
            self.run_program("--mesh", "duct.msh", "--output", f"from/{name}")
        moved = (self.folder / "from").rename(self.folder / "to")
        for name in *names, latin1:
            renamed = (moved / name).rename(moved / ("plain" + name[-5:]))
            self.assert_poiseuille(read_result(renamed))

    def test_the_same_run_gives_the_same_bytes(self):
        for name in "a.vtu", "a.xdmf":
            self.run_program("--mesh", "duct.msh", "--output", name)
        first = {name: (self.folder / name).read_bytes() for name in self.files()}
        for name in "a.vtu", "a.xdmf":
            self.run_program("--mesh", "duct.msh", "--output", name)
        self.assertEqual({name: (self.folder / name).read_bytes() for name in self.files()}, first)

    def test_a_pipe_gets_a_whole_file(self):
        with open(self.folder / "a.vtu", "wb") as file:
            piped = subprocess.run([PROGRAM, "--mesh", "duct.msh", "--quiet", "--output",
                                    "/dev/stdout"], cwd=self.folder, env=ENVIRONMENT, check=True,
                                   stdout=subprocess.PIPE)
            file.write(piped.stdout)
        self.assert_poiseuille(read_with_vtk(self.folder / "a.vtu"))

    def test_a_failed_write_keeps_the_old_files(self):
        outputs = [["--output", "a.vtu"], ["--output", "a.pvtu"], ["--output", "a.xdmf"],
                   ["--no-output", "--export-system", "b.h5"], ["--no-output", "--plot", "a.png"]]
        for name in "a.vtu", "a.pvtu", "a.piece0.vtu", "a.xdmf", "a.h5", "b.h5", "a.png":
            self.write(name, "old")
        for output in outputs:
            for room in 50, 4000:
                with self.subTest(output=output, room=room):
                    self.assert_failure_keeps_old_files("--mesh", "duct.msh", *output, room=room)

    def test_bad_destinations_are_refused_before_the_mesh_is_read(self):
        (self.folder / "folder.h5").mkdir()
        self.write("bad.msh", "not a mesh")
        for arguments, words in [
                (["--output", "a.vtk"], ".vtu, .pvtu or .xdmf"),
                (["--output", "missing/a.vtu"], "make its folder"),
                (["--output", "folder.xdmf"], "folder.h5"),
                (["--output", "a.xdmf", "--export-system", "./a.h5"], "would overwrite"),
                (["--export-system", "a.mat"], ".h5"),
                (["--plot", "a.jpg"], ".png")]:
            self.refused("--mesh", "bad.msh", *arguments, saying=words)


@needs_mpi
class Ranks(ResultTest):
    def test_the_default_name_gives_pieces(self):
        done = self.run_program(*BOX_FLOW, ranks=3)
        self.assertIn("box.pvtu", done.stdout)
        self.assertEqual(self.files(), ["box.msh", *(f"box.piece{k}.vtu" for k in range(3)),
                                        "box.pvtu", "duct.msh"])
        self.assert_box_flow(read_result(self.folder / "box.pvtu"))

    def test_xdmf_is_one_conforming_mesh(self):
        for disc, points in ("th", 17 * 9), ("sv", 64 * 3 * 6):
            result = self.result("a.xdmf", "--mesh", "duct.msh", "--disc", disc, ranks=3)
            self.assertEqual(len(result.points), points)
            self.assert_fills(result, "triangle6")
            self.assert_poiseuille(result)

    def test_a_rank_may_have_no_cells(self):
        self.write("duct.msh", rectangle_msh(columns=1, rows=1))
        for name, other in ("a.pvtu", "--plot=a.png"), ("a.xdmf", "--export-system=b.h5"):
            result = self.result(name, "--mesh", "duct.msh", other, ranks=3)
            self.assert_fills(result, "triangle6")

    def test_one_failing_rank_keeps_all_old_files(self):
        for name in "a.pvtu", "a.piece0.vtu", "a.piece2.vtu":
            self.write(name, "old")
        (self.folder / "a.piece1.vtu").symlink_to("/dev/full")
        self.refused("--mesh", "duct.msh", "--output", "a.vtu", ranks=3, code=1,
                     saying="a.piece1.vtu: No space")
        for name in "a.pvtu", "a.piece0.vtu", "a.piece2.vtu":
            self.assertEqual((self.folder / name).read_text(), "old")

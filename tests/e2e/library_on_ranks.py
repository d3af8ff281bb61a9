"""Run by test_library.py on four ranks, of which three share a solver while one has its own."""
import unittest

import numpy as np
from mpi4py import MPI

from box_system import Box, direct

import stokes  # box_system has put it on the path

COMM = MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank == 0)
check = unittest.TestCase()


def ranges(count, step):
    """Uneven, and empty on the middle rank."""
    cut = count // step // 3 * step
    return np.split(np.arange(count), [cut, cut]) if COMM.size > 1 else [np.arange(count)]


def solve(system, truth, block_size, step=2, in_blocks=False):
    A, B, f, g = system
    shares = [rows.reshape(-1, 2).T.ravel() if in_blocks else rows for rows in ranges(len(f), step)]
    order, u_rows, p_rows = np.concatenate(shares), shares[COMM.rank], ranges(len(g), 1)[COMM.rank]
    blocks = A[u_rows][:, order], B[p_rows][:, order]
    with stokes.Solver(*blocks, 2, comm=COMM) as solver:
        solver.update(2 * blocks[0], 2 * blocks[1])
        u, p = solver.solve(2 * f[u_rows], 2 * g[p_rows])
        np.testing.assert_allclose(u, truth[0][u_rows], atol=1e-6)
        np.testing.assert_allclose(p, truth[1][p_rows], atol=1e-6)
        check.assertLessEqual(solver.iterations, 30)
        check.assertEqual(solver.statistic("block_size"), block_size if COMM.size > 1 else 2)

        last = COMM.rank == COMM.size - 1
        with check.assertRaisesRegex(stokes.InputError, "not finite"):
            solver.solve(f[u_rows] + (np.inf if last else 0))
        with check.assertRaisesRegex(stokes.InputError, "not finite"):
            solver.update(blocks[0], blocks[1] * (np.nan if last else 1))
        with check.assertRaisesRegex(stokes.InputError, "f has the shape|another rank"):
            solver.solve(np.ones(len(u_rows) + last))


plain, stress = Box(), Box(stress=True)
for box, given, closed in ((plain, plain.open, False), (plain, plain.closed, True),
                           (stress, stress.slipping, False)):
    system = box.eliminated(given)
    truth = direct(*system, closed)
    solve(system, truth, 2)
    solve(system, truth, 2, in_blocks=True)

system = plain.eliminated(plain.open)
solve(system, direct(*system), 1, step=7)  # a rank's border cuts a node

"""Q2-Q1 Stokes systems on the unit box, made with nothing of ours, for the library's tests."""
import sys
from functools import reduce

import numpy as np
import scipy.sparse as sp
from numpy.polynomial import Polynomial
from scipy.sparse.linalg import spsolve

from harness import BUILD

sys.path.insert(0, str(BUILD / "python"))

QUADRATIC = [Polynomial([1, -3, 2]), Polynomial([0, 4, -4]), Polynomial([0, -1, 2])]
LINEAR = [Polynomial([1, -1]), Polynomial([0, 1])]


def line_matrix(cells, tests, trials, test_slope, trial_slope, weight=1):
    """Integrals of products of shape functions or their slopes, weighted from 0.5 to 1."""
    block = np.array([[(test.deriv(test_slope) * trial.deriv(trial_slope)).integ()(1)
                       for trial in trials] for test in tests])
    steps = np.array(block.shape) - 1
    whole = np.zeros(cells * steps + 1)
    for i, j in np.outer(range(cells), steps):
        share = weight if 2 * i >= cells * steps[0] else 1
        whole[i:i + len(tests), j:j + len(trials)] += share * block
    return sp.csr_matrix(whole * float(cells)**(test_slope + trial_slope - 1))


class Box:
    """A, B and f before any boundary condition, with the components interleaved.

    The viscosity is 1, and `contrast` where x is above a half.
    """

    def __init__(self, dim=2, cells=16, stress=False, contrast=1):
        self.dim, self.cells = dim, cells
        axes = range(dim)
        self.laplacian = sum(self.integral(QUADRATIC, QUADRATIC, c, c, contrast) for c in axes)
        self.A = self.on_components(self.laplacian)
        if stress:
            self.A += sum(sp.kron(self.integral(QUADRATIC, QUADRATIC, j, i, contrast),
                                  np.outer(np.eye(dim)[i], np.eye(dim)[j]))
                          for i in axes for j in axes)
        self.B = -sum(sp.kron(self.integral(LINEAR, QUADRATIC, None, c), np.eye(dim)[[c]])
                      for c in axes).tocsr()
        self.pressure_mass = self.integral(LINEAR, LINEAR)
        self.pressure_laplacian = sum(self.integral(LINEAR, LINEAR, c, c) for c in axes)
        side = np.linspace(0, 1, 2 * cells + 1)
        nodes = np.stack(np.meshgrid(*[side] * dim, indexing="ij"), -1).reshape(-1, dim)
        self.x = np.repeat(nodes, dim, axis=0)
        self.component = np.tile(axes, len(nodes))
        self.velocity_mass = self.on_components(self.integral(QUADRATIC, QUADRATIC))
        self.f = self.velocity_mass @ (30 * np.sin(3 * self.x[:, 0] + 5 * self.x[:, 1]))
        self.values = (self.component == 0) * np.sin(np.pi * self.x[:, 1])
        on_side = (self.x == 0) | (self.x == 1)
        self.closed = on_side.any(1)
        self.open = on_side[:, 1:].any(1) | (self.x[:, 0] == 0)
        self.slipping = (self.x[:, 0] == 0) | ((self.component > 0)
                                               & on_side[np.arange(len(self.x)), self.component])

    def integral(self, tests, trials, test_axis=None, trial_axis=None, weight=1):
        lines = [line_matrix(self.cells, tests, trials, int(axis == test_axis),
                             int(axis == trial_axis), weight if axis == 0 else 1)
                 for axis in range(self.dim)]
        return reduce(sp.kron, lines).tocsr()

    def on_components(self, matrix):
        return sp.kron(matrix, np.eye(self.dim), format="csr")

    def eliminated(self, given, diagonal=1.0):
        """A, B, f and g as DOLFINx leaves them: rows and columns cleared, but for the diagonal."""
        free, known = sp.diags(1.0 * ~given), given * self.values
        A = free @ self.A @ free + sp.diags(diagonal * given)
        f = np.where(given, diagonal * known, self.f - self.A @ known)
        return A.tocsr(), (self.B @ free).tocsr(), f, -self.B @ known


def direct(A, B, f, g, closed=False):
    """u and p by SuperLU. A closed domain's pressure gets a mean of zero."""
    if not closed:
        return np.split(spsolve(sp.bmat([[A, B.T], [B, None]], "csc"), np.r_[f, g]), [len(f)])
    u, p = direct(A, B[1:], f, g[1:])
    return u, np.r_[0, p] - p.sum() / len(g)

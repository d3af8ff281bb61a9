"""Run by test_library.py, on one rank and on two: the preconditioner on one PETSc matrix whose
velocities and pressures are mixed, and whose divergence block has either sign."""
import numpy as np
import scipy.sparse as sp
from petsc4py import PETSc

from box_system import Box, direct

import stokes  # box_system has put it on the path

box = Box()
A, B, f, g = box.eliminated(box.open)
u, p = direct(A, B, f, g)
order = np.argsort(np.r_[np.linspace(0, 1, len(f) // 2).repeat(2), np.linspace(0, 1, len(g))],
                   kind="stable")

for sign, own_iteration in (1, False), (-1, False), (-1, True):
    whole = sp.bmat([[A, B.T], [sign * B, None]], "csr")[order][:, order].sorted_indices()
    matrix = PETSc.Mat().createAIJ(whole.shape)
    mine = slice(*PETSc.Vec().createMPI(len(order)).getOwnershipRange())
    matrix.setPreallocationCSR((whole[mine].indptr, whole[mine].indices, whole[mine].data))
    x, load = matrix.createVecs()
    load.array = np.r_[f, sign * g][order][mine]

    ksp = PETSc.KSP().create()
    ksp.setOperators(matrix)
    ksp.setType("preonly" if own_iteration else "fgmres")
    ksp.setTolerances(rtol=1e-11)
    ksp.pc.setType("python")
    ksp.pc.setPythonContext(stokes.Preconditioner(2, solve=own_iteration))
    for scale in 1, 4:
        matrix.scale(scale)  # which must reach the solver as an update
        ksp.solve(load, x)
        np.testing.assert_allclose(scale * x.array, np.r_[u, p][order][mine], atol=1e-6)
        assert ksp.converged and ksp.its <= 30, ksp.its

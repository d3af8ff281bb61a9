"""The solver as a preconditioner of petsc4py, which is imported only when PETSc calls us."""
from contextlib import ExitStack
from typing import Any, Optional

import numpy as np

from ._library import InputError, NotConverged
from ._petsc_arrays import borrow_rows
from ._solver import Solver


def find_fields(matrix: Any) -> list[Any]:
    """The velocities' and the pressures' rows: a nest's blocks, or else by the zero diagonal."""
    from petsc4py import PETSc
    if matrix.getType() == "nest":
        return list(matrix.getNestISs()[0])
    rows = np.arange(*matrix.getOwnershipRange(), dtype=PETSc.IntType)
    is_pressure = matrix.getDiagonal().array == 0
    return [PETSc.IS().createGeneral(rows[chosen], comm=matrix.comm)
            for chosen in (~is_pressure, is_pressure)]


def divergence_sign(gradient: Any, divergence: Any) -> float:
    """-1 for [A B^T; -B 0], and else 1."""
    u, p = divergence.createVecs()
    p.array = np.random.default_rng(0).random(p.getLocalSize())
    other = u.duplicate()
    gradient.mult(p, u)
    divergence.multTranspose(p, other)
    return -1.0 if u.dot(other) < 0 else 1.0


class Preconditioner:
    """A Python context for a PC of the type "python", on a nested or a monolithic matrix.

    It applies one cycle, for a flexible Krylov method such as "fgmres". With `solve` it runs the
    library's own iteration to `rtol`, which is faster; the KSP should then be "preonly". `fields`
    holds the index sets of the velocities and the pressures, if they cannot be told by the nest or
    the zero diagonal. Other keywords are those of Solver, with PETSc's matrices for SciPy's.
    """

    def __init__(self, components: int, *, solve: bool = False,
                 fields: Optional[list[Any]] = None, **keywords: Any):
        self.solver: Optional[Solver] = None
        self._components, self._solve, self._fields = components, solve, fields
        self._keywords = keywords

    def setUp(self, pc: Any) -> None:
        matrix = pc.getOperators()[1]
        fields = self._fields or find_fields(matrix)
        if len(fields) != 2:
            raise InputError(f"the matrix has {len(fields)} fields, not velocity and pressure")
        first = matrix.getOwnershipRange()[0]
        self._rows = [field.getIndices() - first for field in fields]
        viscous, gradient, divergence = (
            matrix.getNestSubMatrix(i, j) if matrix.getType() == "nest"
            else matrix.createSubMatrix(fields[i], fields[j]) for i, j in ((0, 0), (0, 1), (1, 0)))
        self._sign = divergence_sign(gradient, divergence)
        with ExitStack() as loans:
            blocks = borrow_rows(loans, viscous), borrow_rows(loans, divergence)
            if self.solver:
                self.solver.update(*blocks)
                return
            keywords = {name: borrow_rows(loans, value) if hasattr(value, "getValuesCSR") else value
                        for name, value in self._keywords.items()}
            comm = matrix.comm.tompi4py() if matrix.comm.size > 1 else None
            self.solver = Solver(*blocks, self._components, comm=comm, **keywords)

    def apply(self, pc: Any, x: Any, y: Any) -> None:
        assert self.solver
        f, g = (x.array_r[rows] for rows in self._rows)
        try:
            u, p = self.solver.solve(f, g) if self._solve else self.solver.apply(f, g)
        except NotConverged as failure:
            pc.setFailedReason(pc.FailedReason.SUBPC_ERROR)
            u, p = failure.u, failure.p
        result = y.array_w
        result[self._rows[0]], result[self._rows[1]] = u, self._sign * p

"""Monolithic algebraic multigrid for the Stokes system [A B^T; B 0] [u; p] = [f; g].

    solver = stokes.Solver(A, B, components=3)
    u, p = solver.solve(f, g)

docs/library.md is the manual.
"""
from ._library import Error, InputError, NotConverged, SolverWarning
from ._petsc import Preconditioner
from ._solver import Solver

__all__ = ["Error", "InputError", "NotConverged", "Preconditioner", "Solver", "SolverWarning"]

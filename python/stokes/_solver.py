"""The solver, for SciPy's matrices and NumPy's vectors."""
from __future__ import annotations

import threading
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Iterator, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import CompressedRows, InputError, NotConverged, Vector, check, library

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

Pair = tuple[Optional[ArrayLike], Optional[ArrayLike]]  # for the velocities and the pressures


class Rows(NamedTuple):
    """Compressed rows as they are: SciPy's constructor would scan them, and may copy them."""
    indptr: NDArray[Any]
    indices: NDArray[Any]
    data: NDArray[Any]
    shape: tuple[int, int]
    column_offset: int = 0
    plus: Any = None  # a second summand


def reals(name: str, values: ArrayLike) -> Vector:
    if np.iscomplexobj(values):
        raise InputError(f"{name} is complex: solve for its real and imaginary parts in turn")
    return np.require(values, np.float64, ["C", "A"])


def integers(values: NDArray[Any]) -> NDArray[Any]:
    return np.require(values, np.int32 if values.dtype == np.int32 else np.int64, ["C", "A"])


def rows_of(name: str, matrix: Any) -> Rows:
    """With arrays that C can read to the ends that they claim."""
    if not isinstance(matrix, Rows):
        if not hasattr(matrix, "tocsr") or len(matrix.shape) != 2:
            raise InputError(f"{name} must be a SciPy sparse matrix, not {type(matrix).__name__}")
        matrix = matrix.tocsr()
    rows = Rows(integers(matrix.indptr), integers(matrix.indices), reals(name, matrix.data),
                matrix.shape, getattr(matrix, "column_offset", 0))
    if (rows.indptr.size != rows.shape[0] + 1
            or rows.indptr[-1] > min(rows.indices.size, rows.data.size)):
        raise InputError(f"{name} is damaged: its indptr does not fit its shape or its entries")
    return rows


def summands(matrix: Any) -> list[Any]:
    return [matrix, matrix.plus] if isinstance(matrix, Rows) and matrix.plus else [matrix]


def vector(name: str, values: Optional[ArrayLike], size: int) -> Vector:
    array = np.zeros(size) if values is None else reals(name, values)
    if array.shape not in ((size,), (size, 1)):
        raise InputError(f"{name} has the shape {array.shape}, and the matrices call for {size}")
    return array.reshape(size)


class Solver:
    """A preconditioner that is set up once, and an iteration for any right-hand side.

    A has the rows of all the velocity's `components`. With `comm`, a communicator of mpi4py, each
    rank gives its own rows with all the columns, and every call is collective. Further keywords are
    optional matrices, such as `pressure_mass`, and options, such as `rtol`, `solver` and `relax`.
    """

    def __init__(self, A: Any, B: Any, components: int, *, comm: Any = None, **keywords: Any):
        self._turn = threading.Lock()  # ctypes lets other threads run during a call
        self._destroy = library.stokes_destroy  # the module may be gone when we are collected
        self._handle: Optional[int] = library.stokes_create()
        if not self._handle:
            raise MemoryError
        self._comm = comm
        if comm is not None:
            self._call("set_communicator", comm.py2f())
        matrices = {name: value for name, value in keywords.items() if hasattr(value, "shape")
                    and len(value.shape) == 2}
        self.set_options(**{name: keywords[name] for name in keywords if name not in matrices})
        self._give("setup", components, A=A, B=B, **matrices)
        self._sizes = A.shape[0], B.shape[0]

    def _call(self, function: str, *arguments: Any) -> None:
        with self._turn:
            if not self._handle:
                raise InputError("the solver is closed")
            check(self._handle, getattr(library, f"stokes_{function}")(self._handle, *arguments))

    @contextmanager
    def _failing_together(self) -> Iterator[None]:
        """A rank whose arguments are refused here must not leave the others waiting in C."""
        failed = True
        try:
            yield
            failed = False
        finally:
            failures = self._comm.allreduce(int(failed)) if self._comm else 0
        if failures:
            raise InputError("another rank's arguments were refused")

    def _give(self, function: str, *arguments: Any, **matrices: Any) -> None:
        with self._failing_together():
            held = [(name, rows_of(name, summand)) for name, matrix in matrices.items()
                    for summand in summands(matrix)]
        described = [CompressedRows(name.encode(), *rows.shape, rows.indptr.itemsize,
                                    rows.indices.itemsize, rows.indptr.ctypes.data,
                                    rows.indices.ctypes.data, rows.data.ctypes.data,
                                    rows.column_offset)
                     for name, rows in held]
        self._call(function, *arguments, (CompressedRows * len(held))(*described), len(held))

    def _run(self, function: str, load: Pair, guess: Pair, *more: int) -> tuple[Vector, Vector]:
        with self._failing_together():
            f, g = map(vector, "fg", load, self._sizes)
            u, p = (start.copy() for start in
                    map(vector, ("the guess u", "the guess p"), guess, self._sizes))
        try:
            self._call(function, *(array.ctypes.data for array in (f, g, u, p)), *more)
        except NotConverged as failure:
            failure.u, failure.p = u, p
            raise
        return u, p

    def set_options(self, **options: Any) -> None:
        """Once the solver is made, only `rtol` and `max_iter` still have an effect."""
        for name, value in options.items():
            if value is not None:
                self._call("set_option", name.encode(), str(value).encode())

    def update(self, A: Any, B: Any, **matrices: Any) -> None:
        """Takes new values of the same shapes. Optional matrices that are left out stay."""
        self._give("update", A=A, B=B, **matrices)

    def solve(self, f: Optional[ArrayLike], g: Optional[ArrayLike] = None, *,
              guess: Optional[Pair] = None) -> tuple[Vector, Vector]:
        """Returns u and p as new arrays, or raises NotConverged. None stands for zeros."""
        return self._run("solve", (f, g), guess or (None, None), guess is not None)

    def apply(self, f: Optional[ArrayLike], g: Optional[ArrayLike] = None) -> tuple[Vector, Vector]:
        """One multigrid cycle from zero: a rough u and p."""
        return self._run("apply", (f, g), (None, None))

    def as_linear_operator(self) -> LinearOperator:
        """`apply` on the vector [f; g], as the preconditioner M of SciPy's iterative methods."""
        from scipy.sparse.linalg import LinearOperator  # which takes long to import

        def matvec(r: Vector) -> Vector:
            return np.concatenate(self.apply(r[:self._sizes[0]], r[self._sizes[0]:]))

        return LinearOperator((sum(self._sizes),) * 2, matvec=matvec, dtype=np.float64)

    def statistic(self, name: str) -> float:
        """A figure of the last set-up or solve, by a name from the manual."""
        with self._turn:
            value: float = library.stokes_statistic(self._handle, name.encode())
        if np.isnan(value) and not name.startswith("residual"):
            raise InputError(f"there is no statistic '{name}', or the solver is closed")
        return value

    @property
    def iterations(self) -> int:
        """Those of the last solve."""
        return int(self.statistic("iterations"))

    @property
    def residual(self) -> float:
        """The relative residual after the last solve, with the units taken out."""
        return self.statistic("residual")

    def close(self) -> None:
        """Frees the memory now, and not when the solver is collected."""
        with self._turn:
            self._destroy(self._handle)
            self._handle = None

    def __getstate__(self) -> None:
        raise TypeError("a Solver cannot be copied or pickled: make another")

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        if hasattr(self, "_handle"):
            self.close()

"""The compressed rows of a PETSc matrix, where they lie.

petsc4py can only copy them, which takes as long as our whole set-up, so we ask PETSc itself.
"""
import ctypes
from contextlib import ExitStack
from ctypes import byref, c_int, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Error
from ._solver import Rows


def call(function: str, *arguments: Any) -> None:
    from petsc4py import PETSc
    if getattr(ctypes.CDLL(PETSc.__file__), function)(*arguments):
        raise Error(f"PETSc's {function} failed")


def array_at(address: c_void_p, count: int, kind: Any) -> NDArray[Any]:
    if count == 0:
        return np.empty(0, kind)
    memory = (ctypes.c_char * (count * np.dtype(kind).itemsize)).from_address(address.value or 0)
    return np.frombuffer(memoryview(memory), kind)


def borrow_block(loans: ExitStack, block: c_void_p, shape: tuple[int, int]) -> Rows:
    from petsc4py import PETSc
    integer = np.ctypeslib.as_ctypes_type(PETSc.IntType)
    starts, columns, values = c_void_p(), c_void_p(), c_void_p()
    pattern = (block, integer(0), False, False, byref(integer()), byref(starts), byref(columns),
               byref(c_int()))
    call("MatGetRowIJ", *pattern)
    loans.callback(call, "MatRestoreRowIJ", *pattern)
    call("MatSeqAIJGetArrayRead", block, byref(values))
    loans.callback(call, "MatSeqAIJRestoreArrayRead", block, byref(values))
    start = array_at(starts, shape[0] + 1, PETSc.IntType)
    return Rows(start, array_at(columns, start[-1], PETSc.IntType),
                array_at(values, start[-1], PETSc.ScalarType), shape)


def borrow_rows(loans: ExitStack, matrix: Any) -> Rows:
    """They last until `loans` closes. On ranks, PETSc keeps other ranks' columns apart."""
    shape = matrix.getLocalSize()[0], matrix.getSize()[1]
    if not matrix.assembled or matrix.getType() not in ("seqaij", "mpiaij"):
        start, column, value = matrix.getValuesCSR()
        return Rows(start, column, value, shape)
    if matrix.getType() == "seqaij":
        return borrow_block(loans, c_void_p(matrix.handle), shape)
    own, others, global_columns = c_void_p(), c_void_p(), c_void_p()
    call("MatMPIAIJGetSeqAIJ", c_void_p(matrix.handle), byref(own), byref(others),
         byref(global_columns))
    rest = borrow_block(loans, others, shape)
    to_global = array_at(global_columns, rest.indices.max(initial=-1) + 1, rest.indices.dtype)
    return borrow_block(loans, own, shape)._replace(
        column_offset=matrix.getOwnershipRangeColumn()[0],
        plus=rest._replace(indices=to_global[rest.indices]))

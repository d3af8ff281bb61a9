"""stokes.h, as ctypes sees it, and its codes as exceptions."""
import ctypes
import warnings
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Error(Exception):
    """What the library refuses or fails at. Lack of memory is a MemoryError instead."""


class InputError(Error, ValueError):
    """A matrix, vector or option cannot be used."""


class NotConverged(Error, RuntimeError):
    """The iteration stopped short of the tolerance. `u` and `p` are its last iterate."""
    u: Vector
    p: Vector


class SolverWarning(RuntimeWarning):
    """The call succeeded, but there is something to know about it."""


class CompressedRows(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("rows", c_int64), ("columns", c_int64),
                ("start_bytes", c_int), ("column_bytes", c_int),
                ("start", c_void_p), ("column", c_void_p), ("value", c_void_p),
                ("column_offset", c_int64)]


def load() -> ctypes.CDLL:
    link = Path(__file__).with_name("library")
    loaded = ctypes.CDLL(str(link) if link.exists() else "libstokes.so.1")
    handle, vectors, matrices = c_void_p, [c_void_p] * 4, [POINTER(CompressedRows), c_int]
    for name, result, arguments in (
            ("create", handle, []),
            ("destroy", None, [handle]),
            ("set_communicator", c_int, [handle, c_int]),
            ("set_option", c_int, [handle, c_char_p, c_char_p]),
            ("setup", c_int, [handle, c_int, *matrices]),
            ("update", c_int, [handle, *matrices]),
            ("solve", c_int, [handle, *vectors, c_int]),
            ("apply", c_int, [handle, *vectors]),
            ("statistic", c_double, [handle, c_char_p]),
            ("message", c_char_p, [handle])):
        function = getattr(loaded, f"stokes_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = load()


def check(handle: int, code: int) -> None:
    message = library.stokes_message(handle).decode(errors="replace")
    if code:
        raise {1: MemoryError, 2: InputError, 3: NotConverged}.get(code, Error)(message)
    if message:
        warnings.warn(message, SolverWarning, stacklevel=4)

"""The calls of dsgefast.h. ctypes releases the interpreter lock during each."""

import ctypes
import sys
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
EVALUATION = np.dtype([("verdict", np.intc), ("log_likelihood", float), ("log_prior", float)], align=True)

_NAME = {"win32": "dsgefast.dll", "darwin": "libdsgefast.dylib"}.get(sys.platform, "libdsgefast.so")
library = ctypes.CDLL(str(Path(__file__).with_name(_NAME)))
library.dsgefast_last_error.restype = library.dsgefast_version.restype = ctypes.c_char_p


class Matrix(ctypes.Structure):
    _fields_ = [("values", ctypes.c_void_p), ("rows", ctypes.c_int), ("columns", ctypes.c_int)]


NONE = Matrix()


def rows(values: ArrayLike) -> Array:
    """A row-major matrix of doubles. A vector becomes one row."""
    if np.iscomplexobj(values):
        raise ValueError("Complex numbers are not supported.")
    array = np.ascontiguousarray(np.atleast_2d(values), dtype=float)
    if array.ndim != 2:
        raise ValueError("An array has more than two dimensions.")
    return array


def column(values: ArrayLike | None) -> Array | Matrix:
    return NONE if values is None else rows(np.reshape(values, (-1, 1)))


def call(name: str, *arguments: object) -> None:
    """Arrays of doubles pass as matrices, and other arrays as pointers."""
    status = getattr(library, "dsgefast_" + name)(*map(_convert, arguments))
    if status:
        raise (RuntimeError if status == 3 else ValueError)(library.dsgefast_last_error().decode())


def _convert(argument: object) -> object:
    if isinstance(argument, np.ndarray):
        address = argument.ctypes.data
        return Matrix(address, *np.atleast_2d(argument).shape) if argument.dtype == float else ctypes.c_void_p(address)
    return ctypes.c_double(argument) if isinstance(argument, float) else argument

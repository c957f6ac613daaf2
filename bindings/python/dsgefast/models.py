"""Dynare model files and their likelihoods."""

import ctypes
import os
import warnings
import weakref
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import EVALUATION, NONE, Array, call, column, rows

_VARIABLES, _SHOCKS, _OBSERVABLES, _STATES, _PARAMETERS, _PERIODS, _WARNINGS = range(7)


class Verdict(IntEnum):
    DETERMINATE = 0
    INDETERMINATE = 1
    NO_STABLE_SOLUTION = 2
    SINGULAR = 3
    NO_STEADY_STATE = 4
    NUMERICAL_FAILURE = 5


class Solution(NamedTuple):
    """In deviations from the steady state, variables = transition @ states + impact @ shocks."""

    verdict: Verdict
    steady_state: Array
    transition: Array
    impact: Array


class _Compiled:
    def __init__(self, constructor: str, *arguments: object) -> None:
        self._handle = ctypes.c_void_p()
        call(constructor, *arguments, ctypes.byref(self._handle))
        weakref.finalize(self, call, "free", self._handle)
        self.variables, self.shocks, self.observables = map(self._names, (_VARIABLES, _SHOCKS, _OBSERVABLES))
        for message in self._names(_WARNINGS):
            warnings.warn(message, stacklevel=3)

    @property
    def states(self) -> list[str]:
        return self._names(_STATES)

    def solve(self, parameters: ArrayLike | None = None) -> Solution:
        """At the file's values, or for a posterior at a vector of its parameters."""
        size, verdict = len(self.variables), ctypes.c_int()
        parts = np.empty(size), np.empty((size, self._count(_STATES))), np.empty((size, len(self.shocks)))
        call("solve", self._handle, NONE if parameters is None else rows(parameters), ctypes.byref(verdict), *parts)
        return Solution(Verdict(verdict.value), *parts)

    def _count(self, kind: int) -> int:
        count = ctypes.c_int()
        call("count", self._handle, kind, ctypes.byref(count))
        return count.value

    def _names(self, kind: int) -> list[str]:
        text, names = ctypes.create_string_buffer(1 << 16), []
        for index in range(self._count(kind)):
            call("name", self._handle, kind, index, text, len(text))
            names.append(text.value.decode())
        return names


class Model(_Compiled):
    """A .mod file. Bad input raises ValueError with its file, line and cause."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__("model_load", os.fspath(path).encode())


class Posterior(_Compiled):
    """A model with data: its own datafile, another file, or an array of periods by observables."""

    def __init__(self, model: Model, data: ArrayLike | os.PathLike[str] | None = None) -> None:
        if data is None or isinstance(data, (str, os.PathLike)):
            super().__init__("posterior_load", model._handle, None if data is None else os.fspath(data).encode())
        else:
            super().__init__("posterior_create", model._handle, column(data) if np.ndim(data) == 1 else rows(data))
        self.parameters, self.periods = self._names(_PARAMETERS), self._names(_PERIODS)
        self.starting_values: Array = np.empty(len(self.parameters))
        call("starting_values", self._handle, self.starting_values)

    def evaluate(self, parameters: ArrayLike, threads: int = 0) -> NDArray[np.void]:
        """For each row of parameters, a record of verdict, log_likelihood and log_prior. By default on all cores."""
        points = rows(parameters)
        results = np.empty(len(points), EVALUATION)
        call("evaluate_batch", self._handle, points, int(threads), results, len(points))
        return results

    def log_posterior(self, parameters: ArrayLike) -> tuple[float, Array]:
        """Its value and its exact gradient. Where the point is not admissible, minus infinity and NaN."""
        result, gradient = np.empty(1, EVALUATION), np.empty(len(self.parameters))
        call("evaluate", self._handle, rows(parameters), gradient, result)
        return float(result["log_likelihood"][0] + result["log_prior"][0]), gradient

    def smooth(self, parameters: ArrayLike) -> tuple[Array, Array]:
        """The smoothed variables and shocks, a row a period."""
        paths = np.empty((len(self.periods), len(self.variables))), np.empty((len(self.periods), len(self.shocks)))
        call("smooth", self._handle, rows(parameters), *paths)
        return paths

"""Solvers and filters on matrices. dsgefast.h gives each one's equations."""

import ctypes
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._library import EVALUATION, NONE, Array, call, column, rows
from .models import Verdict

USUAL_CUTOFF = 1.000001


class Gensys(NamedTuple):
    exists: bool
    is_unique: bool
    transition: Array
    constant: Array
    impact: Array
    fmat: Array
    fwt: Array
    ywt: Array


def solve_structural(lagged: ArrayLike, current: ArrayLike, lead: ArrayLike, shock: ArrayLike,
                     constant: ArrayLike | None = None,
                     cutoff: float = USUAL_CUTOFF) -> tuple[Verdict, Array, Array, Array]:
    """The verdict, transition, impact and intercept."""
    (size, shocks), verdict = rows(shock).shape, ctypes.c_int()
    parts = np.empty((size, size)), np.empty((size, shocks)), np.empty((size, 1))
    call("solve_structural", *map(rows, (lagged, current, lead, shock)), column(constant), float(cutoff),
         ctypes.byref(verdict), *parts)
    return Verdict(verdict.value), parts[0], parts[1], parts[2][:, 0]


def solve_klein(a: ArrayLike, b: ArrayLike, c: ArrayLike, predetermined: int, persistence: ArrayLike | None = None,
                cutoff: float = USUAL_CUTOFF) -> tuple[Verdict, Array, Array, Array, Array]:
    """The verdict, and P, L, F and N."""
    (size, shocks), verdict = rows(c).shape, ctypes.c_int()
    parts = [np.empty((i, j)) for i in (predetermined, size - predetermined) for j in (predetermined, shocks)]
    call("solve_klein", *map(rows, (a, b, c)), NONE if persistence is None else rows(persistence), int(predetermined),
         float(cutoff), ctypes.byref(verdict), *parts)
    return Verdict(verdict.value), parts[0], parts[1], parts[2], parts[3]


def gensys(g0: ArrayLike, g1: ArrayLike, constant: ArrayLike | None, psi: ArrayLike, pi: ArrayLike,
           cutoff: float = USUAL_CUTOFF) -> Gensys:
    (size, shocks), found = rows(psi).shape, np.empty(4, np.intc)
    out = [np.empty((size, width)) for width in (size, 1, shocks, size, shocks, size)]
    call("gensys", rows(g0), rows(g1), column(constant), rows(psi), rows(pi), float(cutoff), found, *out, NONE)
    unstable = found[3]
    return Gensys(bool(found[1]), bool(found[2]), out[0], out[1][:, 0], out[2],
                  out[3][:unstable, :unstable], out[4][:unstable], out[5][:, :unstable])


def lyapunov(a: ArrayLike, q: ArrayLike) -> Array:
    """The p with p = a @ p @ a.T + q."""
    p = np.empty_like(rows(q))
    call("lyapunov", rows(a), rows(q), p)
    return p


def state_space(transition: ArrayLike, impact: ArrayLike, shock_covariance: ArrayLike, loading: ArrayLike,
                error_covariance: ArrayLike, data: ArrayLike, mean: ArrayLike | None = None,
                is_diffuse: bool = False) -> tuple[float, Array, Array]:
    """The log likelihood, and the states given the data up to each period and given all."""
    result = np.empty(1, EVALUATION)
    updated, smoothed = np.empty((2, len(rows(data)), len(rows(transition))))
    call("state_space", *map(rows, (transition, impact, shock_covariance, loading, error_covariance)), column(mean),
         int(is_diffuse), rows(data), result, updated, smoothed)
    return float(result["log_likelihood"][0]), updated, smoothed

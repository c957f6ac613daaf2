"""The installed package, and through it the C interface, against closed forms and SciPy."""

import ctypes
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy import linalg, stats

import dsgefast
from dsgefast._library import EVALUATION, NONE, Matrix, call, library, rows

DATA = np.sin(np.arange(12.0) ** 2)


def exact(rho: float) -> float:
    return float(stats.multivariate_normal(cov=linalg.toeplitz(rho ** np.arange(12)) / (1 - rho**2)).logpdf(DATA))


def load(text: str) -> dsgefast.Model:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "é.mod").write_text(text)
        return dsgefast.Model(Path(folder, "é.mod"))


class Calls(unittest.TestCase):
    posterior = dsgefast.Posterior(load("""
        var y; varexo e; parameters rho; rho = 0.5; model; y = rho*y(-1) + e; end; shocks; var e = 1; end;
        varobs y; estimated_params; rho, 0.5, -2, 2; end;"""), DATA)

    def test_model(self) -> None:
        results = self.posterior.evaluate([[0.2], [0.9], [1.5]])
        assert_allclose(results["log_likelihood"], [exact(0.2), exact(0.9), -np.inf])
        self.assertEqual(results["verdict"][2], dsgefast.Verdict.NO_STABLE_SOLUTION)
        assert_allclose(self.posterior.log_posterior([0.5])[1], (exact(0.50001) - exact(0.49999)) / 2e-5, 1e-6)
        assert_allclose(self.posterior.smooth([0.5])[1][1:, 0], DATA[1:] - 0.5 * DATA[:-1])
        assert_allclose(self.posterior.solve([0.3]).transition, [[0.3]])
        self.assertEqual((self.posterior.states, self.posterior.parameters), (["y(-1)"], ["rho"]))

    def test_solvers(self) -> None:
        # p = 0.5 E p(+1) + u, where u has persistence 0.8, is p = u / 0.6.
        solved = dsgefast.solve_structural([[0, 0], [0, -0.8]], [[1, -1], [0, 1]], [[-0.5, 0], [0, 0]], [[0], [-1]])
        assert_allclose(solved[2][:, 0], [1 / 0.6, 1])
        assert_allclose(dsgefast.solve_klein([[0.5]], [[1]], [[-1]], 0, [[0.8]])[4], [[1 / 0.6]])
        sims = dsgefast.gensys([[1, -0.5], [1, 0]], [[0, 0], [0, 1]], None, [[1], [0]], [[0], [1]])
        assert_allclose((sims.impact + sims.ywt @ sims.fwt * 0.8 / (1 - 0.8 * sims.fmat))[0], [1 / 0.6])

    def test_decompositions(self) -> None:
        a, b = np.random.default_rng(1).normal(size=(2, 5, 5)) / 4
        assert_allclose(dsgefast.lyapunov(a, b @ b.T), linalg.solve_discrete_lyapunov(a, b @ b.T))
        (s, t, q, z), verdict, stable = np.empty((4, 5, 5)), ctypes.c_int(), ctypes.c_int()
        call("qz", a, b, 1.0, ctypes.byref(verdict), ctypes.byref(stable), s, t, q, z, NONE)
        assert_allclose([q @ s @ z.T, q @ t @ z.T], [a, b])
        self.assertEqual(stable.value, sum(abs(linalg.eigvals(a, b)) < 1))

    def test_likelihoods_of_matrices(self) -> None:
        value, _, smoothed = dsgefast.state_space(0.5, 1, 1, 1, 0, DATA[:, None])
        handle, result = ctypes.c_void_p(), np.empty(1, EVALUATION)
        call("structural_create", 1, 1, np.intc([0, 0, 0, 0, 1, 0, 0, 3, 0]), rows([-0.1, 1, -1]), np.intc([0]),
             rows(DATA[:, None]), 0, ctypes.byref(handle))
        call("structural_evaluate", handle, rows([-0.5, 1, -1, 0, 1, 0]), NONE, result)
        assert_allclose([value, result["log_likelihood"][0]], exact(0.5))
        assert_allclose(smoothed[:, 0], DATA, atol=1e-12)
        self.assertEqual([library.dsgefast_free(handle), library.dsgefast_free(handle)], [0, 1])

    def test_mistakes_are_errors(self) -> None:
        with self.assertRaisesRegex(ValueError, "é.mod:2"):
            load("var y;\nmodel; y = z; end;")
        with self.assertRaisesRegex(ValueError, "should be 1 by 1"):
            self.posterior.evaluate([1, 2])
        handle, result = self.posterior._handle, np.empty(1, EVALUATION)
        for arguments in [(None, rows(0.5), NONE, result), (handle, Matrix(None, 1, 1), NONE, result),
                          (handle, rows(0.5), NONE, None), (handle, rows(0.5), Matrix(None, -1, 1), result)]:
            self.assertRaises(ValueError, call, "evaluate", *arguments)
        self.assertEqual(library.dsgefast_model_load(None, None), 1)

"""Times a model's likelihood, and hands its log posterior to SciPy: python example.py MODEL.mod"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import dsgefast

posterior = dsgefast.Posterior(dsgefast.Model(sys.argv[1]))
start = posterior.starting_values
batch, began = np.tile(start, (40_000, 1)), time.perf_counter()
results = posterior.evaluate(batch, threads=1)
print(f"{results['log_likelihood'][0]:.6f} {1e6 * (time.perf_counter() - began) / len(batch):.1f}")
units = 0.01 * np.maximum(np.abs(start), 0.01)


def loss(steps: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    value, gradient = posterior.log_posterior(start + units * steps)
    return (-value, -gradient * units) if np.isfinite(value) else (1e10, np.zeros_like(steps))


found = minimize(loss, np.zeros_like(start), jac=True, method="BFGS")
print(f"The log posterior rises from {posterior.log_posterior(start)[0]:.4f} to {-found.fun:.4f}.")

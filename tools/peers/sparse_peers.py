"""Solves sampled 2D-DCT problems with scikit-learn and SciPy, for NanoBed.Sparse's tests and benchmark.

Reads one JSON request (see PeerRequest.cs) on standard input and prints one JSON reply. Each peer runs on one
thread with the fastest settings found for it, and only its own call is timed, not the building of its matrix.
"""
import json
import os
import sys
import time

# OpenBLAS reads these as it loads. A forced core type would give it a slower kernel than the processor allows.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
if "--benchmark" in sys.argv:
    os.environ.pop("OPENBLAS_CORETYPE", None)
    os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np
import scipy
import sklearn
from scipy.fft import idct
from scipy.optimize import linprog
from sklearn.linear_model import lasso_path, orthogonal_mp
from threadpoolctl import threadpool_info


def timed(call, *args, **options):
    start = time.process_time()
    result = call(*args, **options)
    return result, time.process_time() - start


def omp(matrix, samples, request):
    """One signal, or a column for each. Only signals that share a mask get the Gram form."""
    norms = np.linalg.norm(matrix, axis=0)
    shared = samples.ndim > 1
    x, seconds = timed(orthogonal_mp, np.asfortranarray(matrix / norms), samples,
                       n_nonzero_coefs=request["atoms"], precompute=shared, copy_X=False)
    return x.T / norms, seconds


def lasso(matrix, samples, request):
    """scikit-learn divides the squared error by the number of samples."""
    weights = np.array(request["weights"] or 1.0)
    matrix = np.asfortranarray(matrix / weights)
    alpha = request["relativePenalty"] * np.abs(matrix.T @ samples).max() / len(samples)
    (_, path, _), seconds = timed(lasso_path, matrix, samples, alphas=[alpha], tol=request["tolerance"],
                                  max_iter=100_000, precompute=False, copy_X=False)
    return path[:, 0] / weights, seconds


def highs(matrix, samples, request):
    """Dual simplex without presolve: the default presolve finds nothing here and nearly doubles the time."""
    atoms = matrix.shape[1]
    costs = np.tile(request["weights"] or np.ones(atoms), 2)
    result, seconds = timed(linprog, costs, A_eq=np.hstack([matrix, -matrix]), b_eq=samples,
                            method="highs-ds", options={"presolve": False})
    if not result.success:
        sys.exit(f"HiGHS failed: {result.message}")
    return result.x[:atoms] - result.x[atoms:], seconds


def sampled_dct(rows, cols, cells):
    down, across = (idct(np.eye(length), axis=0, norm="ortho") for length in (rows, cols))
    row, col = np.divmod(cells, cols)
    return (down[row, :, None] * across[col, None, :]).reshape(len(cells), -1)


def best_run(request, cells, samples):
    solve = {"omp": omp, "lasso": lasso, "highs": highs}[request["method"]]
    matrix = sampled_dct(request["rows"], request["cols"], cells)
    return min((solve(matrix, np.array(samples).T, request) for _ in range(request["repeats"])), key=lambda run: run[1])


def main():
    request = json.load(sys.stdin)
    problems = request["problems"]
    if request["sharedMask"]:
        batch, seconds = best_run(request, problems[0]["cells"], [problem["samples"] for problem in problems])
        runs = [(x, seconds / len(problems)) for x in batch]
    else:
        runs = [best_run(request, problem["cells"], problem["samples"]) for problem in problems]
    blas = next((f"{pool['internal_api']} {pool['version']} ({pool.get('architecture')} kernel)"
                 for pool in threadpool_info() if pool["user_api"] == "blas"), "reference BLAS")
    json.dump({"versions": f"scikit-learn {sklearn.__version__}, SciPy {scipy.__version__}, {blas}",
               "coefficients": [x.tolist() for x, _ in runs],
               "seconds": [seconds for _, seconds in runs]}, sys.stdout)


if __name__ == "__main__":
    main()

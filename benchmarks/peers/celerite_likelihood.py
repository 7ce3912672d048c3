"""Times celerite2's Matern 3/2 likelihood on the points that `scripts/benchmark likelihood` wrote."""

import statistics
import sys
import time

import celerite2
import numpy as np


def main(path: str, length: float, noise_variance: float, repeats: int) -> None:
    times, labels = np.fromfile(path, dtype=">f8").astype(np.float64).reshape(2, -1)
    process = celerite2.GaussianProcess(celerite2.terms.Matern32Term(sigma=1.0, rho=length, eps=1e-5))
    milliseconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        process.compute(times, diag=noise_variance, check_sorted=False)
        log_likelihood = process.log_likelihood(labels)
        milliseconds.append(1000 * (time.perf_counter() - began))
    print(f"celerite2  median {statistics.median(milliseconds):.1f} ms, log likelihood {log_likelihood:.3f}")


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))

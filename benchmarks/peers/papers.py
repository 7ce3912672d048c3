"""Prints, for each paper, its own experiment or the nearest one: its figure, a simple baseline's, and Copse's."""

import argparse
import importlib
import pkgutil
import tempfile
from pathlib import Path

import experiments
from experiments import Experiment, Lab
from workbench import one_jvm, row

# In the order of docs/methods/README.md. The last is no paper's.
PAPERS = {
    "cpoe": "Correlated product of experts",
    "binary-tree": "Binary tree kernels",
    "bark": "BARK",
    "multigrid": "Kernel multigrid",
    "multiscale": "Sparse multiscale",
    "thomas": "Thomas's thesis",
    "linear-cost": "Linear-cost covariances",
    "compositional": "Hierarchically compositional kernels",
    "product-trees": "Product trees",
    "decomposition": "Exact Matérn decomposition",
    "leg": "LEG",
    "doubly-sparse": "Doubly sparse",
    "deep": "Deep state-space",
    "functional": "Functional additive models",
    "banded": "Banded operators",
    "pseudo-point": "Pseudo-points and state space",
    "computation-aware": "Computation-aware Kalman",
    "inverse-kalman": "Inverse Kalman filter",
    "golf": "GOLF",
    "li": "Li's thesis",
    "maps": "Maps, by the default",
}


def experiments_of(paper: str) -> list[Experiment]:
    modules = [
        importlib.import_module(f"experiments.{found.name}") for found in pkgutil.iter_modules(experiments.__path__)
    ]
    return [module.EXPERIMENTS[paper] for module in modules if paper in getattr(module, "EXPERIMENTS", {})]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark papers", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA_DIR")
    parser.add_argument(
        "--only", nargs="+", choices=PAPERS, default=list(PAPERS), metavar="PAPER", help="of %(choices)s"
    )
    arguments = parser.parse_args()
    headings = [
        "Paper",
        "Experiment",
        "Measure",
        "Published",
        "Simple baseline",
        "Copse",
        "Coverage",
        "Against the baseline",
    ]
    row(*headings)
    row(*["---"] * len(headings))
    with tempfile.TemporaryDirectory() as scratch, one_jvm() as copse:
        lab = Lab(copse, Path(scratch), arguments.data)
        for paper in arguments.only:
            for result in (result for experiment in experiments_of(paper) for result in experiment(lab)):
                row(
                    PAPERS[paper],
                    result.experiment,
                    result.measure,
                    result.published,
                    f"{result.baseline:.4g}, {result.baseline_name}",
                    result.ours,
                    "" if result.coverage is None else f"{result.coverage:.2f}",
                    "Win" if result.ours < result.baseline else "**Loss**",
                )


if __name__ == "__main__":
    main()

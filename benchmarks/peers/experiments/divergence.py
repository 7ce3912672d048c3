"""How far Matérn experts lie from the full GP with the same kernel, which is the measure of Schürch et al."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from experiments import Lab, Result, coverage, rmse
from experiments.baselines import least_squares


@dataclass(frozen=True)
class Comparison:
    """The kernel is learned before the cells are cut, so every fit has the same one. None is calibrated."""

    lab: Lab
    train: Any
    test: Any
    label: str

    def experts(self, blocks: int, degree: int, more: str = "") -> Any:
        # A little room, since ties keep a KD-tree from cutting at the very middle.
        rows = int(1.2 * len(self.train) / blocks)
        self.lab.train(
            self.train,
            f"--label {self.label} --expert matern --kernel rbf --likelihood gaussian --calibrate false"
            f" --max-expert-rows {rows} --correlation-degree {degree} {more}",
        )
        return self.lab.predict(self.test)

    def correlated(self, blocks: int, degree: int) -> Any:
        return self.experts(blocks, degree, f"--expert-option form=exact --expert-option blocks={blocks}")

    def full(self) -> Any:
        return self.experts(1, 1)


def divergence(full: Any, other: Any) -> float:
    """KL(full, other) of a new label's distribution, in nats, as a mean over the rows."""
    ratio = full.variance / other.variance
    return float(np.mean(ratio - np.log(ratio) - 1 + (full.prediction - other.prediction) ** 2 / other.variance) / 2)


def concrete(lab: Lab) -> Iterator[Result]:
    train, test = lab.read("concrete/train"), lab.read("concrete/test")
    fits = Comparison(lab, train, test, "strength")
    full, independent, correlated = fits.full(), fits.experts(4, 1, "--fusion gpoe"), fits.correlated(4, 2)
    name, spread = "Concrete, `form=exact`, 4 blocks, degree 2", train.strength.std()
    yield Result(
        name,
        "KL from the full GP, in thousandths of a nat a row",
        "89.6, in units that it does not state",
        "independent experts by GPoE",
        1000 * divergence(full, independent),
        1000 * divergence(full, correlated),
    )
    yield Result(
        name,
        "RMSE in deviations",
        "0.326, on other splits",
        "least squares",
        rmse(test.strength, least_squares(train, test, "strength")) / spread,
        rmse(test.strength, correlated.prediction) / spread,
        coverage(test.strength, correlated),
    )


EXPERIMENTS = {"cpoe": concrete}

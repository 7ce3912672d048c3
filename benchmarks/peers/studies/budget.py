"""A simulated field, fitted within a budget."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, INK, Workbench, band, picture, row

FLAGS = "--label level --time hour --space east,north --expert spacetime"
NOISE = 0.1
WAVES = 1000


class Field:
    """Nearly a draw of variance 1 on the unit square, Matérn 3/2 in space and in time, from random Fourier features."""

    def __init__(self, seed: int, reach: float = 0.3, hours: float = 6) -> None:
        self.random = np.random.default_rng(seed)
        self.in_space = self.random.normal(size=(2, WAVES)) / np.sqrt(self.random.chisquare(3, WAVES) / 3) / reach
        self.in_time = self.random.standard_t(3, WAVES) / hours
        self.phases = self.random.uniform(0, 2 * np.pi, WAVES)

    def read(self, count: int, hours: Any) -> Any:
        """At so many new places."""
        places = self.random.random((count, 2)).round(4)
        waves = np.exp(1j * (places @ self.in_space + self.phases))
        truth = np.sqrt(2 / WAVES) * (np.exp(1j * np.outer(hours, self.in_time)) @ waves.T).real.ravel()
        return pd.DataFrame(
            {
                "hour": np.repeat(hours, count),
                "east": np.tile(places[:, 0], len(hours)),
                "north": np.tile(places[:, 1], len(hours)),
                "level": truth + self.random.normal(0, NOISE, len(truth)),
            }
        )


def flags(budget: int | None) -> str:
    return FLAGS if budget is None else f"{FLAGS} --expert-option budget={budget}"


def scores(test: Any, answers: Any) -> list[float]:
    """The RMSE, the mean standard deviation and the coverage of 95% intervals."""
    return [
        float(np.sqrt(np.mean((test.level - answers.prediction) ** 2))),
        float(np.sqrt(answers.variance).mean()),
        float(test.level.between(answers.lower, answers.upper).mean()),
    ]


def convergence(bench: Workbench) -> None:
    """Every budget learns the same kernel, and at the last nothing is summed or dropped, so it is exact."""
    budgets = (96, 32, 8, None)
    found: dict[int | None, list[list[float]]] = {budget: [] for budget in budgets}
    for seed in range(3):
        field = Field(seed)
        train, test = field.read(64, np.arange(12)), field.read(100, np.arange(0, 11.5, 0.5))
        answers = {}
        for budget in budgets:
            bench.train(train, flags(budget))
            own = answers[budget] = bench.predict(test)
            exact = answers[budgets[0]]
            distance = float(np.sqrt(np.mean((own.prediction - exact.prediction) ** 2)))
            found[budget].append([*scores(test, own), distance, float((own.variance / exact.variance).min())])
    row("Budget", "RMSE", "Deviation", "Coverage", "Distance from the exact mean", "Least variance over the exact one")
    for budget, seeds in found.items():
        row(budget, *np.mean(seeds, axis=0)[:-1], np.min(seeds, axis=0)[-1])


def draw(bench: Workbench) -> None:
    field = Field(1)
    table = field.read(128, np.arange(12)).round(4)
    table.to_csv(EXAMPLES / "sensors.csv", index=False)
    elsewhere = field.read(1, np.arange(0, 14.1, 0.25))
    fits = {}
    for budget in (8, 48, 192):
        bench.train(table, flags(budget))
        fits[budget] = bench.predict(elsewhere)
    with picture("budget", columns=3, height=2.8, sharey=True) as panels:
        for axes, (budget, answers) in zip(panels, fits.items(), strict=True):
            band(axes, elsewhere.hour, answers, colour=INK)
            axes.scatter(elsewhere.hour, elsewhere.level, s=5, color=ACCENT)
            axes.set(title=f"budget={budget}", xlabel="hour")
        panels[0].set(ylabel="level")


PARTS = {"convergence": convergence, "draw": draw}

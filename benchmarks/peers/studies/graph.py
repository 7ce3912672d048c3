"""Simulated accidents on a town's roads."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse, stats
from scipy.sparse.linalg import splu

from workbench import EXAMPLES, MUTED, Workbench, picture, row

FLAGS = "--label accidents --node junction --exposure years"


class Town:
    """A square of junctions with a fifth of its roads missing. Log rates are noise smoothed along the roads."""

    def __init__(self, side: int, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.nodes = side * side
        grid = np.arange(self.nodes).reshape(side, side)
        ends = np.concatenate(
            [np.c_[grid[:-1].ravel(), grid[1:].ravel()], np.c_[grid[:, :-1].ravel(), grid[:, 1:].ravel()]]
        )
        self.ends = ends[self.random.random(len(ends)) > 0.2]
        self.places = np.c_[np.divmod(grid.ravel(), side)] + self.random.normal(0, 0.12, (self.nodes, 2))
        lengths = np.linalg.norm(self.places[self.ends[:, 0]] - self.places[self.ends[:, 1]], axis=1)
        self.roads = pd.DataFrame({"from": self.ends[:, 0], "to": self.ends[:, 1], "length": lengths.round(2)})
        links = sparse.coo_array((1 / lengths, self.ends.T), shape=(self.nodes, self.nodes))
        smoother = splu((sparse.eye_array(self.nodes) + 8 * sparse.csgraph.laplacian(links + links.T)).tocsc())
        field = np.clip(smoother.solve(self.random.normal(size=self.nodes)), -0.3, 0.3)
        self.rates = 1.5 * np.exp(0.8 * field / field.std())

    def counts(self) -> Any:
        junction = np.arange(self.nodes)
        years = self.random.integers(1, 4, len(junction))
        return pd.DataFrame(
            {"junction": junction, "years": years, "accidents": self.random.poisson(years * self.rates[junction])}
        )


def accuracy(bench: Workbench) -> None:
    row("Seed", "Fit", "Log likelihood of a held-out count")
    for seed in range(3):
        town = Town(100, seed)
        train, test = town.counts(), town.counts()
        # Jeffreys' posterior, so that a junction without accidents is not taken to be safe for ever.
        own = stats.nbinom.logpmf(test.accidents, train.accidents + 0.5, train.years / (train.years + test.years))
        row(seed, "own rate", own.mean())
        row(seed, "true rate", stats.poisson.logpmf(test.accidents, town.rates * test.years).mean())
        for inference in ("variational", "hmc"):
            bench.train(
                train, f"{FLAGS} --expert-option inference={inference} --edges", bench.file(town.roads, "roads")
            )
            row(seed, inference, -bench.evaluate(test)["nll"])


def draw(bench: Workbench) -> None:
    town = Town(20, 1)
    table = town.counts()
    table.to_csv(EXAMPLES / "accidents.csv", index=False)
    town.roads.to_csv(EXAMPLES / "roads.csv", index=False)
    bench.train(table, FLAGS + " --edges", EXAMPLES / "roads.csv")
    rates = {
        "Each junction's own": table.accidents / table.years,
        "Fitted": bench.predict(table.assign(years=1)).prediction,
        "True": town.rates,
    }
    with picture("graph", columns=3, height=2.8) as panels:
        for axes, (title, values) in zip(panels, rates.items(), strict=True):
            axes.plot(*town.places[town.ends].T, color=MUTED, linewidth=0.5, zorder=1)
            dots = axes.scatter(*town.places.T, c=values, s=22, vmin=0, vmax=8, cmap="YlOrRd")
            axes.set(title=title, aspect="equal")
            axes.axis("off")
        panels[0].figure.colorbar(dots, ax=panels, label="accidents a year", shrink=0.8)


PARTS = {"accuracy": accuracy, "draw": draw}

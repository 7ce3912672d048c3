"""A simulated cube with clouds: the example of `golf`."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import EXAMPLES, Workbench, picture

CUBE = "--label value --expert golf --space x,y --time day"
NOISE = 0.1


def matern52(lines: Any, length: float) -> Any:
    reach = np.sqrt(5) * np.abs(lines[:, None] - lines) / length
    return (1 + reach + reach**2 / 3) * np.exp(-reach)


def field(correlations: list[Any], random: np.random.Generator) -> Any:
    """A draw from a separable process, with noise."""
    values = random.normal(size=[len(matrix) for matrix in correlations])
    for matrix in correlations:
        values = np.tensordot(values, np.linalg.cholesky(matrix + 1e-10 * np.eye(len(matrix))), axes=(0, 1))
    return (values + random.normal(0, NOISE, values.shape)).ravel()


def cells(**lines: Any) -> Any:
    return pd.MultiIndex.from_product(list(lines.values()), names=list(lines)).to_frame(index=False)


def clouded(side: int, days: int, seed: int) -> tuple[Any, Any]:
    """A slowly changing field, and the cells that a new round cloud hides each day."""
    random = np.random.default_rng(seed)
    lines, times = np.arange(side), np.arange(days)
    table = cells(day=times, x=lines, y=lines)
    table["value"] = field([matern52(times, 5), matern52(lines, side / 3), matern52(lines, side / 3)], random).round(2)
    centres = random.uniform(0.15 * side, 0.85 * side, (days, 2))[table.day]
    return table, np.hypot(table.x - centres[:, 0], table.y - centres[:, 1]) < 0.3 * side


def draw(bench: Workbench) -> None:
    side, day = 16, 6
    table, gap = clouded(side, 12, 1)
    table[~gap].to_csv(EXAMPLES / "clouded.csv", index=False)
    table[gap].to_csv(EXAMPLES / "clouded-gaps.csv", index=False)
    bench.train(table[~gap], CUBE)
    shown = table.day == day
    filled = bench.predict(table[shown]).sort_values(["x", "y"])
    truth = table.value[shown]
    maps = {"Seen on one day": truth.mask(gap[shown]), "Filled": filled.prediction, "Without the cloud": truth}
    with picture("golf", columns=4, height=2.1) as panels:
        for axes, (title, values) in zip(panels, maps.items(), strict=False):
            axes.imshow(values.to_numpy().reshape(side, side), vmin=truth.min(), vmax=truth.max())
            axes.set_title(title)
        widths = panels[3].imshow((filled.upper - filled.lower).to_numpy().reshape(side, side), cmap="Oranges")
        panels[3].set_title("Interval's width")
        panels[3].figure.colorbar(widths, ax=panels[3], shrink=0.8)
        for axes in panels:
            axes.axis("off")


PARTS = {"draw": draw}

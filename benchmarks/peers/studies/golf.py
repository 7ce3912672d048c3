"""Gaps in simulated rasters and cubes, and in satellite temperatures."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from workbench import EXAMPLES, Workbench, picture, row

RASTER = "--label value --expert golf --space x,y"
CUBE = RASTER + " --time day"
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


def small(bench: Workbench, repeats: int = 20) -> None:
    """The simulation of Gu and Li, beside an exact GP that is told the true kernel."""
    lines = np.linspace(0, 1, 25)
    correlations = [matern52(lines, 1), matern52(lines, 1 / 3)]
    covariance = np.kron(correlations[0], correlations[1])
    table = cells(x=lines, y=lines)
    distance = np.hypot(table.x - 0.5, table.y - 0.5).to_numpy()
    row("Missing", "RMSE", "Coverage", "RMSE of the true GP")
    for name in ("half, at random", "a fifth, as a disk"):
        scores = []
        for seed in range(repeats):
            random = np.random.default_rng(seed)
            values = field(correlations, random)
            gap = random.random(len(table)) < 0.5 if name.startswith("half") else distance < np.quantile(distance, 0.2)
            drawn = table.assign(value=values)
            bench.train(drawn[~gap], RASTER)
            found = bench.evaluate(drawn[gap])
            seen = covariance[~gap][:, ~gap] + NOISE**2 * np.eye((~gap).sum())
            exact = covariance[gap][:, ~gap] @ linalg.solve(seen, values[~gap], assume_a="pos")
            scores.append([found["rmse"], found["coverage"], np.sqrt(np.mean((exact - values[gap]) ** 2))])
        row(name, *np.mean(scores, axis=0))


def clouded(side: int, days: int, seed: int) -> tuple[Any, Any]:
    """A slowly changing field, and the cells that a new round cloud hides each day."""
    random = np.random.default_rng(seed)
    lines, times = np.arange(side), np.arange(days)
    table = cells(day=times, x=lines, y=lines)
    table["value"] = field([matern52(times, 5), matern52(lines, side / 3), matern52(lines, side / 3)], random).round(2)
    centres = random.uniform(0.15 * side, 0.85 * side, (days, 2))[table.day]
    return table, np.hypot(table.x - centres[:, 0], table.y - centres[:, 1]) < 0.3 * side


def cube(bench: Workbench) -> None:
    row("Expert", "RMSE", "Coverage", "Seconds")
    for expert in ("golf", "spacetime"):
        scores = []
        for seed in range(3):
            table, gap = clouded(20, 40, seed)
            seconds = bench.train(table[~gap], CUBE.replace("golf", expert))
            found = bench.evaluate(table[gap])
            scores.append([found["rmse"], found["coverage"], seconds])
        row(expert, *np.mean(scores, axis=0))


def satellite(bench: Workbench, seeds: int = 3) -> None:
    if bench.data is None:
        raise SystemExit("This part needs --data, a folder that holds satellite/train.csv.gz and test.csv.gz.")
    row("Seed", "RMSE", "CRPS", "Coverage", "Seconds")
    scores = []
    for seed in range(1, seeds + 1):
        flags = f"--label temp --expert golf --space lon,lat --seed {seed}"
        seconds = bench.train(bench.data / "satellite" / "train.csv.gz", flags)
        found = bench.evaluate(bench.data / "satellite" / "test.csv.gz")
        scores.append([found["rmse"], found["crps"], found["coverage"], seconds])
        row(seed, *scores[-1])
    row("mean", *np.mean(scores, axis=0))


def timing(bench: Workbench) -> None:
    satellite(bench, seeds=1)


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


PARTS = {"small": small, "cube": cube, "satellite": satellite, "timing": timing, "draw": draw}

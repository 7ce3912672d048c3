"""Simulated trials that share a response."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, MUTED, Workbench, band, picture, row

FLAGS = "--label response --time minute --series trial --expert replicates"
MINUTES = np.arange(0, 60, 2)


def trials(count: int, seed: int = 0) -> Any:
    random = np.random.default_rng(seed)
    covariance = 0.5 * np.exp(-0.5 * (np.subtract.outer(MINUTES, MINUTES) / 12) ** 2) + 0.04 * np.eye(len(MINUTES))
    shared = MINUTES * np.exp(-MINUTES / 12)
    values = random.multivariate_normal(shared, covariance, count).ravel()
    names = np.repeat([f"t{seed}-{trial}" for trial in range(count)], len(MINUTES))
    return pd.DataFrame({"trial": names, "minute": np.tile(MINUTES, count), "response": values.round(3)})


def accuracy(bench: Workbench) -> None:
    bench.train(trials(100), FLAGS)
    row("Share of 1,000 new trials' rows in their 95% intervals", bench.evaluate(trials(1000, 1))["coverage"])


def growth(bench: Workbench) -> None:
    bench.growth(trials, 10_000, FLAGS)


def draw(bench: Workbench) -> None:
    table = trials(12)
    table.to_csv(EXAMPLES / "trials.csv", index=False)
    bench.train(table, FLAGS)
    minutes = np.linspace(0, 58, 117)
    with picture("replicates") as axes:
        axes.plot(table.minute, table.response, ".", color=MUTED, markersize=3)
        for trial, colour, label in (("new", "#1f6f54", "a new trial"), ("t0-0", ACCENT, "trial t0-0")):
            band(
                axes,
                minutes,
                bench.predict(pd.DataFrame({"trial": trial, "minute": minutes})),
                colour=colour,
                label=label,
            )
        axes.set(xlabel="minute", ylabel="response")
        axes.legend()


PARTS = {"accuracy": accuracy, "growth": growth, "draw": draw}

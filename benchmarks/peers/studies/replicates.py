"""Simulated trials that share a response."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, MUTED, Workbench, band, picture

FLAGS = "--label response --time minute --series trial --expert replicates"
MINUTES = np.arange(0, 60, 2)


def trials(count: int) -> Any:
    random = np.random.default_rng(0)
    covariance = 0.5 * np.exp(-0.5 * (np.subtract.outer(MINUTES, MINUTES) / 12) ** 2) + 0.04 * np.eye(len(MINUTES))
    shared = MINUTES * np.exp(-MINUTES / 12)
    values = random.multivariate_normal(shared, covariance, count).ravel()
    names = np.repeat([f"t0-{trial}" for trial in range(count)], len(MINUTES))
    return pd.DataFrame({"trial": names, "minute": np.tile(MINUTES, count), "response": values.round(3)})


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


PARTS = {"draw": draw}

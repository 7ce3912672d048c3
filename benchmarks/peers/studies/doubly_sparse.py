"""Small counts: the sales of car parts, and simulated incidents with an exposure."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import EXAMPLES, MUTED, Workbench, band, picture, row

INCIDENTS = "--label incidents --time day --exposure hours"


def incidents(rows: int) -> Any:
    random = np.random.default_rng(0)
    day, hours = np.linspace(0, 299, rows), random.integers(4, 25, rows)
    rate = 0.15 * np.exp(np.sin(day / 25) + 0.5 * np.cos(day / 60))
    return pd.DataFrame({"day": day, "hours": hours, "incidents": random.poisson(rate * hours)})


def carparts(bench: Workbench) -> None:
    if not bench.data:
        print("carparts needs --data")
        return
    folder = bench.data / "series" / "carparts"
    row("Fit", "Pinball loss", "MASE", "Coverage")
    for flags in ("--expert doubly-sparse", "--expert kalman --likelihood gaussian", ""):
        bench.train(folder / "train.csv.gz", "--label y --time time --series series " + flags)
        scores = bench.evaluate(folder / "test.csv.gz")
        row(flags or "default", scores["pinball"], scores["mase"], scores["coverage"])


def draw(bench: Workbench) -> None:
    table = incidents(300).astype(int)
    table.to_csv(EXAMPLES / "incidents.csv", index=False)
    bench.train(table, INCIDENTS)
    answers = bench.predict(pd.DataFrame({"day": range(340), "hours": 24}))
    with picture("doubly-sparse") as axes:
        axes.plot(table.day, 24 * table.incidents / table.hours, ".", color=MUTED, label="observed, scaled to 24 hours")
        band(axes, answers.day, answers, label="prediction and 95% interval")
        axes.set(xlabel="day", ylabel="incidents in 24 hours")
        axes.legend()


PARTS = {"carparts": carparts, "draw": draw}

"""The two test signals of Zhao, Emzir and Särkkä (2021)."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, MUTED, Workbench, band, picture, row

FLAGS = "--label y --time time --features time"
DEEP = FLAGS + " --expert deep"
STATIONARY = FLAGS + " --expert-option outliers=keep --expert-option scale=none --kernel "


def sinusoid(seed: int, rows: int = 2000) -> Any:
    time = np.linspace(0, 1, rows)
    truth = np.sin(7 * np.pi * np.cos(2 * np.pi * time**2) * time) ** 2 / (np.cos(5 * np.pi * time) + 2)
    return noisy(time, truth, 0.01, seed)


def rectangle(seed: int) -> Any:
    time = np.linspace(0, 1, 100)
    return noisy(time, np.array([0, 1, 0, 0.6, 0, 0.4, 0.4])[(6 * time).astype(int)], 0.002, seed)


def noisy(time: Any, truth: Any, variance: float, seed: int) -> Any:
    noise = np.random.default_rng(seed).normal(0, variance**0.5, len(time))
    return pd.DataFrame({"trial": f"t{seed}", "time": time, "truth": truth, "y": truth + noise})


def errors_by_trial(answers: Any) -> Any:
    return ((answers.prediction - answers.truth) ** 2).groupby(answers.trial).mean() ** 0.5


def accuracy(bench: Workbench) -> None:
    row("Signal", "Fit", "Mean RMSE", "Worst", "Coverage of new labels")
    fits = {
        solver: f"{DEEP} --expert-option solver={solver}"
        for solver in ("auto", "cubature", "extended", "map", "particles")
    }
    fits["map, 3 layers"] = fits["map"] + " --expert-option layers=3"
    fits |= {kernel: STATIONARY + kernel for kernel in ("matern12", "matern32")}
    for signal, trials in ((sinusoid, 20), (rectangle, 100)):
        table = pd.concat(signal(seed) for seed in range(trials))
        row(signal.__name__, "the labels themselves", errors_by_trial(table.assign(prediction=table.y)).mean())
        for name, flags in fits.items():
            bench.train(table, flags + " --series trial")
            answers = bench.predict(table)
            errors = errors_by_trial(answers)
            again = answers.truth + np.random.default_rng(1000).permutation((answers.y - answers.truth).to_numpy())
            row(
                signal.__name__,
                name,
                errors.mean(),
                errors.max(),
                again.between(answers.lower, answers.upper).mean(),
            )


def draw(bench: Workbench) -> None:
    table = rectangle(0)[["time", "y"]].round(4)
    table.to_csv(EXAMPLES / "steps.csv", index=False)
    bench.train(table, DEEP)
    answers = bench.predict(table, "--components")
    with picture("deep", rows=2, height=4, sharex=True) as (signal, length):
        signal.plot(table.time, table.y, ".", color=MUTED)
        band(signal, answers.time, answers)
        signal.set(ylabel="y")
        length.semilogy(answers.time, answers.component_length_scale, color=ACCENT)
        length.set(xlabel="time", ylabel="length scale")


PARTS = {"accuracy": accuracy, "draw": draw}

"""Signals whose smoothness changes, for `deep`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from experiments import Lab, Result, coverage, rmse
from studies.deep import DEEP, STATIONARY, errors_by_trial, rectangle

DRAWS = 30


def steps(lab: Lab) -> Iterator[Result]:
    table = pd.concat(rectangle(seed) for seed in range(DRAWS))

    def error(flags: str) -> float:
        lab.train(table, flags + " --series trial")
        return float(errors_by_trial(lab.predict(table)).mean())

    baseline = error(STATIONARY + "matern12")
    for layers, published in ((2, 0.0204), (3, 0.0169)):
        yield Result(
            f"Its simulated steps, {layers} layers, {DRAWS} draws",
            "RMSE against the true signal",
            published,
            "a Matérn 1/2 GP",
            baseline,
            error(f"{DEEP} --expert-option layers={layers}"),
        )


def soil(lab: Lab) -> Result:
    rows = lab.read("studies/soil_transect/rows").sort_values("position")
    folds = sorted(rows.fold.unique())

    def as_series(held_out: bool) -> Any:
        return pd.concat(rows[(rows.fold == fold) == held_out].assign(fold=f"f{fold}") for fold in folds)

    train, test = as_series(held_out=False), as_series(held_out=True)
    lab.train(train, "--label conductivity --expert deep --time position --series fold")
    answers = lab.predict(test)
    lines = [
        np.interp(test.position[test.fold == fold], seen.position, seen.conductivity)
        for fold, seen in train.groupby("fold")
    ]
    return Result(
        "Soil conductivity along a transect, three folds",
        "RMSE",
        "None",
        "linear interpolation",
        rmse(test.conductivity, np.concatenate(lines)),
        rmse(answers.conductivity, answers.prediction),
        coverage(answers.conductivity, answers),
    )


def deep(lab: Lab) -> Iterator[Result]:
    yield from steps(lab)
    yield soil(lab)


EXPERIMENTS = {"deep": deep}

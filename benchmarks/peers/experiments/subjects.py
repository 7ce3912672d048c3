"""Functional additive models: the weights of chicks on four diets stand in for the paper's spike trains."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from experiments import Lab, Result, coverage, rmse

FLAGS = "--label weight --expert replicates --time Time --series Chick"


def new_chicks(lab: Lab, known: Any, asked: Any, *more: str) -> Any:
    """Ours, and each day's mean."""
    lab.train(known, FLAGS, *more)
    answers = lab.predict(asked)
    return answers.assign(daily=answers.Time.map(known.groupby("Time").weight.mean()))


def chicks(lab: Lab) -> Iterator[Result]:
    known, asked = lab.read("studies/chicks/train"), lab.read("studies/chicks/test")
    every, random = pd.concat([known, asked]), np.random.default_rng(5)
    chosen = [every.Chick.isin(random.choice(every.Chick.unique(), 16, replace=False)) for _ in range(10)]
    for named, splits in (
        ("one fixed split", [(known, asked)]),
        ("ten random splits", [(every[~new], every[new]) for new in chosen]),
    ):
        answers = pd.concat(new_chicks(lab, *split) for split in splits)
        yield Result(
            f"`replicates`: the weights of 16 new chicks given their diets, in {named}",
            "RMSE",
            "None. It shows spike trains in figures",
            "each day's mean",
            rmse(answers.weight, answers.daily),
            rmse(answers.weight, answers.prediction),
            coverage(answers.weight, answers),
        )


EXPERIMENTS = {"functional": chicks}

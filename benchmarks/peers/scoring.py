"""Scores any method's predictions of a set in the same way."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from catalog import DataSet

LEVELS = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)


def score(data: DataSet, predictions: Path) -> dict[str, float]:
    train, test, answers = pd.read_csv(data.train), pd.read_csv(data.test), pd.read_csv(predictions)
    truth = test.iloc[:, -1]
    if data.group == "series":
        return _forecast_scores(train, test, answers, data.season)
    if data.task == "classes":
        chances = sum(answers[f"probability_{name}"] * (truth == name) for name in truth.unique())
        return {"log loss": float(-np.log(np.maximum(chances, 1e-15)).mean())}
    spread, scores = train.iloc[:, -1].std(ddof=0), {}
    if data.group == "claims":
        scores["deviance"] = _deviance(test, answers.prediction / test.exposure, data.task == "counts")
    elif answers.prediction.notna().all():
        scores["rmse"] = ((answers.prediction - truth) ** 2).mean() ** 0.5 / spread
    if f"quantile_{LEVELS[0]}" in answers:
        errors = truth.to_numpy()[:, None] - answers[[f"quantile_{level}" for level in LEVELS]].to_numpy()
        scores["pinball"] = (errors * (np.array(LEVELS) - (errors < 0))).mean() / spread
        scores["coverage"] = ((errors[:, 0] >= 0) & (errors[:, -1] <= 0)).mean()
    elif "lower" in answers:
        scores["coverage"] = truth.between(answers.lower, answers.upper).mean()
    return scores


def _deviance(rows: Any, rates: Any, counts: bool) -> float:
    """Of the rates, weighted by exposure: Poisson's for counts, and otherwise Tweedie's of power 1.5."""
    seen = rows.y / rows.exposure
    if counts:
        each = 2 * (seen * np.log(np.maximum(seen, 1e-300) / rates) - seen + rates)
    else:
        each = 4 * (np.sqrt(seen) - np.sqrt(rates)) ** 2 / np.sqrt(rates)
    return float(np.average(each, weights=rows.exposure))


def _forecast_scores(train: Any, test: Any, answers: Any, season: int) -> dict[str, float]:
    """Each series is scaled by its mean absolute seasonal difference in training, as in the M4 competition."""
    scales = train.groupby("series").y.diff(season).abs().groupby(train.series).mean()

    def scaled(loss: Any) -> float:
        return float((loss.groupby(test.series).mean() / scales[scales > 0]).mean())

    scores = {"mase": scaled((answers.prediction - test.y).abs())}
    if "lower" in answers:
        miss = np.maximum(0, np.maximum(answers.lower - test.y, test.y - answers.upper))
        scores |= {"msis": scaled(answers.upper - answers.lower + 2 / 0.05 * miss), "coverage": (miss == 0).mean()}
    return scores

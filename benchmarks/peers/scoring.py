"""Scores any method's predictions of a set in the same way."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from catalog import SEASONS, DataSet

LEVELS = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)


def score(data: DataSet, predictions: Path) -> dict[str, float]:
    train, test, answers = pd.read_csv(data.train), pd.read_csv(data.test), pd.read_csv(predictions)
    truth = test.iloc[:, -1]
    if data.group == "series":
        return _forecast_scores(train, test, answers, SEASONS[data.name])
    if data.group == "classes":
        chances = sum(answers[f"probability_{name}"] * (truth == name) for name in truth.unique())
        return {"log loss": float(-np.log(np.maximum(chances, 1e-15)).mean())}
    spread, scores = train.iloc[:, -1].std(ddof=0), {}
    if answers.prediction.notna().all():
        scores["rmse"] = ((answers.prediction - truth) ** 2).mean() ** 0.5 / spread
    if f"quantile_{LEVELS[0]}" in answers:
        errors = truth.to_numpy()[:, None] - answers[[f"quantile_{level}" for level in LEVELS]].to_numpy()
        scores["pinball"] = (errors * (np.array(LEVELS) - (errors < 0))).mean() / spread
        scores["coverage"] = ((errors[:, 0] >= 0) & (errors[:, -1] <= 0)).mean()
    return scores


def _forecast_scores(train: Any, test: Any, answers: Any, season: int) -> dict[str, float]:
    """Each series is scaled by its mean absolute seasonal difference in training, as in the M4 competition."""
    scales = train.groupby("series").y.diff(season).abs().groupby(train.series).mean()
    miss = np.maximum(0, np.maximum(answers.lower - test.y, test.y - answers.upper))
    losses = {"mase": (answers.prediction - test.y).abs(), "msis": answers.upper - answers.lower + 2 / 0.05 * miss}
    scaled = {name: (loss.groupby(test.series).mean() / scales[scales > 0]).mean() for name, loss in losses.items()}
    return {**scaled, "coverage": (miss == 0).mean()}

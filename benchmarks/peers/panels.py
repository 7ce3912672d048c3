"""Forecasts of series with known drivers from several origins, beside LightGBM on lags."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from panel_sets import DEVELOPED, UNSEEN, Panel, in_folder, packaged
from workbench import Command, one_jvm, row

ROUNDS, RATE = 500, 0.04


def rmse(labels: Any, predictions: Any) -> float:
    return float(np.sqrt(np.mean((np.asarray(labels) - np.asarray(predictions)) ** 2)))


def lagged(panel: Panel, past: Any, later: Any) -> Any:
    """The calendar, the drivers, and the label at lags that are no shorter than the horizon."""
    rows = pd.concat([past, later.assign(y=np.nan)], ignore_index=True)
    clock = pd.to_datetime(rows.time.str[:19])
    features = rows.drop(columns=["time", "y"]).assign(
        hour=clock.dt.hour, weekday=clock.dt.dayofweek, day=clock.dt.dayofyear
    )
    own = rows.groupby("series")
    for name in rows.drop(columns=["time", "y"]):
        if rows[name].dtype == object:
            features[name] = rows[name].astype("category")
        else:
            features[f"{name}_change"] = rows[name] - own[name].transform(lambda x: x.ewm(halflife=8).mean())
    seasons = -(-panel.horizon // panel.season) * panel.season
    year = round(pd.Timedelta(days=364) / clock.drop_duplicates().sort_values().diff().median())
    for lag in {seasons, seasons + panel.season, max(year, seasons)}:
        features[f"lag_{lag}"] = own.y.shift(lag)
    for window in (max(4, panel.season), 4 * max(4, panel.season)):
        features[f"mean_{window}"] = own.y.transform(lambda y, w=window: y.shift(panel.horizon).rolling(w, 1).mean())
    return features


def lightgbm(panel: Panel, past: Any, later: Any) -> float:
    """On the label or its logarithm, whichever turns out better, which favours the peer."""
    from lightgbm import LGBMRegressor

    features = lagged(panel, past, later)
    scales: list[tuple[Any, Any]] = [(np.asarray, np.asarray)] + [(np.log1p, np.expm1)] * int(past.y.min() >= 0)
    booster = LGBMRegressor(n_estimators=ROUNDS, learning_rate=RATE, verbose=-1, n_jobs=1)
    return min(
        rmse(later.y, back(booster.fit(features[: len(past)], forth(past.y)).predict(features[len(past) :])))
        for forth, back in scales
    )


def copse(command: Command, folder: Path, past: Any, later: Any) -> tuple[float, float]:
    """The RMSE, and the share of labels within their 95% intervals."""
    model, source, output = folder / "model", folder / "rows.csv", folder / "answers.csv"
    past.to_csv(source, index=False)
    columns = ("--label", "y", "--time", "time", "--series", "series")
    command("train", "--input", source, *columns, "--model", model, "--overwrite")
    later.to_csv(source, index=False)
    output.unlink(missing_ok=True)
    command("predict", "--input", source, "--model", model, "--output", output)
    answers = pd.read_csv(output)
    return rmse(answers.y, answers.prediction), float(answers.y.between(answers.lower, answers.upper).mean())


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark panels", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="further sets, each with train.csv.gz and test.csv.gz")
    parser.add_argument("--origins", type=int, default=4)
    arguments = parser.parse_args()
    panels = [*(in_folder(arguments.folder) if arguments.folder else ()), *packaged(DEVELOPED | UNSEEN)]
    row("Set", "RMSE at the last origin", "LightGBM's", "Ratio over the origins", "Worst ratio", "Coverage")
    row(*["---"] * 6)
    with tempfile.TemporaryDirectory() as scratch, one_jvm() as command:
        for panel in panels:
            splits = list(panel.splits(arguments.origins))
            errors, coverages = np.transpose([copse(command, Path(scratch), *split) for split in splits])
            peers = np.array([lightgbm(panel, *split) for split in splits])
            ratios = errors / peers
            row(panel.name, errors[0], peers[0], np.exp(np.log(ratios).mean()), ratios.max(), coverages.mean())


if __name__ == "__main__":
    main()

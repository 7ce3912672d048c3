"""Insurance policies with an exposure: Copse's deviance beside LightGBM's and that of one rate for all."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from workbench import Command, one_jvm, row

TWEEDIE_POWER = 1.5


def deviance(rows: Any, rates: Any, counts: bool) -> float:
    """Of the rates, weighted by exposure: Poisson's for counts, and otherwise Tweedie's."""
    seen = rows.y / rows.exposure
    if counts:
        each = 2 * (seen * np.log(np.maximum(seen, 1e-300) / rates) - seen + rates)
    else:
        each = 4 * (np.sqrt(seen) - np.sqrt(rates)) ** 2 / np.sqrt(rates)
    return float(np.average(each, weights=rows.exposure))


def lightgbm(train: Any, test: Any, counts: bool) -> Any:
    """Three folds choose its rounds, and 4 or 16 leaves."""
    import lightgbm as lgb

    features = pd.concat([train, test], ignore_index=True).drop(columns=["y", "exposure"])
    features = features.astype(dict.fromkeys(features.select_dtypes(object), "category"))
    objective = (
        {"objective": "poisson"} if counts else {"objective": "tweedie", "tweedie_variance_power": TWEEDIE_POWER}
    )
    rows = lgb.Dataset(features[: len(train)], train.y / train.exposure, weight=train.exposure, free_raw_data=False)
    trials = []
    for leaves in (4, 16):
        params = {**objective, "learning_rate": 0.05, "min_data_in_leaf": 200, "num_leaves": leaves, "verbose": -1}
        path = lgb.cv(params, rows, 2000, nfold=3, stratified=False, callbacks=[lgb.early_stopping(50, verbose=False)])
        losses = next(iter(path.values()))
        trials.append((losses[-1], len(losses), params))
    _, rounds, params = min(trials, key=lambda trial: trial[0])
    return lgb.train(params, rows, rounds).predict(features[len(train) :])


def copse(command: Command, scratch: Path, folder: Path) -> list[Any]:
    """The answers for the training rows and for the test rows."""
    model = scratch / "model"
    columns = ("--label", "y", "--exposure", "exposure")
    command("train", "--input", folder / "train.csv.gz", *columns, "--model", model, "--overwrite")
    answers = []
    for part in ("train", "test"):
        output = scratch / f"{folder.name}-{part}.csv"
        command("predict", "--input", folder / f"{part}.csv.gz", "--model", model, "--output", output)
        answers.append(pd.read_csv(output))
    return answers


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark claims", description=__doc__)
    parser.add_argument("folder", type=Path, help="sets with train.csv.gz and test.csv.gz, and columns exposure and y")
    arguments = parser.parse_args()
    row("Set", "Copse", "LightGBM", "One rate", "Ratio", "Predictions over training labels", "Coverage")
    row(*["---"] * 7)
    with tempfile.TemporaryDirectory() as scratch, one_jvm() as command:
        for path in sorted(arguments.folder.glob("*/train.csv.gz")):
            train, test = pd.read_csv(path), pd.read_csv(path.with_name("test.csv.gz"))
            counts = path.parent.name.endswith("count")
            seen, answers = copse(command, Path(scratch), path.parent)
            rates = (
                answers.prediction / test.exposure,
                lightgbm(train, test, counts),
                train.y.sum() / train.exposure.sum(),
            )
            ours, peer, flat = (deviance(test, each, counts) for each in rates)
            covered = float(answers.y.between(answers.lower, answers.upper).mean())
            balance = float(seen.prediction.sum() / seen.y.sum())
            row(path.parent.name, f"{ours:.5g}", f"{peer:.5g}", f"{flat:.5g}", ours / peer, balance, covered)


if __name__ == "__main__":
    main()

"""Runs one Python peer on benchmark sets: contender.py METHOD DATA_DIR SET...

For each set, a contender prints two lines of JSON: its version, once the data are in memory, and then its figures.
"""

import json
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Predictor: TypeAlias = Callable[[Array], tuple[Array, Array]]

CORES = 2
# In every other set the label is the last column.
LABELS = {"california_housing": "median_house_value"}


def fit_xgboost(features: Array, labels: Array) -> Predictor:
    """Stops early on a tenth of the rows, whose squared error is then the variance."""
    import xgboost

    held, kept = np.split(np.random.default_rng(0).permutation(len(labels)), [len(labels) // 10])
    model = xgboost.XGBRegressor(
        tree_method="hist",
        max_depth=8,
        learning_rate=0.05,
        subsample=0.8,
        n_estimators=2000,
        early_stopping_rounds=50,
        n_jobs=CORES,
    )
    model.fit(features[kept], labels[kept], eval_set=[(features[held], labels[held])], verbose=False)
    return lambda queries: (model.predict(queries), np.full(len(queries), model.best_score**2))


def fit_ngboost(features: Array, labels: Array) -> Predictor:
    import ngboost

    model = ngboost.NGBRegressor(verbose=False, random_state=0).fit(features, labels)

    def predict(queries: Array) -> tuple[Array, Array]:
        belief = model.pred_dist(queries).params
        return belief["loc"], belief["scale"] ** 2

    return predict


def fit_gpboost(features: Array, labels: Array) -> Predictor:
    """The Vecchia approximation with its defaults: Matérn 3/2, one length scale, 20 neighbours."""
    import gpboost

    centre = features.mean(axis=0)
    spread = np.where(features.std(axis=0) > 0, features.std(axis=0), 1)
    model = gpboost.GPModel(gp_coords=(features - centre) / spread, gp_approx="vecchia", num_parallel_threads=CORES)
    model.fit(y=labels)

    def predict(queries: Array) -> tuple[Array, Array]:
        belief = model.predict(gp_coords_pred=(queries - centre) / spread, predict_var=True, predict_response=True)
        return belief["mu"], belief["var"]

    return predict


# Each method's distribution, and how it is fitted.
METHODS = {
    "xgboost": ("xgboost-cpu", fit_xgboost),
    "ngboost": ("ngboost", fit_ngboost),
    "gpboost": ("gpboost", fit_gpboost),
}


def read_split(folder: Path) -> tuple[Array, Array, Array, Array]:
    """Training features and labels, then test ones. Text is one-hot and labels are standardised."""
    train, test = pd.read_csv(folder / "train.csv.gz"), pd.read_csv(folder / "test.csv.gz")
    label = LABELS.get(folder.name, train.columns[-1])
    features = pd.get_dummies(train.drop(columns=label))
    queries = pd.get_dummies(test.drop(columns=label)).reindex(columns=features.columns, fill_value=0)
    centre, spread = train[label].mean(), train[label].std(ddof=0)
    return (
        features.to_numpy(float),
        ((train[label] - centre) / spread).to_numpy(),
        queries.to_numpy(float),
        ((test[label] - centre) / spread).to_numpy(),
    )


def main(method: str, data: str, *sets: str) -> None:
    distribution, fit = METHODS[method]
    __import__(method)
    for name in sets:
        features, labels, queries, truth = read_split(Path(data) / name)
        print(json.dumps({"version": f"{method} {version(distribution)}"}), flush=True)
        start = time.time()
        predict = fit(features, labels)
        fitted = time.time()
        mean, variance = predict(queries)
        finished = time.time()
        squared_scores = (truth - mean) ** 2 / variance
        figures = {
            "fit_seconds": fitted - start,
            "predict_seconds": finished - fitted,
            "finished_at": finished,
            "rmse": float(np.sqrt(np.mean((truth - mean) ** 2))),
            "nll": float(np.mean(np.log(2 * np.pi * variance) + squared_scores) / 2),
            "coverage": float(np.mean(squared_scores <= 1.959964**2)),
        }
        print(json.dumps(figures), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

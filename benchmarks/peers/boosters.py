"""LightGBM and CatBoost as people run them, one job to a process.

boosters.py train TRAIN MODEL LABEL [RATE] | predict MODEL INPUT OUTPUT LABEL | catboost TRAIN INPUT LABEL
"""

import json
import sys
import time

import numpy as np
import pandas as pd

CORES = 2


def with_categories(table: pd.DataFrame) -> pd.DataFrame:
    return table.astype(dict.fromkeys(table.select_dtypes("object").columns, "category"))


def train(source: str, model: str, label: str, rate: str = "0.05") -> None:
    """Up to 2,000 rounds, stopped early on a tenth of the rows."""
    import lightgbm

    table = with_categories(pd.read_parquet(source) if source.endswith(".parquet") else pd.read_csv(source))
    features, labels = table.drop(columns=label), table[label]
    features.columns = [f"x{index}" for index in range(features.shape[1])]
    held = np.random.default_rng(0).permutation(len(table)) < len(table) // 10
    lightgbm.train(
        {"objective": "l2", "learning_rate": float(rate), "num_threads": CORES, "verbosity": -1},
        lightgbm.Dataset(features[~held], labels[~held]),
        num_boost_round=2000,
        valid_sets=[lightgbm.Dataset(features[held], labels[held])],
        callbacks=[lightgbm.early_stopping(50, verbose=False)],
    ).save_model(model)


def predict(model: str, source: str, output: str, label: str) -> None:
    import lightgbm

    table = pd.read_csv(source)
    features = with_categories(table.drop(columns=label))
    table["prediction"] = lightgbm.Booster(model_file=model).predict(features, num_threads=CORES)
    table.to_csv(output, index=False)


def catboost_in_memory(source: str, queries: str, label: str) -> None:
    """Fits CatBoost's defaults, and prints the median time of three predictions from a data frame."""
    import catboost

    table, asked = pd.read_csv(source), pd.read_csv(queries).drop(columns=label)
    model = catboost.CatBoostRegressor(thread_count=CORES, verbose=False, allow_writing_files=False)
    model.fit(table.drop(columns=label), table[label], cat_features=list(asked.select_dtypes("object").columns))
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        model.predict(asked, thread_count=CORES)
        seconds.append(time.perf_counter() - start)
    print(json.dumps({"seconds": sorted(seconds)[1]}))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["train", source, model, label, *rate]:
            train(source, model, label, *rate)
        case ["predict", model, source, output, label]:
            predict(model, source, output, label)
        case ["catboost", source, queries, label]:
            catboost_in_memory(source, queries, label)
        case _:
            raise SystemExit(__doc__)

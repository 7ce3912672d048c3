"""The peers for policies that have an exposure. They are called as those of peer_models are, and predict totals."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from encoding import Encoding
from peer_models import CORES, Predictor


def lightgbm_rates(objective: str, train: Any, seed: int) -> Predictor:
    """Three folds choose its rounds, and 4 or 16 leaves. Tweedie's power is LightGBM's default, 1.5."""
    import lightgbm as lgb

    encoding = Encoding(train.drop(columns="exposure"))
    rows = lgb.Dataset(encoding.of(train), train.y / train.exposure, weight=train.exposure, free_raw_data=False)
    fixed = {"objective": objective, "learning_rate": 0.05, "min_data_in_leaf": 200, "num_threads": CORES}
    trials = []
    for leaves in (4, 16):
        params = fixed | {"num_leaves": leaves, "verbosity": -1}
        stop = lgb.early_stopping(50, verbose=False)
        paths: Any = lgb.cv(params, rows, 2000, nfold=3, stratified=False, seed=seed, callbacks=[stop])
        losses = next(iter(paths.values()))
        trials.append((losses[-1], len(losses), params))
    _, rounds, params = min(trials, key=lambda trial: trial[0])
    model = lgb.train(params, rows, rounds)
    return lambda asked: pd.DataFrame({"prediction": model.predict(encoding.of(asked)) * asked.exposure})


def one_rate(train: Any, _seed: int) -> Predictor:
    return lambda asked: pd.DataFrame({"prediction": train.y.sum() / train.exposure.sum() * asked.exposure})


RATE_MODELS: dict[str, Callable[[Any, int], Predictor]] = {
    "lightgbm-poisson": partial(lightgbm_rates, "poisson"),
    "lightgbm-tweedie": partial(lightgbm_rates, "tweedie"),
    "one-rate": one_rate,
}

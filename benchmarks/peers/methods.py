"""The methods of the comparison, and the sets that each suits."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from catalog import DataSet
from encoding import text_columns

BOOSTERS = ("catboost", "lightgbm", "xgboost")


@dataclass(frozen=True)
class Method:
    """`one_seed` is for those on which other seeds would change little or nothing, at a high cost."""

    title: str
    suits: Callable[[DataSet], bool]
    one_seed: bool = False


def _table(data: DataSet) -> bool:
    return data.task in ("numbers", "classes")


def _numbers(data: DataSet) -> bool:
    return data.task == "numbers"


def _only_numbers(data: DataSet) -> bool:
    return data.group == "numeric" and pd.read_csv(data.train).select_dtypes(object).empty


def _forecast(data: DataSet) -> bool:
    return data.task == "forecast"


def _even_series(data: DataSet) -> bool:
    return data.group == "series"


METHODS = {
    "copse": Method("Copse", lambda _: True),
    "catboost": Method("CatBoost", _table),
    "lightgbm": Method("LightGBM", _table),
    "xgboost": Method("XGBoost", _table),
    "mean": Method("Their mean", _table),
    "linear": Method("Linear", lambda data: _table(data) and bool(text_columns(pd.read_csv(data.train))), True),
    "lightgbm-quantiles": Method("LightGBM quantiles", _numbers, True),
    "catboost-uncertainty": Method("CatBoost uncertainty", _numbers, True),
    "gbt": Method("Spark GBT", _only_numbers, True),
    "gpboost": Method("GPBoost", _only_numbers, True),
    "ets": Method("AutoETS", _even_series, True),
    "theta": Method("AutoTheta", _even_series, True),
    "mstl": Method("MSTL", lambda data: _even_series(data) and data.season > 1, True),
    "lightgbm-lags": Method("LightGBM on lags", _forecast, True),
    "lightgbm-log-lags": Method(
        "LightGBM on lags, log", lambda data: _forecast(data) and pd.read_csv(data.train).y.min() >= 0, True
    ),
    "chronos": Method("Chronos-2", _forecast, True),
    "lightgbm-poisson": Method("LightGBM Poisson", lambda data: data.task == "counts"),
    "lightgbm-tweedie": Method("LightGBM Tweedie", lambda data: data.task == "amounts"),
    "one-rate": Method("One rate", lambda data: data.task in ("counts", "amounts"), True),
}

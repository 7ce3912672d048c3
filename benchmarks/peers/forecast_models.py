"""The peers that forecast. Each takes rows of series, time, any covariates and y, and the steps in a season.

Rows ascend in time within a series.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from peer_models import CORES, Predictor

ROUNDS, RATE = 500, 0.04


def statistical(kind: str, train: Any, season: int) -> Predictor:
    """One of statsforecast's models for each series, which must have even steps."""
    from statsforecast import StatsForecast, models

    model = getattr(models, kind)(season_length=season, alias="own")
    steps = train.assign(ds=train.groupby("series").cumcount()).rename(columns={"series": "unique_id"})
    fitted = StatsForecast([model], freq=1, n_jobs=CORES).fit(steps[["unique_id", "ds", "y"]])

    def predict(rows: Any) -> Any:
        ahead = rows.groupby("series").cumcount()
        found = fitted.predict(int(ahead.max()) + 1, level=[95])
        found = found.set_index(["unique_id", found.groupby("unique_id").cumcount()]).loc[
            list(zip(rows.series, ahead, strict=True))
        ]
        return found.rename(columns={"own": "prediction", "own-lo-95": "lower", "own-hi-95": "upper"})

    return predict


def _lagged(past: Any, later: Any, season: int) -> Any:
    """The calendar, the covariates, and the label at lags that are no shorter than the horizon."""
    rows, horizon = pd.concat([past, later], ignore_index=True), later.groupby("series").size().max()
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
    seasons = -(-horizon // season) * season
    year = round(pd.Timedelta(days=364) / clock.groupby(rows.series).diff().median())
    for lag in sorted({seasons, seasons + season, max(year, seasons)}):
        features[f"lag_{lag}"] = own.y.shift(lag)
    for window in (max(4, season), 4 * max(4, season)):
        features[f"mean_{window}"] = own.y.transform(lambda y, w=window: y.shift(horizon).rolling(w, 1).mean())
    return features


def lightgbm_on_lags(logarithm: bool, train: Any, season: int) -> Predictor:
    """One model for all series. Its lags depend on the horizon, so it is fitted when it is asked."""
    from lightgbm import LGBMRegressor

    def predict(rows: Any) -> Any:
        features = _lagged(train, rows, season)
        booster = LGBMRegressor(n_estimators=ROUNDS, learning_rate=RATE, verbose=-1, n_jobs=CORES)
        booster.fit(features[: len(train)], np.log1p(train.y) if logarithm else train.y)
        predicted = booster.predict(features[len(train) :])
        return pd.DataFrame({"prediction": np.expm1(predicted) if logarithm else predicted})

    return predict


@cache
def _chronos() -> Any:
    import torch
    from chronos import Chronos2Pipeline

    torch.set_num_threads(CORES)
    return Chronos2Pipeline.from_pretrained("amazon/chronos-2", device_map="cpu")


def chronos(train: Any, _season: int) -> Predictor:
    """Ansari et al., "Chronos-2: From Univariate to Universal Forecasting" (2025). It is pretrained, and not fitted."""

    def predict(rows: Any) -> Any:
        table = pd.concat([train, rows], ignore_index=True)
        covariates = table.drop(columns=["series", "time", "y"])
        table = table[["series", "y"]].join(covariates.apply(_as_numbers))
        # A time that only other series have is a gap in this one.
        table["step"] = pd.to_datetime(pd.concat([train.time, rows.time]), utc=True).rank(method="dense").to_numpy(int)
        past, later = table[: len(train)], table[len(train) :]
        ahead = (later.step - later.series.map(past.groupby("series").step.max())).to_numpy()
        horizon, tasks = int(ahead.max()), {}
        for name, own in table[table.series.isin(later.series)].groupby("series"):
            steps = range(own.step.min(), past.step[past.series == name].max() + horizon + 1)
            filled = own.set_index("step").reindex(steps)
            tasks[name] = {
                "target": filled.y.to_numpy(float)[:-horizon],
                "past_covariates": {column: filled[column].to_numpy(float)[:-horizon] for column in covariates},
                "future_covariates": {column: filled[column].to_numpy(float)[-horizon:] for column in covariates},
            }
        quantiles, _ = _chronos().predict_quantiles(list(tasks.values()), horizon, [0.025, 0.5, 0.975])
        paths = {name: own[0].numpy() for name, own in zip(tasks, quantiles, strict=True)}
        found = [paths[name][step - 1] for name, step in zip(later.series, ahead, strict=True)]
        return pd.DataFrame(found, columns=["lower", "prediction", "upper"])

    return predict


def _as_numbers(column: Any) -> Any:
    return column.astype("category").cat.codes if column.dtype == object else column


FORECAST_MODELS: dict[str, Callable[[Any, int], Predictor]] = {
    "ets": partial(statistical, "AutoETS"),
    "theta": partial(statistical, "AutoTheta"),
    "mstl": partial(statistical, "MSTL"),
    "lightgbm-lags": partial(lightgbm_on_lags, False),
    "lightgbm-log-lags": partial(lightgbm_on_lags, True),
    "chronos": chronos,
}

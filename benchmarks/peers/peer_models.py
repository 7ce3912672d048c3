"""The peers, with the settings that people ordinarily give them.

Each takes the training rows, whose last column is the label, and a seed. It returns a function from rows without labels
to a frame with the columns that Copse would write.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import norm

from scoring import LEVELS

CORES = 2
GPBOOST_SEARCH_ROWS = 3000
Predictor = Callable[[Any], Any]


def tenths(rows: Any, seed: int) -> tuple[Any, Any]:
    """Nine tenths to fit, and one to stop by."""
    held = np.random.default_rng(seed).permutation(len(rows)) < len(rows) // 10
    return rows[~held], rows[held]


class Encoding:
    """Dates become seconds, and other text the training rows' categories."""

    def __init__(self, train: Any) -> None:
        self.label = train.columns[-1]
        self.features = list(train.columns[:-1])
        text = train[self.features].select_dtypes(["object", "bool"])
        self.dates = [name for name in text if text[name].dropna().astype(str).str.match(r"\d{4}-\d\d-\d\d").all()]
        self.levels = {name: sorted(text[name].dropna().unique()) for name in text if name not in self.dates}
        self.classes = sorted(train[self.label].unique()) if train[self.label].dtype == object else []

    def of(self, rows: Any, codes: bool = False) -> Any:
        table = rows[self.features].copy()
        for name in self.dates:
            table[name] = (pd.to_datetime(table[name], utc=True) - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
        for name, levels in self.levels.items():
            categories = pd.Categorical(table[name], levels)
            table[name] = categories.codes if codes else categories
        # LightGBM refuses punctuation in names.
        return table.set_axis([f"x{at}" for at in range(len(self.features))], axis="columns")

    def labels(self, rows: Any) -> Any:
        return pd.Categorical(rows[self.label], self.classes).codes if self.classes else rows[self.label]

    def answers(self, predicted: Any) -> Any:
        if not self.classes:
            return pd.DataFrame({"prediction": predicted})
        chances = predicted if predicted.ndim == 2 else np.c_[1 - predicted, predicted]
        return pd.DataFrame(chances, columns=[f"probability_{name}" for name in self.classes])


def with_quantiles(mean: Any, quantiles: Any) -> Any:
    return pd.DataFrame(quantiles, columns=[f"quantile_{level}" for level in LEVELS]).assign(prediction=mean)


def gaussian(mean: Any, variance: Any) -> Any:
    return with_quantiles(mean, mean[:, None] + np.sqrt(variance)[:, None] * norm.ppf(LEVELS))


def _boost(encoding: Encoding, train: Any, seed: int, rounds: int, **settings: Any) -> Any:
    import lightgbm

    kept, held = (lightgbm.Dataset(encoding.of(rows), encoding.labels(rows)) for rows in tenths(train, seed))
    settings |= {"num_threads": CORES, "verbosity": -1, "seed": seed}
    return lightgbm.train(
        settings, kept, rounds, valid_sets=[held], callbacks=[lightgbm.early_stopping(50, verbose=False)]
    )


def lightgbm_mean(train: Any, seed: int) -> Predictor:
    encoding = Encoding(train)
    classes = len(encoding.classes)
    goal = (
        {"objective": "multiclass", "num_class": classes}
        if classes > 2
        else {"objective": "binary" if classes else "l2"}
    )
    model = _boost(encoding, train, seed, 2000, learning_rate=0.05, **goal)
    return lambda rows: encoding.answers(model.predict(encoding.of(rows), num_threads=CORES))


def lightgbm_quantiles(train: Any, seed: int) -> Predictor:
    encoding = Encoding(train)
    models = [
        _boost(encoding, train, seed, 1000, learning_rate=0.08, objective="quantile", alpha=level) for level in LEVELS
    ]

    def predict(rows: Any) -> Any:
        table = encoding.of(rows)
        return with_quantiles(
            np.nan, np.sort(np.column_stack([model.predict(table, num_threads=CORES) for model in models]))
        )

    return predict


def _catboost(train: Any, seed: int, uncertain: bool) -> Predictor:
    import catboost

    encoding = Encoding(train)
    categories = [at for at, name in enumerate(encoding.features) if name in encoding.levels]
    kept, held = (
        catboost.Pool(encoding.of(rows, codes=True), encoding.labels(rows), cat_features=categories)
        for rows in tenths(train, seed)
    )
    kind = catboost.CatBoostClassifier if encoding.classes else catboost.CatBoostRegressor
    loss = {"loss_function": "RMSEWithUncertainty"} if uncertain else {}
    model = kind(thread_count=CORES, random_seed=seed, verbose=False, allow_writing_files=False, **loss)
    model.fit(kept, eval_set=held, early_stopping_rounds=50)

    def predict(rows: Any) -> Any:
        predicted = (model.predict_proba if encoding.classes else model.predict)(
            encoding.of(rows, codes=True), thread_count=CORES
        )
        return gaussian(*predicted.T) if uncertain else encoding.answers(predicted)

    return predict


def xgboost_mean(train: Any, seed: int) -> Predictor:
    import xgboost

    encoding = Encoding(train)
    kept, held = ((encoding.of(rows), encoding.labels(rows)) for rows in tenths(train, seed))
    model = (xgboost.XGBClassifier if encoding.classes else xgboost.XGBRegressor)(
        n_estimators=2000,
        learning_rate=0.05,
        max_depth=8,
        subsample=0.8,
        early_stopping_rounds=50,
        enable_categorical=True,
        n_jobs=CORES,
        random_state=seed,
    )
    model.fit(*kept, eval_set=[held], verbose=False)
    answer = model.predict_proba if encoding.classes else model.predict
    return lambda rows: encoding.answers(answer(encoding.of(rows)))


def gpboost_vecchia(train: Any, seed: int) -> Predictor:
    """Matérn 3/2 with a length for each feature, on 20 neighbours. It takes only complete tables of numbers.

    The kernel is learned on a sample, since on all the rows that takes over five minutes. Predictions use every row.
    """
    import gpboost

    features, labels = train.iloc[:, :-1], train.iloc[:, -1]
    # GPBoost refuses a feature that is constant in a sample.
    varied = features.columns[(features != features.median()).mean() > 0.01]
    centre, spread = features[varied].mean(), features[varied].std()
    places = ((features[varied] - centre) / spread).to_numpy()
    standard = ((labels - labels.mean()) / labels.std()).to_numpy()

    def model_at(rows: Any) -> Any:
        return gpboost.GPModel(
            gp_coords=rows, cov_function="matern_ard", gp_approx="vecchia", num_parallel_threads=CORES, seed=seed
        )

    sample = np.random.default_rng(seed).permutation(len(train))[:GPBOOST_SEARCH_ROWS]
    search = model_at(places[sample])
    search.fit(y=standard[sample])
    kernel, model = np.ravel(search.get_cov_pars(format_pandas=False)), model_at(places)

    def predict(rows: Any) -> Any:
        belief = model.predict(
            y=standard,
            cov_pars=kernel,
            gp_coords_pred=((rows[varied] - centre) / spread).to_numpy(),
            predict_var=True,
            predict_response=True,
        )
        return gaussian(labels.mean() + labels.std() * belief["mu"], labels.var() * belief["var"])

    return predict


def statistical(name: str, season: int, train: Any) -> Predictor:
    """One of statsforecast's models for each series. Rows ascend in time within a series, at even steps."""
    from statsforecast import StatsForecast, models

    model = {"ets": models.AutoETS, "theta": models.AutoTheta, "mstl": models.MSTL}[name](
        season_length=season, alias="own"
    )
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


TABLE_MODELS: dict[str, Callable[[Any, int], Predictor]] = {
    "lightgbm": lightgbm_mean,
    "lightgbm-quantiles": lightgbm_quantiles,
    "catboost": lambda train, seed: _catboost(train, seed, uncertain=False),
    "catboost-uncertainty": lambda train, seed: _catboost(train, seed, uncertain=True),
    "xgboost": xgboost_mean,
    "gpboost": gpboost_vecchia,
}

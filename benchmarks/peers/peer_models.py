"""The peers for tables, with the settings that people ordinarily give them.

Each takes the training rows, whose last column is the label, and a seed. It returns a function from rows without labels
to a frame with the columns that Copse would write.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import norm

from encoding import Encoding, answers, text_columns, tf_idf
from scoring import LEVELS

CORES = 2
GPBOOST_SEARCH_ROWS = 3000
Predictor = Callable[[Any], Any]


def tenths(rows: Any, seed: int) -> tuple[Any, Any]:
    """Nine tenths to fit, and one to stop by."""
    held = np.random.default_rng(seed).permutation(len(rows)) < len(rows) // 10
    return rows[~held], rows[held]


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
    return lambda rows: answers(model.predict(encoding.of(rows), num_threads=CORES), encoding.classes)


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
    categories = list(range(len(encoding.levels)))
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
        return gaussian(*predicted.T) if uncertain else answers(predicted, encoding.classes)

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
    return lambda rows: answers(answer(encoding.of(rows)), encoding.classes)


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


def linear_on_text(train: Any, _seed: int) -> Predictor:
    """Ridge or logistic regression on the n-grams alone."""
    from sklearn.compose import make_column_transformer
    from sklearn.linear_model import LogisticRegression, Ridge
    from sklearn.pipeline import make_pipeline

    texts, labels = text_columns(train), train.iloc[:, -1]
    classes = sorted(labels.unique()) if labels.dtype == object else []
    grams = make_column_transformer(*((tf_idf(), name) for name in texts), sparse_threshold=1)
    model = make_pipeline(grams, LogisticRegression(C=5, max_iter=300) if classes else Ridge(2))
    model.fit(train[texts].fillna(""), labels)
    answer = model.predict_proba if classes else model.predict
    return lambda rows: answers(answer(rows[texts].fillna("")), classes)


TABLE_MODELS: dict[str, Callable[[Any, int], Predictor]] = {
    "lightgbm": lightgbm_mean,
    "lightgbm-quantiles": lightgbm_quantiles,
    "catboost": lambda train, seed: _catboost(train, seed, uncertain=False),
    "catboost-uncertainty": lambda train, seed: _catboost(train, seed, uncertain=True),
    "xgboost": xgboost_mean,
    "gpboost": gpboost_vecchia,
    "linear": linear_on_text,
}

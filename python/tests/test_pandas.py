"""The estimators that need no Spark session."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pyspark.sql import DataFrame
from scipy import sparse
from sklearn.model_selection import GridSearchCV

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor, InvalidInputError, _frames, _worker
from copse_spark.sklearn import CopseClassifier, CopseRegressor


def table(count: int, seed: int) -> tuple[pd.DataFrame, pd.Series]:
    draw = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "x": draw.uniform(0, 6, count),
            "kind": pd.Categorical(draw.choice(["low", "high"], count)),
            "gaps": pd.Series(draw.integers(0, 9, count), dtype="Int64").mask(draw.random(count) < 0.2),
            "flag": draw.random(count) < 0.5,
            "at": pd.to_datetime(draw.integers(16 * 10**8, 17 * 10**8, count), unit="s", utc=True),
        }
    )
    return frame, (np.sin(frame.x) + 2 * (frame.kind == "high") + draw.normal(0, 0.1, count)).rename("y")


X, y = table(300, 1)
NEW, NEW_Y = table(500, 2)


@pytest.fixture(scope="module")
def model() -> CopseRegressor:
    return CopseRegressor().fit(X, y)


def test_mixed_columns_get_sharp_and_honest_intervals(model: CopseRegressor) -> None:
    lower, upper = model.predict_interval(NEW[NEW.columns[::-1]], 0.9).T

    assert model.score(NEW, NEW_Y) > 0.98
    assert NEW_Y.between(lower, upper).mean() == pytest.approx(0.9, abs=0.05)
    assert model.predict_exceedance(NEW, 1).mean() == pytest.approx(NEW_Y.gt(1).mean(), abs=0.02)
    assert model.feature_names_in_[model.feature_importances_.argmax()] == "kind"
    assert model.predict(NEW[:0]).shape == (0,)
    assert model.sample_y(NEW[:3], 500).mean(axis=1) == pytest.approx(model.predict(NEW[:3]), abs=0.03)


def test_it_is_evaluated_by_segment_and_names_the_columns_that_moved(model: CopseRegressor) -> None:
    weights = NEW.x.to_numpy()
    found = model.evaluate(NEW, NEW_Y, weights, by="kind")
    drift = model.drift(NEW.assign(x=NEW.x / 2))

    assert found["mae"] == pytest.approx(np.average(abs(model.predict(NEW) - NEW_Y), weights=weights))
    assert found["segments"].set_index("segment").actual["low"] == pytest.approx(
        (weights * NEW_Y)[NEW.kind == "low"].sum()
    )
    assert found["moved"] == []
    assert list(drift.feature[drift.moved]) == ["x"]


def test_predictions_and_intervals_are_explained(model: CopseRegressor) -> None:
    rows = X[5:8]
    why = model.explain(rows[rows.columns[::-1]])
    similar = model.similar_rows(rows, 2)

    assert why.base_values + why.values.sum(axis=1) == pytest.approx(model.predict(rows))
    assert why.feature_names == list(X.columns)
    assert list(why.data[:, 1]) == list(rows.kind)
    assert model.explain(X[:0]).values.shape == (0, 5)
    assert list(model.explain_interval(rows.assign(x=40)).unfamiliar_feature) == ["x"] * 3
    assert similar.xs(1, level="rank")["label"].to_numpy() == pytest.approx(y[5:8].to_numpy())


def test_a_wide_sparse_matrix_is_never_made_dense(model: CopseRegressor, monkeypatch: pytest.MonkeyPatch) -> None:
    assert _frames.as_frame(sparse.csr_array(np.eye(2))).to_dict("list") == {"x0": [1, 0], "x1": [0, 1]}
    quick: dict[str, Any] = {"expert": "boosted", "expert_options": {"stages": 40}}
    narrow = sparse.random_array((500, 300), density=0.1, format="coo", rng=0)
    label = narrow @ np.arange(300.0)
    expected = CopseRegressor(**quick).fit(narrow.toarray(), label).predict(narrow.toarray())

    monkeypatch.setattr(sparse.csr_array, "toarray", lambda _: pytest.fail("It was made dense."))
    monkeypatch.setattr(sparse.coo_array, "toarray", lambda _: pytest.fail("It was made dense."))
    assert CopseRegressor(**quick).fit(narrow, label).predict(narrow).tolist() == expected.tolist()

    rows = np.arange(4000)
    wide = sparse.csr_array((np.ones(4000), (rows, rows % 40 * 2500)), shape=(4000, 100_000))
    classifier = CopseClassifier(**quick).fit(wide, rows % 2)
    assert classifier.predict(wide[:100]).tolist() == (rows[:100] % 2).tolist()
    with pytest.raises(InvalidInputError, match="100000 features, but CopseRegressor is expecting 5"):
        model.predict(wide)
    with pytest.raises(InvalidInputError, match="special column the limit is 10000"):
        CopseRegressor(time="x0").fit(wide, rows)
    with pytest.raises(InvalidInputError, match="300000 features and the limit is 262144"):
        CopseRegressor().fit(sparse.csr_array((2, 300_000)), [0, 1])


def test_text_and_an_order_are_named_and_come_back_with_a_saved_model(tmp_path: Path) -> None:
    rows = np.arange(400)
    frame = pd.DataFrame({"year": rows // 40, "title": [f"w{row % 7} v{row % 11}" for row in rows]})
    fitted = CopseRegressor(expert="boosted", expert_options={"stages": 40}, ordered_by="year", text=["title"])
    fitted.set_params(decreasing=["year"], save_rows=False)
    fitted.fit(frame, rows % 7 + np.sin(rows)).save(tmp_path / "model")

    loaded = CopseRegressor.load(tmp_path / "model")
    assert (loaded.ordered_by, loaded.text, loaded.summary_.choices["text"]) == ("year", ["title"], "title")
    assert 0.6 < loaded.summary_.laterRmse < 1
    assert (loaded.increasing, loaded.decreasing, loaded.save_rows) == ([], ["year"], False)
    assert (np.diff(loaded.predict(pd.DataFrame({"year": range(-5, 20), "title": "w1 v1"}))) <= 0).all()


def test_a_pickled_model_outlives_the_java_process(model: CopseRegressor) -> None:
    expected, pickled = model.predict(NEW), pickle.dumps(model)
    process: Any = _worker.worker()._process
    process.kill()
    process.wait()

    assert (pickle.loads(pickled).predict(NEW) == expected).all()


def test_it_fits_and_saves_the_model_of_the_stage(rows: DataFrame, tmp_path: Path) -> None:
    frame = pd.DataFrame(rows.collect(), columns=rows.columns)
    own = CopseRegressor(expert="tree").fit(frame[["x", "kind"]], frame.label)
    own.save(tmp_path / "own")
    GaussianProcessRegressor(expert="tree", inputCols=["x", "kind"]).fit(rows).save(str(tmp_path / "staged"))

    in_spark = GaussianProcessRegressionModel.load(str(tmp_path / "own")).transform(rows).collect()
    staged = CopseRegressor.load(tmp_path / "staged")

    assert [row.prediction for row in in_spark] == list(own.predict(frame)) == list(staged.predict(frame))
    assert staged.get_params()["expert"] == "tree"
    with pytest.raises(InvalidInputError, match="already a model"):
        own.save(tmp_path / "staged")
    with pytest.raises(InvalidInputError, match="as a CopseRegressor"):
        CopseClassifier.load(tmp_path / "own")


@pytest.mark.parametrize("names", [[10, 9], ["yes", "no"], [True, False], ["10", "9"], [2.5, 1.5]])
def test_classes_keep_their_values_and_order(names: list[Any], tmp_path: Path) -> None:
    classifier = CopseClassifier(expert="tree").fit(X, np.where(y > 1, *names))

    assert list(classifier.classes_) == sorted(names)
    assert (classifier.predict(NEW) == np.where(NEW_Y > 1, *names)).mean() > 0.9
    assert classifier.predict_proba(NEW).sum(axis=1) == pytest.approx(1)
    why, (first, second) = classifier.explain(NEW[:2]), classifier.predict_proba(NEW[:2]).T
    assert why.base_values + why.values.sum(axis=1) == pytest.approx(np.log(second / first))
    assert list(classifier.similar_rows(X[:3], 1)["label"]) == list(np.where(y[:3] > 1, *names))

    flagged = classifier.predict_proba(NEW)[:, 1] > 0.01
    assert (classifier.set_params(threshold=0.01).predict(NEW) == classifier.classes_[flagged.astype(int)]).all()
    classifier.set_params(threshold=None, costs=dict(zip(sorted(names), [1, 99], strict=True)))
    assert classifier.evaluate(NEW, np.where(NEW_Y > 1, *names))["flagged"] == pytest.approx(flagged.mean())

    classifier.save(tmp_path / "model")
    loaded = CopseClassifier.load(tmp_path / "model")

    assert loaded.classes_.dtype == classifier.classes_.dtype
    assert (loaded.predict(NEW) == classifier.predict(NEW)).all()
    assert (loaded.predict_proba(NEW) == classifier.predict_proba(NEW)).all()


def test_arrays_and_weights_work_in_a_search() -> None:
    search = GridSearchCV(CopseRegressor(), {"expert": ["boosted", "matern"]}, cv=2)

    search.fit(X[["x"]].to_numpy(), np.sin(X.x).to_numpy(), sample_weight=np.arange(300) % 2 + 1)

    assert search.best_params_ == {"expert": "matern"}
    assert search.predict([[1.0]]) == pytest.approx([np.sin(1)], abs=0.01)


def test_a_series_is_predicted_beyond_its_end() -> None:
    days = pd.DataFrame({"day": pd.date_range("2024-01-01", periods=45)})
    fitted = CopseRegressor(time="day", kernel="trend").fit(days[:40], np.arange(40) + np.sin(np.arange(40) * 7))

    assert fitted.predict(days[40:]) == pytest.approx(range(40, 45), abs=3)


def test_series_have_several_keys_a_calendar_and_bounds(tmp_path: Path) -> None:
    days = pd.date_range("2024-01-01 09:00", periods=30, tz="Europe/Paris")
    rows = pd.MultiIndex.from_product([[1, 2], ["tea"], days], names=["store", "item", "day"]).to_frame(index=False)
    given = {"series": ["store", "item"], "holidays": "FR", "bounds": (None, 21), "time": "day", "kernel": "trend"}
    CopseRegressor().set_params(**given).fit(rows, 10 * rows.store + np.sin(rows.index * 7)).save(tmp_path / "model")

    loaded = CopseRegressor.load(tmp_path / "model")

    assert loaded.get_params().items() >= (given | {"bounds": (-np.inf, 21)}).items()
    assert loaded.summary_.choices["time zone"].startswith("Europe/Paris")
    assert loaded.predict(rows) == pytest.approx(10 * rows.store, abs=1)
    assert loaded.predict_interval(rows, 0.999).max() == 21


@pytest.mark.parametrize(
    ("params", "frame", "labels", "message"),
    [
        ({"expert": "tre"}, X, y, "Did you mean 'tree'"),
        ({"max_expert_rows": -1}, X, y, "-1"),
        ({"time": "absent"}, X, y, "time names 'absent'"),
        ({}, X, y[:5], "300 rows"),
        ({}, X, X.kind.rename("z"), "'z' has"),
        ({}, X, y.mask(y > 2), "missing or NaN"),
        ({"n_jobs": 0}, X, y, "n_jobs is 0"),
        ({}, X.x.to_numpy(), y, "Reshape"),
    ],
)
def test_bad_input_is_named(params: dict[str, Any], frame: Any, labels: Any, message: str) -> None:
    with pytest.raises(InvalidInputError, match=message):
        CopseRegressor(**params).fit(frame, labels)

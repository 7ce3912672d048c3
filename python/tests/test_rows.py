"""Single rows, joint samples and unusual columns in a classic session."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from pyspark.ml.linalg import Vectors
from pyspark.sql import DataFrame, SparkSession
from pyspark.testing.objects import PythonOnlyPoint, PythonOnlyUDT

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor, InvalidInputError


@pytest.fixture(scope="module")
def model(rows: DataFrame) -> GaussianProcessRegressionModel:
    fitted: GaussianProcessRegressionModel = GaussianProcessRegressor(
        inputCols=["x", "kind"], expert="matern", lowerCol="lower", latentVarianceCol="latent"
    ).fit(rows)
    return fitted


def test_every_form_of_a_row_gets_the_numbers_of_transform(
    model: GaussianProcessRegressionModel, rows: DataFrame
) -> None:
    row = model.transform(rows).take(1)[0]
    forms: list[Any] = [
        row,
        {"KIND": row.kind, "x": row.x},
        [row.x, row.kind],
        np.array([row.x, row.kind], dtype=object),
    ]

    assert [model.predict(form) for form in forms] == [row.prediction] * 4
    assert model.predictDistribution(row).lower == pytest.approx(row.lower)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"x": 1}, "'kind' must be given"),
        ([1], "2 features"),
        (["one", "low"], "'x' has 'one'"),
        (Vectors.dense([1, 0]), "Give a dict"),
    ],
)
def test_a_bad_row_is_refused(model: GaussianProcessRegressionModel, row: Any, message: str) -> None:
    with pytest.raises(InvalidInputError, match=message):
        model.predict(row)


def test_joint_samples_have_each_rows_moments(model: GaussianProcessRegressionModel, rows: DataFrame) -> None:
    few = model.transform(rows.limit(3)).collect()

    draws = model.sample(rows.limit(3), 4000, seed=1)

    assert draws.mean(axis=1) == pytest.approx([row.prediction for row in few], abs=0.01)
    assert draws.var(axis=1) == pytest.approx([row.latent for row in few], rel=0.2)


def test_a_python_type_passes_through(
    model: GaussianProcessRegressionModel, rows: DataFrame, spark: SparkSession
) -> None:
    schema = rows.drop("label").schema.add("point", PythonOnlyUDT())
    given = spark.createDataFrame([(1.0, "low", PythonOnlyPoint(1.0, 2.0))], schema)

    assert model.transform(given).collect()[0].point == PythonOnlyPoint(1.0, 2.0)


def test_an_array_of_features_and_a_time_are_read_from_a_row(spark: SparkSession) -> None:
    start = datetime(2024, 1, 1)
    table = [([float(hour % 3)], start + timedelta(hours=hour), hour / 9 + hour % 3) for hour in range(40)]
    given = spark.createDataFrame(table, "features array<double>, t timestamp, label double")
    fitted = GaussianProcessRegressor(timeCol="t", kernel="matern32").fit(given)

    row = fitted.transform(given).take(1)[0]

    assert fitted.predict(row) == pytest.approx(row.prediction)


def test_storage_failures_are_short(model: GaussianProcessRegressionModel, tmp_path: Path) -> None:
    model.save(str(tmp_path / "model"))

    with pytest.raises(OSError, match=r"\APath .* already exists[^\n]*\Z"):
        model.save(str(tmp_path / "model"))
    with pytest.raises(InvalidInputError, match=r"\AThere is no model[^\n]*\Z"):
        GaussianProcessRegressionModel.load(str(tmp_path / "absent"))

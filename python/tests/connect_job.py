"""The stages in a local Connect session. ``test_connect.py`` runs this in a process of its own."""

import socket
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.connect.client.core import DefaultChannelBuilder

from copse_spark import (
    ChangepointDetector,
    GaussianProcessClassifier,
    GaussianProcessRegressionModel,
    GaussianProcessRegressor,
    InvalidInputError,
    ProbabilisticRegressionEvaluator,
    with_copse,
)


@pytest.fixture(scope="module")
def spark() -> Iterator[SparkSession]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    builder = (
        SparkSession.builder.remote("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.connect.grpc.binding.address", "127.0.0.1")
        .config("spark.connect.grpc.binding.port", port)
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1")
    )
    with patch.object(DefaultChannelBuilder, "default_port", return_value=port):
        session = with_copse(builder).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="module")
def line(spark: SparkSession) -> DataFrame:
    return spark.range(60).selectExpr("id as x", "2 * id + sin(7 * id) as label")


def regressor() -> GaussianProcessRegressor:
    return GaussianProcessRegressor(inputCols=["x"], spaceCols=[], expert="matern", varianceCol="variance")


def test_a_model_is_fitted_asked_saved_and_loaded(spark: SparkSession, line: DataFrame, tmp_path: Path) -> None:
    model = regressor().fit(line)
    scored = model.transform(line)
    first = scored.collect()[0]
    Pipeline(stages=[model]).fit(line).save(str(tmp_path / "pipeline"))
    (loaded,) = PipelineModel.load(str(tmp_path / "pipeline")).stages

    assert ProbabilisticRegressionEvaluator(metricName="rmse").evaluate(scored) < 1
    assert (model.summary.rows, model.featureNames, list(model.featureImportances.toArray())) == (60, ["x"], [1])
    assert model.predict({"x": first.x}) == first.prediction
    assert model.sample(line.limit(3), 2).shape == (3, 2)
    assert isinstance(loaded, GaussianProcessRegressionModel)
    assert loaded.transform(line).collect() == scored.collect()

    # The server then reads the model back from its own disk.
    remote: Any = spark
    reference: Any = model._java_obj
    remote.client._delete_ml_cache([reference.ref_id], evict_only=True)
    model.unpersist()
    assert model.transform(line).collect()[0] == first


def test_estimators_are_saved_and_tuned(line: DataFrame, tmp_path: Path) -> None:
    regressor().setSeed(1 << 40).save(str(tmp_path / "regressor"))
    loaded = GaussianProcessRegressor.load(str(tmp_path / "regressor"))
    grid = ParamGridBuilder().addGrid(loaded.expert, ["tree", "matern"]).build()
    evaluator = ProbabilisticRegressionEvaluator(metricName="rmse")

    tuned: Any = CrossValidator(estimator=loaded, estimatorParamMaps=grid, evaluator=evaluator, numFolds=2).fit(line)

    assert (loaded.getSeed(), tuned.bestModel.summary.expert) == (1 << 40, "matern")


def test_forecasts_classes_and_changes(line: DataFrame) -> None:
    series = GaussianProcessRegressor(timeCol="x", kernel="trend").fit(line)
    forecasts = series.setLowerCol("low").forecast("2").collect()
    (total,) = series.totals(line.limit(2).selectExpr("x + 60 as x"), sumOf=2).collect()
    classes = GaussianProcessClassifier(inputCols=["x"], expert="tree").fit(line.selectExpr("x", "int(x > 30) label"))
    step = line.selectExpr("x as time", "sin(x * x) + 20 * int(x >= 40) as label")

    assert [(row.x, row.low < row.prediction) for row in forecasts] == [(60, True), (61, True)]
    assert total.prediction == pytest.approx(sum(row.prediction for row in forecasts))
    assert (classes.numClasses, classes.predict([3]), classes.predict([50])) == (2, 0, 1)
    assert [row.time for row in ChangepointDetector().fit(step).transform(step).collect()] == [40]


def test_errors_are_short_and_come_at_the_call(line: DataFrame, tmp_path: Path) -> None:
    model = regressor().fit(line)
    model.save(str(tmp_path / "model"))

    with pytest.raises(InvalidInputError, match=r"\AThere is no column 'x'[^\n]*\Z"):
        model.transform(line.drop("x"))
    with pytest.raises(OSError, match=r"\APath .* already exists[^\n]*\Z"):
        model.save(str(tmp_path / "model"))

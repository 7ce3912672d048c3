from pathlib import Path
from typing import Any

import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.sql import DataFrame, SparkSession

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor, ProbabilisticRegressionEvaluator


def regressor() -> GaussianProcessRegressor:
    return GaussianProcessRegressor(inputCols=["x", "kind"], varianceCol="variance", expert="tree")


def predictions(frame: DataFrame) -> list[tuple[float, ...]]:
    return sorted(tuple(row) for row in frame.select("x", "prediction", "variance").collect())


@pytest.fixture(scope="module")
def model(rows: DataFrame) -> GaussianProcessRegressionModel:
    return regressor().fit(rows)


def test_a_model_predicts_with_intervals(model: GaussianProcessRegressionModel, rows: DataFrame) -> None:
    scored = model.copy().setLowerCol("lower").setUpperCol("upper").transform(rows)

    assert ProbabilisticRegressionEvaluator(metricName="rmse").evaluate(scored) < 0.2
    assert scored.where("lower < label and label < upper").count() > 0.9 * 400


def test_a_model_describes_itself(model: GaussianProcessRegressionModel) -> None:
    assert (model.summary.rows, model.summary.expert, model.summary.warnings) == (400, "tree", [])
    assert str(model.summary).startswith("Expert: tree\nRows: 400\nHeld-out rows: RMSE ")
    assert (model.featureNames, model.numFeatures) == (["x", "kind"], 2)
    assert model.featureImportances.toArray().sum() == pytest.approx(1)


def test_a_model_loads_as_it_was_saved(model: GaussianProcessRegressionModel, rows: DataFrame, tmp_path: Path) -> None:
    model.save(str(tmp_path / "model"))
    loaded = GaussianProcessRegressionModel.load(str(tmp_path / "model"))

    assert (loaded.uid, loaded.summary, loaded.getInputCols()) == (model.uid, model.summary, ["x", "kind"])
    assert predictions(loaded.transform(rows)) == predictions(model.transform(rows))


def test_a_pipeline_saved_in_python_loads_in_java(spark: SparkSession, rows: DataFrame, tmp_path: Path) -> None:
    jvm: Any = spark._jvm
    indexer = StringIndexer(inputCol="kind", outputCol="code")
    assembler = VectorAssembler(inputCols=["x", "code"], outputCol="features")
    fitted = Pipeline(stages=[indexer, assembler, GaussianProcessRegressor(varianceCol="variance")]).fit(rows)
    fitted.save(str(tmp_path / "fitted"))

    in_java = jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "fitted"))

    scored = fitted.transform(rows)
    assert predictions(DataFrame(in_java.transform(rows._jdf), spark)) == predictions(scored)
    first, last = scored.head(), fitted.stages[-1]
    assert first is not None
    assert isinstance(last, GaussianProcessRegressionModel)
    assert (last.predict(first.features), last.predictVariance(first.features)) == (first.prediction, first.variance)


def test_a_pipeline_saved_in_java_loads_in_python(
    spark: SparkSession, model: GaussianProcessRegressionModel, rows: DataFrame, tmp_path: Path
) -> None:
    in_java: Any = Pipeline(stages=[regressor()])._to_java()
    in_java.save(str(tmp_path / "unfitted"))
    in_java.fit(rows._jdf).save(str(tmp_path / "fitted"))

    (stage,) = Pipeline.load(str(tmp_path / "unfitted")).getStages()
    fitted = PipelineModel.load(str(tmp_path / "fitted"))

    assert isinstance(stage, GaussianProcessRegressor)
    assert stage.getInputCols() == ["x", "kind"]
    assert predictions(fitted.transform(rows)) == predictions(model.transform(rows))


def test_cross_validation_picks_the_better_features(rows: DataFrame, tmp_path: Path) -> None:
    estimator = regressor()
    grid = ParamGridBuilder().addGrid(estimator.inputCols, [["x"], ["x", "kind"]]).build()
    evaluator = ProbabilisticRegressionEvaluator(metricName="nll")
    validator = CrossValidator(estimator=estimator, estimatorParamMaps=grid, evaluator=evaluator, numFolds=2, seed=1)
    validator.fit(rows).save(str(tmp_path / "tuned"))

    tuned = CrossValidatorModel.load(str(tmp_path / "tuned"))

    assert isinstance(tuned.bestModel, GaussianProcessRegressionModel)
    assert tuned.bestModel.featureNames == ["x", "kind"]
    assert [list(choice.values()) for choice in tuned.getEstimatorParamMaps()] == [[["x"]], [["x", "kind"]]]


def test_a_time_series_is_forecast_with_its_components(spark: SparkSession) -> None:
    line = spark.range(50).selectExpr("id as t", "2 * id + sin(7 * id) as label")
    model = GaussianProcessRegressor(expert="kalman", timeCol="t", kernel="trend").fit(line)

    forecasts = model.setComponentsCol("parts").forecast("3").orderBy("t").collect()

    assert [row.t for row in forecasts] == [50, 51, 52]
    assert [row.prediction for row in forecasts] == pytest.approx([100, 102, 104], abs=3)
    assert list(forecasts[0].parts.asDict()) == model.componentNames


def test_a_mistyped_column_suggests_the_real_one(rows: DataFrame) -> None:
    with pytest.raises(IllegalArgumentException, match="Did you mean 'kind'"):
        regressor().setInputCols(["x", "knid"]).fit(rows)

from pathlib import Path
from typing import Any

from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import OneVsRest
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import DataFrame

from copse_spark import GaussianProcessClassificationModel, GaussianProcessClassifier


def test_a_pipeline_classifies_and_loads(rows: DataFrame, tmp_path: Path) -> None:
    classifier = GaussianProcessClassifier(inputCols=["x", "label"], labelCol="class", expert="matern")
    Pipeline(stages=[StringIndexer(inputCol="kind", outputCol="class"), classifier]).fit(rows).save(str(tmp_path / "m"))
    loaded = PipelineModel.load(str(tmp_path / "m"))
    model = loaded.stages[-1]

    assert isinstance(model, GaussianProcessClassificationModel)
    assert (model.numClasses, model.summary.classes) == (2, ["0", "1"])
    assert MulticlassClassificationEvaluator(labelCol="class").evaluate(loaded.transform(rows)) > 0.95
    assert [row["feature"] for row in model.drift(rows.withColumn("x", rows.x / 3)) if row["moved"]] == ["x"]
    assert model.setCosts([1, 3]).getThresholds() == model.copy().setThreshold(0.25).getThresholds() == [0.75, 0.25]
    model.setThresholds([0, 1])
    assert loaded.transform(rows).where("prediction = 1").count() == 0


def test_one_against_the_rest_passes_the_weights_on(rows: DataFrame) -> None:
    classes = rows.selectExpr("x", "double(label > 1) as label", "double(x < 3) as w")
    assembled = VectorAssembler(inputCols=["x"], outputCol="features").transform(classes)
    classifier: Any = GaussianProcessClassifier(expert="tree")

    fitted: Any = OneVsRest(classifier=classifier, weightCol="w").fit(assembled)

    assert fitted.models[0].summary.rows == classes.where("w > 0").count()

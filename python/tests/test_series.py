import math
import random
from pathlib import Path

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import DataFrame, SparkSession

from copse_spark import ChangepointDetector, GaussianProcessRegressor


@pytest.fixture
def series(spark: SparkSession, tmp_path: Path) -> DataFrame:
    """A step at time 50, and two waves of which the second stops at 60."""
    draw = random.Random(1)
    lines = [
        f"{t},{draw.gauss(8 * (t >= 50), 1)},{draw.gauss(math.sin(t / 3), 0.1)},"
        f"{draw.gauss(math.cos(t / 3), 0.1) if t < 60 else 'NaN'}"
        for t in range(90)
    ]
    (tmp_path / "rows.csv").write_text("\n".join(lines))
    return spark.read.csv(str(tmp_path / "rows.csv"), schema="time int, step double, a double, b double")


def test_a_saved_detector_finds_the_step(series: DataFrame, tmp_path: Path) -> None:
    Pipeline(stages=[ChangepointDetector(labelCol="step")]).fit(series).save(str(tmp_path / "model"))

    changes = PipelineModel.load(str(tmp_path / "model")).transform(series)

    assert [row.time for row in changes.collect()] == [50]


def test_a_vector_label_gives_vector_predictions(series: DataFrame) -> None:
    rows = VectorAssembler(inputCols=["a", "b"], outputCol="label", handleInvalid="keep").transform(series)

    model = GaussianProcessRegressor(expert="leg", timeCol="time", expertOptions=["rank=2"]).fit(rows)

    (row,) = model.transform(rows.filter("time = 75")).collect()
    assert list(row.prediction) == pytest.approx([math.sin(25), math.cos(25)], abs=0.15)

import math
import random
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor


def test_a_field_within_a_budget_answers_at_a_new_place_and_time(spark: SparkSession, tmp_path: Path) -> None:
    draw = random.Random(1)
    lines = [f"{x},{t},{draw.gauss(math.sin(x / 3 - t / 5), 0.05)}" for x in range(20) for t in range(10)]
    (tmp_path / "rows.csv").write_text("\n".join(lines))
    rows = spark.read.csv(str(tmp_path / "rows.csv"), schema="x double, t double, label double")

    regressor = GaussianProcessRegressor(expert="spacetime", timeCol="t", spaceCols=["x"], expertOptions=["budget=12"])
    regressor.fit(rows).save(str(tmp_path / "model"))
    model = GaussianProcessRegressionModel.load(str(tmp_path / "model"))

    (row,) = model.transform(spark.sql("SELECT 7.5D AS x, 4.5D AS t")).collect()
    assert row.prediction == pytest.approx(math.sin(1.6), abs=0.1)

import math
import random
from pathlib import Path
from typing import Any

import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor


@pytest.mark.parametrize(
    ("params", "expert"),
    [({"timeCol": "y", "spaceCols": ["x"]}, "spacetime"), ({"expert": "lattice", "spaceCols": ["x", "y"]}, "lattice")],
)
def test_a_saved_field_fills_a_gap(spark: SparkSession, tmp_path: Path, params: dict[str, Any], expert: str) -> None:
    draw = random.Random(1)
    lines = [f"{x},{y},{draw.gauss(math.sin(x / 3 - y / 5), 0.05)}" for x in range(10) for y in range(20)]
    (tmp_path / "rows.csv").write_text("\n".join(lines))
    rows = spark.read.csv(str(tmp_path / "rows.csv"), schema="x int, y int, label double")
    gap = "x = 6 AND y = 15"

    regressor = GaussianProcessRegressor(varianceCol="variance", **params)
    regressor.fit(rows.filter(f"NOT ({gap})")).save(str(tmp_path / "model"))
    model = GaussianProcessRegressionModel.load(str(tmp_path / "model"))

    (row,) = model.transform(rows.filter(gap)).collect()
    assert model.summary.expert == expert
    assert row.prediction == pytest.approx(math.sin(-1), abs=0.08)
    assert 0.03 < math.sqrt(row.variance) < 0.1

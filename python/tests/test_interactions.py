from pathlib import Path

import pandas as pd
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor
from copse_spark.sklearn import CopseRegressor

TRACKS = Path(__file__).parents[2] / "examples" / "particles.csv"


def test_a_row_without_a_particle_reads_the_laws(spark: SparkSession) -> None:
    rows = spark.read.csv(str(TRACKS), header=True, inferSchema=True)
    model = GaussianProcessRegressor(
        expert="interactions", seriesCol="particle", timeCol="time", labelCol="x", spaceCols=["y"], componentsCol="laws"
    ).fit(rows)

    probe = spark.createDataFrame([(None, None, 0.3)], "particle int, time double, y double")
    laws = model.transform(probe).collect()[0].laws

    assert laws.alignment.mean == pytest.approx(0.3, abs=0.02)
    assert laws.attraction.mean == pytest.approx(0.354, abs=0.02)


def test_pandas_predicts_the_next_frame() -> None:
    table = pd.read_csv(TRACKS)
    last = table.time == table.time.max()
    features = table.drop(columns="x")
    estimator = CopseRegressor(expert="interactions", series="particle", time="time", space=["y"])

    estimator.fit(features[~last], table.x[~last])

    assert estimator.predict(features[last]) == pytest.approx(table.x[last].to_numpy(), abs=0.05)

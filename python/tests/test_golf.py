from pathlib import Path

import pandas as pd
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_clouds_of_the_example_are_filled(spark: SparkSession) -> None:
    seen, gaps = (
        spark.read.csv(str(EXAMPLES / name), header=True, inferSchema=True)
        for name in ("clouded.csv", "clouded-gaps.csv")
    )
    model = GaussianProcessRegressor(
        expert="golf",
        labelCol="value",
        spaceCols=["x", "y"],
        timeCol="day",
        kernel="matern52",
        expertOptions=["sweeps=60"],
    ).fit(seen)

    errors = pd.Series([row.prediction - row.value for row in model.transform(gaps).collect()])

    assert (errors**2).mean() ** 0.5 < 0.2

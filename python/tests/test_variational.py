from typing import Any

import numpy as np
import pandas as pd
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor
from copse_spark.sklearn import CopseRegressor


@pytest.mark.parametrize("expert", ["tucker", "randomised"])
def test_spark_and_pandas_both_find_a_smooth_surface(spark: SparkSession, expert: Any) -> None:
    random = np.random.default_rng(1)
    features = pd.DataFrame(random.uniform(-1, 1, (90, 2)), columns=["x", "z"])
    truth = np.sin(2 * features.x) + features.z
    labels = truth + random.normal(0, 0.05, len(truth))
    rows = spark.createDataFrame(features.assign(y=labels).to_numpy().tolist(), ["x", "z", "y"])

    staged = GaussianProcessRegressor(expert=expert, labelCol="y", inputCols=["x", "z"]).fit(rows).transform(rows)
    estimator = CopseRegressor(expert=expert).fit(features, labels)

    assert [row.prediction for row in staged.collect()] == pytest.approx(list(truth), abs=0.15)
    assert estimator.predict(features) == pytest.approx(list(truth), abs=0.15)

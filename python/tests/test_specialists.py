from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor
from copse_spark.sklearn import CopseRegressor

EXAMPLES = Path(__file__).parents[2] / "examples"
CASES = {
    "doubly-sparse": ("incidents", "incidents", {"time": "day", "exposure": "hours"}),
    "graph": ("accidents", "accidents", {"node": "junction", "exposure": "years"}),
    "deep": ("steps", "y", {"time": "time"}),
    "replicates": ("trials", "response", {"time": "minute", "series": "trial"}),
    "epidemic": ("outbreaks", "deaths", {"time": "day", "series": "region"}),
}


@pytest.mark.parametrize("expert", CASES)
def test_spark_and_pandas_agree_on_the_example(spark: SparkSession, expert: Any) -> None:
    name, label, roles = CASES[expert]
    path, roads = EXAMPLES / f"{name}.csv", EXAMPLES / "roads.csv"
    table = pd.read_csv(path)
    features = table.drop(columns=label)
    rows = spark.read.csv(str(path), header=True, inferSchema=True)
    params: dict[str, Any] = {f"{role}Col": column for role, column in roles.items()}
    params["inputCols"] = [column for column in features if column not in roles.values()]
    own: dict[str, Any] = dict(roles)
    if expert == "graph":
        params["edges"], own["edges"] = str(roads), pd.read_csv(roads)

    unneeded = ["cases", "population"] if expert == "epidemic" else []
    model = GaussianProcessRegressor(expert=expert, labelCol=label, **params).fit(rows)
    staged = model.transform(rows.drop(*unneeded))
    estimator = CopseRegressor(expert=expert, **own).fit(features, table[label])
    features = features.drop(columns=unneeded)

    assert not set(unneeded) & set(staged.columns)
    assert estimator.score(features, table[label]) > 0.6
    assert [row.prediction for row in staged.collect()] == pytest.approx(
        estimator.predict(features), rel=0.02, abs=0.02
    )

from pathlib import Path

import pandas as pd
import pytest
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor
from copse_spark.errors import InvalidInputError
from copse_spark.sklearn import CopseRegressor

RUNS = Path(__file__).parents[2] / "examples" / "spills.csv"
INPUTS = ["mass", "diffusion", "place", "delay"]


def test_pandas_answers_in_the_order_of_y(tmp_path: Path) -> None:
    table = pd.read_csv(RUNS)
    X, y = table[INPUTS], table.drop(columns=INPUTS).iloc[:, ::-1]

    model = CopseRegressor(expert="emulator").fit(X[:50], y[:50].mask(y == y.iloc[7, 5]))

    assert model.score(X[50:], y[50:]) > 0.95
    assert model.predict_interval(X[50:]).shape == (len(y) - 50, y.shape[1], 2)
    assert model.predict(X[50:].assign(label_name=y.columns[3])) == pytest.approx(model.predict(X[50:])[:, 3])
    assert model.sample_y(X[50:].assign(label_name=y.columns[3]), 2).shape == (len(y) - 50, 2)
    model.save(tmp_path / "model")
    loaded = CopseRegressor.load(tmp_path / "model")
    named = pd.DataFrame(loaded.predict(X[50:].to_numpy()), columns=loaded.label_names_)
    assert named[y.columns].to_numpy() == pytest.approx(model.predict(X[50:]))
    with pytest.raises(InvalidInputError, match="one row of labels"):
        model.fit(X, y[:50])


def test_spark_and_pandas_agree(spark: SparkSession) -> None:
    table = pd.read_csv(RUNS)
    y = table.drop(columns=INPUTS)
    rows = spark.read.csv(str(RUNS), header=True, inferSchema=True)
    rows = VectorAssembler(inputCols=list(y.columns), outputCol="label").transform(rows)

    staged = GaussianProcessRegressor(expert="emulator", inputCols=INPUTS).fit(rows).transform(rows)
    estimator = CopseRegressor(expert="emulator").fit(table[INPUTS], y.to_numpy())

    assert staged.collect()[0].prediction.toArray() == pytest.approx(estimator.predict(table[:1])[0], rel=1e-4)

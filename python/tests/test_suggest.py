from datetime import date

import numpy as np
import pandas as pd
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor
from copse_spark.errors import InvalidInputError
from copse_spark.sklearn import CopseRegressor

RANDOM = np.random.default_rng(0)
TRIALS = pd.DataFrame({"x": RANDOM.uniform(0, 1, 40), "depth": RANDOM.integers(1, 6, 40), "fast": [True, False] * 20})
LOSS = ((TRIALS.x - 0.3) ** 2 + (TRIALS.depth - 2) ** 2 / 10 + TRIALS.fast).rename("loss")


def test_pandas_suggestions_have_the_types_of_the_training_columns() -> None:
    model = CopseRegressor().fit(TRIALS, LOSS)

    found = model.suggest(3, minimise=True, bounds={"x": (0.2, 0.6)}, exploration=0, exclude=TRIALS)

    assert list(found.dtypes[:3]) == list(TRIALS.dtypes)
    assert found.x.between(0.2, 0.6).all()
    assert not found.fast.any()
    assert found.prediction.tolist() == pytest.approx(model.predict(found))
    limited = model.suggest(constraints=["10*x + depth = 7"])
    assert (10 * limited.x + limited.depth).tolist() == pytest.approx([7])
    with pytest.raises(InvalidInputError, match="Did you mean 'depth'"):
        model.suggest(bounds={"dept": (1, 2)})
    with pytest.raises(InvalidInputError, match="exploration is NaN"):
        model.suggest(exploration=float("nan"))


def test_a_date_is_held_at_its_choice() -> None:
    dated = TRIALS.assign(day=pd.date_range("2025-01-01", periods=40))

    found = CopseRegressor().fit(dated, LOSS).suggest(choices={"day": date(2025, 3, 1)})

    assert found.day.tolist() == [date(2025, 3, 1)]


def test_the_stage_suggests_only_rows_that_are_left(spark: SparkSession) -> None:
    rows = spark.createDataFrame(TRIALS.assign(loss=LOSS))
    model = GaussianProcessRegressor(inputCols=["x", "depth"], labelCol="loss").fit(rows)

    found = model.suggest(5, bounds={"depth": (1, 3)}, choices={"x": 0.5}, exclude=[{"x": 0.5, "depth": 2}])

    assert sorted((row["x"], row["depth"]) for row in found) == [(0.5, 1), (0.5, 3)]
    assert found[0]["prediction"] == pytest.approx(model.predict(found[0]))

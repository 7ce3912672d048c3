import pickle
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor, InvalidInputError
from copse_spark.sklearn import CopseRegressor

DAYS = pd.date_range("2024-01-01", periods=34)
SALES = pd.DataFrame([(shop, day) for shop in (7, 12) for day in DAYS], columns=["shop", "day"]).assign(
    sales=lambda rows: 5 * rows.shop + np.random.default_rng(1).normal(size=len(rows))
)
PAST, LATER = SALES[SALES.day < DAYS[30]], SALES[SALES.day >= DAYS[30]]
COLUMNS = ["shop", "day"]


def test_a_planner_works_in_pandas() -> None:
    model = CopseRegressor(time="day", series="shop", kernel="trend")
    backtest = model.backtest(SALES[COLUMNS], SALES.sales, 4, origins=[DAYS[29]])
    predictions = model.fit(PAST[COLUMNS], PAST.sales).predict(LATER)

    total = model.predict_totals(sum_of=4, total_by=[], quantiles=[0.5]).iloc[0]
    paths = model.sample_paths(LATER, 3)

    assert sorted(backtest.forecasts.prediction) == sorted(predictions)
    assert sorted(backtest.by_series.shop) == [7, 12]
    assert list(backtest.by_horizon.from_step) == [1, 2, 3, 4]
    assert "Naive RMSE" in str(backtest)
    assert (total.day, total.until, total.parts) == (DAYS[30], DAYS[33], 8)
    assert total.prediction == pytest.approx(predictions.sum())
    assert total.lower < total["quantile_0.5"] < total.upper
    assert len(paths.merge(LATER)) == 3 * len(LATER)
    with pytest.raises(InvalidInputError, match="key columns are shop"):
        model.predict_totals(horizon=2, total_by="region")

    scores = pickle.loads(pickle.dumps(model.update(LATER[COLUMNS], LATER.sales))).anomalies().merge(SALES)

    assert list(scores.actual) == pytest.approx(list(scores.sales))
    assert (len(scores), scores.unusual.dtype) == (len(SALES), bool)


def test_a_planner_works_in_pyspark(spark: SparkSession, tmp_path: Path) -> None:
    file = tmp_path / "sales.csv"
    SALES.to_csv(file, index=False, header=False)
    rows = spark.read.csv(str(file), schema="shop int, day date, sales double")
    later = rows.filter("day >= '2024-01-31'")
    regressor = GaussianProcessRegressor(labelCol="sales", timeCol="day", seriesCol="shop", kernel="trend")
    model = regressor.fit(rows.filter("day < '2024-01-31'"))

    forecasts = regressor.backtest(rows, "4d", origins=1).forecasts.collect()
    (total,) = model.totals(later, sumOf=4, totalBy=[]).collect()

    assert total.prediction == pytest.approx(sum(row.prediction for row in forecasts))
    assert [row.day for row in model.update(later).paths(draws=1, horizon=1).collect()] == [date(2024, 2, 4)] * 2

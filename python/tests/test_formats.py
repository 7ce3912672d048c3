"""One table gives one model and one answer, in whichever form it is trained on and asked."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressionModel, GaussianProcessRegressor
from copse_spark.sklearn import CopseRegressor

FILES: dict[str, Callable[[pd.DataFrame, Path], object]] = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "xlsx": lambda table, path: table.to_excel(path, index=False),
    "parquet": lambda table, path: table.to_parquet(path, index=False),
}
FORMS = [*FILES, "pandas", "polars", "spark"]


def random_table(seed: int) -> pd.DataFrame:
    """Each kind of column, in a random order and with gaps. The label is y."""
    draw = np.random.default_rng(seed)
    rows = int(draw.integers(100, 160))
    table = pd.DataFrame(
        {
            "amount €": (draw.normal(size=rows) * 10.0 ** draw.integers(-2, 6)).round(6),
            "count": pd.array(draw.poisson(4, rows), dtype="Int64"),
            "kind": draw.choice(["oak", "ash, old", 'the "elm"', "Ölbaum"], rows),
            "flag": pd.array(draw.random(rows) < 0.5, dtype="boolean"),
            "day": pd.to_datetime(draw.integers(19_000, 20_000, rows), unit="D").date,
            "at": pd.to_datetime(draw.integers(16 * 10**8, 17 * 10**8, rows), unit="s").as_unit("us"),
        }
    )
    ranks = sum(table[name].astype(str).rank(pct=True) for name in table)
    table = table.mask(draw.random(table.shape) < 0.05).assign(y=(ranks + draw.normal(0, 0.1, rows)).round(4))
    return table[draw.permutation(table.columns)]


class Forms:
    def __init__(self, spark: SparkSession, folder: Path) -> None:
        self._spark, self._folder = spark, folder

    def train(self, form: str, table: pd.DataFrame) -> str:
        model = str(self._folder / form)
        features = [name for name in table if name != "y"]
        given = self._given(form, table)
        if form in FILES:
            self._command("train", "--input", given, "--label", "y", "--model", model)
        elif form == "spark":
            GaussianProcessRegressor(inputCols=features, labelCol="y").fit(given).save(model)
        else:
            CopseRegressor().fit(given[features], given["y"]).save(model)
        return model

    def ask(self, form: str, table: pd.DataFrame, model: str) -> list[float]:
        given = self._given(form, table)
        if form in FILES:
            self._command("predict", "--input", given, "--model", model, "--output", str(self._folder / "out.csv"))
            return list(pd.read_csv(self._folder / "out.csv").prediction)
        if form == "spark":
            return [row.prediction for row in GaussianProcessRegressionModel.load(model).transform(given).collect()]
        return list(CopseRegressor.load(model).predict(given))

    def _given(self, form: str, table: pd.DataFrame) -> Any:
        if form == "spark":
            return self._spark.read.parquet(self._given("parquet", table))
        if form not in FILES:
            return pl.from_pandas(table) if form == "polars" else table
        FILES[form](table, self._folder / f"table.{form}")
        return str(self._folder / f"table.{form}")

    def _command(self, *words: str) -> None:
        """In the session's JVM, as under spark-submit, since each Spark of its own would take many seconds to start."""
        gateway: Any = self._spark.sparkContext._gateway
        arguments = gateway.new_array(gateway.jvm.String, len(words) + 1)
        for at, word in enumerate([*words, "--quiet"]):
            arguments[at] = word
        gateway.jvm.io.copse.cli.Copse.main(arguments)


@pytest.mark.parametrize("seed", [1, 2])
def test_every_form_gives_the_same_predictions(spark: SparkSession, tmp_path: Path, seed: int) -> None:
    table, forms = random_table(seed), Forms(spark, tmp_path)
    train, asked = table[:-20], table[-20:][table.columns[::-1]]

    models = {form: forms.train(form, train) for form in FORMS}
    answers = {(trained, form): forms.ask(form, asked, models[trained]) for trained in FORMS for form in FORMS}

    expected = answers["pandas", "pandas"]
    assert np.corrcoef(expected, asked.y)[0, 1] > 0.5
    assert [pair for pair, own in answers.items() if own != pytest.approx(expected, rel=1e-9)] == []

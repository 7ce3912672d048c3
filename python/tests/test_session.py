from pathlib import Path

import pytest
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor, jar_path, with_copse


def test_the_jar_is_added_once_and_others_are_kept() -> None:
    builder = with_copse(with_copse(SparkSession.builder.config("spark.jars", "other.jar")))

    assert builder._options["spark.jars"] == f"other.jar,{jar_path()}"
    assert Path(jar_path()).is_file()


def test_spark_connect_is_refused_with_the_remedy(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SPARK_CONNECT_MODE_ENABLED", "1")

    with pytest.raises(RuntimeError, match="classic session"):
        GaussianProcessRegressor()

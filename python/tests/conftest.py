import math
import random
from collections.abc import Iterator
from pathlib import Path

import pytest
from pyspark.sql import DataFrame, SparkSession

from copse_spark import with_copse


@pytest.fixture(scope="session")
def spark() -> Iterator[SparkSession]:
    builder = (
        SparkSession.builder.master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "2")
        # The tests are too short to repay the optimising compiler.
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1")
    )
    session = with_copse(builder).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def rows(spark: SparkSession, tmp_path_factory: pytest.TempPathFactory) -> DataFrame:
    """A sine in x, raised by 2 for one kind, with noise of standard deviation 0.1."""
    draw = random.Random(1)
    lines = []
    for _ in range(400):
        x, kind = draw.uniform(0, 6), draw.choice(["low", "high"])
        lines.append(f"{x},{kind},{math.sin(x) + 2 * (kind == 'high') + draw.gauss(0, 0.1)}")
    file: Path = tmp_path_factory.mktemp("rows") / "rows.csv"
    file.write_text("\n".join(lines))
    return spark.read.csv(str(file), schema="x double, kind string, label double").cache()

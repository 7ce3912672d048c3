"""Gets Copse's jar into a Spark session."""

from importlib.metadata import distribution

from pyspark.sql import SparkSession


def jar_path() -> str:
    """The jar that this package carries, for ``--jars`` or ``spark.jars``."""
    return str(distribution("copse-spark").locate_file("copse_spark/copse.jar"))


def with_copse(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Adds the jar to those already set on a builder. It must come before the process's first session starts."""
    jars = [jar for jar in builder._options.get("spark.jars", "").split(",") if jar]
    return builder.config("spark.jars", ",".join(dict.fromkeys([*jars, jar_path()])))

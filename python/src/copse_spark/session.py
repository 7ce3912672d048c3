"""Gets Copse's jar into a Spark session, beside the jars that it has already."""

import os
import re
import shlex
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession


def jar_path() -> str:
    """The jar that this package carries, for ``--jars`` or ``spark.jars``."""
    return str(distribution("copse-spark").locate_file("copse_spark/copse.jar"))


def with_copse(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Adds the jar to those of the builder, ``--jars`` or ``spark-defaults.conf``.

    It must come before the process's first session starts. A remote Connect server needs the jar at its own start.
    """
    if builder._options.get("spark.remote", os.environ.get("SPARK_REMOTE", "")).startswith("sc://"):
        return builder
    own = builder._options.get("spark.jars", "")
    if "PYSPARK_GATEWAY_PORT" in os.environ:
        return builder.config("spark.jars", _joined([_add_to_submitted(), own, jar_path()]))
    return builder.config("spark.jars", _add_to_launch(own))


def _joined(lists: Iterable[str]) -> str:
    return ",".join(dict.fromkeys(jar for jars in lists for jar in jars.split(",") if jar))


def _add_to_submitted() -> str:
    """spark-submit has started Java already, so the driver's class loader is told. Returns the submitted jars."""
    from pyspark import SparkContext

    SparkContext._ensure_initialized()
    jvm: Any = SparkContext._jvm
    jvm.Thread.currentThread().getContextClassLoader().addURL(jvm.java.io.File(jar_path()).toURI().toURL())
    return str(jvm.System.getProperty("spark.jars", ""))


def _add_to_launch(own: str) -> str:
    """Returns all jars. A ``--jars`` among the launch's arguments would override them, so it gets them too."""
    arguments = shlex.split(re.sub(r"(^|\s)--jars=", r"\1--jars ", os.environ.get("PYSPARK_SUBMIT_ARGS", "")))
    if "--jars" not in arguments[:-1]:
        stated = [word.partition("=")[2] for word in arguments if word.startswith("spark.jars=")]
        return _joined([*(stated or [own or _site_jars()]), own, jar_path()])
    at = arguments.index("--jars") + 1
    arguments[at] = _joined([arguments[at], own, jar_path()])
    os.environ["PYSPARK_SUBMIT_ARGS"] = shlex.join(arguments)
    return arguments[at]


def _site_jars() -> str:
    home = os.environ.get("SPARK_HOME")
    folder = os.environ.get("SPARK_CONF_DIR") or (home and Path(home, "conf"))
    if not folder or not (defaults := Path(folder, "spark-defaults.conf")).is_file():
        return ""
    text = re.sub(r"\\\n\s*", "", defaults.read_text(errors="replace"))
    stated = re.findall(r"^\s*spark\.jars[ \t=:]+(.*?)\s*$", text, re.MULTILINE)
    return str(stated[-1]) if stated else ""

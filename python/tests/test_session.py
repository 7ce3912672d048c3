import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

from copse_spark import jar_path, with_copse


def test_the_jar_is_added_once_and_others_are_kept() -> None:
    builder = with_copse(with_copse(SparkSession.builder.config("spark.jars", "other.jar")))

    assert builder._options["spark.jars"] == f"other.jar,{jar_path()}"
    assert Path(jar_path()).is_file()


def test_jars_of_the_launch_and_of_the_site_are_kept(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    (tmp_path / "spark-defaults.conf").write_text("# spark.jars no.jar\nspark.jars   site.jar\n")
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
    assert with_copse(SparkSession.Builder())._options["spark.jars"] == f"site.jar,{jar_path()}"

    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", "--jars='a b.jar' pyspark-shell")
    assert with_copse(SparkSession.Builder())._options["spark.jars"] == f"a b.jar,{jar_path()}"
    assert shlex.split(os.environ["PYSPARK_SUBMIT_ARGS"]) == ["--jars", f"a b.jar,{jar_path()}", "pyspark-shell"]


def test_the_advised_submit_line_keeps_the_sites_defaults_and_other_jars(tmp_path: Path) -> None:
    project = Path(__file__).parents[2]
    advice = re.findall(r"spark-submit (.*?\.conf)", (project / "conf" / "spark-local.conf").read_text())[0]
    (tmp_path / "spark-defaults.conf").write_text(
        "spark.site kept\nspark.ui.enabled false\nspark.driver.extraJavaOptions -XX:TieredStopAtLevel=1\n"
    )
    (tmp_path / "other.jar").write_bytes(b"PK\x05\x06" + bytes(18))
    (tmp_path / "job.py").write_text(
        "from pyspark.sql import SparkSession\n"
        "from copse_spark import GaussianProcessRegressor, with_copse\n"
        "spark = with_copse(SparkSession.builder).getOrCreate()\n"
        "rows = spark.range(40).selectExpr('id', 'id label')\n"
        "model = GaussianProcessRegressor(inputCols=['id'], expert='tree').fit(rows)\n"
        "print(spark.conf.get('spark.site'), spark.sparkContext._jsc.sc().listJars(), model.summary.rows)\n"
    )
    tools = Path(sys.executable).parent
    environment = {**os.environ, "SPARK_CONF_DIR": str(tmp_path), "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    command = [str(tools / "spark-submit"), *advice.split(), "--jars", f"{tmp_path}/other.jar", f"{tmp_path}/job.py"]

    printed = subprocess.check_output(command, cwd=project, env=environment, text=True)

    assert re.search(r"^kept .* 40$", printed, re.MULTILINE)
    assert all(jar in printed for jar in ["other.jar", "copse.jar"])

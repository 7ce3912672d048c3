import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pyspark.sql import DataFrame

from copse_spark import GaussianProcessClassifier, GaussianProcessRegressor, InvalidInputError
from copse_spark.sklearn import CopseClassifier, CopseRegressor


@pytest.fixture(autouse=True)
def _track_in_a_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("MLFLOW_TRACKING_URI", (tmp_path / "runs").as_uri())
    monkeypatch.setenv("MLFLOW_ALLOW_FILE_STORE", "true")
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    import mlflow

    mlflow.set_tracking_uri((tmp_path / "runs").as_uri())
    mlflow.set_experiment("test")


def served(model: Any) -> Any:
    import mlflow.pyfunc

    from copse_spark.mlflow import log_model

    return mlflow.pyfunc.load_model(log_model(model).model_uri)


def test_a_logged_model_brings_its_package_to_a_fresh_process(rows: DataFrame, tmp_path: Path) -> None:
    import mlflow.artifacts

    from copse_spark.mlflow import log_model

    stage = GaussianProcessRegressor(expert="tree", inputCols=["x", "kind"]).fit(rows)
    logged = log_model(stage)
    folder = Path(mlflow.artifacts.download_artifacts(logged.model_uri))
    (wheel,) = (line for line in (folder / "requirements.txt").read_text().splitlines() if "copse" in line)
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--target", tmp_path, wheel]
    subprocess.run([str(word) for word in install], cwd=folder, check=True)
    program = (
        "import sys, mlflow.pyfunc, pandas, copse_spark\n"
        "served = mlflow.pyfunc.load_model(sys.argv[1])\n"
        "print(served.predict(pandas.DataFrame({'x': [1], 'kind': ['low']})).prediction[0], copse_spark.__file__)"
    )

    printed = subprocess.check_output([sys.executable, "-c", program, logged.model_uri], cwd=tmp_path, text=True)

    assert float(printed.split()[0]) == stage.predict([1.0, "low"])
    assert printed.split()[1].startswith(str(tmp_path))
    assert logged.signature.inputs.input_names() == ["x", "kind"]
    assert logged.signature.outputs.input_names() == ["prediction", "variance", "lower", "upper"]


def test_a_stages_thresholds_and_classes_hold_outside_spark(rows: DataFrame, tmp_path: Path) -> None:
    classes = rows.selectExpr("x", "double(label > 1) as label")
    frame = classes.toPandas()
    stage = GaussianProcessClassifier(expert="tree", inputCols=["x"], thresholds=[0.85, 0.15]).fit(classes)
    stage.save(str(tmp_path / "stage"))
    loaded = CopseClassifier.load(tmp_path / "stage")
    expected = [row.prediction for row in stage.transform(classes).collect()]

    assert sum(expected) > 1.5 * (loaded.predict_proba(frame)[:, 1] > 0.5).sum()
    assert list(loaded.predict(frame)) == list(served(loaded).predict(frame).prediction) == expected


def test_the_scoring_server_gives_intervals_and_names_a_bad_value() -> None:
    from mlflow.pyfunc.scoring_server import invocations

    rows = pd.DataFrame({"day": pd.date_range("2024-01-01", periods=40), "x": np.sin(range(40)), "kind": [*"ab"] * 20})
    model = CopseRegressor(expert="tree").fit(rows, rows.x + (rows.kind == "a"))
    logged = served(model)

    def post(body: str, form: str = "application/json") -> Any:
        return json.loads(invocations(body, form, logged, logged.metadata.get_input_schema()).response)["predictions"]

    record = {"day": "2024-01-05", "x": None, "kind": "a"}
    asked = rows[4:5].assign(x=np.nan)
    (answer,) = post(json.dumps({"dataframe_records": [record]}))

    assert list(answer) == ["prediction", "variance", "lower", "upper"]
    assert answer["prediction"] == model.predict(asked)[0]
    assert [answer["lower"], answer["upper"]] == pytest.approx(model.predict_interval(asked)[0])
    assert post("day,x,kind\n2024-01-05,,a\n", "text/csv") == [answer]
    with pytest.raises(InvalidInputError, match="'x' has 'big'") as refused:
        post(json.dumps({"dataframe_records": [record | {"x": "big"}]}))
    sent: Any = refused.value
    assert sent.get_http_status_code() == 400
    assert "'x' has 'big'. Give a number" in json.loads(sent.serialize_as_json())["message"]


def test_each_of_several_labels_has_its_columns() -> None:
    runs = pd.DataFrame({"x": np.linspace(0, 1, 20)})
    model = CopseRegressor(expert="emulator").fit(runs, pd.DataFrame({"up": runs.x, "down": -runs.x}))
    logged = served(model)

    assert (logged.predict(runs)[["prediction_up", "prediction_down"]] == model.predict(runs)).all(axis=None)
    assert list(logged.predict(runs.assign(label_name="down")).prediction) == pytest.approx(model.predict(runs)[:, 1])


def test_a_model_of_an_array_is_asked_with_one() -> None:
    rows = np.random.default_rng(0).random((40, 2))
    model = CopseRegressor(expert="tree").fit(rows, rows[:, 0])

    assert (served(model).predict(rows).prediction == model.predict(rows)).all()

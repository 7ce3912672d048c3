"""Logs a model so that ``mlflow.pyfunc.load_model`` serves it in any process, without a Spark session."""

import json
import tempfile
from pathlib import Path
from typing import Any

import mlflow.pyfunc
import pandas as pd

from copse_spark import _frames
from copse_spark.sklearn import CopseClassifier, CopseRegressor

__all__ = ["log_model"]


def log_model(model: Any, name: str = "model", **options: Any) -> Any:
    """Logs a fitted pandas estimator, or a fitted stage whose driver shares this machine's disk.

    The options go to ``mlflow.pyfunc.log_model``, whose result is returned. The package is not among the logged
    requirements, since it is installed from its own repository.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "copse")
        model.save(folder if isinstance(model, CopseRegressor | CopseClassifier) else folder.as_uri())
        if not {"conda_env", "extra_pip_requirements"} & options.keys():
            options.setdefault("pip_requirements", ["pandas", "pyspark", "scikit-learn"])
        return mlflow.pyfunc.log_model(name=name, loader_module=__name__, data_path=str(folder), **options)


class _Served:
    """Answers with the columns of ``copse predict``."""

    def __init__(self, folder: str) -> None:
        classifies = json.loads(Path(folder, "model.json").read_text(encoding="utf-8"))["summary"].get("classes")
        self._estimator = (CopseClassifier if classifies else CopseRegressor).load(folder)

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        estimator = self._estimator
        frame = _frames.as_frame(model_input, list(estimator.feature_names_in_))
        if isinstance(estimator, CopseClassifier):
            answers = estimator._answers(frame)
            names = [f"probability_{name}" for name in estimator.classes_] + ["uncertainty"]
            likeliest = estimator.classes_[answers[:, :-1].argmax(axis=1)]
            return pd.DataFrame({"prediction": likeliest, **dict(zip(names, answers.T, strict=True))}, frame.index)
        answers = estimator._answers(frame, None, quantiles=[0.025, 0.975])
        return pd.DataFrame(answers[:, [0, 1, 3, 4]], frame.index, ["prediction", "variance", "lower", "upper"])


def _load_pyfunc(folder: str) -> _Served:
    return _Served(folder)

"""Logs a model so that ``mlflow.pyfunc.load_model`` serves it in any process, without a Spark session."""

import json
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import mlflow.pyfunc
import numpy as np
import pandas as pd
from mlflow.exceptions import MlflowException
from mlflow.models import ModelSignature, infer_signature
from mlflow.types.schema import AnyType, ColSpec, Schema

from copse_spark import _labels
from copse_spark.errors import InvalidInputError
from copse_spark.sklearn import CopseClassifier, CopseRegressor

__all__ = ["log_model"]

_OUTPUTS = ["prediction", "variance", "lower", "upper"]


def log_model(model: Any, name: str = "model", **options: Any) -> Any:
    """Logs a fitted pandas estimator, or a fitted stage whose driver shares this machine's disk.

    The options go to ``mlflow.pyfunc.log_model``, whose result is returned. Unless they give an environment of their
    own, this package is logged too, as a wheel among the model's requirements.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "copse")
        model.save(folder if isinstance(model, CopseRegressor | CopseClassifier) else folder.as_uri())
        if "signature" not in options:
            options["signature"] = _Served(str(folder)).signature()
        if not {"conda_env", "pip_requirements"} & options.keys():
            wheel = _repack(Path(scratch))
            options["code_paths"] = [*(options.get("code_paths") or []), str(wheel)]
            extra = options.pop("extra_pip_requirements", None) or []
            extra = [f"-r {extra}"] if isinstance(extra, str) else extra
            options["pip_requirements"] = [f"code/{wheel.name}", "pandas", "pyspark", "scikit-learn", *extra]
        return mlflow.pyfunc.log_model(name=name, loader_module=__name__, data_path=str(folder), **options)


def _repack(folder: Path) -> Path:
    """The installed package as a wheel. Its name alone would not do, since it is installed from its own repository."""
    package = distribution("copse-spark")
    tag = (package.read_text("WHEEL") or "").partition("Tag: ")[2].split()[0]
    wheel = folder / f"copse_spark-{package.version}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w", strict_timestamps=False) as archive:
        for file in package.files or []:
            if file.suffix != ".pyc" and file.name not in ("INSTALLER", "REQUESTED", "direct_url.json"):
                archive.write(str(file.locate()), str(file))
    return wheel


class _Refusal(MlflowException, InvalidInputError):  # type: ignore[misc]
    """MLflow's server tells its client the message of its own exceptions only."""


class _Served:
    """Answers with the columns of ``copse predict``. Several labels each have their own, unless a row names one."""

    def __init__(self, folder: str) -> None:
        classifies = json.loads(Path(folder, "model.json").read_text(encoding="utf-8"))["summary"].get("classes")
        self._estimator = (CopseClassifier if classifies else CopseRegressor).load(folder)

    def signature(self) -> Any:
        """Inputs have no types, since MLflow would refuse whole numbers for a double, and a number for a category."""
        description = self._estimator._description
        names = [feature["name"] for feature in description["features"]]
        required = [name for name in names if not (description["labels"] and name == _labels.KEY)]
        inputs = [ColSpec(AnyType(), name, name in required) for name in [*names, description["weight"]] if name]
        if names == [f"x{at}" for at in range(len(names))]:
            # It was fitted to an array, and will be asked with one.
            inputs = [ColSpec(AnyType()) for _ in names]
        outputs = self.predict(pd.DataFrame(columns=required))
        types = {name: column.to_numpy() for name, column in outputs.items()}
        if isinstance(self._estimator, CopseClassifier):
            types["prediction"] = self._estimator.classes_
        example = pd.DataFrame({name: np.resize(values, 1) for name, values in types.items()})
        return ModelSignature(Schema(inputs), infer_signature(example).inputs)

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        try:
            return self._answers(model_input)
        except InvalidInputError as refused:
            raise _Refusal.invalid_parameter_value(str(refused)) from None

    def _answers(self, model_input: Any) -> pd.DataFrame:
        estimator = self._estimator
        frame = estimator._frame(model_input)
        if isinstance(estimator, CopseClassifier):
            answers = estimator._answers(frame)
            names = [f"probability_{name}" for name in estimator.summary_.classes] + ["uncertainty"]
            columns = dict(zip(names, answers[:, :-1].T, strict=True))
            return pd.DataFrame({"prediction": estimator._chosen(answers), **columns}, frame.index)
        answers = estimator._answers(frame, None, quantiles=[0.025, 0.975])[..., [0, 1, 3, 4]]
        suffixes = [f"_{label}" for label in estimator.label_names_] if answers.ndim == 3 else [""]
        names = [output + suffix for suffix in suffixes for output in _OUTPUTS]
        return pd.DataFrame(answers.reshape(len(frame), len(names)), frame.index, names)


def _load_pyfunc(folder: str) -> _Served:
    return _Served(folder)

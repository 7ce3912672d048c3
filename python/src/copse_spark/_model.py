"""What the fitted regressor and classifier both offer."""

import base64
import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from numpy.typing import NDArray
from pyspark.ml.linalg import DenseVector, Vector
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame, Row, SparkSession, functions
from pyspark.sql.utils import is_remote

from copse_spark import _columns
from copse_spark.errors import InvalidInputError, _warn, in_one_line
from copse_spark.summary import TrainingSummary

REQUEST_COLUMN = "__copse_request__"

#: Values by their columns' names, or in the order of ``featureNames``.
OneRow = Mapping[str, Any] | Sequence[Any] | NDArray[Any] | Vector


class ExpertModel(JavaModel):
    @property
    def summary(self) -> TrainingSummary:
        """What the fit found. It is saved with the model."""
        return TrainingSummary._of(self._description["summary"])

    @property
    def featureNames(self) -> list[str]:
        return [feature["name"] for feature in self._description["features"]]

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share, in the order of ``featureNames``."""
        return DenseVector(self._description["importances"])

    @property
    def numFeatures(self) -> int:
        return len(self.featureNames)

    def drift(self, dataset: DataFrame, maxRows: int = 20_000) -> list[dict[str, Any]]:
        """Compares about ``maxRows`` of the rows with training: each feature's ``psi``, and whether it ``moved``."""
        rows = dataset.sample(fraction=min(1.0, maxRows / max(1, dataset.count())), seed=0).collect()
        name = self.getOrDefault("weightCol") if self.hasParam("weightCol") else ""
        weights = _columns.encode("weight", "NUMBER", [row.asDict().get(name) for row in rows])
        found: list[dict[str, Any]] = self._ask(ask="drift", columns=[*self._encode(rows), weights])["figures"]["drift"]
        return found

    def unpersist(self) -> None:
        """Frees what the executors hold of this model. It stays usable."""
        self._request(unpersist="")

    @cached_property
    def _description(self) -> dict[str, Any]:
        return self._ask(ask="describe")

    def _request(self, **request: str) -> DataFrame:
        """Spark Connect allows few calls on a model but ``transform``, so requests travel as a column's metadata."""
        column = functions.col("id").alias(REQUEST_COLUMN, metadata=request)
        return self.transform(SparkSession.active().range(1).select(column))

    def _ask(self, **question: Any) -> dict[str, Any]:
        text = json.dumps(question, default=lambda values: base64.b64encode(values).decode())
        with in_one_line():
            reply = self._request(question=text).collect()[0][0] if is_remote() else self._call_java("answer", text)
        answer: dict[str, Any] = json.loads(reply)
        _warn(answer.get("warnings", []))
        return answer | {"values": base64.b64decode(answer.get("values", ""))}

    def _encode(self, rows: Sequence[OneRow], weighted: bool = False) -> list[dict[str, Any]]:
        values = [self._values_of(row) for row in rows]
        # PySpark gives and takes instants as local times without a zone.
        columns = [
            _columns.encode(feature["name"], feature["type"], [row[at] for row in values], feature["zoned"])
            for at, feature in enumerate(self._description["features"])
        ]
        if weighted and self._description["weight"]:
            name = self._description["weight"]
            named = [_named(row) or {} for row in rows]
            columns.append(_columns.encode(name, "NUMBER", [row.get(_columns.find(name, list(row))) for row in named]))
        return columns

    def _values_of(self, row: OneRow) -> list[Any]:
        named = _named(row)
        values = _elements(row) if named is None else self._select(named)
        if len(values) != self.numFeatures:
            raise InvalidInputError(
                f"The row has {len(values)} values and the model has {self.numFeatures} features. "
                "Give one for each of featureNames, or a dict."
            )
        if isinstance(row, Vector) and self.getOrDefault("inputCols"):
            for feature in self._description["features"]:
                if feature["type"] != "NUMBER":
                    raise InvalidInputError(
                        f"Feature '{feature['name']}' is not a number, so no vector holds it. Give a dict or a list."
                    )
        return values

    def _select(self, named: dict[str, Any]) -> list[Any]:
        """As ``transform`` would read the row; or else by the names of the vector's elements."""
        special: list[str] = []
        if self.hasParam("timeCol"):
            for role in ("spaceCols", "timeCol", "seriesCol", "seriesCols", "nodeCol", "exposureCol"):
                special += self.getOrDefault(role) if role.endswith("Cols") else [self.getOrDefault(role)]
        named_features = [
            *self.getOrDefault("inputCols"),
            *self.getOrDefault("textCols"),
            self.getOrDefault("orderedByCol"),
        ]
        plain = list(filter(None, [name for name in dict.fromkeys(named_features) if name not in special] + special))
        vector = _columns.find(self.getOrDefault("featuresCol"), list(named))
        leading: list[Any] = []
        if len(plain) < self.numFeatures:
            leading, plain = ([], self.featureNames) if vector is None else (_elements(named[vector]), plain)
        return leading + [named[_columns.require(name, list(named))] for name in plain]


def _named(row: Any) -> dict[str, Any] | None:
    if isinstance(row, Row):
        return row.asDict()
    return dict(row) if hasattr(row, "keys") else None


def _elements(row: Any) -> list[Any]:
    if isinstance(row, str) or not hasattr(row, "__len__"):
        raise InvalidInputError(f"A row is a dict, a list, an array or a vector, and not {row!r}.")
    return list(row.toArray() if isinstance(row, Vector) else row)

"""Estimators in scikit-learn's style, for pandas frames. They need Java but no Spark session."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.utils.validation import check_is_fitted
from typing_extensions import Self

from copse_spark import _columns, _frames, _labels, _suggest
from copse_spark._columns import Numbers
from copse_spark._worker import HeldModel
from copse_spark.errors import InvalidInputError
from copse_spark.params import Expert, Fusion, HandleInvalid, Likelihood
from copse_spark.summary import TrainingSummary

__all__ = ["CopseClassifier", "CopseRegressor"]

#: The stages' names of the params.
_STAGE_PARAMS = {
    "expert": "expert",
    "kernel": "kernel",
    "likelihood": "likelihood",
    "max_expert_rows": "maxExpertRows",
    "correlation_degree": "correlationDegree",
    "fusion": "fusion",
    "calibrate": "calibrate",
    "random_state": "seed",
    "handle_invalid": "handleInvalid",
    "time": "timeCol",
    "series": "seriesCol",
    "space": "spaceCols",
    "node": "nodeCol",
    "exposure": "exposureCol",
}


class _Estimator(BaseEstimator):  # type: ignore[misc]
    def __init__(
        self,
        *,
        expert: Expert = "auto",
        kernel: str = "",
        expert_options: Mapping[str, Any] | None = None,
        max_expert_rows: int = 0,
        correlation_degree: int = 0,
        fusion: Fusion = "cpoe",
        calibrate: bool = True,
        random_state: int | None = 0,
        handle_invalid: HandleInvalid = "error",
    ) -> None:
        self.expert = expert
        self.kernel = kernel
        self.expert_options = expert_options
        self.max_expert_rows = max_expert_rows
        self.correlation_degree = correlation_degree
        self.fusion = fusion
        self.calibrate = calibrate
        self.random_state = random_state
        self.handle_invalid = handle_invalid

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes the folder that the stages, the command line and the scorer read."""
        check_is_fitted(self)
        self._model.save(path, overwrite)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Reads a local folder that any part of Copse saved. Classes then have their names as text."""
        model, params = HeldModel.load(path)
        estimator = cls()
        given = {own: params[name] for own, name in _STAGE_PARAMS.items() if name in params and hasattr(estimator, own)}
        options = dict(option.split("=", 1) for option in params.get("expertOptions", []))
        if given.get("expert") == "emulator":
            given.pop("series", None)
        estimator.set_params(**given, expert_options=options or None)._hold(model)
        if bool(estimator.summary_.classes) != issubclass(cls, ClassifierMixin):
            other = "CopseClassifier" if estimator.summary_.classes else "CopseRegressor"
            raise InvalidInputError(f"The model in '{os.fspath(path)}' is of the other kind. Load it as a {other}.")
        return estimator

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags

    def _fit(self, frame: pd.DataFrame, label: pd.Series | pd.DataFrame, kind: str, weights: Any, groups: Any) -> None:
        roles = self._roles(frame)
        columns = [_frames.encode(name, self._kind(name, role, frame), frame[name]) for name, role in roles.items()]
        zoned = {own["name"]: _frames.is_zoned(frame[own["name"]]) for own in columns if own["type"] == "TIMESTAMP"}
        extra: dict[str, Any] = {"weight": "", "group": ""}
        if isinstance(label, pd.DataFrame):
            extra.update(label="label", labels=label.shape[1])
        for values in [own for _, own in label.items()] if isinstance(label, pd.DataFrame) else [label]:
            name = "label" if values.name is None else str(values.name)
            if values.name is not None and name in frame:
                raise InvalidInputError(f"Column '{name}' is both the label and a feature. Drop it from X.")
            columns.append(_frames.encode(name, kind, values))
        for part, name, own_kind, values in (
            ("weight", "sample_weight", "NUMBER", weights),
            ("group", "groups", "CATEGORY", groups),
        ):
            if values is not None:
                extra[part] = name
                columns.append(_frames.encode(name, own_kind, _frames.as_column(name, values, len(frame))))
        if self.handle_invalid not in ("error", "skip"):
            raise InvalidInputError(f"handle_invalid is {self.handle_invalid!r}; give 'error' or 'skip'.")
        edges = getattr(self, "edges", None)
        if edges is not None:
            edges = _frames.as_frame(edges)
            extra["edges"] = [_frames.encode(own, _frames.kind_of(own, edges[own]), edges[own]) for own in edges]
        model, reply = HeldModel.fit(
            columns=columns,
            roles=list(roles.values()),
            zoned=zoned,
            settings=self._settings(),
            skipInvalid=self.handle_invalid == "skip",
            **extra,
        )
        self._hold(model, list(frame.columns))
        for warning in filter(None, [reply["slow"], *self.summary_.warnings]):
            warnings.warn(warning, stacklevel=3)

    def _roles(self, frame: pd.DataFrame) -> dict[str, str]:
        """The features in the model's order."""
        if frame.columns.has_duplicates:
            repeated = frame.columns[frame.columns.duplicated()][0]
            raise InvalidInputError(f"Several columns are called '{repeated}'. Rename or drop all but one.")
        return dict.fromkeys(frame.columns, "COVARIATE")

    @staticmethod
    def _kind(name: str, role: str, frame: pd.DataFrame) -> str:
        kind = _frames.kind_of(name, frame[name])
        if role == "TIME" and kind == "CATEGORY":
            raise InvalidInputError(f"Time column '{name}' holds text. Convert it with pandas.to_datetime.")
        return {"SERIES": "CATEGORY", "NODE": "CATEGORY", "SPACE": "NUMBER", "EXPOSURE": "NUMBER"}.get(role, kind)

    def _settings(self) -> dict[str, Any]:
        options = {
            key: str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (self.expert_options or {}).items()
        }
        return {
            "expert": str(self.expert),
            "seed": int(self.random_state or 0),
            "maxExpertRows": int(self.max_expert_rows),
            "correlationDegree": int(self.correlation_degree),
            "fusion": str(self.fusion),
            "calibrate": bool(self.calibrate),
            "kernel": str(self.kernel or ""),
            "expertOptions": options,
            "likelihood": str(getattr(self, "likelihood", "auto")),
            "edges": None,
        }

    def _hold(self, model: HeldModel, columns: list[str] | None = None) -> None:
        """The columns are X's, whose order need not be the model's."""
        self._model = model
        self._description = model.ask(ask="describe")
        names = [feature["name"] for feature in self._description["features"]]
        shares = dict(zip(names, self._description["importances"], strict=True))
        self.summary_ = TrainingSummary._of(self._description["summary"])
        side_by_side = self.summary_.expert == "emulator" and self._description["labels"]
        self.label_names_ = np.array(self._description["labels"] if side_by_side else [], dtype=object)
        if side_by_side:
            names.remove(_labels.KEY)
        self.n_features_in_ = len(names)
        self.feature_names_in_ = np.array(columns or names, dtype=object)
        self.feature_importances_ = np.array([shares[name] for name in self.feature_names_in_])

    def _encode(self, table: Any, weights: Any = None) -> list[dict[str, Any]]:
        check_is_fitted(self)
        frame = _frames.as_frame(table, list(self.feature_names_in_))
        if len(self.label_names_) and _labels.KEY not in frame:
            frame = frame.assign(**{_labels.KEY: None})
        columns = [
            _frames.encode(own["name"], own["type"], frame[_columns.require(own["name"], list(frame.columns))])
            for own in self._description["features"]
        ]
        if weights is None and self._description["weight"]:
            weights = frame.get(self._description["weight"])
        if weights is not None:
            if not self._description["weight"]:
                raise InvalidInputError("The model was fitted without weights. Leave out sample_weight.")
            columns.append(
                _frames.encode("sample_weight", "NUMBER", _frames.as_column("sample_weight", weights, len(frame)))
            )
        return columns


class CopseRegressor(RegressorMixin, _Estimator):  # type: ignore[misc]
    """Gaussian-process regression with calibrated intervals. Text, dates and missing values need no preparation.

    The params are those of ``GaussianProcessRegressor``. ``time``, ``series``, ``space``, ``node`` and ``exposure``
    name columns of ``X``, and ``edges`` is a frame with the columns from, to and perhaps length.

    >>> model = CopseRegressor().fit(train[["carat", "cut"]], train["price"])
    >>> lower, upper = model.predict_interval(test).T
    """

    def __init__(
        self,
        *,
        expert: Expert = "auto",
        kernel: str = "",
        expert_options: Mapping[str, Any] | None = None,
        max_expert_rows: int = 0,
        correlation_degree: int = 0,
        fusion: Fusion = "cpoe",
        calibrate: bool = True,
        random_state: int | None = 0,
        handle_invalid: HandleInvalid = "error",
        likelihood: Likelihood = "auto",
        time: str = "",
        series: str = "",
        space: Sequence[str] = (),
        node: str = "",
        edges: pd.DataFrame | None = None,
        exposure: str = "",
    ) -> None:
        super().__init__(
            expert=expert,
            kernel=kernel,
            expert_options=expert_options,
            max_expert_rows=max_expert_rows,
            correlation_degree=correlation_degree,
            fusion=fusion,
            calibrate=calibrate,
            random_state=random_state,
            handle_invalid=handle_invalid,
        )
        self.likelihood = likelihood
        self.time = time
        self.series = series
        self.space = space
        self.node = node
        self.edges = edges
        self.exposure = exposure

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Twice the weight is half the noise variance. Rows of one group are held out together.

        With ``expert="emulator"``, ``y`` may have many columns. Answers then have a second axis for ``label_names_``.
        """
        frame = _frames.as_frame(X)
        if self.expert == "emulator" and _labels.are_several(y):
            labels = _labels.as_frame(y, len(frame))
            self._fit(frame, labels, "NUMBER", sample_weight, groups)
            self.label_names_ = labels.columns.to_numpy(dtype=object)
        else:
            self._fit(frame, _frames.as_column("y", y, len(frame)), "NUMBER", sample_weight, groups)
        # Java knows a category only as text, and the text "false" would be true.
        self._categories = {
            own["name"]: {_class_name(value): value for value in frame[own["name"]].dropna().unique()}
            for own in self._description["features"]
            if own["type"] == "CATEGORY"
            and own["name"] in frame
            and pd.api.types.infer_dtype(frame[own["name"]]) != "string"
        }
        return self

    def predict(self, X: Any, return_std: bool = False, sample_weight: Any = None) -> Any:
        """Each row's mean, and if asked the standard deviation of a new observation."""
        answers = self._answers(X, sample_weight)
        return (answers[..., 0], np.sqrt(answers[..., 1])) if return_std else answers[..., 0]

    def predict_interval(self, X: Any, level: float = 0.95, sample_weight: Any = None) -> Numbers:
        """Two columns: the ends of the central interval that holds a new observation with that probability."""
        _columns.probabilities("level", [level])
        return self.predict_quantiles(X, [(1 - level) / 2, (1 + level) / 2], sample_weight)

    def predict_quantiles(self, X: Any, probabilities: Sequence[float], sample_weight: Any = None) -> Numbers:
        """A column for each probability."""
        quantiles = _columns.probabilities("probabilities", probabilities)
        return self._answers(X, sample_weight, quantiles=quantiles)[..., 3:]

    def predict_exceedance(self, X: Any, threshold: float, sample_weight: Any = None) -> Numbers:
        """The probability that each row's label is above the threshold."""
        if not np.isfinite(threshold):
            raise InvalidInputError(f"threshold is {threshold}; give a finite number.")
        return self._answers(X, sample_weight, thresholds=[float(threshold)])[..., 3]

    def sample_y(self, X: Any, n_samples: int = 1, random_state: int = 0) -> Numbers:
        """Joint draws of the underlying function, without noise: a row for each of X's and a column for each draw."""
        columns = self._encode(X)[: len(self._description["features"])]
        reply = self._model.ask(ask="sample", columns=columns, draws=int(n_samples), seed=int(random_state))
        return _columns.decode(reply, 1).reshape(n_samples, -1).T

    def suggest(
        self,
        count: int = 1,
        *,
        minimise: bool = False,
        bounds: _suggest.Bounds | None = None,
        choices: _suggest.Choices | None = None,
        whole: Sequence[str] = (),
        continuous: Sequence[str] = (),
        exclude: Any = None,
        exploration: float = 2,
        spacing: float = 0.05,
        random_state: int = 0,
    ) -> pd.DataFrame:
        """The rows most worth trying next: X's columns, and then the prediction, its variance and its 95% interval.

        A number stays within its ``bounds``, or else its training range. It is whole if it was in training, unless
        ``whole`` or ``continuous`` names it. ``choices`` lists the only values that a feature may take. No row of
        ``exclude`` is suggested. ``exploration`` is how many standard deviations count in a row's favour, and two rows
        differ in a choice or by ``spacing`` times some range. There are fewer rows only if no more are left.
        """
        check_is_fitted(self)
        features = self._description["features"]
        question = _suggest.question(
            features,
            count=count,
            minimise=minimise,
            bounds=bounds,
            choices=choices,
            whole=whole,
            continuous=continuous,
            exploration=exploration,
            spacing=spacing,
            seed=random_state,
            naive_is_local=False,
        )
        names = list(self.feature_names_in_)
        excluded = self._encode(pd.DataFrame(columns=names) if exclude is None or len(exclude) == 0 else exclude)
        reply = self._model.ask(columns=excluded[: len(names)], **question)
        found = pd.DataFrame(_suggest.rows(features, reply), columns=names + _suggest.outputs(features))
        for name, values in getattr(self, "_categories", {}).items():
            found[name] = [values.get(text, text) for text in found[name]]
        return found

    def _answers(self, table: Any, weights: Any, **wanted: list[float]) -> Numbers:
        check_is_fitted(self)
        width = 3 + sum(map(len, wanted.values()))
        frame = _frames.as_frame(table, list(self.feature_names_in_))
        labels = len(self.label_names_)
        if not labels or _labels.KEY in frame:
            reply = self._model.ask(ask="predict", columns=self._encode(frame, weights), **wanted)
            return _columns.decode(reply, width)
        if weights is not None:
            weights = _frames.as_column("sample_weight", weights, len(frame))
        order = pd.Index(self._description["labels"]).get_indexer(pd.Index(self.label_names_))
        answers = np.empty((len(frame), labels, width))
        step = max(1, _labels.ANSWERS_PER_REQUEST // labels)
        for first in range(0, len(frame), step):
            rows = slice(first, first + step)
            columns = self._encode(frame.iloc[rows], None if weights is None else weights.iloc[rows])
            reply = self._model.ask(ask="predict", columns=columns, everyLabel=True, **wanted)
            answers[rows] = _columns.decode(reply, width).reshape(-1, labels, width)[:, order]
        return answers

    def _roles(self, frame: pd.DataFrame) -> dict[str, str]:
        roles = super()._roles(frame)
        single = [(self.time, "TIME"), (self.series, "SERIES"), (self.node, "NODE"), (self.exposure, "EXPOSURE")]
        for name, role in [*((name, "SPACE") for name in self.space), *single]:
            if name:
                if roles.pop(name, None) != "COVARIATE":
                    raise InvalidInputError(
                        f"{role.lower()} names '{name}', which is no column of X or has another part."
                    )
                roles[name] = role
        return roles


class CopseClassifier(ClassifierMixin, _Estimator):  # type: ignore[misc]
    """Calibrated probabilities of two or more classes. The params are those of ``GaussianProcessClassifier``.

    >>> model = CopseClassifier().fit(train[["depth", "table"]], train["cut"])
    >>> pandas.DataFrame(model.predict_proba(test), columns=model.classes_)
    """

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Rows count by their weights. Rows of one group are held out together."""
        frame = _frames.as_frame(X)
        labels = _frames.as_column("y", y, len(frame))
        names = {value: _class_name(value) for value in labels.dropna().unique()}
        self._fit(frame, labels.astype(object).map(names), "CATEGORY", sample_weight, groups)
        known = self.summary_.classes
        self.classes_ = np.unique([value for value, name in names.items() if name in known])
        self._order = [known.index(_class_name(value)) for value in self.classes_]
        return self

    def predict(self, X: Any) -> NDArray[Any]:
        """Each row's likeliest class."""
        places = self.predict_proba(X).argmax(axis=1)
        likeliest: NDArray[Any] = self.classes_[places]
        return likeliest

    def predict_proba(self, X: Any) -> Numbers:
        """A column for each of ``classes_``."""
        return self._answers(X)[:, self._order]

    def predict_uncertainty(self, X: Any) -> Numbers:
        """How unsure the model is of those probabilities, as their typical standard deviation."""
        return self._answers(X)[:, -1]

    def _answers(self, table: Any) -> Numbers:
        columns = self._encode(table)
        return _columns.decode(self._model.ask(ask="predict", columns=columns), len(self.summary_.classes) + 1)

    def _hold(self, model: HeldModel, columns: list[str] | None = None) -> None:
        super()._hold(model, columns)
        self.classes_ = np.array(self.summary_.classes)
        self._order = list(range(len(self.classes_)))


def _class_name(value: Any) -> str:
    """As Java would spell it."""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return str(int(value) if isinstance(value, float | np.floating) and float(value).is_integer() else value)

"""Estimators in scikit-learn's style, for frames of pandas, polars or Arrow. They need Java but no Spark session."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.exceptions import DataConversionWarning
from sklearn.utils.class_weight import compute_sample_weight
from sklearn.utils.validation import check_is_fitted
from typing_extensions import Self

from copse_spark import _columns, _frames, _labels, _planning, _sparse, _suggest, _tables
from copse_spark._columns import Numbers
from copse_spark._planning import Backtest, TotalBy
from copse_spark._worker import HeldModel, worker
from copse_spark.errors import InvalidInputError, _warn
from copse_spark.explanations import Explanation
from copse_spark.params import Expert, Fusion, HandleInvalid, Likelihood
from copse_spark.summary import TrainingSummary

__all__ = ["CopseClassifier", "CopseRegressor"]

#: What `random_state` may be. None is 0, so that a fit can always be repeated.
Seed = int | np.random.RandomState | np.random.Generator | None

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
    "ordered_by": "orderedByCol",
    "text": "textCols",
    "increasing": "increasingCols",
    "decreasing": "decreasingCols",
    "save_rows": "saveRows",
    "time_limit": "timeLimit",
    "time": "timeCol",
    "series": "seriesCol",
    "space": "spaceCols",
    "node": "nodeCol",
    "exposure": "exposureCol",
    "time_zone": "timeZone",
    "holidays": "holidays",
}


class _Estimator(BaseEstimator):  # type: ignore[misc]
    #: For an estimator that was pickled without them.
    n_jobs: int | None = None
    ordered_by: str = ""
    text: Sequence[str] = ()
    increasing: Sequence[str] = ()
    decreasing: Sequence[str] = ()
    save_rows: bool = True
    time_limit: float = 0.0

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
        random_state: Seed = 0,
        handle_invalid: HandleInvalid = "error",
        n_jobs: int | None = None,
        ordered_by: str = "",
        text: Sequence[str] = (),
        increasing: Sequence[str] = (),
        decreasing: Sequence[str] = (),
        save_rows: bool = True,
        time_limit: float = 0.0,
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
        self.n_jobs = n_jobs
        self.ordered_by = ordered_by
        self.text = text
        self.increasing = increasing
        self.decreasing = decreasing
        self.save_rows = save_rows
        self.time_limit = time_limit

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes the folder that the stages, the command line and the scorer read."""
        check_is_fitted(self)
        self._model.save(worker(self.n_jobs), path, overwrite, **self._decision())

    def evaluate(
        self, X: Any, y: Any, sample_weight: Any = None, *, by: Any = None, level: float = 0.95
    ) -> dict[str, Any]:
        """The figures of ``copse evaluate --json``, with ``segments``, ``thresholds`` and ``drift`` as frames.

        ``by`` is the name of a column of X, or a value for each row. ``level`` is that of the intervals' coverage.
        """
        if not 0 < level < 1:
            raise InvalidInputError(f"level is {level!r}; give a probability between 0 and 1, like 0.9.")
        sent = self._weighted(X, sample_weight)
        rows = np.shape(X)[0]
        if isinstance(by, str):
            frame = self._frame(X)
            by = frame[_columns.require(by, list(frame.columns))]
        segments = _frames.as_column("by", np.zeros(rows) if by is None else by, rows)
        name = "" if by is None else str(segments.name or "segment")
        labels = _frames.as_column("y", _frames.from_arrow(y), rows)
        if self.summary_.classes:
            labels = labels.astype(object).map(_class_name, na_action="ignore")
        sent["columns"] += [
            _frames.encode(name, _frames.kind_of(name, segments), segments),
            _frames.encode("y", "CATEGORY" if self.summary_.classes else "NUMBER", labels),
        ]
        weight = "" if sample_weight is None else "sample_weight"
        reply = self._ask(ask="evaluate", **sent, weight=weight, by=name, level=level, thresholds=self._cutoffs())
        tables = ("segments", "thresholds", "drift")
        return {key: pd.DataFrame(value) if key in tables else value for key, value in reply["figures"].items()}

    def drift(self, X: Any, sample_weight: Any = None) -> pd.DataFrame:
        """Compares X with the training rows: each feature's stability index ``psi``, and whether it ``moved``.

        The weights matter only if those of training counted the rows of a tally.
        """
        return pd.DataFrame(self._ask(ask="drift", **self._weighted(X, sample_weight))["figures"]["drift"])

    def _weighted(self, table: Any, weights: Any) -> dict[str, Any]:
        """The features and then a weight, which may be missing."""
        sent = self._encode(table)
        rows = np.shape(table)[0]
        features = 0 if "sparse" in sent else len(self._description["features"])
        if weights is not None or len(sent["columns"]) == features:
            column = _frames.as_column("sample_weight", np.full(rows, np.nan) if weights is None else weights, rows)
            sent["columns"][features:] = [_frames.encode("sample_weight", "NUMBER", column)]
        return sent

    def _decision(self) -> dict[str, Any]:
        """How probabilities become a class, as a request holds it."""
        return {}

    def _cutoffs(self) -> Sequence[float]:
        """MLlib's thresholds, in the order of Java's classes."""
        decision = self._decision()
        found: Sequence[float] = (
            self._ask(ask="thresholds", **decision)["thresholds"] if decision else getattr(self, "_thresholds", ())
        )
        return found

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Reads a local folder that any part of Copse saved."""
        model, params = HeldModel.load(worker(), path)
        estimator = cls()
        given = {own: params[name] for own, name in _STAGE_PARAMS.items() if name in params and hasattr(estimator, own)}
        options = dict(option.split("=", 1) for option in params.get("expertOptions", []))
        if params.get("seriesCols"):
            given["series"] = params["seriesCols"]
        if params.get("bounds"):
            given["bounds"] = tuple(map(float, params["bounds"]))
        if given.get("expert") == "emulator":
            given.pop("series", None)
        estimator.set_params(**given, expert_options=options or None)._hold(model)
        if "thresholds" in params:
            estimator._thresholds = params["thresholds"]
        if bool(estimator.summary_.classes) != issubclass(cls, ClassifierMixin):
            other = "CopseClassifier" if estimator.summary_.classes else "CopseRegressor"
            raise InvalidInputError(f"The model in '{os.fspath(path)}' is of the other kind. Load it as a {other}.")
        return estimator

    def explain(self, X: Any) -> Explanation:
        """Each feature's contribution to each row's prediction, or to the log odds of its classes.

        >>> shap.plots.waterfall(model.explain(test).to_shap()[0])
        """
        reply = self._ask(ask="explain", wanted="contributions", **self._encode(X))
        names, classes = reply["names"], len(self.summary_.classes)
        values = _columns.decode(reply, len(names) + 1).reshape(-1, max(1, classes), len(names) + 1)
        if classes > 2:
            values = values[:, self._order].transpose(0, 2, 1)
        else:
            values = values[:, self._order[1] if classes else 0]
        return Explanation(
            values[:, :-1],
            values[:, -1],
            self._values_of(X, names),
            names,
            [str(name) for name in self.classes_] if classes > 2 else None,
        )

    def explain_interval(self, X: Any, sample_weight: Any = None) -> pd.DataFrame:
        """For each row the ``noise_share`` and ``data_share`` of its interval, and any ``unfamiliar_feature``."""
        rows = self._ask(ask="explain", wanted="interval", **self._encode(X, sample_weight))["rows"]
        return pd.DataFrame(
            [(row["noise"], 1 - row["noise"], row["feature"] or None) for row in rows],
            columns=["noise_share", "data_share", "unfamiliar_feature"],
            index=X.index if isinstance(X, pd.DataFrame) else None,
        )

    def similar_rows(self, X: Any, count: int = 3) -> pd.DataFrame:
        """The training rows most like each of X's, with their ``label`` and ``distance``. Only local experts have any.

        The index is the row's position in X, and the rank from 1.
        """
        rows = self._ask(ask="explain", wanted="similar", count=int(count), **self._encode(X))["rows"]
        places = [(row, rank + 1) for row, near in enumerate(rows) for rank in range(len(near))]
        similar = [one for near in rows for one in near]
        index = pd.MultiIndex.from_tuples(places, names=["row", "rank"])
        found = pd.DataFrame([one["values"] for one in similar], index=index)
        classes = (
            dict(zip(self.summary_.classes, self.classes_[np.argsort(self._order)], strict=True))
            if self.summary_.classes
            else {}
        )
        found[_unlike(found, "label")] = [classes.get(one["label"], one["label"]) for one in similar]
        found[_unlike(found, "distance")] = [one["distance"] for one in similar]
        return found

    def _values_of(self, table: Any, names: list[str]) -> NDArray[Any]:
        """Some columns of X. One that it lacks is NaN."""
        if _sparse.is_wide(table):
            places = pd.Index(self.feature_names_in_).get_indexer(pd.Index(names))
            return np.where(places >= 0, table.tocsc()[:, places].toarray(), np.nan)
        frame = self._frame(table)
        found = [name if name in frame else _columns.find(name, list(frame.columns)) for name in names]
        values: NDArray[Any] = frame.reindex(columns=found).to_numpy()
        return values

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        tags.input_tags.sparse = True
        return tags

    def _read(self, table: Any) -> tuple[pd.DataFrame, dict[str, Any]]:
        """X as a frame. A wide sparse matrix without special columns gives an empty one, and is sent as it is."""
        special = [getattr(self, param, "") for param in ("time", "series", "space", "node", "exposure")]
        if not _sparse.is_wide(table) or any(special):
            return _frames.as_frame(table), {}
        names = _frames.names_for(table.shape[1], None, type(self).__name__)
        return pd.DataFrame(index=range(table.shape[0])), {"sparse": _sparse.encode(table, names)}

    def _fit(
        self, frame: pd.DataFrame, label: pd.Series | pd.DataFrame, kind: str, weights: Any, groups: Any, **extra: Any
    ) -> None:
        model, reply = HeldModel.fit(worker(self.n_jobs), **self._training(frame, label, kind, weights, groups, extra))
        self._hold(model, list(frame.columns))
        _warn(filter(None, [reply["slow"], *self.summary_.warnings]))

    def _training(
        self, frame: pd.DataFrame, label: Any, kind: str, weights: Any, groups: Any, extra: dict[str, Any]
    ) -> dict[str, Any]:
        """The rows and the params as a request to fit holds them."""
        if not frame.shape[1] and "sparse" not in extra:
            raise InvalidInputError(f"X has 0 feature(s) (shape={frame.shape}) while a minimum of 1 is required.")
        roles = self._roles(frame)
        columns = [_frames.encode(name, self._kind(name, role, frame), frame[name]) for name, role in roles.items()]
        extra.update(weight="", group="", hints=self._hints(frame))
        if "TIME" in roles.values():
            extra.update(_frames.clock_of(frame[self.time]))
        if isinstance(label, pd.DataFrame):
            extra.update(label=_unlike(frame, "label"), labels=label.shape[1])
            columns += [_frames.encode(name, kind, values) for name, values in label.items()]
        else:
            name = _unlike(frame, "label" if label.name is None else str(label.name))
            columns.append(_frames.encode(name, kind, label))
        for part, name, own_kind, values in (
            ("weight", "sample_weight", "NUMBER", weights),
            ("group", "groups", "CATEGORY", groups),
        ):
            if values is not None:
                extra[part] = _unlike(frame, name)
                columns.append(_frames.encode(extra[part], own_kind, _frames.as_column(name, values, len(frame))))
        edges = getattr(self, "edges", None)
        if edges is not None:
            edges = _frames.as_frame(edges)
            extra["edges"] = [_frames.encode(own, _frames.kind_of(own, edges[own]), edges[own]) for own in edges]
        return extra | {
            "columns": columns,
            "roles": list(roles.values()),
            "settings": self._settings(),
            "skipInvalid": self._skips_invalid(),
        }

    def _skips_invalid(self) -> bool:
        if self.handle_invalid not in ("error", "skip"):
            raise InvalidInputError(f"handle_invalid is {self.handle_invalid!r}; give 'error' or 'skip'.")
        return self.handle_invalid == "skip"

    def _label(self, y: Any, frame: pd.DataFrame) -> pd.Series:
        if y is None:
            raise InvalidInputError(f"{type(self).__name__} requires y to be passed, but the target y is None.")
        label = _frames.as_column("y", y, len(frame))
        if np.asarray(y).ndim == 2:
            message = "A column-vector y was passed when a 1d array was expected. Its one column is the label."
            warnings.warn(message, DataConversionWarning, stacklevel=3)
        _warn_of_copy(label, frame)
        return label

    def _ask(self, **question: Any) -> dict[str, Any]:
        reply = self._model.ask(worker(self.n_jobs), **question)
        _warn(reply.get("warnings", []))
        return reply

    def _frame(self, table: Any) -> pd.DataFrame:
        check_is_fitted(self)
        return _frames.as_frame(table, list(self.feature_names_in_), type(self).__name__)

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

    def _hints(self, frame: pd.DataFrame) -> dict[str, Any]:
        """A column of pandas' category type is not searched for words."""
        text, increasing, decreasing = (
            [names] if isinstance(names, str) else [str(name) for name in (() if names is None else names)]
            for names in (self.text, self.increasing, self.decreasing)
        )
        constraints = {"increasing": increasing, "decreasing": decreasing, "saveRows": bool(self.save_rows)}
        categories = [name for name in frame.select_dtypes("category") if name not in text]
        order = str(self.ordered_by or "")
        return {"order": order, "text": text, "categories": categories, "constraints": constraints, "surface": "NONE"}

    def _settings(self) -> dict[str, Any]:
        options = {
            key: str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (self.expert_options or {}).items()
        }
        return {
            "expert": str(self.expert),
            "seed": _seed(self.random_state),
            "maxExpertRows": int(self.max_expert_rows),
            "correlationDegree": int(self.correlation_degree),
            "fusion": str(self.fusion),
            "calibrate": bool(self.calibrate),
            "kernel": str(self.kernel or ""),
            "expertOptions": options,
            "likelihood": str(getattr(self, "likelihood", "auto")),
            "edges": None,
            "timeLimit": float(self.time_limit),
            "premises": {
                "timeZone": str(getattr(self, "time_zone", "") or ""),
                "holidays": str(getattr(self, "holidays", "") or ""),
                "bounds": _bounds(getattr(self, "bounds", None)),
            },
        }

    def _hold(self, model: HeldModel, columns: list[str] | None = None) -> None:
        """The columns are X's, whose order need not be the model's."""
        self._model = model
        self._description = self._ask(ask="describe")
        names = [feature["name"] for feature in self._description["features"]]
        shares = dict(zip(names, self._description["importances"], strict=True))
        self.summary_ = TrainingSummary._of(self._description["summary"])
        self.label_names_ = np.array(self._description["labels"], dtype=object)
        if self.summary_.expert == "emulator" and self._description["labels"]:
            names.remove(_labels.KEY)
        self.n_features_in_ = len(names)
        self.feature_names_in_ = np.array(columns or names, dtype=object)
        self.feature_importances_ = np.array([shares[name] for name in self.feature_names_in_])

    def _encode(self, table: Any, weights: Any = None) -> dict[str, Any]:
        """The rows as a question holds them."""
        check_is_fitted(self)
        features, sent = self._description["features"], {}
        names = [own["name"] for own in features]
        if _sparse.is_wide(table) and names == list(self.feature_names_in_):
            sent["sparse"] = _sparse.encode(table, _frames.names_for(table.shape[1], names, type(self).__name__))
            features, frame = [], pd.DataFrame(index=range(table.shape[0]))
        else:
            frame = self._frame(table)
        if len(self.label_names_) and _labels.KEY not in frame:
            frame = frame.assign(**{_labels.KEY: None})
        for name in self._description.get("attributes", ()):
            if _columns.find(name, list(frame.columns)) is None:
                frame = frame.assign(**{name: None})
        columns = [
            _frames.encode(
                own["name"],
                own["type"],
                frame[own["name"] if own["name"] in frame else _columns.require(own["name"], list(frame.columns))],
            )
            for own in features
        ]
        if weights is None and self._description["weight"]:
            weights = frame.get(self._description["weight"])
        if weights is not None:
            if not self._description["weight"]:
                raise InvalidInputError("The model was fitted without weights. Leave out sample_weight.")
            columns.append(
                _frames.encode("sample_weight", "NUMBER", _frames.as_column("sample_weight", weights, len(frame)))
            )
        return sent | {"columns": columns}


class CopseRegressor(RegressorMixin, _Estimator):  # type: ignore[misc]
    """Gaussian-process regression with calibrated intervals. Text, dates and missing values need no preparation.

    The params are those of ``GaussianProcessRegressor``. ``ordered_by``, ``text``, ``time``, ``series``, ``space``,
    ``node`` and ``exposure`` name columns of ``X``, and ``edges`` is a frame with the columns from, to and perhaps
    length. ``series`` may be a list, such as ``["store", "item"]``. ``time_zone`` is by default that of the ``time``
    column. A side of ``bounds`` that is None is open. ``n_jobs`` is the number of cores, by default all.

    >>> model = CopseRegressor().fit(train[["carat", "cut"]], train["price"])
    >>> lower, upper = model.predict_interval(test).T
    """

    #: For an estimator that was pickled without them.
    bounds: tuple[float | None, float | None] | None = None
    time_zone: str = ""
    holidays: str = ""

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
        random_state: Seed = 0,
        handle_invalid: HandleInvalid = "error",
        n_jobs: int | None = None,
        ordered_by: str = "",
        text: Sequence[str] = (),
        increasing: Sequence[str] = (),
        decreasing: Sequence[str] = (),
        save_rows: bool = True,
        time_limit: float = 0.0,
        likelihood: Likelihood = "auto",
        time: str = "",
        series: str | Sequence[str] = "",
        space: Sequence[str] = (),
        node: str = "",
        edges: pd.DataFrame | None = None,
        exposure: str = "",
        bounds: tuple[float | None, float | None] | None = None,
        time_zone: str = "",
        holidays: str = "",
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
            n_jobs=n_jobs,
            ordered_by=ordered_by,
            text=text,
            increasing=increasing,
            decreasing=decreasing,
            save_rows=save_rows,
            time_limit=time_limit,
        )
        self.likelihood = likelihood
        self.time = time
        self.series = series
        self.space = space
        self.node = node
        self.edges = edges
        self.exposure = exposure
        self.bounds = bounds
        self.time_zone = time_zone
        self.holidays = holidays

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Twice the weight is half the noise variance. Rows of one group are held out together.

        With ``expert="emulator"``, ``y`` may have many columns. Answers then have a second axis for ``label_names_``.
        """
        (frame, sparse), y = self._read(X), _frames.from_arrow(y)
        if self.expert == "emulator" and _labels.are_several(y):
            labels = _labels.as_frame(y, len(frame))
            for _, label in labels.items():
                _warn_of_copy(label, frame)
            self._fit(frame, labels, "NUMBER", sample_weight, groups, **sparse)
            self.label_names_ = labels.columns.to_numpy(dtype=object)
        else:
            self._fit(frame, self._label(y, frame), "NUMBER", sample_weight, groups, **sparse)
        self._categories = _spellings(frame, self._category_names())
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

    def sample_y(self, X: Any, n_samples: int = 1, random_state: Seed = 0) -> Numbers:
        """Joint draws of the underlying function, without noise: a row for each of X's and a column for each draw."""
        reply = self._ask(ask="sample", **self._encode(X), draws=int(n_samples), seed=_seed(random_state))
        return _columns.decode(reply, 1).reshape(n_samples, -1).T

    def predict_average(self, X: Any, by: Any = None, weights: Any = None, level: float = 0.95) -> pd.DataFrame:
        """The label's average over X's rows, such as a map's cells, with its variance and interval.

        ``by`` gives each row's region, and ``weights`` how much it counts, such as its area. Each is the name of a
        column of X, or has a value for each row. The result has a row for each region, which is its index.
        """
        check_is_fitted(self)
        frame = self._frame(X)

        def column(name: str, given: Any) -> pd.Series:
            if isinstance(given, str):
                return frame[given if given in frame else _columns.require(given, list(frame.columns))]
            return _frames.as_column(name, np.ones(len(frame)) if given is None else given, len(frame))

        regions = column("by", by)
        codes, keys = pd.factorize(regions)
        sent = self._encode(frame)["columns"][: len(self._description["features"])]
        sent.append(_frames.encode("by", "NUMBER", pd.Series(np.where(codes < 0, np.nan, codes))))
        sent.append(_frames.encode("weights", "NUMBER", column("weights", weights)))
        names = {
            "by": by if isinstance(by, str) else "by",
            "weight": weights if isinstance(weights, str) else "weights",
        }
        found = pd.DataFrame(self._ask(ask="average", columns=sent, level=float(level), **names)["regions"])
        found = found.rename(columns={"mean": "prediction"})[["rows", "prediction", "variance", "lower", "upper"]]
        return found if by is None else found.set_axis(pd.Index(keys, name=regions.name))

    def suggest(
        self,
        count: int = 1,
        *,
        minimise: bool = False,
        bounds: _suggest.Bounds | None = None,
        choices: _suggest.Choices | None = None,
        whole: Sequence[str] = (),
        continuous: Sequence[str] = (),
        constraints: Sequence[str] = (),
        exclude: Any = None,
        exploration: float = 2,
        spacing: float = 0.05,
        random_state: Seed = 0,
    ) -> pd.DataFrame:
        """The rows most worth trying next: X's columns, and then the prediction, its variance and its 95% interval.

        A number stays within its ``bounds``, or else its training range. It is whole if it was in training, unless
        ``whole`` or ``continuous`` names it. ``choices`` lists the only values that a feature may take. No row of
        ``exclude`` is suggested. ``exploration`` is how many standard deviations count in a row's favour, and two rows
        differ in a choice or by ``spacing`` times some range. There are fewer rows only if no more are left.
        ``constraints`` are linear, such as ``"2*a + b <= 100"``. A sum that was constant in training stays so, unless
        one of them is on that sum.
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
            constraints=constraints,
            exploration=exploration,
            spacing=spacing,
            seed=_seed(random_state),
            naive_is_local=False,
        )
        names = list(self.feature_names_in_)
        excluded = self._encode(pd.DataFrame(columns=names) if exclude is None or len(exclude) == 0 else exclude)
        reply = self._ask(**excluded, **question)
        found = pd.DataFrame(_suggest.rows(features, reply), columns=names + _suggest.outputs(features))
        for name, values in getattr(self, "_categories", {}).items():
            found[name] = [values.get(text, text) for text in found[name]]
        return found

    def sample_paths(
        self,
        X: Any = None,
        n_paths: int = 100,
        *,
        horizon: str | float = "",
        step: str | float = "",
        sum_of: int = 1,
        total_by: TotalBy = None,
        random_state: Seed = 0,
    ) -> pd.DataFrame:
        """Possible futures of series, noise included: the keys, the time, ``path`` and ``value``.

        The params are those of ``predict_totals``.
        """
        return self._paths(X, _planning.plan(horizon, step, sum_of, total_by, n_paths, _seed(random_state)), False)

    def predict_totals(
        self,
        X: Any = None,
        *,
        horizon: str | float = "",
        step: str | float = "",
        sum_of: int = 1,
        total_by: TotalBy = None,
        level: float = 0.95,
        quantiles: Sequence[float] = (),
        n_paths: int = 2000,
        random_state: Seed = 0,
    ) -> pd.DataFrame:
        """Sums over each run of ``sum_of`` steps and totals over series, with intervals from joint paths.

        ``X`` holds the future rows. With a ``horizon`` such as ``"14d"``, only covariates need them. ``total_by`` names
        the key columns that are kept apart, and an empty list adds up all series.
        """
        plan = _planning.plan(horizon, step, sum_of, total_by, n_paths, _seed(random_state), level, quantiles)
        return self._paths(X, plan, True)

    def anomalies(self) -> pd.DataFrame:
        """Each past row of a series with its ``expected`` value, its ``score``, and whether it is ``unusual``."""
        check_is_fitted(self)
        return _tables.frames(self._ask(ask="anomalies"), getattr(self, "_categories", {}))[0]

    def update(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        """Takes in further rows of series without learning anew. They may be of new series, or correct known times."""
        frame = self._frame(X)
        columns = self._encode(frame, sample_weight)["columns"]
        label = _frames.encode("y", "NUMBER", self._label(_frames.from_arrow(y), frame))
        columns.insert(len(self._description["features"]), label)
        model, reply = self._model.updated(worker(self.n_jobs), columns=columns, skipInvalid=self._skips_invalid())
        self._hold(model, list(self.feature_names_in_))
        known = getattr(self, "_categories", {})
        added = _spellings(frame, self._category_names())
        self._categories = {name: added.get(name, {}) | known.get(name, {}) for name in known | added}
        _warn(reply["warnings"])
        return self

    def backtest(
        self,
        X: Any,
        y: Any,
        horizon: str | float,
        *,
        origins: Any = 3,
        every: str | float = "",
        level: float = 0.95,
        sample_weight: Any = None,
    ) -> Backtest[pd.DataFrame]:
        """Fits to the rows up to each origin and forecasts those after it. This estimator stays as it is.

        ``origins`` is a list of times, or a count. Counted ones lie ``every`` apart, by default a horizon, and the last
        forecast ends with the rows.
        """
        frame = _frames.as_frame(X)
        wanted = {"origins": _planning.origins_of(horizon, origins, every, level)}
        label = self._label(_frames.from_arrow(y), frame)
        request = self._training(frame, label, "NUMBER", sample_weight, None, wanted)
        reply = worker(self.n_jobs).call(ask="fit", **request)
        _warn(reply["warnings"])
        forecasts, by_horizon, by_series = _tables.frames(reply, _spellings(frame, reply["tables"][0]["keyColumns"]))
        return Backtest(forecasts, by_horizon, by_series, reply["report"])

    def _paths(self, future: Any, plan: dict[str, Any], summed: bool) -> pd.DataFrame:
        check_is_fitted(self)
        reply = self._ask(ask="paths", plan=plan, summed=summed, **({} if future is None else self._encode(future)))
        return _tables.frames(reply, getattr(self, "_categories", {}))[0]

    def _category_names(self) -> list[str]:
        return [own["name"] for own in self._description["features"] if own["type"] == "CATEGORY"]

    def _answers(self, table: Any, weights: Any, **wanted: list[float]) -> Numbers:
        check_is_fitted(self)
        width = 3 + sum(map(len, wanted.values()))
        labels = len(self.label_names_)
        frame = self._frame(table) if labels else table
        if not labels or _labels.KEY in frame:
            return _columns.decode(self._ask(ask="predict", **self._encode(frame, weights), **wanted), width)
        if weights is not None:
            weights = _frames.as_column("sample_weight", weights, len(frame))
        order = pd.Index(self._description["labels"]).get_indexer(pd.Index(self.label_names_))
        answers = np.empty((len(frame), labels, width))
        step = max(1, _labels.ANSWERS_PER_REQUEST // labels)
        for first in range(0, len(frame), step):
            rows = slice(first, first + step)
            sent = self._encode(frame.iloc[rows], None if weights is None else weights.iloc[rows])
            reply = self._ask(ask="predict", everyLabel=True, **sent, **wanted)
            answers[rows] = _columns.decode(reply, width).reshape(-1, labels, width)[:, order]
        return answers

    def _roles(self, frame: pd.DataFrame) -> dict[str, str]:
        roles = super()._roles(frame)
        keys = [self.series] if isinstance(self.series, str) else self.series or ()
        named = {"SPACE": self.space, "TIME": [self.time], "SERIES": keys, "NODE": [self.node]}
        named["EXPOSURE"] = [self.exposure]
        for name, role in [(name, role) for role, names in named.items() for name in names]:
            if name:
                if roles.pop(name, None) != "COVARIATE":
                    raise InvalidInputError(
                        f"{role.lower()} names '{name}', which is no column of X or has another part."
                    )
                roles[name] = role
        return roles


class CopseClassifier(ClassifierMixin, _Estimator):  # type: ignore[misc]
    """Calibrated probabilities of two or more classes. The params are those of ``GaussianProcessClassifier``.

    ``class_weight`` is "balanced" or a weight for each class, and the probabilities are then those of the weighted
    rows. ``n_jobs`` is the number of cores, by default all. With a ``threshold``, the second of two ``classes_`` is
    predicted when its probability is above it; ``{"fraud": 0.1}`` names the class. With ``costs``, which give for each
    class the cost of missing it, the class of least expected cost is predicted. Either may be set after the fit, and is
    saved with the model.

    >>> model = CopseClassifier().fit(train[["depth", "table"]], train["cut"])
    >>> pandas.DataFrame(model.predict_proba(test), columns=model.classes_)
    """

    #: For an estimator that was pickled without it.
    class_weight: Mapping[Any, float] | str | None = None
    threshold: float | Mapping[Any, float] | None = None
    costs: Mapping[Any, float] | None = None
    #: Those of the stage that was loaded, in the order of Java's classes.
    _thresholds: Sequence[float] = ()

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
        random_state: Seed = 0,
        handle_invalid: HandleInvalid = "error",
        n_jobs: int | None = None,
        ordered_by: str = "",
        text: Sequence[str] = (),
        increasing: Sequence[str] = (),
        decreasing: Sequence[str] = (),
        save_rows: bool = True,
        time_limit: float = 0.0,
        class_weight: Mapping[Any, float] | str | None = None,
        threshold: float | Mapping[Any, float] | None = None,
        costs: Mapping[Any, float] | None = None,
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
            n_jobs=n_jobs,
            ordered_by=ordered_by,
            text=text,
            increasing=increasing,
            decreasing=decreasing,
            save_rows=save_rows,
            time_limit=time_limit,
        )
        self.class_weight = class_weight
        self.threshold = threshold
        self.costs = costs

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Rows count by their weights. Rows of one group are held out together."""
        frame, sparse = self._read(X)
        labels = self._label(y, frame)
        names = {value: _class_name(value) for value in labels.dropna().unique()}
        if labels.dtype.kind == "f":
            _require_classes(np.array(list(names), dtype=float), len(labels))
        self._fit(
            frame,
            labels.astype(object).map(names),
            "CATEGORY",
            self._weights(labels, sample_weight),
            groups,
            classesAreText=any(isinstance(value, str) for value in names),
            **sparse,
        )
        known = self.summary_.classes
        self.classes_ = np.unique([value for value, name in names.items() if name in known])
        self._order = [known.index(_class_name(value)) for value in self.classes_]
        self._thresholds = ()
        self._cutoffs()  # Refuses a threshold or costs that do not suit these classes.
        return self

    def predict(self, X: Any) -> NDArray[Any]:
        """Each row's likeliest class, unless ``threshold``, ``costs`` or a loaded model's thresholds choose another."""
        return self._chosen(self._answers(X))

    def predict_proba(self, X: Any) -> Numbers:
        """A column for each of ``classes_``."""
        return self._answers(X)[:, self._order]

    def predict_uncertainty(self, X: Any) -> Numbers:
        """How unsure the model is of those probabilities, as their typical standard deviation."""
        return self._answers(X)[:, -2]

    def _decision(self) -> dict[str, Any]:
        if self.costs is not None:
            if self.threshold is not None:
                raise InvalidInputError("threshold and costs both set the threshold. Leave out one.")
            return {"costs": [[_class_name(name), str(float(cost))] for name, cost in self.costs.items()]}
        if self.threshold is None:
            return {}
        named = self.threshold if isinstance(self.threshold, Mapping) else {self.classes_[-1]: self.threshold}
        if len(named) != 1:
            raise InvalidInputError(f"threshold is {self.threshold!r}; give a probability, or one class with its own.")
        [(positive, threshold)] = named.items()
        return {"positive": _class_name(positive), "threshold": str(float(threshold))}

    def _weights(self, labels: pd.Series, sample_weight: Any) -> Any:
        if self.class_weight is None:
            return sample_weight
        weights = np.ones(len(labels))
        weights[labels.notna()] = compute_sample_weight(self.class_weight, labels.dropna().to_list())
        if sample_weight is not None:
            weights *= _frames.as_column("sample_weight", sample_weight, len(labels)).to_numpy(dtype=float)
        return weights

    def _answers(self, table: Any) -> Numbers:
        """The probabilities in Java's order, the uncertainty, and the place of the chosen class in that order."""
        reply = self._ask(ask="predict", **self._encode(table), thresholds=self._cutoffs())
        return _columns.decode(reply, len(self.summary_.classes) + 2)

    def _chosen(self, answers: Numbers) -> NDArray[Any]:
        chosen: NDArray[Any] = self.classes_[np.argsort(self._order)[answers[:, -1].astype(int)]]
        return chosen

    def _hold(self, model: HeldModel, columns: list[str] | None = None) -> None:
        super()._hold(model, columns)
        self.classes_, places = np.unique(self._description["classes"], return_index=True)
        self._order = places.tolist()


def _spellings(frame: pd.DataFrame, names: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Java knows a category only as text, and the text "false" would be true."""
    return {
        name: {_class_name(value): value for value in frame[name].dropna().unique()}
        for name in names
        if name in frame and pd.api.types.infer_dtype(frame[name]) != "string"
    }


def _require_classes(values: Numbers, rows: int) -> None:
    if np.isinf(values).any():
        raise InvalidInputError("y holds infinity, which is no class. Mend or remove such rows.")
    if 2 * len(values) > rows and (values != np.round(values)).any():
        raise InvalidInputError("Unknown label type: y is continuous, and holds no classes. Use a CopseRegressor.")


def _bounds(given: Any) -> dict[str, str]:
    """As Java reads numbers that JSON lacks."""
    try:
        least, greatest = (None, None) if given is None else given
        sides = [-np.inf if least is None else float(least), np.inf if greatest is None else float(greatest)]
    except (TypeError, ValueError):
        sides = [np.nan, np.nan]
    if not sides[0] < sides[1]:
        raise InvalidInputError(f"bounds is {given!r}; give a least and a greater number, or None for an open side.")
    return {name: str(side).replace("inf", "Infinity") for name, side in zip(("least", "greatest"), sides, strict=True)}


def _seed(random_state: Seed) -> int:
    if isinstance(random_state, np.random.RandomState | np.random.Generator):
        return int(random_state.random() * 2**31)
    return int(random_state or 0)


def _unlike(frame: pd.DataFrame, name: str) -> str:
    """A saved model finds its label, weight and features by their names, whatever their letter case."""
    return _unlike(frame, name + "_") if name.lower() in map(str.lower, frame.columns) else name


def _warn_of_copy(label: pd.Series, frame: pd.DataFrame) -> None:
    name = str(label.name)
    if name in frame and frame[name].reset_index(drop=True).equals(label.reset_index(drop=True)):
        _warn([f"Column '{name}' is both the label and a feature, so the model only copies it. Drop it from X."])


def _class_name(value: Any) -> str:
    """As Java would spell it."""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return str(int(value) if isinstance(value, float | np.floating) and float(value).is_integer() else value)

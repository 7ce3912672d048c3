"""The estimator and its model."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import DataFrame, SparkSession, functions
from pyspark.sql.utils import is_remote

from copse_spark import _columns, _planning, _suggest
from copse_spark._accessors import Setter
from copse_spark._bridge import Stage
from copse_spark._keywords import documented, keywords, setter_like
from copse_spark._model import REQUEST_COLUMN, ExpertModel, OneRow
from copse_spark._planning import Backtest, TotalBy
from copse_spark.errors import InvalidInputError, in_one_line
from copse_spark.params import Expert, Fusion, GaussianProcessParams, HandleInvalid, Likelihood, TrainingSetters


@dataclass(frozen=True)
class Prediction:
    """One row's answers, by the model's ``intervalLevel``, ``quantileProbabilities`` and ``exceedanceThreshold``."""

    mean: float
    variance: float
    latentVariance: float
    lower: float
    upper: float
    quantiles: dict[float, float]
    exceedance: float


class GaussianProcessRegressionModel(Stage["GaussianProcessRegressionModel"], ExpertModel, GaussianProcessParams):
    """A fitted model. ``transform`` adds the output columns that have a name, all in one pass."""

    def predict(self, value: OneRow) -> float:
        """The mean of one row, computed on the driver: a dict, or values in the order of ``featureNames``."""
        return self.predictDistribution(value).mean

    def predictVariance(self, value: OneRow) -> float:
        """The predictive variance for one row, noise included."""
        return self.predictDistribution(value).variance

    def predictDistribution(self, value: OneRow) -> Prediction:
        """The mean, the variances, the interval and the quantiles of one row."""
        level, probabilities = self.getIntervalLevel(), self.getQuantileProbabilities()
        quantiles = _columns.probabilities("A param", [(1 - level) / 2, (1 + level) / 2, *probabilities])
        columns = self._encode([value], weighted=True)
        reply = self._ask(
            ask="predict", columns=columns, quantiles=quantiles, thresholds=[self.getExceedanceThreshold()]
        )
        mean, variance, latent, lower, upper, *rest, exceedance = _columns.decode(reply, 1)[:, 0].tolist()
        return Prediction(mean, variance, latent, lower, upper, dict(zip(probabilities, rest, strict=True)), exceedance)

    def sample(self, rows: DataFrame | Sequence[OneRow], draws: int, seed: int = 0) -> _columns.Numbers:
        """Joint draws of the underlying function, without noise: a row for each given one, a column for each draw."""
        if isinstance(rows, DataFrame):
            # One row more than the limit is enough to refuse a frame of any size.
            rows = rows.take(self._description["mostJointRows"] + 1)
        reply = self._ask(ask="sample", columns=self._encode(rows), draws=int(draws), seed=int(seed))
        return _columns.decode(reply, 1).reshape(draws, -1).T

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
        exclude: DataFrame | Sequence[OneRow] = (),
        exploration: float = 2,
        spacing: float = 0.05,
        seed: int = 0,
    ) -> list[dict[str, Any]]:
        """The rows most worth trying next: each has the features and then their prediction.

        A number stays within its ``bounds``, or else its training range. It is whole if it was in training, unless
        ``whole`` or ``continuous`` names it. ``choices`` lists the only values that a feature may take. No row of
        ``exclude`` is suggested. ``exploration`` is how many standard deviations count in a row's favour, and two rows
        differ in a choice or by ``spacing`` times some range. There are fewer rows only if no more are left.
        ``constraints`` are linear, such as ``"2*a + b <= 100"``. A sum that was constant in training stays so, unless
        one of them is on that sum.
        """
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
            seed=seed,
            naive_is_local=True,
        )
        excluded = self._encode(exclude.collect() if isinstance(exclude, DataFrame) else exclude)
        return _suggest.rows(features, self._ask(columns=excluded, **question))

    @property
    def componentNames(self) -> list[str]:
        """The fields of the ``componentsCol`` struct; none unless the model is a sum of components."""
        return list(self._description["components"])

    def forecast(self, horizon: str, step: str = "") -> DataFrame:
        """Predicts every series beyond its last row, as far as a horizon such as ``"14d"``.

        The model must be one of series, without covariates. The step defaults to each series' own rhythm.
        """
        return self._request(horizon=str(horizon), step=str(step))

    def paths(
        self,
        future: DataFrame | None = None,
        draws: int = 100,
        *,
        horizon: str | float = "",
        step: str | float = "",
        sumOf: int = 1,
        totalBy: TotalBy = None,
        seed: int = 0,
    ) -> DataFrame:
        """Possible futures of series, noise included: the keys, the time, ``path`` and ``value``.

        The params are those of ``totals``.
        """
        return self._planned("paths", future, _planning.plan(horizon, step, sumOf, totalBy, draws, seed))

    def totals(
        self,
        future: DataFrame | None = None,
        *,
        horizon: str | float = "",
        step: str | float = "",
        sumOf: int = 1,
        totalBy: TotalBy = None,
        level: float = 0.95,
        quantiles: Sequence[float] = (),
        draws: int = 2000,
        seed: int = 0,
    ) -> DataFrame:
        """Sums over each run of ``sumOf`` steps and totals over series, with intervals from joint paths.

        With a ``horizon`` such as ``"14d"``, only covariates need the ``future`` rows. ``totalBy`` names the key
        columns that are kept apart, and an empty list adds up all series.
        """
        plan = _planning.plan(horizon, step, sumOf, totalBy, draws, seed, level, quantiles)
        return self._planned("totals", future, plan)

    def anomalies(self) -> DataFrame:
        """Each past row of a series with its ``expected`` value, its ``score``, and whether it is ``unusual``."""
        return self._request(planning="anomalies")

    def update(self, rows: DataFrame) -> "GaussianProcessRegressionModel":
        """A model that has taken in further rows of series, without learning anew. It needs a classic session."""
        _require_classic("update")
        with in_one_line():
            self._transfer_params_to_java()
            java: Any = self._java_obj
            updated = GaussianProcessRegressionModel(java.update(rows._jdf))
        return updated._attached()

    def _planned(self, wanted: str, future: DataFrame | None, plan: dict[str, Any]) -> DataFrame:
        request = {"planning": wanted, "plan": json.dumps(plan)}
        if future is None:
            return self._request(**request)
        return self.transform(future.select("*", functions.lit(0).alias(REQUEST_COLUMN, metadata=request)))


@documented(GaussianProcessRegressionModel)
class GaussianProcessRegressor(
    Stage["GaussianProcessRegressor"],
    JavaEstimator[GaussianProcessRegressionModel],
    GaussianProcessParams,
    TrainingSetters,
):
    """Gaussian-process regression by local experts, for a ``Pipeline`` or on its own.

    >>> regressor = GaussianProcessRegressor(inputCols=["carat"], labelCol="price", lowerCol="low", upperCol="high")
    >>> regressor.fit(train).transform(test).select("prediction", "low", "high").show()
    """

    setLikelihood = Setter(GaussianProcessParams.likelihood)
    setBounds = Setter(GaussianProcessParams.bounds)
    setTimeZone = Setter(GaussianProcessParams.timeZone)
    setHolidays = Setter(GaussianProcessParams.holidays)
    setEdges = Setter(GaussianProcessParams.edges)

    @keywords
    def __init__(
        self,
        *,
        featuresCol: str = "features",
        inputCols: Sequence[str] = (),
        labelCol: str = "label",
        weightCol: str = "",
        groupCol: str = "",
        orderedByCol: str = "",
        textCols: Sequence[str] = (),
        increasingCols: Sequence[str] = (),
        decreasingCols: Sequence[str] = (),
        saveRows: bool = True,
        timeLimit: float = 0.0,
        expert: Expert = "auto",
        kernel: str = "",
        expertOptions: Sequence[str] = (),
        maxExpertRows: int = 0,
        correlationDegree: int = 0,
        fusion: Fusion = "cpoe",
        calibrate: bool = True,
        seed: int = 0,
        handleInvalid: HandleInvalid = "error",
        predictionCol: str = "prediction",
        timeCol: str = "",
        seriesCol: str = "",
        seriesCols: Sequence[str] = (),
        spaceCols: Sequence[str] = (),
        nodeCol: str = "",
        edges: str = "",
        exposureCol: str = "",
        likelihood: Likelihood = "auto",
        bounds: Sequence[float] = (),
        timeZone: str = "",
        holidays: str = "",
        varianceCol: str = "",
        latentVarianceCol: str = "",
        lowerCol: str = "",
        upperCol: str = "",
        intervalLevel: float = 0.95,
        quantilesCol: str = "",
        quantileProbabilities: Sequence[float] = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99),
        componentsCol: str = "",
        exceedanceCol: str = "",
        exceedanceThreshold: float = 0.0,
        distributionCol: str = "",
        contributionsCol: str = "",
        noiseShareCol: str = "",
        unfamiliarCol: str = "",
        similarRowsCol: str = "",
    ) -> None: ...

    setParams = setter_like(__init__)

    def backtest(
        self, rows: DataFrame, horizon: str | float, *, origins: Any = 3, every: str | float = "", level: float = 0.95
    ) -> Backtest[DataFrame]:
        """Fits to the rows up to each origin and forecasts those after it. It needs a classic session.

        ``origins`` is a list of times, or a count. Counted ones lie ``every`` apart, by default a horizon, and the last
        forecast ends with the rows.
        """
        _require_classic("backtest")
        spark: SparkSession = rows.sparkSession
        jvm: Any = spark._jvm
        java: Any = self._java_obj
        wanted = getattr(jvm, "io.copse.scorer.Origins")(*_planning.origins_of(horizon, origins, every, level).values())
        with in_one_line():
            self._transfer_params_to_java()
            found = java.backtest(rows._jdf, wanted)
        forecasts, by_horizon, by_series = (
            DataFrame(frame, spark) for frame in (found.forecasts(), found.scoresByHorizon(), found.scoresBySeries())
        )
        return Backtest(forecasts, by_horizon, by_series, found.toString())

    def _create_model(self, java_model: Any) -> GaussianProcessRegressionModel:
        return GaussianProcessRegressionModel(java_model)._attached()


def _require_classic(work: str) -> None:
    if is_remote():
        raise InvalidInputError(
            f"Spark Connect cannot call {work}. Use a classic session, 'copse {work}', or CopseRegressor.{work}."
        )

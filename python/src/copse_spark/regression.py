"""The estimator and its model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import DataFrame

from copse_spark import _columns, _suggest
from copse_spark._accessors import Setter
from copse_spark._bridge import Stage
from copse_spark._keywords import documented, keywords, setter_like
from copse_spark._model import ExpertModel, OneRow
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
    ) -> None: ...

    setParams = setter_like(__init__)

    def _create_model(self, java_model: Any) -> GaussianProcessRegressionModel:
        return GaussianProcessRegressionModel(java_model)._attached()

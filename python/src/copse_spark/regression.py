"""The estimator and its model."""

from typing import Any

from pyspark.ml.linalg import Vector
from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import DataFrame
from typing_extensions import Self, Unpack

from copse_spark._accessors import Setter
from copse_spark._bridge import Stage, java_class
from copse_spark._model import ExpertModel
from copse_spark.params import GaussianProcessParams, RegressorKeywords, TrainingSetters


class GaussianProcessRegressionModel(Stage["GaussianProcessRegressionModel"], ExpertModel, GaussianProcessParams):
    """A fitted model. ``transform`` adds the output columns that have a name, all in one pass."""

    def predictVariance(self, value: Vector) -> float:
        """The predictive variance for one row, noise included."""
        return float(self._call_java("predictVariance", value))

    @property
    def componentNames(self) -> list[str]:
        """The fields of the ``componentsCol`` struct; none unless the model is a sum of components."""
        return list(self._call_java("componentNames"))

    def forecast(self, horizon: str, step: str = "") -> DataFrame:
        """Predicts every series beyond its last row, as far as a horizon such as ``"14d"``.

        The model must be ``kalman`` or ``leg``, without covariates. The step defaults to each series' usual gap.
        """
        self._transfer_params_to_java()
        forecasts: DataFrame = self._call_java("forecast", horizon, step)
        return forecasts


class GaussianProcessRegressor(
    Stage["GaussianProcessRegressor"],
    JavaEstimator[GaussianProcessRegressionModel],
    GaussianProcessParams,
    TrainingSetters,
):
    """Gaussian-process regression by local experts, for a ``Pipeline`` or on its own."""

    setLikelihood = Setter(GaussianProcessParams.likelihood)

    def __init__(self, **params: Unpack[RegressorKeywords]) -> None:
        super().__init__()
        self._attach(java_class(type(self))(self.uid))
        self.setParams(**params)

    def setParams(self, **params: Unpack[RegressorKeywords]) -> Self:
        return self._set_given(dict(params))

    def _create_model(self, java_model: Any) -> GaussianProcessRegressionModel:
        model = GaussianProcessRegressionModel(java_model)
        model._attach(java_model)
        return model

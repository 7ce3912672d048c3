"""The estimator and its model."""

from dataclasses import fields
from typing import Any

from pyspark.ml.linalg import Vector
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from pyspark.sql import DataFrame
from typing_extensions import Self, Unpack

from copse_spark._accessors import Setter
from copse_spark._bridge import Stage, java_class
from copse_spark.params import GaussianProcessParams, RegressorKeywords
from copse_spark.summary import TrainingSummary


class GaussianProcessRegressionModel(Stage["GaussianProcessRegressionModel"], JavaModel, GaussianProcessParams):
    """A fitted model. ``transform`` adds the output columns that have a name, all in one pass."""

    @property
    def summary(self) -> TrainingSummary:
        """What the fit found. It is saved with the model."""
        java = self._call_java("summary")
        values = {field.name: getattr(java, field.name)() for field in fields(TrainingSummary)}
        values.update(choices=dict(values["choices"]), warnings=list(values["warnings"]))
        return TrainingSummary(**values)

    @property
    def featureNames(self) -> list[str]:
        return list(self._call_java("featureNames"))

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share, in the order of ``featureNames``."""
        importances: Vector = self._call_java("featureImportances")
        return importances

    @property
    def numFeatures(self) -> int:
        return int(self._call_java("numFeatures"))

    def predict(self, value: Vector) -> float:
        """The predictive mean for one row, computed on the driver."""
        return float(self._call_java("predict", value))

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

    def unpersist(self) -> None:
        """Frees what the executors hold of this model. It stays usable."""
        self._call_java("unpersist")


class GaussianProcessRegressor(
    Stage["GaussianProcessRegressor"], JavaEstimator[GaussianProcessRegressionModel], GaussianProcessParams
):
    """Gaussian-process regression by local experts, for a ``Pipeline`` or on its own."""

    setLabelCol = Setter(GaussianProcessParams.labelCol)
    setWeightCol = Setter(GaussianProcessParams.weightCol)
    setGroupCol = Setter(GaussianProcessParams.groupCol)
    setExpert = Setter(GaussianProcessParams.expert)
    setKernel = Setter(GaussianProcessParams.kernel)
    setExpertOptions = Setter(GaussianProcessParams.expertOptions)
    setMaxExpertRows = Setter(GaussianProcessParams.maxExpertRows)
    setCorrelationDegree = Setter(GaussianProcessParams.correlationDegree)
    setFusion = Setter(GaussianProcessParams.fusion)
    setCalibrate = Setter(GaussianProcessParams.calibrate)
    setSeed = Setter(GaussianProcessParams.seed)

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

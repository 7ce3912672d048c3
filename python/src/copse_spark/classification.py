"""The classifier and its model."""

from typing import Any

from pyspark.ml.linalg import Vector
from pyspark.ml.param import TypeConverters
from pyspark.ml.wrapper import JavaEstimator
from typing_extensions import Self, Unpack

from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage, java_class
from copse_spark._model import ExpertModel
from copse_spark.params import ExpertKeywords, ExpertParams, TrainingSetters


class ClassifierKeywords(ExpertKeywords, total=False):
    """The classifier's keyword arguments."""

    rawPredictionCol: str
    probabilityCol: str
    thresholds: list[float]
    uncertaintyCol: str


class ClassifierParams(ExpertParams):
    """What the classifier and its model add."""

    rawPredictionCol = param(
        "rawPredictionCol", "Output: the logarithm of each class's probability.", TypeConverters.toString
    )
    probabilityCol = param("probabilityCol", "Output: each class's probability.", TypeConverters.toString)
    thresholds = param(
        "thresholds",
        "The prediction is the class whose probability is largest over its threshold.",
        TypeConverters.toListFloat,
    )
    uncertaintyCol = param(
        "uncertaintyCol", "Output: how unsure the model is of the probabilities.", TypeConverters.toString
    )

    getRawPredictionCol = getter(rawPredictionCol)
    getProbabilityCol = getter(probabilityCol)
    getThresholds = getter(thresholds)
    getUncertaintyCol = getter(uncertaintyCol)

    setRawPredictionCol = Setter(rawPredictionCol)
    setProbabilityCol = Setter(probabilityCol)
    setThresholds = Setter(thresholds)
    setUncertaintyCol = Setter(uncertaintyCol)


class GaussianProcessClassificationModel(Stage["GaussianProcessClassificationModel"], ExpertModel, ClassifierParams):
    """A fitted classifier. ``transform`` adds the output columns that have a name, all in one pass."""

    @property
    def numClasses(self) -> int:
        return int(self._call_java("numClasses"))

    def predict(self, value: Vector) -> float:
        """The class of one row under the thresholds, computed on the driver."""
        self._transfer_params_to_java()
        return super().predict(value)

    def predictRaw(self, value: Vector) -> Vector:
        raw: Vector = self._call_java("predictRaw", value)
        return raw

    def predictProbability(self, value: Vector) -> Vector:
        probabilities: Vector = self._call_java("predictProbability", value)
        return probabilities


class GaussianProcessClassifier(
    Stage["GaussianProcessClassifier"],
    JavaEstimator[GaussianProcessClassificationModel],
    ClassifierParams,
    TrainingSetters,
):
    """Calibrated probabilities of classes that are numbered from 0, for a ``Pipeline`` or on its own."""

    def __init__(self, **params: Unpack[ClassifierKeywords]) -> None:
        super().__init__()
        self._attach(java_class(type(self))(self.uid))
        self.setParams(**params)

    def setParams(self, **params: Unpack[ClassifierKeywords]) -> Self:
        return self._set_given(dict(params))

    def _create_model(self, java_model: Any) -> GaussianProcessClassificationModel:
        model = GaussianProcessClassificationModel(java_model)
        model._attach(java_model)
        return model

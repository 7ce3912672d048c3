"""The classifier and its model."""

import math
from collections.abc import Sequence
from typing import Any

from pyspark.ml.linalg import DenseVector, Vector
from pyspark.ml.param import TypeConverters
from pyspark.ml.param.shared import HasWeightCol
from pyspark.ml.wrapper import JavaEstimator
from typing_extensions import Self

from copse_spark import _columns
from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage
from copse_spark._keywords import documented, keywords, setter_like
from copse_spark._model import ExpertModel, OneRow
from copse_spark.errors import InvalidInputError
from copse_spark.params import ClassExpert, ExpertParams, Fusion, HandleInvalid, TrainingSetters

_LEAST_PROBABILITY = 1e-15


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

    def setThreshold(self, value: float) -> Self:
        """Sets ``thresholds`` so that, of two classes, class 1 is predicted when its probability is above this."""
        if not 0 < value < 1:
            raise InvalidInputError(f"The threshold is {value!r}; give a probability between 0 and 1, like 0.1.")
        return self.setThresholds([1 - value, value])

    def setCosts(self, value: Sequence[float]) -> Self:
        """Sets ``thresholds`` for the least expected cost, given what it costs to miss each class."""
        if not all(0 < cost < math.inf for cost in value):
            raise InvalidInputError(f"The costs are {value!r}; give a finite number above 0 for each class.")
        return self.setThresholds([1 / cost / sum(1 / other for other in value) for cost in value])


class GaussianProcessClassificationModel(Stage["GaussianProcessClassificationModel"], ExpertModel, ClassifierParams):
    """A fitted classifier. ``transform`` adds the output columns that have a name, all in one pass."""

    @property
    def numClasses(self) -> int:
        return len(self.summary.classes)

    def predict(self, value: OneRow) -> float:
        """The class of one row under the thresholds: a dict, or values in the order of ``featureNames``."""
        return float(self._answer(value, self.getThresholds() if self.isDefined(self.thresholds) else [])[-1])

    def predictRaw(self, value: OneRow) -> Vector:
        """The logarithm of each class's probability."""
        return DenseVector(
            [math.log(max(_LEAST_PROBABILITY, share)) for share in self.predictProbability(value).toArray()]
        )

    def predictProbability(self, value: OneRow) -> Vector:
        return DenseVector(self._answer(value)[:-2])

    def predictUncertainty(self, value: OneRow) -> float:
        """How unsure the model is of the probabilities, as their typical standard deviation."""
        return float(self._answer(value)[-2])

    def _answer(self, value: OneRow, thresholds: Sequence[float] = ()) -> _columns.Numbers:
        return _columns.decode(self._ask(ask="predict", columns=self._encode([value]), thresholds=thresholds), 1)[:, 0]


@documented(GaussianProcessClassificationModel)
class GaussianProcessClassifier(
    Stage["GaussianProcessClassifier"],
    JavaEstimator[GaussianProcessClassificationModel],
    ClassifierParams,
    TrainingSetters,
    HasWeightCol,
):
    """Calibrated probabilities of classes that are numbered from 0, for a ``Pipeline`` or on its own.

    >>> classifier = GaussianProcessClassifier(inputCols=["depth", "table"], labelCol="cutIndex")
    >>> classifier.fit(train).transform(test).select("prediction", "probability", "uncertainty").show()
    """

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
        expert: ClassExpert = "auto",
        kernel: str = "",
        expertOptions: Sequence[str] = (),
        maxExpertRows: int = 0,
        correlationDegree: int = 0,
        fusion: Fusion = "cpoe",
        calibrate: bool = True,
        seed: int = 0,
        handleInvalid: HandleInvalid = "error",
        predictionCol: str = "prediction",
        rawPredictionCol: str = "rawPrediction",
        probabilityCol: str = "probability",
        thresholds: Sequence[float] | None = None,
        uncertaintyCol: str = "uncertainty",
        contributionsCol: str = "",
        noiseShareCol: str = "",
        unfamiliarCol: str = "",
        similarRowsCol: str = "",
    ) -> None: ...

    setParams = setter_like(__init__)

    def _create_model(self, java_model: Any) -> GaussianProcessClassificationModel:
        return GaussianProcessClassificationModel(java_model)._attached()

"""Scores for predictions that come with a variance."""

from typing import TypedDict

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.ml.param import TypeConverters
from typing_extensions import Self, Unpack

from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage, java_class


class EvaluatorKeywords(TypedDict, total=False):
    """The evaluator's keyword arguments."""

    metricName: str
    labelCol: str
    predictionCol: str
    varianceCol: str
    weightCol: str
    distributionCol: str
    intervalLevel: float


class ProbabilisticRegressionEvaluator(Stage["ProbabilisticRegressionEvaluator"], JavaEvaluator):
    """Judges the error bars as well as the means, for ``CrossValidator`` or on its own."""

    metricName = param(
        "metricName",
        "nll, crps, coverage, coverageError, missedBelow, missedAbove, pinball, rmse or mae.",
        TypeConverters.toString,
    )
    labelCol = param("labelCol", "The observed values.", TypeConverters.toString)
    predictionCol = param("predictionCol", "The predictive means.", TypeConverters.toString)
    varianceCol = param("varianceCol", "The predictive variances.", TypeConverters.toString)
    weightCol = param("weightCol", "How much each row counts.", TypeConverters.toString)
    distributionCol = param(
        "distributionCol", "The model's column of that name; empty for a Gaussian.", TypeConverters.toString
    )
    intervalLevel = param(
        "intervalLevel", "The probability of the interval whose coverage is measured.", TypeConverters.toFloat
    )

    getMetricName = getter(metricName)
    getLabelCol = getter(labelCol)
    getPredictionCol = getter(predictionCol)
    getVarianceCol = getter(varianceCol)
    getWeightCol = getter(weightCol)
    getDistributionCol = getter(distributionCol)
    getIntervalLevel = getter(intervalLevel)

    setMetricName = Setter(metricName)
    setLabelCol = Setter(labelCol)
    setPredictionCol = Setter(predictionCol)
    setVarianceCol = Setter(varianceCol)
    setWeightCol = Setter(weightCol)
    setDistributionCol = Setter(distributionCol)
    setIntervalLevel = Setter(intervalLevel)

    def __init__(self, **params: Unpack[EvaluatorKeywords]) -> None:
        super().__init__()
        self._attach(java_class(type(self))(self.uid))
        self.setParams(**params)

    def setParams(self, **params: Unpack[EvaluatorKeywords]) -> Self:
        return self._set_given(dict(params))

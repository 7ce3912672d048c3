"""Scores for predictions that come with a variance."""

from typing import Literal

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.ml.param import TypeConverters

from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage
from copse_spark._keywords import documented, keywords, setter_like

Metric = Literal[
    "nll",
    "crps",
    "coverage",
    "coverageError",
    "missedBelow",
    "missedAbove",
    "pinball",
    "rmse",
    "mae",
    "poissonDeviance",
    "tweedieDeviance",
    "gammaDeviance",
    "gini",
    "normalisedGini",
]


@documented()
class ProbabilisticRegressionEvaluator(Stage["ProbabilisticRegressionEvaluator"], JavaEvaluator):
    """Judges the error bars as well as the means, for ``CrossValidator`` or on its own.

    >>> ProbabilisticRegressionEvaluator(metricName="coverage", labelCol="price").evaluate(model.transform(test))
    """

    metricName = param("metricName", "What to measure.", TypeConverters.toString)
    labelCol = param("labelCol", "The observed values.", TypeConverters.toString)
    predictionCol = param("predictionCol", "The predictive means.", TypeConverters.toString)
    varianceCol = param("varianceCol", "The predictive variances.", TypeConverters.toString)
    weightCol = param("weightCol", "How much each row counts.", TypeConverters.toString)
    exposureCol = param("exposureCol", "Exposures, so that the Gini index ranks rates.", TypeConverters.toString)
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
    getExposureCol = getter(exposureCol)
    getDistributionCol = getter(distributionCol)
    getIntervalLevel = getter(intervalLevel)

    setMetricName = Setter(metricName)
    setLabelCol = Setter(labelCol)
    setPredictionCol = Setter(predictionCol)
    setVarianceCol = Setter(varianceCol)
    setWeightCol = Setter(weightCol)
    setExposureCol = Setter(exposureCol)
    setDistributionCol = Setter(distributionCol)
    setIntervalLevel = Setter(intervalLevel)

    @keywords
    def __init__(
        self,
        *,
        metricName: Metric = "nll",
        labelCol: str = "label",
        predictionCol: str = "prediction",
        varianceCol: str = "variance",
        weightCol: str = "",
        distributionCol: str = "",
        intervalLevel: float = 0.95,
        exposureCol: str = "",
    ) -> None: ...

    setParams = setter_like(__init__)

    def isLargerBetter(self) -> bool:
        return self.getMetricName() in ("coverage", "gini", "normalisedGini")

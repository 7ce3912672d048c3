"""Changes in the level or variance of correlated series."""

from typing import Any

from pyspark.ml.param import Params, TypeConverters
from pyspark.ml.wrapper import JavaEstimator, JavaModel

from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage
from copse_spark._keywords import documented, keywords, setter_like


class _Columns(Params):
    timeCol = param("timeCol", "Numbers, dates or timestamps.", TypeConverters.toString)
    labelCol = param("labelCol", "The values to watch.", TypeConverters.toString)
    seriesCol = param("seriesCol", "The key that tells series apart; empty for one series.", TypeConverters.toString)

    getTimeCol = getter(timeCol)
    getLabelCol = getter(labelCol)
    getSeriesCol = getter(seriesCol)

    setTimeCol = Setter(timeCol)
    setLabelCol = Setter(labelCol)
    setSeriesCol = Setter(seriesCol)


class ChangepointModel(Stage["ChangepointModel"], JavaModel, _Columns):
    """Turns a table or a stream into one row per change."""

    states = param("states", "Learned: 1, 2 or 3, for Matérn 1/2, 3/2 or 5/2.", TypeConverters.toInt)
    lengthScale = param("lengthScale", "Learned: in the time column's units, or seconds.", TypeConverters.toFloat)
    noiseRatio = param("noiseRatio", "Learned: the noise's variance over the wandering's.", TypeConverters.toFloat)
    hazard = param("hazard", "Learned: the prior probability of a change.", TypeConverters.toFloat)
    slopeDeviation = param("slopeDeviation", "Learned: how steep a segment may be.", TypeConverters.toFloat)
    outlierLimit = param("outlierLimit", "Lone rows beyond so many deviations are passed over.", TypeConverters.toFloat)

    getSlopeDeviation = getter(slopeDeviation)
    getOutlierLimit = getter(outlierLimit)
    getStates = getter(states)
    getLengthScale = getter(lengthScale)
    getNoiseRatio = getter(noiseRatio)
    getHazard = getter(hazard)


@documented(ChangepointModel)
class ChangepointDetector(Stage["ChangepointDetector"], JavaEstimator[ChangepointModel], _Columns):
    """Learns how series wander when nothing changes, and the threshold for a false-alarm rate.

    >>> ChangepointDetector(timeCol="year", labelCol="flow").fit(river).transform(river).show()
    """

    falseAlarmRate = param("falseAlarmRate", "Alarms per row of a series that does not change.", TypeConverters.toFloat)
    seed = param("seed", "Of the simulation that sets the threshold.", TypeConverters.toInt)

    getFalseAlarmRate = getter(falseAlarmRate)
    getSeed = getter(seed)

    setFalseAlarmRate = Setter(falseAlarmRate)
    setSeed = Setter(seed)

    @keywords
    def __init__(
        self,
        *,
        timeCol: str = "time",
        labelCol: str = "label",
        seriesCol: str = "",
        falseAlarmRate: float = 0.001,
        seed: int = 0,
    ) -> None: ...

    setParams = setter_like(__init__)

    def _create_model(self, java_model: Any) -> ChangepointModel:
        return ChangepointModel(java_model)._attached()

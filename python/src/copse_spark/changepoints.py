"""Changes in the level or variance of correlated series."""

from typing import Any, TypedDict

from pyspark.ml.param import Params, TypeConverters
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from typing_extensions import Self, Unpack

from copse_spark._accessors import Setter, getter, param
from copse_spark._bridge import Stage, java_class


class ChangepointKeywords(TypedDict, total=False):
    """The detector's keyword arguments."""

    timeCol: str
    labelCol: str
    seriesCol: str
    falseAlarmRate: float
    seed: int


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

    states = param("states", "Learned: 1 for the exponential kernel and 3 for Matérn 5/2.", TypeConverters.toInt)
    lengthScale = param("lengthScale", "Learned: in the time column's units, or seconds.", TypeConverters.toFloat)
    noiseRatio = param("noiseRatio", "Learned: the noise's variance over the wandering's.", TypeConverters.toFloat)
    hazard = param("hazard", "Learned: the prior probability of a change.", TypeConverters.toFloat)

    getStates = getter(states)
    getLengthScale = getter(lengthScale)
    getNoiseRatio = getter(noiseRatio)
    getHazard = getter(hazard)


class ChangepointDetector(Stage["ChangepointDetector"], JavaEstimator[ChangepointModel], _Columns):
    """Learns how series wander when nothing changes, and the threshold for a false-alarm rate."""

    falseAlarmRate = param("falseAlarmRate", "Alarms per row of a series that does not change.", TypeConverters.toFloat)
    seed = param("seed", "Of the simulation that sets the threshold.", TypeConverters.toInt)

    getFalseAlarmRate = getter(falseAlarmRate)
    getSeed = getter(seed)

    setFalseAlarmRate = Setter(falseAlarmRate)
    setSeed = Setter(seed)

    def __init__(self, **params: Unpack[ChangepointKeywords]) -> None:
        super().__init__()
        self._attach(java_class(type(self))(self.uid))
        self.setParams(**params)

    def setParams(self, **params: Unpack[ChangepointKeywords]) -> Self:
        return self._set_given(dict(params))

    def _create_model(self, java_model: Any) -> ChangepointModel:
        model = ChangepointModel(java_model)
        model._attach(java_model)
        return model

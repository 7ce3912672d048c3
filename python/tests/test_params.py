"""Fails when the Python and Java params drift apart."""

from typing import Any, get_type_hints

import pytest
from pyspark.ml.param import Param

from copse_spark import (
    ChangepointDetector,
    ChangepointModel,
    GaussianProcessClassificationModel,
    GaussianProcessClassifier,
    GaussianProcessRegressionModel,
    GaussianProcessRegressor,
    ProbabilisticRegressionEvaluator,
)
from copse_spark._bridge import java_class
from copse_spark.changepoints import ChangepointKeywords
from copse_spark.classification import ClassifierKeywords
from copse_spark.evaluation import EvaluatorKeywords
from copse_spark.params import RegressorKeywords

pytestmark = pytest.mark.usefixtures("spark")

JAVA_PARAM_TYPES = {
    "Param": (str, "toString"),
    "IntParam": (int, "toInt"),
    "LongParam": (int, "toInt"),
    "DoubleParam": (float, "toFloat"),
    "BooleanParam": (bool, "toBoolean"),
    "StringArrayParam": (list[str], "toListString"),
    "DoubleArrayParam": (list[float], "toListFloat"),
}


@pytest.mark.parametrize(
    ("stage", "keywords"),
    [
        (GaussianProcessRegressor, RegressorKeywords),
        (ProbabilisticRegressionEvaluator, EvaluatorKeywords),
        (ChangepointDetector, ChangepointKeywords),
        (GaussianProcessClassifier, ClassifierKeywords),
    ],
)
def test_params_and_keywords_have_the_java_names_and_types(stage: type, keywords: type) -> None:
    java = {peer.name(): JAVA_PARAM_TYPES[peer.getClass().getSimpleName()] for peer in java_class(stage)().params()}

    assert get_type_hints(keywords) == {name: hint for name, (hint, _) in java.items()}
    assert {own.name: own.typeConverter.__name__ for own in stage().params} == {
        name: converter for name, (_, converter) in java.items()
    }


@pytest.mark.parametrize(
    "stage",
    [
        GaussianProcessRegressor,
        GaussianProcessRegressionModel,
        ProbabilisticRegressionEvaluator,
        ChangepointDetector,
        ChangepointModel,
        GaussianProcessClassifier,
        GaussianProcessClassificationModel,
    ],
)
def test_accessors_are_those_of_java(stage: type) -> None:
    names = [name for name in dir(stage) if isinstance(getattr(stage, name), Param)]
    accessors = {verb + name[0].upper() + name[1:] for name in names for verb in ("get", "set")}
    java = {method.getName() for method in java_class(stage)._java_lang_class.getMethods()}

    assert accessors & set(dir(stage)) == accessors & java


def test_defaults_come_from_java_and_setters_chain() -> None:
    regressor = GaussianProcessRegressor(seed=7).setInputCols(["x"]).setIntervalLevel(0.5)

    assert (regressor.getSeed(), regressor.getInputCols(), regressor.getIntervalLevel()) == (7, ["x"], 0.5)
    assert regressor.getFusion() == "cpoe"
    assert "(default: cpoe)" in regressor.explainParams()


def test_a_mistyped_keyword_suggests_the_real_one() -> None:
    mistyped: Any = {"lableCol": "y"}

    with pytest.raises(TypeError, match="Did you mean 'labelCol'"):
        GaussianProcessRegressor(**mistyped)

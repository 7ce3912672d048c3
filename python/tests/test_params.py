"""Fails when the Python and Java params drift apart."""

import inspect
import re
from typing import Any

import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml.param import Param

from copse_spark import (
    ChangepointDetector,
    ChangepointModel,
    GaussianProcessClassificationModel,
    GaussianProcessClassifier,
    GaussianProcessRegressionModel,
    GaussianProcessRegressor,
    InvalidInputError,
    ProbabilisticRegressionEvaluator,
)
from copse_spark._bridge import _plain, java_class

pytestmark = pytest.mark.usefixtures("spark")

JAVA_PARAM_TYPES = {
    "Param": "toString",
    "IntParam": "toInt",
    "LongParam": "toInt",
    "DoubleParam": "toFloat",
    "BooleanParam": "toBoolean",
    "StringArrayParam": "toListString",
    "DoubleArrayParam": "toListFloat",
}


@pytest.mark.parametrize(
    "stage",
    [GaussianProcessRegressor, ProbabilisticRegressionEvaluator, ChangepointDetector, GaussianProcessClassifier],
)
def test_keywords_have_the_java_names_types_defaults_and_choices(stage: Any) -> None:
    java = java_class(stage)()
    peers = {peer.name(): peer for peer in java.params()}
    own = stage()

    assert set(inspect.signature(stage).parameters) == set(inspect.signature(own.setParams).parameters) == set(peers)
    assert {param.name: param.typeConverter.__name__ for param in own.params} == {
        name: JAVA_PARAM_TYPES[peer.getClass().getSimpleName()] for name, peer in peers.items()
    }
    assert {param.name: value for param, value in own.extractParamMap().items()} == {
        name: _plain(java.getOrDefault(peer)) for name, peer in peers.items() if java.hasDefault(peer)
    }
    for name, choices in stage._choices.items():
        with pytest.raises(IllegalArgumentException) as refusal:
            peers[name].w("?" * 30)
        assert set(re.findall(r"Choose from: (.*)\.", str(refusal.value))[0].split(", ")) == set(choices)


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


def test_only_given_keywords_are_set_and_setters_chain() -> None:
    regressor = GaussianProcessRegressor(seed=7).setInputCols(["x"]).setIntervalLevel(0.5)

    assert (regressor.getSeed(), regressor.getInputCols(), regressor.getIntervalLevel()) == (7, ["x"], 0.5)
    assert (regressor.getFusion(), regressor.isSet("fusion")) == ("cpoe", False)
    assert "(default: cpoe)" in regressor.explainParams()


def test_a_mistyped_keyword_suggests_the_real_one() -> None:
    mistyped: Any = {"lableCol": "y"}

    with pytest.raises(TypeError, match="Did you mean 'labelCol'"):
        GaussianProcessRegressor(**mistyped)


def test_help_shows_each_default_its_choices_and_an_example() -> None:
    text = inspect.getdoc(GaussianProcessRegressor) or ""

    assert all(part in text for part in ["intervalLevel : default 0.95", "One of cpoe, gpoe", ">>> regressor ="])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"expert": "tre"}, "Did you mean 'tree'"),
        ({"intervalLevel": 2}, "intervalLevel"),
        ({"maxExpertRows": -1}, "-1"),
    ],
)
def test_a_bad_value_is_refused_at_the_call_in_one_line(given: dict[str, Any], message: str) -> None:
    with pytest.raises(InvalidInputError, match=message) as refusal:
        GaussianProcessRegressor(**given)

    assert "\n" not in str(refusal.value)

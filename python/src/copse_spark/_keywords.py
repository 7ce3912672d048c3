"""An estimator's signature is the one place that gives each param's default and choices."""

import inspect
import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar, get_args, get_origin

P = ParamSpec("P")
S = TypeVar("S")
C = TypeVar("C", bound=type)


def keywords(signature: Callable[Concatenate[Any, P], None]) -> Callable[Concatenate[Any, P], None]:
    """Gives a constructor its body, which sets only the keywords that were passed."""

    @wraps(signature)
    def construct(stage: Any, /, *positional: Any, **given: Any) -> None:
        if positional:
            raise TypeError(f"{type(stage).__name__} takes only keywords, such as labelCol='price'.")
        stage._create()
        stage._set_given(given)

    return construct


def setter_like(constructor: Callable[Concatenate[Any, P], None]) -> Callable[Concatenate[Any, P], Any]:
    """The ``setParams`` that goes with a constructor."""

    def setParams(stage: Any, /, **given: Any) -> Any:
        """Sets the params that are given, and returns the stage."""
        return stage._set_given(given)

    setParams.__signature__ = inspect.signature(constructor).replace(return_annotation="Self")  # type: ignore[attr-defined]
    return setParams  # type: ignore[return-value]


def documented(*models: Any) -> Callable[[C], C]:
    """Lists a stage's params in its docstring, and shares their defaults and choices with its models."""

    def document(stage: Any) -> Any:
        declared = list(inspect.signature(stage.__init__).parameters.values())[1:]
        choices = {own.name: get_args(own.annotation) for own in declared if get_origin(own.annotation) is Literal}
        for sharer in (stage, *models):
            sharer._defaults = {own.name: own.default for own in declared if own.default is not None}
            sharer._choices = choices
        lines = [inspect.cleandoc(stage.__doc__), "", "Parameters", "----------"]
        for own in declared:
            text = getattr(stage, own.name).doc
            if own.name in choices:
                text += f" One of {', '.join(choices[own.name])}."
            lines += [f"{own.name} : default {own.default!r}", textwrap.indent(textwrap.fill(text, 90), "    ")]
        stage.__doc__ = "\n".join(lines)
        return stage

    return document

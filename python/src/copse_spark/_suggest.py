"""The request for suggestions and its reply, as ``io.copse.python.SuggestQuestion`` has them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

import numpy as np

from copse_spark import _columns
from copse_spark.errors import InvalidInputError

Bounds = Mapping[str, Sequence[float]]
#: A list of values for each feature, or the one value at which it is held.
Choices = Mapping[str, Any]

_OUTPUTS = ("prediction", "variance", "lower", "upper")


def question(
    features: list[dict[str, Any]],
    *,
    count: int,
    minimise: bool,
    bounds: Bounds | None,
    choices: Choices | None,
    whole: Sequence[str],
    continuous: Sequence[str],
    constraints: Sequence[str],
    exploration: float,
    spacing: float,
    seed: int,
    naive_is_local: bool,
) -> dict[str, Any]:
    """All of the request but the excluded rows. Java checks the names and the values."""
    if not isinstance(count, int | np.integer) or abs(count) >= 2**31:
        raise InvalidInputError(f"count is {count!r}; give a whole number of rows, from 1 to 100.")
    for name, ends in (bounds or {}).items():
        if len(_listed(ends)) != 2:
            raise InvalidInputError(f"The bounds of '{name}' are {ends!r}. Give the least and the greatest value.")
    by_name = {feature["name"]: feature for feature in features}
    sent = []
    for name, values in (choices or {}).items():
        feature = by_name.get(_columns.find(name, list(by_name)), {"type": "CATEGORY", "zoned": False})
        sent.append(_columns.encode(name, feature["type"], _listed(values), naive_is_local and feature["zoned"]))
    return {
        "ask": "suggest",
        "count": int(count),
        "minimise": bool(minimise),
        "bounds": [_columns.encode(name, "NUMBER", _listed(ends)) for name, ends in (bounds or {}).items()],
        "choices": sent,
        "whole": _listed(whole),
        "continuous": _listed(continuous),
        "constraints": [str(linear) for linear in _listed(constraints)],
        "exploration": str(float(exploration)),
        "spacing": str(float(spacing)),
        "seed": int(seed),
    }


def outputs(features: list[dict[str, Any]]) -> list[str]:
    """The names of what follows the features. Each gives way to a feature of its name."""
    taken = {feature["name"].lower() for feature in features}
    names = []
    for name in _OUTPUTS:
        while name in taken:
            name += "_"
        names.append(name)
    return names


def rows(features: list[dict[str, Any]], reply: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {feature["name"]: _value(feature, value) for feature, value in zip(features, values, strict=True)}
        | dict(zip(outputs(features), answers, strict=True))
        for values, answers in zip(reply["rows"], _columns.decode(reply, len(_OUTPUTS)).tolist(), strict=True)
    ]


def _value(feature: dict[str, Any], value: Any) -> Any:
    if feature["type"] == "DATE":
        return date.fromisoformat(value)
    if feature["type"] == "TIMESTAMP":
        return datetime.fromisoformat(value.replace("Z", "+00:00" if feature["zoned"] else ""))
    return value


def _listed(values: Any) -> list[Any]:
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]

"""Columns of Python values in the form that ``io.copse.python`` reads."""

import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from copse_spark.errors import InvalidInputError

Numbers = NDArray[np.float64]


def encode(name: str, kind: str, values: Any, naive_is_local: bool = False) -> dict[str, Any]:
    """The kind is NUMBER, CATEGORY, DATE or TIMESTAMP. None and NaN are missing values."""
    levels: dict[Any, int] = {}
    zoned = None
    if kind == "CATEGORY":
        codes = [math.nan if _is_missing(value) else levels.setdefault(value, len(levels)) for value in values]
        numbers = np.array(codes, dtype=float)
    elif kind == "NUMBER":
        numbers = _numbers(name, values)
    else:
        if not (isinstance(values, np.ndarray) and values.dtype.kind == "M"):
            times = [_time(name, value) for value in values]
            clocks = [time for time in times if isinstance(time, datetime)]
            zoned = naive_is_local or any(time.tzinfo is not None for time in clocks) if clocks else None
            values = np.array([_in_utc(time, naive_is_local) for time in times], dtype="datetime64[us]")
        numbers = np.where(np.isnat(values), math.nan, values.astype("datetime64[us]").astype(np.int64))
    return {
        "name": name,
        "type": kind,
        "values": numbers.astype("<f8").tobytes(),
        "zoned": zoned,
        "levels": [_level(value) for value in levels],
    }


def decode(reply: dict[str, Any], width: int) -> Numbers:
    return np.frombuffer(reply["values"], dtype="<f8").reshape(-1, width).copy()


def find(name: str, among: Sequence[Any]) -> Any:
    """The key of that name, exactly or else in another letter case; None if there is none."""
    alike = [key for key in among if str(key) == name] or [key for key in among if str(key).lower() == name.lower()]
    return alike[0] if len(alike) == 1 else None


def require(name: str, among: Sequence[Any]) -> Any:
    key = find(name, among)
    if key is None:
        raise InvalidInputError(f"Feature '{name}' must be given once. Add it; None says that a value is missing.")
    return key


def probabilities(name: str, values: Iterable[float]) -> list[float]:
    checked = [float(value) for value in values]
    for value in checked:
        if not 0 < value < 1:
            raise InvalidInputError(f"{name} has {value}; give a probability between 0 and 1, such as 0.95.")
    return checked


def _is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def _level(value: Any) -> Any:
    plain = value.item() if isinstance(value, np.generic) else value
    return plain if isinstance(plain, int | str) or (isinstance(plain, float) and math.isfinite(plain)) else str(plain)


def _numbers(name: str, values: Any) -> Numbers:
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(float)
    numbers = np.full(len(values), math.nan)
    for row, value in enumerate(values):
        try:
            if not _is_missing(value):
                numbers[row] = float(value)
        except (TypeError, ValueError):
            raise InvalidInputError(f"'{name}' has {value!r}. Give a number, or None if it is missing.") from None
    return numbers


def _time(name: str, value: Any) -> Any:
    if _is_missing(value):
        return None
    try:
        time = datetime.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        time = None
    if not isinstance(time, date | np.datetime64):
        raise InvalidInputError(f"'{name}' has {value!r}. Give a date or a datetime, or None if it is missing.")
    return time


def _in_utc(time: Any, naive_is_local: bool) -> Any:
    if isinstance(time, datetime) and (time.tzinfo is not None or naive_is_local):
        return time.astimezone(timezone.utc).replace(tzinfo=None)
    return time

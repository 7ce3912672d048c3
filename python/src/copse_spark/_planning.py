"""Backtests, and what PySpark and pandas both send to ask for paths, sums and totals."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Generic, TypeVar

from copse_spark import _columns
from copse_spark.errors import InvalidInputError

Frame = TypeVar("Frame")

#: The key columns that totals keep apart. An empty list adds up all series, and None adds up none.
TotalBy = str | Sequence[str] | None


@dataclass(frozen=True, repr=False)
class Backtest(Generic[Frame]):
    """The row of every forecast, and its scores beside the seasonal naive forecast. It prints as a report."""

    forecasts: Frame
    by_horizon: Frame
    by_series: Frame
    report: str

    def __repr__(self) -> str:
        return self.report


def plan(
    horizon: str | float,
    step: str | float,
    sum_of: int,
    total_by: TotalBy,
    draws: int,
    seed: int,
    level: float = 0.95,
    quantiles: Sequence[float] = (),
) -> dict[str, Any]:
    """As ``io.copse.scorer.Plan`` has it."""
    return {
        "horizon": str(horizon),
        "step": str(step),
        "sum": _whole("The number of steps in a sum", sum_of),
        "totalled": total_by is not None,
        "keys": [total_by] if isinstance(total_by, str) else [str(name) for name in _listed(total_by)],
        "draws": _whole("The number of paths", draws),
        "seed": int(seed),
        "level": _columns.probabilities("level", [level])[0],
        "quantiles": _columns.probabilities("quantiles", quantiles),
    }


def origins_of(horizon: str | float, origins: Any, every: str | float, level: float) -> dict[str, Any]:
    """As ``io.copse.scorer.Origins`` has it."""
    counted = isinstance(origins, Integral)
    times = [] if counted else [origins] if isinstance(origins, str) or not hasattr(origins, "__len__") else origins
    return {
        "horizon": str(horizon),
        "times": [str(time) for time in times],
        "count": _whole("origins", origins) if counted else 0,
        "spacing": str(every),
        "level": _columns.probabilities("level", [level])[0],
    }


def _listed(names: Sequence[str] | None) -> Sequence[str]:
    if isinstance(names, bool):
        raise InvalidInputError(f"Totals are by {names}; name key columns, or give an empty list to add up all series.")
    return () if names is None else names


def _whole(subject: str, value: Any) -> int:
    if not isinstance(value, Integral) or not 0 < int(value) < 2**31:
        raise InvalidInputError(f"{subject} is {value!r}; give a positive whole number.")
    return int(value)

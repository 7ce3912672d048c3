"""pandas frames and NumPy arrays as Copse's columns."""

from typing import Any

import numpy as np
import pandas as pd

from copse_spark import _columns
from copse_spark.errors import InvalidInputError

# Limits.FEATURES in Java, which sees a sparse matrix only once it is dense.
_MOST_FEATURES = 10_000
_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal", "empty"}
_CATEGORIES = {"string", "boolean", "categorical", "mixed", "mixed-integer"}


def as_frame(table: Any, names: list[str] | None = None) -> pd.DataFrame:
    """A table without names gets the given ones, or else x0, x1 and so on."""
    if not isinstance(table, pd.DataFrame):
        if hasattr(table, "toarray"):
            table = _dense(table, names)
        if not isinstance(table, dict) and np.ndim(table) != 2 and not _holds_dicts(table):
            raise InvalidInputError("X must have rows and columns. For one row or one feature, reshape it.")
        table = pd.DataFrame(table).infer_objects()
    if not all(isinstance(name, int | np.integer) for name in table.columns):
        return table.rename(columns=str)
    _require_width(table.shape[1], names)
    return table.set_axis(names or [f"x{at}" for at in range(table.shape[1])], axis="columns")


def as_column(name: str, values: Any, rows: int) -> pd.Series:
    if np.ndim(values) == 2 and np.shape(values)[1] == 1:
        values = np.asarray(values)[:, 0]
    if np.shape(values) != (rows,):
        raise InvalidInputError(f"{name} has shape {np.shape(values)}. Give one value for each of X's {rows} rows.")
    return pd.Series(values)


def kind_of(name: str, column: pd.Series) -> str:
    inferred = pd.api.types.infer_dtype(column)
    if inferred in _NUMBERS:
        return "NUMBER"
    if inferred in _CATEGORIES:
        return "CATEGORY"
    if inferred == "datetime64" and not is_zoned(column):
        times = column.dropna()
        return "DATE" if (times == times.dt.normalize()).all() else "TIMESTAMP"
    if inferred in ("date", "datetime", "datetime64"):
        return "DATE" if inferred == "date" else "TIMESTAMP"
    raise InvalidInputError(f"Column '{name}' holds {inferred} values. Convert it to numbers, text or datetimes.")


def is_zoned(column: pd.Series) -> bool:
    return isinstance(column.dtype, pd.DatetimeTZDtype)


def encode(name: str, kind: str, column: pd.Series) -> dict[str, Any]:
    if is_zoned(column) and kind in ("DATE", "TIMESTAMP"):
        column = column.dt.tz_convert(None)
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in ("biuf" if kind == "NUMBER" else "M")
    return _columns.encode(name, kind, column.to_numpy() if plain else column.astype(object).to_numpy())


def _dense(sparse: Any, names: list[str] | None) -> Any:
    """Refuses a width that would be refused later, since the dense matrix may not fit in memory."""
    width = sparse.shape[-1]
    _require_width(width, names)
    if width > _MOST_FEATURES:
        raise InvalidInputError(
            f"There are {width} features and the limit is {_MOST_FEATURES}. "
            "Select some, or reduce them first, for example with TruncatedSVD."
        )
    return sparse.toarray()


def _require_width(width: int, names: list[str] | None) -> None:
    if names is not None and len(names) != width:
        raise InvalidInputError(f"X has {width} columns and the model has {len(names)} features: {names}.")


def _holds_dicts(table: Any) -> bool:
    return isinstance(table, list) and bool(table) and isinstance(table[0], dict)

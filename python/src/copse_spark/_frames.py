"""Frames of any library, and NumPy arrays, as Copse's columns."""

from typing import Any

import numpy as np
import pandas as pd

from copse_spark import _columns
from copse_spark.errors import InvalidInputError

# Limits.FEATURES in Java, which would refuse more only once they had been made dense.
_MOST_DENSE_FEATURES = 10_000
_SHOWN_NAMES = 20
_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal", "empty"}
_CATEGORIES = {"string", "boolean", "categorical", "mixed", "mixed-integer"}


def as_frame(table: Any, names: list[str] | None = None, asker: str = "the model") -> pd.DataFrame:
    """A table without names gets the given ones, or else x0, x1 and so on."""
    table = from_arrow(table)
    if not isinstance(table, pd.DataFrame):
        if hasattr(table, "toarray"):
            table = _dense(table)
        elif hasattr(table, "__array__"):
            table = np.asanyarray(table)
        if not isinstance(table, dict) and np.ndim(table) != 2 and not _holds_dicts(table):
            raise InvalidInputError("X must have rows and columns. Reshape your data if it is one row or one feature.")
        table = pd.DataFrame(table).infer_objects()
    if not all(isinstance(name, int | np.integer) for name in table.columns):
        return table.rename(columns=str)
    return table.set_axis(names_for(table.shape[1], names, asker), axis="columns")


def from_arrow(table: Any) -> Any:
    """A frame of polars, pyarrow, DuckDB or the like as pandas'. Anything else stays as it is."""
    if isinstance(table, pd.DataFrame) or not (hasattr(table, "__arrow_c_stream__") and hasattr(table, "columns")):
        return table
    import pyarrow

    # Floats would round large whole numbers, which may be codes.
    return pyarrow.table(table).to_pandas(integer_object_nulls=True)


def as_column(name: str, values: Any, rows: int) -> pd.Series:
    if hasattr(values, "__array__") and not isinstance(values, pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        values, own_name = np.asanyarray(values), getattr(values, "name", None)
    else:
        own_name = None
    if np.ndim(values) == 2 and np.shape(values)[1] == 1:
        values = np.asarray(values)[:, 0]
    if np.shape(values) != (rows,):
        raise InvalidInputError(f"{name} has shape {np.shape(values)}. Give one value for each of X's {rows} rows.")
    return pd.Series(values, name=own_name or None)


def kind_of(name: str, column: pd.Series) -> str:
    column = _plain(name, column)
    inferred = pd.api.types.infer_dtype(column)
    if inferred in _NUMBERS:
        return "NUMBER"
    if inferred in _CATEGORIES:
        return "CATEGORY"
    if inferred == "datetime64" and column.dt.tz is None:
        times = column.dropna()
        return "DATE" if (times == times.dt.normalize()).all() else "TIMESTAMP"
    if inferred in ("date", "datetime", "datetime64"):
        return "DATE" if inferred == "date" else "TIMESTAMP"
    raise InvalidInputError(f"Column '{name}' holds {inferred} values. Convert it to numbers, text or datetimes.")


def encode(name: str, kind: str, column: pd.Series) -> dict[str, Any]:
    column = _plain(name, column)
    if kind in ("DATE", "TIMESTAMP") and pd.api.types.infer_dtype(column) == "datetime64" and column.dtype != object:
        instants = pd.DatetimeIndex(column)
        zoned = instants.tz is not None
        return _columns.encode(name, kind, (instants.tz_convert(None) if zoned else instants).to_numpy()) | {
            "zoned": zoned
        }
    plain = kind == "NUMBER" and isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
    return _columns.encode(name, kind, column.to_numpy() if plain else column.astype(object).to_numpy())


def clock_of(times: pd.Series) -> dict[str, Any]:
    """For a request: each time's offset from UTC in seconds, and the names of their zones, if they have any."""
    if isinstance(times.dtype, pd.DatetimeTZDtype):
        zones, offsets = [times.dt.tz], times.dt.tz_localize(None) - times.dt.tz_convert(None)
    elif pd.api.types.infer_dtype(times) == "datetime" and times.dtype == object:
        zones = [time.tzinfo for time in times.dropna()]
        offsets = pd.to_timedelta(pd.Series([None if pd.isna(time) else time.utcoffset() for time in times]))
    else:
        return {}
    seconds = _columns.encode("offsets", "NUMBER", offsets.dt.total_seconds().to_numpy())
    return {"clock": seconds | {"zones": sorted(set(map(str, zones)))}}


def _plain(name: str, column: pd.Series) -> pd.Series:
    """A period is its start, a duration its seconds, and a time of day its hours."""
    inferred = pd.api.types.infer_dtype(column)
    if inferred == "complex":
        raise InvalidInputError(f"Complex data not supported: give the two parts of '{name}' as two columns.")
    if inferred == "period":
        return pd.Series(pd.PeriodIndex(column).start_time)
    if inferred in ("timedelta", "timedelta64"):
        return pd.Series(pd.TimedeltaIndex(column).total_seconds())
    if inferred == "time":
        return pd.Series(pd.to_timedelta(column.map(str, na_action="ignore")).dt.total_seconds() / 3600)
    return column


def names_for(width: int, names: list[str] | None, asker: str) -> list[str]:
    """For a table without names: the given ones, or else x0, x1 and so on."""
    if names is not None and len(names) != width:
        shown = ", ".join(names[:_SHOWN_NAMES]) + (", ..." if len(names) > _SHOWN_NAMES else "")
        raise InvalidInputError(
            f"X has {width} features, but {asker} is expecting {len(names)} features as input: {shown}."
        )
    return names or [f"x{at}" for at in range(width)]


def _dense(sparse: Any) -> Any:
    if sparse.shape[-1] > _MOST_DENSE_FEATURES:
        raise InvalidInputError(
            f"There are {sparse.shape[-1]} features, and beside a time, place or other special column the limit is "
            f"{_MOST_DENSE_FEATURES}. Select some, or reduce them first, for example with TruncatedSVD."
        )
    return sparse.toarray()


def _holds_dicts(table: Any) -> bool:
    return isinstance(table, list) and bool(table) and isinstance(table[0], dict)

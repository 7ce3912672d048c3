"""A SciPy matrix that is too wide to be made dense, in the form that ``io.copse.python.SentRows`` reads."""

from typing import Any

import numpy as np

from copse_spark.errors import InvalidInputError

# Defaults.Sparse.WIDE_FEATURES in Java, which holds a narrower table densely anyway.
_WIDE_FEATURES = 256


def is_wide(table: Any) -> bool:
    return hasattr(table, "tocsr") and len(table.shape) == 2 and table.shape[1] > _WIDE_FEATURES


def encode(matrix: Any, names: list[str]) -> dict[str, Any]:
    if matrix.dtype.kind == "c":
        raise InvalidInputError("Complex data not supported: give the two parts of X as columns of their own.")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    parts = {"starts": rows.indptr, "keys": rows.indices, "entries": rows.data}
    return {"names": names} | {name: {"values": np.asarray(part, "<f8").tobytes()} for name, part in parts.items()}

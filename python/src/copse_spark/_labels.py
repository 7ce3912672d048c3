"""Several labels for each row, as a two-dimensional ``y``."""

from typing import Any

import numpy as np
import pandas as pd

from copse_spark.errors import InvalidInputError

#: The feature that tells a model's labels apart.
KEY = "label_name"

#: One request to Java asks for about so many labels' answers.
ANSWERS_PER_REQUEST = 1_000_000


def are_several(y: Any) -> bool:
    return np.ndim(y) == 2 and np.shape(y)[1] > 1


def as_frame(y: Any, rows: int) -> pd.DataFrame:
    """Columns without names are named by their padded positions, as the elements of a vector are."""
    frame = pd.DataFrame(y)
    if len(frame) != rows:
        raise InvalidInputError(f"y has shape {frame.shape}. Give one row of labels for each of X's {rows} rows.")
    if all(isinstance(name, int | np.integer) for name in frame.columns):
        digits = max(4, len(str(frame.shape[1] - 1)))
        names = pd.Index([f"{at:0{digits}d}" for at in range(frame.shape[1])])
    else:
        names = pd.Index([str(name) for name in frame.columns])
    if names.has_duplicates:
        repeated = names[names.duplicated()][0]
        raise InvalidInputError(f"Several columns of y are called '{repeated}'. Rename or drop all but one.")
    return frame.set_axis(names, axis="columns")

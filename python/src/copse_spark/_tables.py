"""The tables that ``io.copse.python.PlanningQuestions`` sends, as pandas frames."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from copse_spark import _columns

#: For each column of categories that are not text, the value behind each of Java's texts.
Spellings = Mapping[str, Mapping[str, Any]]


def frames(reply: dict[str, Any], spellings: Spellings) -> list[pd.DataFrame]:
    numbers = _columns.decode(reply, 1)[:, 0]
    found = []
    for table in reply["tables"]:
        shape = sum(table["lengths"]), len(table["headings"])
        own, numbers = np.split(numbers, [shape[0] * shape[1]])
        columns: dict[str, Any] = {}
        for at, name in enumerate(table["keyColumns"]):
            values = spellings.get(name, {})
            keys = pd.Series([values.get(key[at], key[at]) for key in table["keys"]])
            columns[name] = keys.repeat(table["lengths"]).reset_index(drop=True)
        for heading, column in zip(table["headings"], own.reshape(shape).T, strict=True):
            columns[heading["name"]] = _typed(column, heading["content"], table)
        found.append(pd.DataFrame(columns))
    return found


def _typed(numbers: _columns.Numbers, content: str, table: dict[str, Any]) -> Any:
    if content == "TIME" and table["isTime"]:
        times = pd.Series(np.round(numbers * 1e6).astype(np.int64).astype("datetime64[us]"))
        return times.dt.tz_localize("UTC").dt.tz_convert(table["zone"]) if table["zoned"] else times
    return numbers.astype({"COUNT": np.int64, "FLAG": np.bool_}.get(content, np.float64))

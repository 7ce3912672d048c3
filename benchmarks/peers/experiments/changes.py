"""Li's thesis: changepoints, on real series whose changes the annotators of the Turing Change Point Dataset marked."""

import json
from collections.abc import Iterator
from itertools import pairwise
from statistics import mean

import pandas as pd

from experiments import Lab, Result


def segments(changes: list[int], rows: int) -> list[set[int]]:
    return [set(range(start, end)) for start, end in pairwise(sorted({0, rows, *changes}))]


def uncovered(marks: list[list[int]], found: list[int], rows: int) -> float:
    """1 less the covering: each marked segment's best Jaccard overlap with a found one, by its length."""
    ours = segments(found, rows)
    return 1 - mean(
        sum(len(marked) * max(len(marked & own) / len(marked | own) for own in ours) for marked in segments(one, rows))
        / rows
        for one in marks
    )


def marked_changes(lab: Lab) -> Iterator[Result]:
    folder, output = lab.data / "changes", lab.folder / "changes.csv"
    ours, without = [], []
    for name, by_annotator in json.loads((folder / "annotations.json").read_text()).items():
        values = pd.read_csv(folder / f"{name}.csv").iloc[:, 1]
        table = lab.file(pd.DataFrame({"row": values.index, "value": values}))
        lab.copse("changepoints", "--input", table, "--time", "row", "--label", "value", "--output", output)
        marks = list(by_annotator.values())
        ours.append(uncovered(marks, [int(row) for row in pd.read_csv(output)["row"]], len(values)))
        without.append(uncovered(marks, [], len(values)))
    yield Result(
        f"`changepoints`: {len(ours)} series with marked changes, on which the detector was developed",
        "1 less the covering",
        "None on these series",
        "no change at all",
        mean(without),
        mean(ours),
    )


EXPERIMENTS = {"li": marked_changes}

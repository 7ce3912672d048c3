"""The papers' methods on real data. Each module lists its experiments in EXPERIMENTS, by paper."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from workbench import Command


@dataclass(frozen=True)
class Result:
    """A line of the table of papers. Lower is better in each figure, and a figure may be a text that says why not."""

    experiment: str
    measure: str
    published: float | str
    baseline_name: str
    baseline: float
    ours: float
    coverage: float | None = None


@dataclass(frozen=True)
class Lab:
    """Runs commands in one lasting JVM, on one model at a time. A table is a frame or a file."""

    copse: Command
    folder: Path
    data: Path

    @property
    def model(self) -> Path:
        return self.folder / "model"

    def read(self, name: str) -> Any:
        """Such as "studies/jura/train"."""
        return pd.read_csv(self.data / f"{name}.csv.gz")

    def file(self, table: Any, name: str = "input") -> Path:
        if isinstance(table, Path):
            return table
        table.to_csv(self.folder / f"{name}.csv", index=False)
        return self.folder / f"{name}.csv"

    def train(self, table: Any, flags: str, *more: object) -> str:
        """Returns the summary."""
        return self.copse(
            "train", "--input", self.file(table), "--model", self.model, "--overwrite", *flags.split(), *more
        )

    def predict(self, table: Any, flags: str = "") -> Any:
        return self.answer("predict", "--input", self.file(table), *flags.split())

    def evaluate(self, table: Any) -> Any:
        return json.loads(self.copse("evaluate", "--model", self.model, "--input", self.file(table), "--json"))

    def answer(self, *words: object) -> Any:
        output = self.folder / "output.csv"
        self.copse(*words, "--model", self.model, "--output", output)
        return pd.read_csv(output)


Experiment = Callable[[Lab], Iterator[Result]]


def rmse(actual: Any, predicted: Any) -> float:
    """By position, whatever the indices are."""
    return float(((pd.Series(list(actual)) - pd.Series(list(predicted))) ** 2).mean() ** 0.5)


def coverage(actual: Any, answers: Any) -> float:
    return float(pd.Series(list(actual)).between(answers.lower.to_numpy(), answers.upper.to_numpy()).mean())

"""Runs Copse's command line on frames, for the studies, and draws the manual's pictures."""

import json
import os
import shlex
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
COPSE = os.environ.get("COPSE", str(ROOT / "scripts" / "copse"))
LOOP = shlex.split(os.environ.get("COPSE_COMMANDS", "")) or [str(ROOT / "scripts" / "benchmark"), "commands"]
INK, ACCENT, MUTED = "#1f6f54", "#c2571a", "#8a8f98"

Command = Callable[..., str]


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stderr}")
    return done.stdout


@contextmanager
def one_jvm() -> Iterator[Command]:
    """Gives a function that runs a command in one lasting JVM, and returns what it printed."""
    with subprocess.Popen(LOOP, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        pipes: Any = process

        def command(*words: object) -> str:
            print(*words, "--quiet", sep="\t", file=pipes.stdin, flush=True)
            printed = ""
            for line in pipes.stdout:
                if line == "done\n":
                    return printed
                printed += line
            raise SystemExit(f"{words} failed")

        yield command


def row(*cells: object) -> None:
    """Prints a line of a Markdown table."""
    print(
        "| " + " | ".join(f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


@dataclass
class Workbench:
    """A scratch folder that holds one model at a time. A table is a frame or a file."""

    folder: Path
    data: Path | None

    @property
    def model(self) -> Path:
        return self.folder / "model"

    def file(self, table: Any, name: str = "input") -> Path:
        if isinstance(table, Path):
            return table
        path = self.folder / f"{name}.csv"
        table.to_csv(path, index=False, float_format="%.8g")
        return path

    def train(self, table: Any, flags: str, *more: object) -> float:
        """Returns the seconds that the whole process took."""
        source = self.file(table)
        start = time.perf_counter()
        run(COPSE, "train", "--input", source, "--model", self.model, "--overwrite", *flags.split(), *more)
        return time.perf_counter() - start

    def predict(self, table: Any, flags: str = "") -> Any:
        return self._answer("predict", "--input", self.file(table), *flags.split())

    def forecast(self, flags: str) -> Any:
        return self._answer("forecast", *flags.split())

    def evaluate(self, table: Any) -> Any:
        return json.loads(run(COPSE, "evaluate", "--model", self.model, "--input", self.file(table), "--json"))

    def _answer(self, *words: object) -> Any:
        output = self.folder / "output.csv"
        run(COPSE, *words, "--model", self.model, "--output", output)
        return pd.read_csv(output)


@contextmanager
def picture(name: str, rows: int = 1, columns: int = 1, height: float = 3.2, **layout: Any) -> Iterator[Any]:
    """Gives the axes, and saves them as docs/images/NAME.png."""
    import matplotlib as mpl

    mpl.use("Agg")
    from matplotlib import pyplot

    pyplot.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False})
    figure, axes = pyplot.subplots(rows, columns, figsize=(8, height), layout="constrained", **layout)
    yield axes
    figure.savefig(ROOT / "docs" / "images" / f"{name}.png", dpi=90, metadata={"Software": None})


def band(axes: Any, along: Any, answers: Any, component: str = "", colour: str = INK, label: str = "") -> None:
    """Draws the prediction with its interval, or a component with two deviations on each side."""
    if component:
        mean, reach = answers[f"component_{component}"], 2 * answers[f"component_{component}_variance"] ** 0.5
        lower, upper = mean - reach, mean + reach
    else:
        mean, lower, upper = answers.prediction, answers.lower, answers.upper
    axes.fill_between(along, lower, upper, color=colour, alpha=0.2, linewidth=0)
    axes.plot(along, mean, color=colour, label=label)

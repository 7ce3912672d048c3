"""Runs one method on one set, in processes of its own and under a time cap."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from catalog import DataSet
from scoring import LEVELS, score
from workbench import COPSE, ROOT

BENCHMARK = ROOT / "scripts" / "benchmark"
EXPOSURE = ["--exposure", "exposure"]
ROLES = {"forecast": ["--time", "time", "--series", "series"], "counts": EXPOSURE, "amounts": EXPOSURE}


@dataclass
class Result:
    """Scores for each trial. The first is timed as a whole process, and the others warm. A stopped run has none."""

    group: str
    set: str
    method: str
    scores: list[dict[str, float]] = field(default_factory=list)
    warm: list[dict[str, float]] = field(default_factory=list)
    seconds: float = 0
    megabytes: float = 0
    cpu_seconds: float = 0


class Child:
    """A process that answers in lines."""

    def __init__(self, *command: object) -> None:
        self.command = [str(word) for word in command]
        self.usage, report = os.pipe()
        self.start = time.perf_counter()
        self.process: Any = subprocess.Popen(
            [sys.executable, "-S", Path(__file__).with_name("meter.py"), str(report), *self.command],
            pass_fds=[report],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        os.close(report)
        self.stopped = False
        self.cpu_seconds = 0.0

    def receive(self, cap: float, beginning: str = "{") -> str | None:
        """The next line that begins so; None if it ends first, or is stopped at the cap."""
        timer = threading.Timer(cap, self.stop)
        timer.start()
        try:
            return next((line for line in self.process.stdout if line.startswith(beginning)), None)
        except KeyboardInterrupt:
            self.stop()
            raise
        finally:
            timer.cancel()

    def stop(self) -> None:
        self.stopped = True
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)

    def finish(self) -> float:
        """Waits for its end, and returns its peak resident megabytes, or 0 if it was stopped."""
        self.process.stdin.close()
        if self.process.wait() and not self.stopped:
            raise SystemExit(f"{self.command} failed; its message is above.")
        with open(self.usage) as usage:
            megabytes, self.cpu_seconds = map(float, usage.read().split() or (0, 0))
        return megabytes


def run_peer(method: str, data: DataSet, seeds: int, cap: float, scratch: Path) -> Result:
    """Leaves its predictions in the folder scratch/METHOD."""
    trials, output = data.trials(seeds), scratch / method
    output.mkdir(exist_ok=True)
    contender = sys.executable, "-B", Path(__file__).with_name("contender.py"), method
    child = (
        Child(BENCHMARK, "gbt", data.folder, output, seeds)
        if method == "gbt"
        else Child(*contender, output, data.season, *(trial.folder for trial in trials))
    )
    result = Result(data.group, data.name, method)
    times = [child.receive(cap)]
    result.seconds = time.perf_counter() - child.start
    times += [child.receive(cap) for _ in trials[1:]]
    result.megabytes = child.finish()
    result.cpu_seconds = child.cpu_seconds
    result.warm = [json.loads(line) for line in times[1:] if line]
    if all(times):
        result.scores = [score(trial, output / f"{number}.csv") for number, trial in enumerate(trials)]
    return result


def mean_of(parts: list[Result], data: DataSet, scratch: Path) -> Result:
    """Averages the predictions that these runs have just left. It costs what they do together."""
    result = Result(data.group, data.name, "mean", seconds=sum(part.seconds for part in parts))
    result.megabytes = max(part.megabytes for part in parts)
    for number in range(min(len(part.scores) for part in parts)):
        total: Any = sum(pd.read_csv(scratch / part.method / f"{number}.csv") for part in parts)
        (total / len(parts)).to_csv(scratch / "mean.csv", index=False)
        result.scores.append(score(data, scratch / "mean.csv"))
    return result


def run_copse(data: DataSet, seeds: int, cap: float, scratch: Path, warm: Child) -> Result:
    """The first trial runs `train` and `predict` as a user would. The others run them in a warm JVM."""
    result = Result(data.group, data.name, "copse")
    for seed, trial in enumerate(data.trials(seeds)):
        if not run_seed(result, trial, seed, cap, scratch, warm if seed else None):
            break
    return result


def run_seed(
    result: Result, data: DataSet, seed: int, cap: float, scratch: Path, warm: Child | None, *options: object
) -> bool:
    """Adds a fit with these options and its predictions to the result. False if it was stopped."""
    model, output = ("--model", scratch / "model"), scratch / "copse.csv"
    columns = ["--label", data.label, *ROLES.get(data.task, []), *(["--ordered-by", data.order] if data.order else [])]
    quantiles = ["--quantiles", ",".join(map(str, LEVELS))] if data.task == "numbers" else []
    steps = {
        "fit": ["train", "--input", data.train, *model, "--overwrite", *columns, *options, "--seed", seed, "--quiet"],
        "predict": ["predict", "--input", data.test, *model, "--output", output, *quantiles, "--quiet"],
    }
    if warm:
        result.warm.append({step: run_warm(warm, words, cap) for step, words in steps.items()})
    else:
        for words in steps.values():
            child = Child(COPSE, *words)
            child.receive(cap)
            result.megabytes = max(result.megabytes, child.finish())
            result.seconds += time.perf_counter() - child.start
            result.cpu_seconds += child.cpu_seconds
            if child.stopped:
                return False
    result.scores.append(score(data, output))
    return True


def run_warm(warm: Child, words: list[Any], cap: float) -> float:
    start = time.perf_counter()
    print(*words, sep="\t", file=warm.process.stdin, flush=True)
    if warm.receive(cap, "done") is None:
        raise SystemExit(f"copse {words} failed or reached the cap.")
    return time.perf_counter() - start

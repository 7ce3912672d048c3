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

from catalog import DataSet
from scoring import LEVELS, score
from workbench import COPSE, ROOT

BENCHMARK = ROOT / "scripts" / "benchmark"


@dataclass
class Result:
    """Scores for each seed. The first is timed as a whole process, and the others warm. A stopped run has none."""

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
        self.start = time.perf_counter()
        self.process: Any = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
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
        """Waits for its end, and returns its peak resident megabytes."""
        self.process.stdin.close()
        _, status, usage = os.wait4(self.process.pid, 0)
        self.cpu_seconds = usage.ru_utime + usage.ru_stime
        if status and not self.stopped:
            raise SystemExit(f"{self.process.args!r} failed; its message is above.")
        return usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def run_peer(method: str, data: DataSet, seeds: int, cap: float, scratch: Path) -> Result:
    program = (
        (BENCHMARK, "gbt")
        if method == "gbt"
        else (sys.executable, "-B", Path(__file__).with_name("contender.py"), method)
    )
    child, result = Child(*program, data.folder, scratch, seeds), Result(data.group, data.name, method)
    times = [child.receive(cap)]
    result.seconds = time.perf_counter() - child.start
    times += [child.receive(cap) for _ in range(1, seeds)]
    result.megabytes = child.finish()
    result.cpu_seconds = child.cpu_seconds
    result.warm = [json.loads(line) for line in times[1:] if line]
    result.scores = [score(data, scratch / f"{seed}.csv") for seed, done in enumerate(times) if done]
    return result


def run_copse(data: DataSet, seeds: int, cap: float, scratch: Path, warm: Child) -> Result:
    """The first seed runs `train` and `predict` as a user would. The others run them in a warm JVM."""
    result = Result(data.group, data.name, "copse")
    for seed in range(seeds):
        if not run_seed(result, data, seed, cap, scratch, warm if seed else None):
            break
    return result


def run_seed(
    result: Result, data: DataSet, seed: int, cap: float, scratch: Path, warm: Child | None, *options: object
) -> bool:
    """Adds a fit with these options and its predictions to the result. False if it was stopped."""
    model, output = ("--model", scratch / "model"), scratch / "copse.csv"
    columns = ["--label", data.label, *(["--time", "time", "--series", "series"] if data.group == "series" else [])]
    quantiles = [] if data.group in ("classes", "series") else ["--quantiles", ",".join(map(str, LEVELS))]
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

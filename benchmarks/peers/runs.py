"""Runs one contender in its own process, under a time cap."""

import json
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PYTHON_PEERS = ("xgboost", "ngboost", "gpboost")
LOADING_SECONDS = 300


@dataclass
class Run:
    """One method on one set. One that was stopped has only the cap as its fit time, a lower bound."""

    method: str
    set: str
    version: str
    stopped: bool
    figures: dict[str, float] = field(default_factory=dict)


class Contender:
    def __init__(self, method: str, data: Path, sets: list[str]) -> None:
        python = [sys.executable, str(HERE / "contender.py")]
        spark = [str(HERE.parents[1] / "scripts" / "benchmark"), "contender"]
        self.started_at = time.time()
        self.process = subprocess.Popen(
            [*(python if method in PYTHON_PEERS else spark), method, str(data), *sets],
            stdout=subprocess.PIPE,
            text=True,
        )
        self.lines: queue.Queue[str] = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        for line in self.process.stdout or ():
            if line.startswith("{"):
                self.lines.put(line)
        self.lines.put("")

    def receive(self, seconds: float) -> Any:
        """The next message; raises queue.Empty if none comes in time."""
        line = self.lines.get(timeout=seconds)
        if not line:
            raise SystemExit(f"{self.process.args!r} failed; its message is above.")
        return json.loads(line)

    def take_peak_megabytes(self) -> float:
        """The peak resident memory since the last call, on Linux."""
        folder = Path("/proc") / str(self.process.pid)
        peaks = [line for line in (folder / "status").read_text().splitlines() if line.startswith("VmHWM")]
        (folder / "clear_refs").write_text("5")
        return int(peaks[0].split()[1]) / 1024

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


def run_method(method: str, data: Path, caps: dict[str, float]) -> Iterator[Run]:
    """Runs the first set twice: cold, for the time of the whole process, and then warm like the others."""
    waiting = [next(iter(caps)), *caps]
    whole_seconds: dict[str, float] = {}
    while waiting:
        # A spare set keeps the process alive while its memory is read.
        contender = Contender(method, data, [*waiting, waiting[-1]])
        try:
            while waiting:
                cold = len(waiting) > len(caps)
                name = waiting.pop(0)
                version = contender.receive(LOADING_SECONDS)["version"]
                try:
                    figures = contender.receive(caps[name])
                except queue.Empty:
                    if cold:
                        # Its warm run would be stopped too.
                        waiting.pop(0)
                    yield Run(method, name, version, True, {"fit_seconds": caps[name]})
                    break
                figures["peak_megabytes"] = contender.take_peak_megabytes()
                finished_at = figures.pop("finished_at")
                if cold:
                    whole_seconds[name] = finished_at - contender.started_at
                    continue
                if name in whole_seconds:
                    figures["whole_seconds"] = whole_seconds[name]
                yield Run(method, name, version, False, figures)
        finally:
            contender.stop()

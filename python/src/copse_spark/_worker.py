"""The Java process that fits and scores for the pandas estimators. It talks through pipes and opens no port."""

import json
import os
import shlex
import shutil
import subprocess
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from multiprocessing import parent_process
from numbers import Integral
from pathlib import Path
from typing import Any

import pyspark
from joblib import cpu_count

from copse_spark.errors import InvalidInputError
from copse_spark.session import jar_path

_FAILURES = {"input": InvalidInputError, "storage": OSError, "memory": MemoryError}


class Worker:
    """It starts at the first call, and again after it has ended."""

    def __init__(self, cores: int) -> None:
        self.lock = threading.RLock()
        self._cores = cores
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, **request: Any) -> dict[str, Any]:
        with self.lock:
            if self._process is None or self._process.poll() is not None:
                self._process = subprocess.Popen(_command(self._cores), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            process = self._process
            try:
                reply = _exchange(process, request)
            except (BrokenPipeError, EOFError):
                raise RuntimeError(_describe_end(process.wait())) from None
            except BaseException:
                # After an interruption, its next reply would be to this request.
                process.kill()
                process.wait()
                raise
        if "failure" in reply:
            raise _FAILURES[reply["failure"]](reply["message"])
        return reply


@cache
def _worker_on(cores: int) -> Worker:
    return Worker(cores)


def worker(n_jobs: int | None = None) -> Worker:
    """On so many cores, counted as scikit-learn does. None is all that this process should use."""
    if n_jobs is not None and (not isinstance(n_jobs, Integral) or n_jobs == 0):
        raise InvalidInputError(f"n_jobs is {n_jobs!r}; give a number of cores, or -1 or None for all.")
    own = _own_cores()
    return _worker_on(own if n_jobs is None else min(own, int(n_jobs)) if n_jobs > 0 else max(1, own + 1 + n_jobs))


def _own_cores() -> int:
    """joblib tells each of its processes their share in this variable."""
    share = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(cpu_count(), int(share))) if parent_process() and share.isdigit() else int(cpu_count())


def _exchange(process: Any, request: dict[str, Any]) -> dict[str, Any]:
    """As ``io.copse.python.Wire`` has it: a line of JSON, and then the bytes whose lengths stand in it."""
    buffers: list[bytes] = []

    def set_aside(values: bytes) -> int:
        buffers.append(values)
        return len(values)

    process.stdin.write(json.dumps(request, default=set_aside).encode() + b"\n")
    process.stdin.writelines(buffers)
    process.stdin.flush()
    line = process.stdout.readline()
    if not line.endswith(b"\n"):
        raise EOFError
    reply: dict[str, Any] = json.loads(line)
    values = process.stdout.read(reply["values"])
    if len(values) < reply["values"]:
        raise EOFError
    return reply | {"values": values}


def _describe_end(code: int) -> str:
    if code < 0:
        return (
            f"Copse's Java process was killed by signal {-code}. If the system ran out of memory, "
            "run fewer jobs at once, or lower the heap, as with COPSE_JAVA_OPTS=-Xmx4g."
        )
    return f"Copse's Java process ended with code {code}. Its message is above."


def _command(cores: int) -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        raise RuntimeError("Copse needs Java 17 or later. Install it, or set JAVA_HOME.")
    # Spark's jars hold the optimiser and the log. Nothing of Spark itself is started.
    jars = Path(pyspark.__file__).parent / "jars"
    if not jars.is_dir():
        jars = Path(os.environ.get("SPARK_HOME", ""), "jars")
    # Processes of a pool share the memory as they do the cores, and there are at least two.
    share = min(0.5, _own_cores() / cpu_count()) if parent_process() else 1
    return [
        java,
        f"-XX:MaxRAMPercentage={60 * share:.2f}",
        f"-XX:ActiveProcessorCount={cores}",
        "-XX:+DisplayVMOutputToStderr",
        "-Xlog:disable",
        "--enable-native-access=ALL-UNNAMED",
        "-Dlog4j2.configurationFile=classpath:io/copse/cli/log4j2.properties",
        "-Dcopse.blas.unannounced=true",
        *shlex.split(os.environ.get("COPSE_JAVA_OPTS", "")),
        "-cp",
        f"{jar_path()}{os.pathsep}{jars / '*'}",
        "io.copse.python.Worker",
    ]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_worker_on.cache_clear)


class HeldModel:
    """A saved model's files in memory, so that it can be pickled and outlives the Java process."""

    def __init__(self, name: str, folder: Path) -> None:
        self._name = name
        self._files = {
            file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()
        }

    @classmethod
    def fit(cls, java: Worker, **request: Any) -> tuple["HeldModel", dict[str, Any]]:
        name = uuid.uuid4().hex
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "model")
            reply = java.call(ask="fit", model=name, path=str(folder), **request)
            return cls(name, folder), reply

    @classmethod
    def load(cls, java: Worker, path: str | os.PathLike[str]) -> tuple["HeldModel", dict[str, Any]]:
        """The model, and the params that its stage was given."""
        name = uuid.uuid4().hex
        reply = java.call(ask="open", model=name, path=os.path.abspath(path))
        return cls(name, Path(reply["folder"])), reply["params"]

    def updated(self, java: Worker, **request: Any) -> tuple["HeldModel", dict[str, Any]]:
        name = uuid.uuid4().hex
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "model")
            reply = self.ask(java, ask="update", into=name, path=str(folder), **request)
            return HeldModel(name, folder), reply

    def save(self, java: Worker, path: str | os.PathLike[str], overwrite: bool, **decision: Any) -> None:
        with self._on_disk() as folder:
            java.call(ask="copy", path=os.path.abspath(path), overwrite=overwrite, **decision, **{"from": folder})

    def ask(self, java: Worker, **question: Any) -> dict[str, Any]:
        with java.lock:
            reply = java.call(model=self._name, **question)
            if "forgotten" not in reply:
                return reply
            with self._on_disk() as folder:
                java.call(ask="open", model=self._name, path=folder)
            return java.call(model=self._name, **question)

    @contextmanager
    def _on_disk(self) -> Iterator[str]:
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in self._files.items():
                file = Path(scratch, name)
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
            yield scratch

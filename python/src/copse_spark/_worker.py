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
from pathlib import Path
from typing import Any

import pyspark

from copse_spark.errors import InvalidInputError
from copse_spark.session import jar_path

_FAILURES = {"input": InvalidInputError, "storage": OSError, "memory": MemoryError}


class _Worker:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.lock = threading.RLock()
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, **request: Any) -> dict[str, Any]:
        line = json.dumps(request).encode() + b"\n"
        with self.lock:
            if self._process is None or self._process.poll() is not None:
                self._process = subprocess.Popen(_command(), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            process: Any = self._process
            try:
                process.stdin.write(line)
                process.stdin.flush()
                answer = process.stdout.readline()
                if not answer:
                    raise RuntimeError("Copse's Java process ended; its message is above. It needs Java 17 or later.")
            except BaseException:
                # After an interruption, its next reply would be to this request.
                process.kill()
                process.wait()
                raise
        reply: dict[str, Any] = json.loads(answer)
        if "failure" in reply:
            raise _FAILURES[reply["failure"]](reply["message"])
        return reply


def _command() -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        raise RuntimeError("Copse needs Java 17 or later. Install it, or set JAVA_HOME.")
    # Spark's jars hold the optimiser and the log. Nothing of Spark itself is started.
    jars = Path(pyspark.__file__).parent / "jars"
    if not jars.is_dir():
        jars = Path(os.environ.get("SPARK_HOME", ""), "jars")
    return [
        java,
        "-XX:MaxRAMPercentage=60",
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


_worker = _Worker()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_worker.forget)


class HeldModel:
    """A saved model's files in memory, so that it can be pickled and outlives the Java process."""

    def __init__(self, name: str, folder: Path) -> None:
        self._name = name
        self._files = {
            file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()
        }

    @classmethod
    def fit(cls, **request: Any) -> tuple["HeldModel", dict[str, Any]]:
        name = uuid.uuid4().hex
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "model")
            reply = _worker.call(ask="fit", model=name, path=str(folder), **request)
            return cls(name, folder), reply

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> tuple["HeldModel", dict[str, Any]]:
        """The model, and the params that its stage was given."""
        name = uuid.uuid4().hex
        reply = _worker.call(ask="open", model=name, path=os.path.abspath(path))
        return cls(name, Path(reply["folder"])), reply["params"]

    def save(self, path: str | os.PathLike[str], overwrite: bool) -> None:
        with self._on_disk() as folder:
            _worker.call(ask="copy", path=os.path.abspath(path), overwrite=overwrite, **{"from": folder})

    def ask(self, **question: Any) -> dict[str, Any]:
        with _worker.lock:
            reply = _worker.call(model=self._name, **question)
            if "forgotten" not in reply:
                return reply
            with self._on_disk() as folder:
                _worker.call(ask="open", model=self._name, path=folder)
            return _worker.call(model=self._name, **question)

    @contextmanager
    def _on_disk(self) -> Iterator[str]:
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in self._files.items():
                file = Path(scratch, name)
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
            yield scratch

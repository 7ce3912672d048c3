"""The life of the Java process behind the estimators, and the package where there is none."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from joblib import Parallel, cpu_count, delayed

from copse_spark import _worker
from copse_spark.sklearn import CopseRegressor

LONG_FIT = """
import numpy, threading
from copse_spark._worker import worker
from copse_spark.sklearn import CopseRegressor
worker().call(ask="describe")
threading.Timer(1, lambda: print("fitting", flush=True)).start()
rows = numpy.random.default_rng(0).random((60_000, 40))
CopseRegressor(expert="matern", max_expert_rows=4000).fit(rows, rows.sum(axis=1))
"""


def test_java_ends_with_python_in_the_middle_of_a_fit() -> None:
    with subprocess.Popen([sys.executable, "-c", LONG_FIT], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as python:
        assert python.stdout is not None
        assert python.stdout.readline() == b"fitting\n"
        python.kill()

        # Java has the same standard error, which stays open for as long as it lives. The fit would take many minutes.
        python.communicate(timeout=30)


def test_a_killed_process_is_reported_as_killed() -> None:
    rows = np.random.default_rng(0).random((60_000, 10))
    java = _worker.worker(1)
    java.call(ask="describe")
    process: Any = java._process

    def kill_when_asked() -> None:
        while java.lock.acquire(blocking=False):
            java.lock.release()
            time.sleep(0.01)
        time.sleep(0.2)
        process.kill()

    threading.Thread(target=kill_when_asked).start()
    with pytest.raises(RuntimeError, match="killed by signal 9"):
        CopseRegressor(n_jobs=1).fit(rows, rows.sum(axis=1))


def test_the_processes_of_a_search_share_the_memory_and_the_cores() -> None:
    def options() -> dict[str, str]:
        command = _worker._command(_worker.worker()._cores)
        return dict(word.removeprefix("-XX:").split("=") for word in command if word.startswith("-XX:") and "=" in word)

    shared = Parallel(n_jobs=2)(delayed(options)() for _ in range(2))

    assert float(options()["MaxRAMPercentage"]) == 60
    assert sum(float(own["MaxRAMPercentage"]) for own in shared) <= 60
    assert sum(int(own["ActiveProcessorCount"]) for own in shared) <= max(2, cpu_count())


def test_the_package_imports_under_pyspark_client() -> None:
    client = Path(sys.prefix, "client")
    program = "import sys; sys.modules['py4j'] = None; import copse_spark, pyspark; print(pyspark.__file__)"

    used = subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"PYTHONPATH": str(client)})

    assert used.decode().startswith(str(client))

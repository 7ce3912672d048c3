import subprocess
import sys
from pathlib import Path


def test_the_stages_work_over_spark_connect(tmp_path: Path) -> None:
    """A process has either classic sessions or Connect ones."""
    job = Path(__file__).with_name("connect_job.py")

    run = subprocess.run([sys.executable, "-m", "pytest", "-q", job], cwd=tmp_path, capture_output=True, text=True)

    assert run.returncode == 0, run.stdout

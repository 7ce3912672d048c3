import re
from pathlib import Path
from typing import Any

import pytest

PROJECT = Path(__file__).parents[2]


@pytest.mark.usefixtures("spark")
@pytest.mark.parametrize("place", [0, 1], ids=["Spark", "pandas"])
def test_the_examples_run(place: int) -> None:
    example = re.findall(r"```python\n(.*?)```", (PROJECT / "docs" / "guides" / "python.md").read_text(), re.DOTALL)[place]
    names: dict[str, Any] = {}

    # The session's JVM is running already, in another working directory.
    exec(example.replace('"examples/', f'"{PROJECT}/examples/'), names)

    assert names["coverage"] == pytest.approx(0.95, abs=0.03)

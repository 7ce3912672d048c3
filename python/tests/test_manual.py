import re
from pathlib import Path
from typing import Any

import pytest

PROJECT = Path(__file__).parents[2]


def run_example(page: str, place: int) -> dict[str, Any]:
    """Runs one of a page's Python blocks, and returns the names that it defines."""
    example = re.findall(r"```python\n(.*?)```", (PROJECT / "docs" / page).read_text(), re.DOTALL)[place]
    names: dict[str, Any] = {}
    # The session's JVM is running already, in another working directory.
    exec(example.replace('"examples/', f'"{PROJECT}/examples/'), names)
    return names


@pytest.mark.usefixtures("spark")
@pytest.mark.parametrize("place", [0, 1], ids=["Spark", "pandas"])
def test_the_examples_run(place: int) -> None:
    assert run_example("guides/python.md", place)["coverage"] == pytest.approx(0.95, abs=0.03)


@pytest.mark.usefixtures("spark")
def test_the_tutorials_rule_of_risk_avoids_most_mistakes() -> None:
    names = run_example("tutorial.md", 0)
    by_prediction, by_risk = names["by_prediction"], names["by_risk"]

    assert names["coverage"] == pytest.approx(0.95, abs=0.02)
    assert by_risk.count() > 0.85 * by_prediction.count()
    assert by_risk.where("price > 5000").count() < by_prediction.where("price > 5000").count() / 4


def test_the_districts_of_a_map_get_averages_that_its_draws_bear_out() -> None:
    names = run_example("guides/maps.md", 0)
    districts, cells = names["districts"], names["cells"]
    west = (cells.district == "west").to_numpy()
    drawn = cells.area[west].to_numpy() @ names["fields"][west] / cells.area[west].sum()

    assert districts.rows.to_dict() == cells.district.value_counts().to_dict()
    assert districts.prediction["west"] == pytest.approx(drawn.mean(), abs=0.5)
    assert districts.variance["west"] == pytest.approx(drawn.var(), rel=0.4)

from pathlib import Path

import pandas as pd
import pytest

from copse_spark import InvalidInputError
from copse_spark.cotraining import Party, Privacy

EXAMPLES = Path(__file__).parents[2] / "examples" / "parties"


def start(folder: Path, name: str, privacy: Privacy | None) -> Party:
    rows, pool = (pd.read_csv(EXAMPLES / f"{name}{part}.csv") for part in ("", "-pool"))
    return Party.start(folder / name, rows, "risk", pool, "id", privacy=privacy)


def test_a_party_learns_and_the_other_pays_once(tmp_path: Path) -> None:
    bank, shop = start(tmp_path, "bank", None), start(tmp_path, "shop", Privacy(100, -3, 3))
    test = pd.read_csv(EXAMPLES / "test.csv")

    bank.ask(tmp_path / "request.json")
    shop.answer(tmp_path / "request.json", tmp_path / "answers.json", rule="hybrid")
    model = bank.learn(tmp_path / "answers.json", tmp_path / "model")

    assert model.score(test, test.risk) > 0.4
    assert bank.learn(tmp_path / "answers.json", tmp_path / "hybrid", rule="hybrid").score(test, test.risk) > 0.2
    assert "epsilon 100.0 of 100.0" in shop.account()
    with pytest.raises(InvalidInputError, match="budget"):
        start(tmp_path, "shop", Privacy(1, -3, 3))

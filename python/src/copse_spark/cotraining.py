"""Two parties improve their models by exchanging files of predictions. It needs Java but no Spark session."""

import os
from dataclasses import asdict, dataclass
from typing import Any, Literal

import pandas as pd

from copse_spark import _frames
from copse_spark._worker import worker
from copse_spark.sklearn import CopseRegressor

__all__ = ["Party", "Privacy"]

AnyPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Privacy:
    """The labels' differential privacy. Their range must be known without looking at them.

    If one label changes, any set of answers is at most exp(epsilon) times as probable, plus ``delta``.
    ``budget`` is the most epsilon over all starts of one folder, and by default allows one start.
    """

    epsilon: float
    least: float
    greatest: float
    delta: float = 1e-5
    budget: float | None = None


class Party:
    """One party's folder, which must stay secret."""

    def __init__(self, folder: AnyPath) -> None:
        self._folder = os.path.abspath(folder)

    @classmethod
    def start(
        cls, folder: AnyPath, rows: pd.DataFrame, label: str, pool: pd.DataFrame, id: str, *, privacy: Privacy | None
    ) -> "Party":
        """Keeps the labelled rows and the pool, whose columns other than the id are the features."""
        terms = None
        if privacy is not None:
            given = {name: float(value) for name, value in asdict(privacy).items() if value is not None}
            terms = {"budget": given["epsilon"], **given}
        party = cls(folder)
        party._do("start", rows=_columns(rows), label=label, pool=_columns(pool), id=id, privacy=terms)
        return party

    def ask(self, request: AnyPath, count: int = 25) -> None:
        """Writes a request for so many more rows of the pool, to send to the other party."""
        self._do("ask", count=int(count), output=os.path.abspath(request))

    def answer(self, request: AnyPath, answers: AnyPath, rule: Literal["noisy", "hybrid"] = "noisy") -> None:
        """Writes this party's predictions of the rows that the other asked for, and for the hybrid rule its prior."""
        self._do("answer", input=os.path.abspath(request), output=os.path.abspath(answers), rule=rule)

    def learn(
        self, answers: AnyPath, model: AnyPath, overwrite: bool = False, rule: Literal["noisy", "hybrid"] = "noisy"
    ) -> CopseRegressor:
        """Saves a model of this party's rows and the other's answers, combined by the rule, and returns it."""
        self._do("learn", input=os.path.abspath(answers), output=os.path.abspath(model), overwrite=overwrite, rule=rule)
        return CopseRegressor.load(model)

    def account(self) -> str:
        """What the answers are protected by, and what has been spent."""
        return self._do("account")

    def _do(self, step: str, **request: Any) -> str:
        return str(worker().call(ask="co-train", step=step, party=self._folder, **request)["account"])


def _columns(table: pd.DataFrame) -> list[dict[str, Any]]:
    frame = _frames.as_frame(table)
    return [_frames.encode(name, _frames.kind_of(name, frame[name]), frame[name]) for name in frame]

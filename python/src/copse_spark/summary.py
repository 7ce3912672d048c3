"""What a fit found."""

import math
from copy import copy
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class TrainingSummary:
    """The leave-one-out figures are in the label's units, from a bounded sample of the training rows.

    With classes, the NLL is the log loss, and the RMSE and the coverage are NaN. Without, the accuracy is.
    The later figures are those of the latest rows when predicted from the earlier ones, and NaN without an order.
    Printing it gives `text`, which is the summary that the command line prints.
    """

    expert: str
    rows: int
    cells: int
    largestCell: int
    leaveOneOutRmse: float
    leaveOneOutNll: float
    leaveOneOutCoverage: float
    choices: dict[str, str]
    warnings: list[str]
    classes: list[str] = field(default_factory=list)
    leaveOneOutAccuracy: float = field(default=math.nan, compare=False)
    laterRmse: float = field(default=math.nan, compare=False)
    laterNll: float = field(default=math.nan, compare=False)
    laterAccuracy: float = field(default=math.nan, compare=False)
    text: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        return self.text or repr(self)

    @classmethod
    def _of(cls, sent: dict[str, Any]) -> "TrainingSummary":
        # JSON has NaN only as text.
        values: dict[str, Any] = {name: math.nan if value == "NaN" else copy(value) for name, value in sent.items()}
        return cls(**values)

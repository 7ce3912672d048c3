"""What a fit found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TrainingSummary:
    """The leave-one-out figures are in the label's units, from a bounded sample of the training rows."""

    expert: str
    rows: int
    cells: int
    largestCell: int
    leaveOneOutRmse: float
    leaveOneOutNll: float
    leaveOneOutCoverage: float
    choices: dict[str, str]
    warnings: list[str]

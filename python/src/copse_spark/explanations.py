"""Why rows got their predictions."""

import importlib
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from copse_spark._columns import Numbers

__all__ = ["Explanation"]


@dataclass(frozen=True)
class Explanation:
    """Shapley values, under the names that ``shap`` gives them.

    ``values`` has a row for each of X's and a column for each of ``feature_names``, and ``data`` holds X's values in
    the same places. A row's values and its ``base_values`` add up to its prediction, or to the log odds of the second
    of two classes. With more classes both have a last axis for ``output_names``.
    """

    values: Numbers
    base_values: Numbers
    data: NDArray[Any]
    feature_names: list[str]
    output_names: list[str] | None = None

    def to_shap(self) -> Any:
        """As a ``shap.Explanation``, which the plots of that package take. It must be installed."""
        return importlib.import_module("shap").Explanation(
            self.values,
            base_values=self.base_values,
            data=self.data,
            feature_names=self.feature_names,
            output_names=self.output_names,
        )

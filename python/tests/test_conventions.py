"""scikit-learn's own checks of an estimator."""

from typing import Any

import pytest
from sklearn.utils.estimator_checks import parametrize_with_checks

from copse_spark.sklearn import CopseClassifier, CopseRegressor

_WEIGHTS = "A weight is a row's precision. A copy would be another row, in a fold and a cell of its own."
EXCEPTIONS = {
    "check_sample_weight_equivalence_on_dense_data": _WEIGHTS,
    "check_sample_weight_equivalence_on_sparse_data": _WEIGHTS,
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@parametrize_with_checks(  # type: ignore[untyped-decorator]
    [CopseRegressor(), CopseClassifier()], expected_failed_checks=lambda _: EXCEPTIONS
)
def test_the_estimators_keep_the_conventions(estimator: Any, check: Any) -> None:
    check(estimator)

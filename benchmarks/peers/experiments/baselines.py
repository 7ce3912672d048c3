"""Simple predictors for the papers' methods to beat. Each takes the training rows, the test rows and the label."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import KDTree


def standardised(train: Any, test: Any, label: str) -> tuple[Any, Any]:
    """Both tables' features, with an indicator for each category of training."""
    known = pd.get_dummies(train.drop(columns=label), dtype=float)
    asked = pd.get_dummies(test.drop(columns=label), dtype=float).reindex(columns=known.columns, fill_value=0)
    centre, spread = known.mean(), known.std().replace(0, 1)
    return ((known - centre) / spread).to_numpy(), ((asked - centre) / spread).to_numpy()


def least_squares(train: Any, test: Any, label: str) -> Any:
    known, asked = standardised(train, test, label)
    centre = train[label].mean()
    return centre + asked @ np.linalg.lstsq(known, train[label] - centre, rcond=None)[0]


def inverse_distance(train: Any, test: Any, label: str) -> Any:
    """The eight nearest places, by the inverse square of their distance in degrees."""
    distances, nearest = KDTree(train[["lon", "lat"]]).query(test[["lon", "lat"]], 8)
    weights = np.maximum(distances, 1e-9) ** -2
    return (weights * train[label].to_numpy()[nearest]).sum(1) / weights.sum(1)


def nystrom(known: Any, targets: Any, asked: Any, landmarks: int) -> Any:
    """Ridge regression on Gaussian bumps at training rows. A fifth of those rows chooses the width and the penalty."""
    from sklearn.kernel_approximation import Nystroem
    from sklearn.linear_model import Ridge
    from sklearn.model_selection import GridSearchCV, ShuffleSplit
    from sklearn.pipeline import make_pipeline

    choices = {"nystroem__gamma": np.geomspace(0.03, 3, 5) / known.shape[1], "ridge__alpha": [0.01, 1]}
    search = GridSearchCV(
        make_pipeline(Nystroem(n_components=landmarks, random_state=0), Ridge()),
        choices,
        cv=ShuffleSplit(1, test_size=0.2, random_state=0),
    )
    return search.fit(known, targets).predict(asked)

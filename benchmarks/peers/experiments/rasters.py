"""Rasters and maps with gaps, for `compact` and `golf`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from experiments import Lab, Result, coverage, rmse

PLACE = ["lon", "lat"]


def split(lab: Lab, name: str) -> tuple[Any, Any]:
    return lab.read(f"{name}/train"), lab.read(f"{name}/test")


def nearest(train: Any, test: Any, label: str, count: int = 1) -> Any:
    """The mean label of the nearest training rows."""
    _, found = KDTree(train[PLACE]).query(test[PLACE], k=list(range(1, count + 1)))
    return train[label].to_numpy()[found].mean(axis=1)


def scored(lab: Lab, train: Any, test: Any, label: str, flags: str) -> tuple[float, float]:
    lab.train(train, f"--label {label} {flags}")
    answers = lab.predict(test.drop(columns=label))
    return rmse(test[label], answers.prediction), coverage(test[label], answers)


def satellite(lab: Lab, title: str, published: float | str, flags: str) -> Result:
    train, test = split(lab, "satellite")
    baseline = rmse(test.temp, nearest(train, test, "temp"))
    return Result(title, "RMSE", published, "the nearest cell", baseline, *scored(lab, train, test, "temp", flags))


def product_trees(lab: Lab) -> Iterator[Result]:
    train, test = split(lab, "studies/ozone")
    error, covered = scored(lab, train, test, "ozone", "--expert compact")
    yield Result(
        "`compact` on ozone, 15,000 rows",
        "Squared error over the variance",
        "0.041, on its own split",
        "the mean of the 4 nearest rows",
        rmse(test.ozone, nearest(train, test, "ozone", 4)) ** 2 / test.ozone.var(),
        error**2 / test.ozone.var(),
        covered,
    )
    yield satellite(lab, "`compact` in the cloud gaps of satellite temperatures", "None", "--expert compact")


def golf(lab: Lab) -> Iterator[Result]:
    flags = "--expert golf --space lon,lat"
    train, test = split(lab, "studies/noaa")
    by_month = test.groupby("month", group_keys=False)[PLACE].apply(
        lambda month: month.assign(near=nearest(train[train.month == month.name], month, "anomaly", 4))
    )
    yield Result(
        "NOAA's temperature anomalies, half the cells held out",
        "RMSE",
        "0.325, on its own split",
        "the mean of that month's 4 nearest cells",
        rmse(test.anomaly, by_month.near.sort_index()),
        *scored(lab, train, test, "anomaly", flags + " --time month"),
    )
    yield satellite(lab, "Cloud gaps of satellite temperatures", 1.46, flags)

    train, test = split(lab, "studies/elevation")
    to_ground = [np.cos(np.radians(train.lat.mean())), 1]
    surface = RBFInterpolator(train[PLACE] * to_ground, train.z, kernel="linear")
    yield Result(
        "Elevation, 14 discs hidden",
        "RMSE",
        "None",
        "linear radial basis functions",
        rmse(test.z, surface(test[PLACE] * to_ground)),
        *scored(lab, train, test, "z", flags),
    )


EXPERIMENTS = {"product-trees": product_trees, "golf": golf}

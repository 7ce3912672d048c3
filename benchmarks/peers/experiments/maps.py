"""Maps by the default, against ordinary kriging with an exponential variogram that is fitted by likelihood."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from experiments import Experiment, Lab, Result, coverage, rmse

BASELINE = "ordinary kriging"
UNPUBLISHED = "none"
FITTED_ROWS = 600


def on_sphere(rows: Any) -> Any:
    lon, lat = np.radians(rows.lon), np.radians(rows.lat)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def krige(sites: Any, labels: Any, targets: Any) -> Any:
    """The range and the nugget's share are the likeliest for strips of rows; the prediction is from all rows."""
    distances = cdist(sites, sites)
    strips = np.array_split(np.argsort(sites[:, 0]), -(-len(sites) // FITTED_ROWS))

    def solve(logs: Any, rows: Any) -> tuple[float, Any, float]:
        """The generalised least-squares mean, the residuals' weights and the log determinant."""
        correlation = np.exp(-distances[np.ix_(rows, rows)] / np.exp(logs[0]))
        factor = cho_factor(correlation + (1e-8 + np.exp(logs[1])) * np.eye(len(rows)))
        ones = cho_solve(factor, np.ones(len(rows)))
        mean = ones @ labels[rows] / ones.sum()
        return mean, cho_solve(factor, labels[rows] - mean), 2 * np.log(np.diag(factor[0])).sum()

    def deviance(logs: Any) -> float:
        parts = [solve(logs, rows) for rows in strips]
        squares = sum(weights @ labels[rows] for rows, (_, weights, _) in zip(strips, parts, strict=True))
        return float(len(labels) * np.log(squares) + sum(part[2] for part in parts))

    start = np.log([distances.mean() / 4, 0.1])
    options = {"xatol": 0.05, "fatol": 0.05, "initial_simplex": start + np.array([[0, 0], [1, 0], [0, 1]])}
    best = minimize(deviance, start, method="Nelder-Mead", options=options).x
    mean, weights, _ = solve(best, np.arange(len(labels)))
    return mean + np.exp(-cdist(targets, sites) / np.exp(best[0])) @ weights


def result(experiment: str, actual: Any, kriged: Any, answers: Any) -> Result:
    ours = rmse(actual, answers.prediction)
    return Result(experiment, "RMSE", UNPUBLISHED, BASELINE, rmse(actual, kriged), ours, coverage(actual, answers))


def world_rain(lab: Lab) -> Iterator[Result]:
    train, test = lab.read("studies/world_rain/train"), lab.read("studies/world_rain/test")
    lab.train(train, "--label p --space lon,lat")
    answers = lab.predict(test[["lon", "lat"]])
    kriged = krige(on_sphere(train), train.p.to_numpy(float), on_sphere(test))
    for part, words in {"seam": "along the date line", "all": "anywhere"}.items():
        own = (test.part == part).to_numpy()
        yield result(f"world_rain, {words}", test.p[own], kriged[own], answers[own])


def jura(lab: Lab) -> Iterator[Result]:
    train, test = lab.read("studies/jura/train"), lab.read("studies/jura/test")
    place = ["Xloc", "Yloc"]
    for metal in ["Cd", "Pb", "Ni"]:
        kriged = krige(train[place].to_numpy(), train[metal].to_numpy(), test[place].to_numpy())
        for words, columns in {"places only": place, "with land use and rock": [*place, "Landuse", "Rock"]}.items():
            lab.train(train[[*columns, metal]], f"--label {metal} --space Xloc,Yloc")
            yield result(f"jura, {metal}, {words}", test[metal], kriged, lab.predict(test[columns]))


def station_rain(lab: Lab) -> Iterator[Result]:
    rows = lab.read("studies/station_rain/rows").sort_values("fold", kind="stable")
    splits = [(rows[rows.fold != fold], rows[rows.fold == fold]) for fold in rows.fold.unique()]
    kriged = np.concatenate([krige(on_sphere(kept), kept.precip.to_numpy(), on_sphere(held)) for kept, held in splits])
    for words, columns in {"places only": ["lon", "lat"], "with elevation": ["lon", "lat", "elev"]}.items():
        answers = []
        for kept, held in splits:
            lab.train(kept[[*columns, "precip"]], "--label precip --space lon,lat")
            answers.append(lab.predict(held[columns]))
        yield result(f"station_rain, blocks held out, {words}", rows.precip, kriged, pd.concat(answers))


def maps(lab: Lab) -> Iterator[Result]:
    for experiment in (world_rain, jura, station_rain):
        yield from experiment(lab)


EXPERIMENTS: dict[str, Experiment] = {"maps": maps}

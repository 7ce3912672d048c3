"""The methods that fill in a series, a map or a field in time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from experiments import Lab, Result, coverage, rmse
from experiments.baselines import inverse_distance, least_squares


def scores(lab: Lab, train: Any, test: Any, label: str, flags: str) -> tuple[float, float]:
    """The RMSE and the coverage."""
    lab.train(train, f"--label {label} {flags}")
    answers = lab.predict(test)
    return rmse(test[label], answers.prediction), coverage(test[label], answers)


def on_map(lab: Lab, name: str, folder: str, label: str, published: str, flags: str) -> Result:
    train, test = lab.read(f"studies/{folder}/train"), lab.read(f"studies/{folder}/test")
    baseline = rmse(test[label], inverse_distance(train, test, label))
    return Result(name, "RMSE", published, "inverse distance", baseline, *scores(lab, train, test, label, flags))


def ozone(lab: Lab) -> Iterator[Result]:
    published = "0.0156, of air temperatures, where the exact GP has 0.0139"
    yield on_map(lab, "Ozone, `hierarchical`", "ozone", "ozone", published, "--expert hierarchical")


def heights(lab: Lab) -> Iterator[Result]:
    name = "Elevation with 14 discs hidden, `exact-matern`"
    yield on_map(lab, name, "elevation", "z", "None on real data", "--expert exact-matern")


def raster(lab: Lab) -> Iterator[Result]:
    name = "Elevation with 14 discs hidden, `lattice`"
    yield on_map(lab, name, "elevation", "z", "Plots only, of a radar image", "--expert lattice --space lon,lat")


def carbon_dioxide(lab: Lab) -> Iterator[Result]:
    weeks = pd.concat([lab.read("co2/train"), lab.read("co2/test")])
    months = weeks.groupby(weeks.date.str[:7] + "-15").co2.mean().dropna().reset_index()
    years = (pd.to_datetime(months.date) - pd.Timestamp("1980")).dt.days / 365.25
    # The paper hides 1980 to 2000, but this copy of the record ends in 2001.
    hidden = years.between(-10, 10)
    waves = {f"{wave.__name__}{k}": wave(2 * np.pi * k * years) for wave in (np.sin, np.cos) for k in (1, 2)}
    terms = pd.DataFrame({"co2": months.co2, "line": years, "square": years**2, **waves})
    yield Result(
        "Monthly CO₂ at Mauna Loa without 1970 to 1989, `leg` of rank 5",
        "RMSE",
        "Plots only",
        "a quadratic and two harmonics",
        rmse(months.co2[hidden], least_squares(terms[~hidden], terms[hidden], "co2")),
        *scores(lab, months[~hidden], months[hidden], "co2", "--expert leg --time date --expert-option rank=5"),
    )


def wind(lab: Lab) -> Iterator[Result]:
    train, test = (lab.read(f"irish_wind/{part}").query("date < '1966'") for part in ("train", "test"))
    usual = train.groupby("station").speed.mean()
    of_day = (train.speed - train.station.map(usual)).groupby(train.date).mean()
    yield Result(
        "Irish wind, 12 stations, 5 years, a tenth hidden, `spacetime`",
        "RMSE",
        "Plots only, of temperatures at 99 stations",
        "the station's mean plus the day's anomaly",
        rmse(test.speed, test.station.map(usual) + test.date.map(of_day).fillna(0)),
        *scores(lab, train.drop(columns="station"), test, "speed", "--expert spacetime --time date --space lon,lat"),
    )


def temperatures(lab: Lab) -> Iterator[Result]:
    table = pd.concat([lab.read(f"studies/noaa/{part}").query("month < 24") for part in ("train", "test")])
    table = table.sort_values(["month", "lon", "lat"])
    place = table.groupby(["lon", "lat"]).ngroup()
    hidden = np.random.default_rng(0).random(place.max() + 1)[place] < 0.25
    train, test = table[~hidden], table[hidden]
    guesses = [inverse_distance(train[train.month == month], rows, "anomaly") for month, rows in test.groupby("month")]
    flags = "--expert spacetime --time month --space lon,lat --expert-option budget=64"
    yield Result(
        "NOAA temperatures, 24 months, a quarter of the places hidden, `budget=64`",
        "RMSE",
        "Plots only, of other temperatures",
        "inverse distance in each month",
        rmse(test.anomaly, np.concatenate(guesses)),
        *scores(lab, train, test, "anomaly", flags),
    )


EXPERIMENTS = {
    "linear-cost": ozone,
    "decomposition": heights,
    "leg": carbon_dioxide,
    "pseudo-point": wind,
    "computation-aware": temperatures,
    "inverse-kalman": raster,
}

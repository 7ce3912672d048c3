"""The simulated tables that the guides to later rows, rates and text walk through."""

import numpy as np
import pandas as pd

from workbench import EXAMPLES, Workbench

FAULTS = {
    "electrical": (
        ["light", "socket", "fuse box", "extractor fan", "doorbell", "dimmer switch"],
        ["keeps flickering", "has no power", "trips the breaker", "is sparking", "smells of burning"],
    ),
    "heating": (
        ["radiator", "boiler", "thermostat", "heat pump", "towel rail", "hot water tank"],
        ["stays cold", "is far too hot", "loses pressure", "will not fire up", "is only lukewarm"],
    ),
    "plumbing": (
        ["tap", "toilet", "sink", "shower", "drain", "waste pipe"],
        ["is dripping", "is blocked", "leaks on the floor", "overflows", "empties slowly"],
    ),
}


def houses() -> pd.DataFrame:
    """Three years of sales, in a market that starts to rise in the second."""
    random = np.random.default_rng(1)
    count = 720
    day = np.sort(random.integers(0, 1096, count))
    area = np.round(random.lognormal(4.6, 0.3, count))
    age = random.integers(0, 80, count)
    district = random.integers(0, 4, count)
    market = 0.13 * np.maximum(day / 365 - 1, 0)
    worth = np.array([0.25, -0.15, 0.1, 0])[district] + 0.8 * np.log(area / 100) + 0.2 * np.exp(-age / 20)
    return pd.DataFrame(
        {
            "sold": pd.Timestamp("2022-01-01") + pd.to_timedelta(day, unit="D"),
            "district": np.array(["centre", "docks", "hills", "park"])[district],
            "area": area.astype(int),
            "age": age,
            "price": np.round(250_000 * np.exp(worth + market + random.normal(0, 0.05, count)), -2).astype(int),
        }
    )


def policies() -> pd.DataFrame:
    """Young drivers, strong cars and the city bring more claims."""
    random = np.random.default_rng(2)
    count = 4000
    age = random.integers(18, 80, count)
    power = 10 * random.integers(5, 21, count)
    region = random.integers(0, 3, count)
    years = np.round(random.uniform(0.1, 3, count), 1)
    rate = 0.15 * (1 + 2.5 * np.exp((18 - age) / 8)) * (power / 100) ** 0.7 * np.array([1.6, 0.7, 1])[region]
    claims = random.poisson(rate * years)
    return pd.DataFrame(
        {
            "age": age,
            "power": power,
            "region": np.array(["city", "country", "town"])[region],
            "years": years,
            "cost": np.round(random.gamma(2 * claims, 600), 2),
        }
    )


def tickets() -> pd.DataFrame:
    """Requests for repairs, of which some are vague and some misspelt."""
    random = np.random.default_rng(3)
    rows = []
    for team in random.choice(list(FAULTS), 600):
        things, faults = FAULTS[team]
        thing = random.choice(things if random.random() < 0.7 else ["unit", "fitting", "thing on the wall"])
        fault = random.choice(faults if random.random() < 0.6 else ["is broken", "makes a noise", "stopped working"])
        room = random.choice(["kitchen", "bathroom", "hall", "basement", "attic"])
        when = random.choice(["", "", " since Monday", " again", " at night", " - please come soon"])
        words = f"The {thing} in the {room} {fault}{when}"
        if random.random() < 0.3:
            slip = random.integers(4, len(words))
            words = words[:slip] + words[slip + 1 :]
        rows.append((words, random.choice(["flat", "house"]), team))
    return pd.DataFrame(rows, columns=["request", "building", "team"])


def draw(_: Workbench) -> None:
    for table in (houses, policies, tickets):
        table().to_csv(EXAMPLES / f"{table.__name__}.csv", index=False)


PARTS = {"draw": draw}

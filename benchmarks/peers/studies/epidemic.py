"""Regions simulated by the model's own compartments and constants, with noisy reports and a drifting fatality."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, MUTED, Workbench, band, picture

FLAGS = "--label deaths --time day --series region --expert epidemic --features cases,population"
KNOWN_DAYS = 150


def region(seed: int, days: int) -> Any:
    """People move between compartments at random, four times a day. The fatality drifts, and weekends report less."""
    random = np.random.default_rng(seed)
    population = int(10 ** random.uniform(5, 6.3))
    susceptible, infectious, resolving = population, *random.integers(100, 600, 2)
    reported, fatality = random.uniform(0.15, 0.4), 0.0066 * random.lognormal(0, 0.25)
    period, phases = random.uniform(90, 200), random.uniform(0, 2 * np.pi, 2)
    cases, deaths, wander = np.zeros(days, int), np.zeros(days, int), 0.0
    cases[0] = reported * (infectious + resolving)
    for day in range(1, days):
        wander = 0.95 * wander + random.normal(0, 0.02)
        rate = 0.2 * np.exp(0.12 + 0.25 * np.sin(2 * np.pi * day / period + phases[0]) + wander)
        for _ in range(4):
            infected = random.binomial(susceptible, rate * infectious / population / 4)
            eased, resolved = random.binomial(infectious, 0.2 / 4), random.binomial(resolving, 0.1 / 4)
            susceptible, infectious, resolving = (
                susceptible - infected,
                infectious + infected - eased,
                resolving + eased - resolved,
            )
            cases[day] += random.binomial(infected, reported * (0.7 if day % 7 > 4 else 1.1))
            deaths[day] += random.binomial(resolved, fatality * np.exp(0.2 * np.sin(day / 40 + phases[1])))
    return pd.DataFrame(
        {
            "region": f"r{seed}",
            "day": range(days),
            "population": population,
            "cases": cases.cumsum(),
            "deaths": deaths.cumsum(),
        }
    )


def draw(bench: Workbench) -> None:
    table = pd.concat(region(seed, KNOWN_DAYS + 30) for seed in range(3))
    past = table[table.day < KNOWN_DAYS]
    past.to_csv(EXAMPLES / "outbreaks.csv", index=False)
    bench.train(past, FLAGS)
    answers = bench.predict(table[table.region == "r0"], "--components")
    with picture("epidemic", rows=2, height=4.4, sharex=True) as (deaths, reproduction):
        deaths.plot(answers.day, answers.deaths, ".", color=MUTED, markersize=3)
        band(deaths, answers.day, answers)
        band(reproduction, answers.day, answers, "reproduction_number", ACCENT)
        reproduction.axhline(1, color=MUTED, linewidth=0.7)
        for axes in (deaths, reproduction):
            axes.axvline(KNOWN_DAYS, color=MUTED, linestyle=":")
        deaths.set(ylabel="deaths so far")
        reproduction.set(xlabel="day; the forecast starts at the dotted line", ylabel="reproduction number")


PARTS = {"draw": draw}

"""Li's thesis: the deaths from COVID-19 in 40 American counties."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from experiments import Lab, Result, coverage, rmse

FLAGS = "--label deaths --expert epidemic --time date --series county --features cases,population"
ORIGINS = ("2020-06-28", "2020-08-09", "2020-09-20")
OTHER_ORIGINS = ("2020-05-17", "2020-05-31", "2020-06-14", "2020-07-12", "2020-07-26", "2020-08-23", "2020-09-06")
LINE_DAYS = 14
PUBLISHED = {7: 3.04, 21: 6.81}


def forecasts(lab: Lab, past: Any, future: Any) -> Any:
    """Ours, and a line through the last total and the one two weeks before it."""
    lab.train(past, FLAGS, "--expert-option", "days=21")
    answers = lab.predict(future[["county", "date", "deaths"]])
    ahead = (pd.to_datetime(answers.date) - pd.to_datetime(past.date.max())).dt.days
    totals = past.pivot(index="date", columns="county", values="deaths")
    last, slope = totals.iloc[-1], (totals.iloc[-1] - totals.iloc[-1 - LINE_DAYS]) / LINE_DAYS
    return answers.assign(ahead=ahead, line=answers.county.map(last) + ahead * answers.county.map(slope))


def counties(lab: Lab) -> Iterator[Result]:
    table = pd.concat(lab.read(f"studies/covid/{part}_{ORIGINS[-1]}") for part in ("train", "test"))
    for origins, named in ((ORIGINS, "three origins"), (OTHER_ORIGINS, "seven other origins")):
        ends = [(origin, str((pd.Timestamp(origin) + pd.Timedelta(days=21)).date())) for origin in origins]
        answers = pd.concat(
            forecasts(lab, table[table.date <= origin], table[table.date.between(origin, end, "right")])
            for origin, end in ends
        )
        for ahead, published in PUBLISHED.items():
            day = answers[answers.ahead == ahead]
            yield Result(
                f"`epidemic`: total deaths in 40 large counties, {ahead} days after {named}",
                "RMSE",
                f"{published}, on 2,277 counties of all sizes, from one origin",
                "a line through the last 14 days",
                rmse(day.deaths, day.line),
                rmse(day.deaths, day.prediction),
                coverage(day.deaths, day),
            )


EXPERIMENTS = {"li": counties}

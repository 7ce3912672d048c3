"""Banded operators: counts on a network. Cases of influenza by district stand in for the paper's taxi pick-ups."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from experiments import Lab, Result, coverage, rmse

FLAGS = "--label cases --node district --exposure pop"
# The neighbours' rate is drawn towards the overall one, as if by about one more district.
PRIOR_POP = 2


def held_out(lab: Lab, districts: Any, features: list[str]) -> Any:
    """Each fold from the others: ours, and the rate of the neighbours that are known."""
    edges = lab.read("studies/flu_districts/edges")
    folds = []
    for _, asked in districts.groupby("fold"):
        known = districts.drop(asked.index)
        lab.train(known[["district", "pop", "cases", *features]], FLAGS, "--edges", lab.file(edges, "edges"))
        around = edges.merge(known, left_on="to", right_on="district").groupby("from")[["cases", "pop"]].sum()
        overall = known.cases.sum() / known["pop"].sum()
        answers = lab.predict(asked)
        rate = answers.district.map((around.cases + PRIOR_POP * overall) / (around["pop"] + PRIOR_POP)).fillna(overall)
        folds.append(answers.assign(neighbours=rate * answers["pop"], overall=overall * answers["pop"]))
    return pd.concat(folds)


def influenza(lab: Lab) -> Iterator[Result]:
    for features, given in (([], "the network alone"), (["cases_last_year"], "the network and last year's cases")):
        answers = held_out(lab, lab.read("studies/flu_districts/districts"), features)
        yield Result(
            f"`graph`: influenza in held-out districts, from {given}",
            "RMSE",
            "None. On taxi pick-ups, a log likelihood of -15,779 against each node's own -17,147",
            "the neighbours' rate",
            rmse(answers.cases, answers.neighbours),
            rmse(answers.cases, answers.prediction),
            coverage(answers.cases, answers),
        )


EXPERIMENTS = {"banded": influenza}

"""Models of a few hundred costly rows: `forest` and `emulator`."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd

from experiments import Lab, Result, coverage, rmse
from studies.emulator import FLAGS, chain

SPLITS = 2


def polynomial(train: Any, labels: Any, test: Any, degree: int) -> Any:
    """Least squares on all products of up to so many columns."""

    def terms(table: Any) -> Any:
        values = np.column_stack([np.ones(len(table)), table.to_numpy(float)])
        picks = combinations_with_replacement(range(values.shape[1]), degree)
        return np.column_stack([values[:, pick].prod(axis=1) for pick in picks])

    return terms(test) @ np.linalg.lstsq(terms(train), labels, rcond=None)[0]


def bark(lab: Lab) -> Iterator[Result]:
    for name, label, size, published in (("concrete", "strength", 300, 0.11), ("abalone", "rings", 400, 0.52)):
        table = pd.concat([lab.read(f"{name}/train"), lab.read(f"{name}/test")], ignore_index=True)
        scores = []
        for seed in range(SPLITS):
            rows = table.sample(frac=1, random_state=seed)
            numbers, test = pd.get_dummies(rows.drop(columns=label)), rows[size:]
            lab.train(rows[:size], f"--label {label} --expert forest")
            answers = lab.predict(test)
            line = polynomial(numbers[:size], rows[label][:size], numbers[size:], 1)
            errors = [rmse(test[label], found) ** 2 / table[label].var() for found in (line, answers.prediction)]
            scores.append([*errors, coverage(test[label], answers)])
        yield Result(
            f"`forest` on {size} rows of {name}, {SPLITS} splits",
            "Squared error over the variance",
            f"{published}, on its own splits",
            "linear regression",
            *np.mean(scores, axis=0),
        )


def emulator(lab: Lab) -> Iterator[Result]:
    """The thesis's power-system simulator cannot be had, so this is another damped system over time."""
    random = np.random.default_rng(0)
    train, test = chain(random, 300, 400), chain(random, 200, 400)
    truth, inputs = test.filter(like="c_"), test.filter(like="x")
    complete = train[truth.columns]
    lab.train(train.mask((random.random(train.shape) < 0.02) & train.columns.isin(truth.columns)), FLAGS)
    answers = lab.predict(inputs)
    quadratic = polynomial(train[inputs.columns], complete, inputs, 2)

    def error(predicted: Any) -> float:
        return float((((truth - predicted) ** 2).mean() ** 0.5 / truth.std()).median())

    yield Result(
        "`emulator` on 300 simulated runs of a chain of springs, with 400 outputs and 2% of the values missing",
        "The median output's RMSE over its deviation",
        "None on these terms: 0.53% on a power system",
        "quadratic regression, with nothing missing",
        error(quadratic),
        error(answers.prediction.to_numpy().reshape(truth.shape)),
        coverage(truth.to_numpy().ravel(), answers),
    )


EXPERIMENTS = {"bark": bark, "li": emulator}

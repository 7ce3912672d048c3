"""Fang and Gu's simulation of two laws between 100 particles, scored on their terms."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from experiments import Lab, Result
from studies.interactions import FLAGS, GAP, RADIUS, error, mixing, printed, probes, simulate

REPEATS = 20
# Five velocities are learned from, each of which needs the one before it.
FRAMES = 7
KNOTS = 10
# The paper has no law of persistence.
TERMS = f"{FLAGS} --expert-option persistence=none"


def steps(table: Any) -> Iterator[tuple[Any, Any, Any, Any]]:
    """For each step, the distances of the neighbours, the weights of their pulls, and the mean and new velocities."""
    track = table[["x", "y"]].to_numpy().reshape(table.time.nunique(), -1, 2)
    velocities = np.diff(track, axis=0) / GAP
    for places, before, after in zip(track[1:-1], velocities[:-1], velocities[1:], strict=True):
        mean, distances, pulls = mixing(places, RADIUS)
        yield distances, pulls, (mean @ before).T, after.T


def broken_line(table: Any, asked: Any) -> Any:
    """Least squares for a multiple of the neighbours' mean velocity, and a pull that is straight between knots."""
    knots = np.linspace(asked[0], asked[-1], KNOTS)
    terms, labels = [], []
    for distances, pulls, mean, after in steps(table):
        hats = [(pulls * np.interp(distances, knots, hat)).sum(2).ravel() for hat in np.eye(KNOTS)]
        terms.append(np.column_stack([*hats, mean.ravel()]))
        labels.append(after.ravel())
    return np.interp(asked, knots, np.linalg.lstsq(np.concatenate(terms), np.concatenate(labels), rcond=None)[0][:-1])


def distances_seen(table: Any) -> Any:
    """The paper scores a law only between the least and the greatest distance of training."""
    seen = np.concatenate([distances[pulls.any(0)] for distances, pulls, _, _ in steps(table)])
    return np.linspace(seen.min(), seen.max(), 200)


def score(lab: Lab, asked: Any) -> tuple[float, float]:
    """The error and the coverage of the model's law of distance."""
    answers, truth = lab.predict(probes(asked), "--components"), printed(asked)
    law, deviation = answers.component_attraction, answers.component_attraction_variance**0.5
    return error(law, truth), float(np.mean(abs(law - truth) < 1.96 * deviation))


def vicsek(lab: Lab) -> Iterator[Result]:
    scores = []
    for seed in range(REPEATS):
        table = simulate(100, FRAMES, seed)
        asked = distances_seen(table)
        lab.train(table, TERMS)
        scores.append([error(broken_line(table, asked), printed(asked)), *score(lab, asked)])
    yield Result(
        f"Simulated particles, `interactions`, 100 in 5 steps, {REPEATS} repeats; the prior has the true law's shape",
        "RMSE of the law of distance, in its deviations",
        0.087,
        f"least squares on {KNOTS} knots, given the radius",
        *np.mean(scores, 0),
    )


EXPERIMENTS = {"inverse-kalman": vicsek}

"""Simulated particles that follow their neighbours, as in Fang and Gu's variants of the Vicsek model."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import distance_matrix

from workbench import ACCENT, EXAMPLES, MUTED, Workbench, band, picture, row

FLAGS = "--expert interactions --series particle --time time --label x --space y"
RADIUS, GAP, NOISE = 0.5, 0.1, 0.1
VELOCITIES, DISTANCES = np.linspace(-1, 1, 200), np.linspace(0, RADIUS, 200, endpoint=False)
Law = Callable[[Any], Any]


def printed(distance: Any) -> Any:
    """The paper's law of distance, which repels everywhere and is very steep near zero."""
    return -2 / (5 * (distance + 0.01)) + 20 * distance - 15.5


def gentle(distance: Any) -> Any:
    """Repels a close neighbour and attracts a further one."""
    return 0.6 - 3 * np.exp(-distance / 0.12)


def mixing(places: Any, radius: float) -> tuple[Any, Any, Any]:
    """The weights of the neighbours' velocities, their distances, and by axis the weights of their pulls."""
    distances = distance_matrix(places, places)
    near = distances < radius
    others = near & (distances > 0)
    shares = others / np.maximum(1, others.sum(1, keepdims=True)) / np.where(others, distances, 1)
    return near / near.sum(1, keepdims=True), distances, shares * (places.T[:, None, :] - places.T[:, :, None])


def simulate(particles: int, frames: int, seed: int, law: Law = printed) -> Any:
    """One particle to a unit of area. The first frame lies one step before the start, to give its velocities."""
    random = np.random.default_rng(seed)
    places = random.uniform(0, particles**0.5, (particles, 2))
    headings = random.uniform(-np.pi, np.pi, particles)
    velocities = np.c_[np.cos(headings), np.sin(headings)] / 2**0.5
    track = [places - GAP * velocities, places]
    while len(track) < frames:
        mean, distances, pulls = mixing(track[-1], RADIUS)
        velocities = mean @ velocities + (pulls * law(distances)).sum(2).T + random.normal(0, NOISE, places.shape)
        track.append(track[-1] + GAP * velocities)
    frame, particle = np.divmod(np.arange(frames * particles), particles)
    x, y = np.concatenate(track).round(5).T
    return pd.DataFrame({"particle": particle, "time": (frame * GAP).round(6), "x": x, "y": y})


def probes(inputs: Any) -> Any:
    return pd.DataFrame({"particle": np.nan, "time": np.nan, "y": inputs})


PROBES = probes(np.r_[VELOCITIES, DISTANCES])


def read_laws(answers: Any) -> dict[str, tuple[Any, Any]]:
    """Each law's mean and deviation, at VELOCITIES or DISTANCES, from the answers to PROBES."""
    first, second = answers[: len(VELOCITIES)], answers[len(VELOCITIES) : len(PROBES)]
    return {
        name: (part[f"component_{name}"].to_numpy(), part[f"component_{name}_variance"].to_numpy() ** 0.5)
        for name, part in {"persistence": first, "alignment": first, "attraction": second}.items()
    }


def error(found: Any, truth: Any) -> float:
    return float(np.sqrt(np.mean((found - truth) ** 2)) / truth.std())


def recover(bench: Workbench, particles: int, frames: int, law: Law, seeds: int) -> None:
    scores = []
    for seed in range(seeds):
        table = simulate(particles, frames + 1, seed, law)
        last = table.time == table.time.max()
        bench.train(table[~last], FLAGS)
        answers = bench.predict(pd.concat([PROBES, table[last]]), "--components")
        laws, ahead = read_laws(answers), answers[len(PROBES) :]
        own = []
        for name, truth in {"alignment": VELOCITIES, "attraction": law(DISTANCES)}.items():
            mean, deviation = laws[name]
            own += [error(mean, truth), np.mean(abs(mean - truth) < 1.96 * deviation)]
        scores.append([*own, ahead.x.between(ahead.lower, ahead.upper).mean()])
    errors = np.array(scores)[:, 2]
    row(law.__name__, particles, frames, *np.mean(scores, 0), np.median(errors), errors.max())


def accuracy(bench: Workbench) -> None:
    row("Law", "Particles", "Frames", "Alignment", "Covered", "Attraction", "Covered", "Next frame", "Median", "Worst")
    recover(bench, 900, 10, printed, 10)
    recover(bench, 900, 10, gentle, 3)


def draw(bench: Workbench) -> None:
    table = simulate(100, 20, 1, gentle)
    table.to_csv(EXAMPLES / "particles.csv", index=False)
    inputs = probes(np.linspace(-0.7, 0.7, 141).round(2))
    inputs.to_csv(EXAMPLES / "particle-probes.csv", index=False)
    bench.train(table, FLAGS)
    laws = bench.predict(inputs, "--components")
    near = laws[(laws.y >= 0) & (laws.y < RADIUS)]
    with picture("interactions", columns=3, height=2.8) as (tracks, alignment, attraction):
        for _, track in table.groupby("particle"):
            tracks.plot(track.x, track.y, color=MUTED, linewidth=0.8)
        tracks.set(title="Tracks", aspect="equal", xlabel="x", ylabel="y")
        band(alignment, laws.y, laws, "alignment", label="Learned")
        alignment.plot(laws.y, laws.y, "--", color=ACCENT, label="True")
        alignment.set(title="Alignment", xlabel="a neighbour's velocity")
        alignment.legend()
        band(attraction, near.y, near, "attraction")
        attraction.plot(near.y, gentle(near.y), "--", color=ACCENT)
        attraction.set(title="Attraction", xlabel="distance")


PARTS = {"accuracy": accuracy, "draw": draw}

"""Simulated particles that follow their neighbours, as in Fang and Gu's variants of the Vicsek model."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse
from scipy.spatial import distance_matrix

from workbench import ACCENT, COPSE, EXAMPLES, MUTED, Workbench, band, picture, row, run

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


def absent(distance: Any) -> Any:
    return 0 * distance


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


def choices(bench: Workbench) -> dict[str, list[float]]:
    """The numbers in each line of the summary."""
    chosen = re.findall(r"Chose (.+?): (.*)", run(COPSE, "inspect", "--model", bench.model))
    return {topic: [float(word) for word in re.findall(r"\d[\d.]*(?:e[+-]\d+)?", text)] for topic, text in chosen}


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


def covariance(prior: list[float], left: Any, right: Any) -> Any:
    deviation, length, multiple, *core = prior
    shapes = [core[0] / (inputs + core[0]) if core else inputs for inputs in (left, right)]
    scaled = 5**0.5 * abs(left[:, None] - right) / length
    return deviation**2 * (1 + scaled + scaled**2 / 3) * np.exp(-scaled) + multiple**2 * np.outer(shapes[0], shapes[1])


def dense_laws(table: Any, chosen: dict[str, list[float]]) -> dict[str, tuple[Any, Any]]:
    """As read_laws, by a Cholesky factor of all velocities' covariance, with the priors that Copse chose."""
    track = table[["x", "y"]].to_numpy().reshape(table.time.nunique(), -1, 2)
    velocities = np.diff(track, axis=0) / GAP
    terms: dict[str, list[tuple[Any, Any]]] = {"persistence": [], "alignment": [], "attraction": []}
    for places, before in zip(track[1:-1], velocities[:-1], strict=True):
        mean, distances, pulls = mixing(places, chosen["radius"][0])
        own, other = np.nonzero(pulls.any(0))
        for axis in range(2):
            terms["persistence"].append((np.eye(len(places)), before[:, axis]))
            terms["alignment"].append((mean, before[:, axis]))
            weights = (np.arange(len(places))[:, None] == own) * pulls[axis, own, other]
            terms["attraction"].append((weights, distances[own, other]))
    observed = velocities[1:].transpose(0, 2, 1).ravel()
    total = chosen["velocity noise"][0] ** 2 * np.eye(len(observed))
    crossed = {}
    for name, parts in terms.items():
        mixer = sparse.block_diag([sparse.csr_array(weights) for weights, _ in parts], format="csr")
        inputs, prior = np.concatenate([inputs for _, inputs in parts]), chosen[f"{name} prior"]
        asked = DISTANCES if name == "attraction" else VELOCITIES
        total += mixer @ (mixer @ covariance(prior, inputs, inputs)).T
        crossed[name] = mixer @ covariance(prior, inputs, asked), covariance(prior, asked, asked).diagonal()
    factor = linalg.cho_factor(total)
    return {
        name: (
            cross.T @ linalg.cho_solve(factor, observed),
            np.sqrt(variance - (cross * linalg.cho_solve(factor, cross)).sum(0)),
        )
        for name, (cross, variance) in crossed.items()
    }


def dense(bench: Workbench) -> None:
    row("Law of distance", "Velocities", "Law", "Normalised difference of the means", "Worst share of a band's width")
    for law, frames in ((absent, 12), (printed, 4), (printed, 12)):
        table = simulate(100, frames, 0, law)
        bench.train(table, FLAGS + f" --expert-option radius={RADIUS}")
        found, exact = read_laws(bench.predict(PROBES, "--components")), dense_laws(table, choices(bench))
        for name in ("alignment",) if law is absent else ("alignment", "attraction"):
            width = abs(found[name][1] / exact[name][1] - 1).max()
            row(law.__name__, 200 * (frames - 2), name, error(found[name][0], exact[name][0]), width)


def growth(bench: Workbench) -> None:
    bench.growth(lambda frames: simulate(900, frames, 0, gentle), 10, FLAGS)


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


PARTS = {"accuracy": accuracy, "dense": dense, "growth": growth, "draw": draw}

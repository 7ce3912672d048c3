"""Minimises three functions of numbers and categories with `copse suggest`, random search and Optuna."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import optuna
import pandas as pd

from workbench import ACCENT, EXAMPLES, INK, MUTED, Command, Workbench, band, one_jvm, picture, row

FIRST, BATCH, TRIALS, SEEDS = 10, 5, 60, 10
EXPERTS = {
    "auto": "",
    # Fewer and shorter chains than the default's, to keep 300 fits quick. They keep 16 forests, as the paper does.
    "forest": "--expert forest --expert-option chains=2 --expert-option sweeps=100",
}


@dataclass
class Problem:
    """A function of the continuous numbers, the whole ones and a kind, in that order."""

    function: Callable[..., float]
    continuous: dict[str, tuple[float, float]]
    whole: dict[str, tuple[int, int]]
    kinds: str
    least: float

    @property
    def names(self) -> list[str]:
        return [*self.continuous, *self.whole, "kind"]

    def tried(self, rows: Any) -> Any:
        return rows[self.names].assign(loss=[self.function(*values) for values in rows[self.names].to_numpy()])

    def random(self, seed: int) -> Any:
        """The first rows take the kinds in turn, since a model knows only those that it has seen."""
        random = np.random.default_rng(seed)
        columns: dict[str, Any] = {name: random.uniform(*ends, TRIALS) for name, ends in self.continuous.items()}
        columns |= {name: random.integers(low, high + 1, TRIALS) for name, (low, high) in self.whole.items()}
        kinds = list(self.kinds)
        columns["kind"] = [*np.resize(kinds, FIRST), *random.choice(kinds, TRIALS - FIRST)]
        return self.tried(pd.DataFrame(columns))


def branin(x: float, n: int, kind: str) -> float:
    plain = (n - 5.1 * x**2 / (4 * np.pi**2) + 5 * x / np.pi - 6) ** 2 + 10 * (1 - 1 / (8 * np.pi)) * np.cos(x) + 10
    scale, shift = {"a": (0.5, 12), "b": (1, 0), "c": (1.5, 4), "d": (0.8, 25)}[kind]
    return float(scale * plain + shift)


WIDTHS = np.array(
    [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]]
)
CENTRES = 1e-4 * np.array(
    [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
    ]
)


def hartmann(x: float, y: float, z: float, m: int, n: int, kind: str) -> float:
    point = np.array([x, y, z, m / 7, n / 7, {"a": 0.9, "b": 0.15, "c": 0.65, "d": 0.4}[kind]])
    return float(-np.array([1, 1.2, 3, 3.2]) @ np.exp(-(WIDTHS * (point - CENTRES) ** 2).sum(axis=1)))


def rosenbrock(x: float, y: float, m: int, n: int, kind: str) -> float:
    point = np.array([x, m / 2, y, n / 2, {"a": 2, "b": -1, "c": 1, "d": 0}[kind]])
    return float((100 * (point[1:] - point[:-1] ** 2) ** 2 + (1 - point[:-1]) ** 2).sum())


# The minima are from scipy.optimize.minimize, started three times for each combination of the discrete features.
PROBLEMS = {
    "Branin": Problem(branin, {"x": (-5, 10)}, {"n": (0, 15)}, "abcd", 0.432336),
    "Hartmann": Problem(hartmann, dict.fromkeys("xyz", (0, 1)), dict.fromkeys("mn", (0, 7)), "abcd", -3.284778),
    "Rosenbrock": Problem(rosenbrock, dict.fromkeys("xy", (-2, 2)), dict.fromkeys("mn", (-4, 4)), "abcd", 0),
}


def train(copse: Command, bench: Workbench, table: Any, flags: str) -> None:
    copse("train", "--input", bench.file(table), "--model", bench.model, "--overwrite", *flags.split())


def suggest(copse: Command, bench: Workbench, table: Any, problem: Problem, seed: int) -> Any:
    output = bench.folder / "next.csv"
    bounds = [f"--bounds={name}={low}:{high}" for name, (low, high) in (problem.continuous | problem.whole).items()]
    flags = f"--count {BATCH} --minimise --seed {seed}".split()
    copse("suggest", "--model", bench.model, "--exclude", bench.file(table), "--output", output, *bounds, *flags)
    return pd.read_csv(output)


def with_copse(copse: Command, bench: Workbench, problem: Problem, expert: str, seed: int) -> Any:
    table = problem.random(seed)[:FIRST]
    while len(table) < TRIALS:
        train(copse, bench, table, f"--label loss --seed {seed} {EXPERTS[expert]}")
        following = suggest(copse, bench, table, problem, TRIALS * seed + len(table))
        table = pd.concat([table, problem.tried(following)], ignore_index=True)
    return table.loss.min()


def with_optuna(problem: Problem, seed: int) -> Any:
    """Its default sampler, which sees each result before it chooses the next trial."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    for first in problem.random(seed)[problem.names][:FIRST].to_dict("records"):
        study.enqueue_trial(first)
    study.optimize(
        lambda trial: problem.function(
            *(trial.suggest_float(name, *ends) for name, ends in problem.continuous.items()),
            *(trial.suggest_int(name, *ends) for name, ends in problem.whole.items()),
            trial.suggest_categorical("kind", list(problem.kinds)),
        ),
        n_trials=TRIALS,
    )
    return study.best_value


def regret(name: str, bench: Workbench) -> None:
    problem, seeds = PROBLEMS[name], range(SEEDS)
    found = {"random": [problem.random(seed).loss.min() for seed in seeds]}
    found["Optuna"] = [with_optuna(problem, seed) for seed in seeds]
    with one_jvm() as copse:
        found |= {expert: [with_copse(copse, bench, problem, expert, seed) for seed in seeds] for expert in EXPERTS}
    regrets = pd.DataFrame(found) - problem.least
    row("Function", "Search", "Median regret", "Mean", "Worst", "Median over random search's")
    for search, own in regrets.items():
        row(name, search, own.median(), own.mean(), own.max(), own.median() / regrets.random.median())


def harvest(temperature: Any, hours: Any, catalyst: Any) -> Any:
    best = np.select([catalyst == "nickel", catalyst == "copper"], [72, 55], 85)
    height = np.select([catalyst == "nickel", catalyst == "copper"], [60, 45], 35)
    return 20 + height * np.exp(-(((temperature - best) / 22) ** 2) - ((hours - 5) / 5) ** 2)


def draw(bench: Workbench) -> None:
    random = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "temperature": random.uniform(30, 110, 30).round(1),
            "hours": random.integers(1, 9, 30),
            "catalyst": np.resize(["copper", "iron", "nickel"], 30),
        }
    )
    table["yield"] = (harvest(table.temperature, table.hours, table.catalyst) + random.normal(0, 1, 30)).round(1)
    table.to_csv(EXAMPLES / "reactions.csv", index=False)

    def curve(x: Any) -> Any:
        return np.sin(x) + np.sin(2.3 * x) / 2 + x / 8

    places = np.array([0.1, 0.6, 1.2, 1.9, 2.4, 3.1, 3.7, 4.4, 5.1, 5.6, 7.4, 9.2, 9.9])
    along = np.linspace(0.1, 9.9, 400)
    output = bench.folder / "next.csv"
    with one_jvm() as copse, picture("suggest", columns=2, sharey=True) as panels:
        for axes, expert in zip(panels, EXPERTS, strict=True):
            train(copse, bench, pd.DataFrame({"x": places, "y": curve(places)}), f"--label y --expert {expert}")
            copse("suggest", "--model", bench.model, "--count", 3, "--output", output)
            chosen = pd.read_csv(output)
            copse(
                "predict", "--model", bench.model, "--input", bench.file(pd.DataFrame({"x": along})), "--output", output
            )
            band(axes, along, pd.read_csv(output), label="prediction")
            axes.plot(along, curve(along), ":", color=MUTED, label="truth")
            axes.plot(places, curve(places), "o", color=INK, markersize=4, label="tried")
            axes.plot(chosen.x, chosen.prediction, "D", color=ACCENT, label="suggested")
            axes.set(title=expert, xlabel="x")
        panels[0].legend(loc="upper left", ncols=2)


PARTS: dict[str, Callable[[Workbench], None]] = {name.lower(): partial(regret, name) for name in PROBLEMS}
PARTS |= {"draw": draw}

"""Two simulators with many outputs: a pollutant in a channel, and a chain of masses and springs."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, Workbench, band, picture, row

FLAGS = "--expert emulator --label c_*"
RUNS = 1000


def table_of(inputs: Any, outputs: Any) -> Any:
    names = [f"c_{at:05d}" for at in range(outputs.shape[1])]
    return pd.concat([inputs, pd.DataFrame(outputs, columns=names)], axis="columns")


def concentration(inputs: Any, places: Any, times: Any) -> Any:
    """Two spills of one mass diffuse along a channel: the first at its start, the second elsewhere and later."""
    mass, diffusion, place, delay = (inputs[name].to_numpy()[:, None, None] for name in inputs)

    def spill(distance: Any, age: Any) -> Any:
        spread = 4 * diffusion * np.maximum(age, 1e-9)
        return np.where(age > 0, mass / np.sqrt(np.pi * spread) * np.exp(-(distance**2) / spread), 0)

    along = places[:, None]
    return (spill(along, times) + spill(along - place, times - delay)).reshape(len(inputs), -1)


def spill_inputs(random: Any, runs: int) -> Any:
    values = random.uniform([7, 0.02, 0.01, 30.01], [13, 0.12, 3, 30.295], (runs, 4))
    return pd.DataFrame(values.round(4), columns=["mass", "diffusion", "place", "delay"])


def spills(random: Any, runs: int, outputs: int) -> Any:
    inputs = spill_inputs(random, runs)
    return table_of(inputs, concentration(inputs, np.linspace(0, 3, 50), np.linspace(1, 60, outputs // 50)))


def chain(random: Any, runs: int, outputs: int) -> Any:
    """Fifty damped masses swing back from a bump. Ten inputs set the springs, and two the damping and the bump."""
    inputs = random.uniform(0.7, 1.3, (runs, 12)).round(4)
    times = np.linspace(0.1, 30, outputs // 50)
    stretch = np.eye(50) - np.eye(50, k=-1)
    paths = np.empty((runs, outputs))
    for at, (*springs, damping, bump) in enumerate(inputs):
        squares, modes = np.linalg.eigh(stretch.T * np.repeat(springs, 5) @ stretch + 0.05 * np.eye(50))
        start = modes.T @ np.exp(-(((np.arange(50) - 25) / (6 * bump)) ** 2))
        decay, rates = 0.05 * damping, np.sqrt(squares - (0.05 * damping) ** 2)[:, None]
        swings = np.exp(-decay * times) * (np.cos(rates * times) + decay / rates * np.sin(rates * times))
        paths[at] = (modes * start @ swings).ravel()
    return table_of(pd.DataFrame(inputs).add_prefix("x"), paths)


def noisy_chain(random: Any, runs: int, outputs: int) -> Any:
    table = chain(random, runs, outputs)
    clean = table.filter(like="c_").to_numpy()
    return table_of(table.filter(like="x"), clean + 0.1 * clean.std(axis=0) * random.normal(size=clean.shape))


SIMULATORS: dict[str, Callable[[Any, int, int], Any]] = {"spills": spills, "chain": chain, "noisy chain": noisy_chain}


def score(bench: Workbench, test: Any) -> Any:
    """The median output's RMSE over its deviation, the coverage, and that of the outputs at 5% and 95%."""
    truth = test.filter(like="c_")
    answers = bench.predict(test.drop(columns=truth.columns))
    mean, lower, upper = (answers[name].to_numpy().reshape(truth.shape) for name in ("prediction", "lower", "upper"))
    varying = truth.std().to_numpy() > 0
    errors = ((truth - mean) ** 2).mean()[varying] ** 0.5 / truth.std()[varying]
    inside = ((lower <= truth) & (truth <= upper)).mean()[varying]
    return np.array([errors.median(), inside.mean(), *inside.quantile([0.05, 0.95])])


def accuracy(bench: Workbench) -> None:
    row("Simulator", "Seed", "Relative RMSE", "Coverage", "5% of outputs below", "5% above")
    for name, simulate in SIMULATORS.items():
        for seed in range(3):
            table = simulate(np.random.default_rng(seed), RUNS + 500, 400)
            bench.train(table[:RUNS], FLAGS)
            row(name, seed, *score(bench, table[RUNS:]))


def draw(bench: Workbench) -> None:
    inputs = spill_inputs(np.random.default_rng(1), 63)
    times = np.arange(2, 62, 2)
    names = [f"c_{station}_{hour:02d}" for station in ("near", "far") for hour in times]
    outputs = pd.DataFrame(concentration(inputs, np.array([1, 2.5]), times), columns=names)
    table = pd.concat([inputs, outputs], axis="columns")
    table[:60].to_csv(EXAMPLES / "spills.csv", index=False, float_format="%.6g")
    bench.train(EXAMPLES / "spills.csv", FLAGS)
    answers = bench.predict(inputs[60:])
    with picture("emulator", columns=3, height=2.8, sharey=True) as panels:
        for at, axes in enumerate(panels):
            own = answers[at * len(names) :][: len(names)].set_index("label_name").loc[names[30:]]
            band(axes, times, own, label="Emulator")
            axes.plot(times, outputs.iloc[60 + at, 30:], ".", color=ACCENT, label="Simulator")
            axes.set(xlabel="hour", title=f"Second spill at {inputs.place[60 + at]:.1f}")
        panels[0].set(ylabel="concentration at the far station")
        panels[0].legend()


PARTS = {"accuracy": accuracy, "draw": draw}

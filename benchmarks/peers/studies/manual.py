"""The pictures of the tutorial and of the page on concepts."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, EXAMPLES, INK, MUTED, Workbench, band, picture

BUDGET = 5000
RISK = 0.05


def draw_intervals(answers: Any) -> None:
    some = answers.sample(80, random_state=1).sort_values("prediction")
    places = np.arange(1, len(some) + 1)
    inside = some.price.between(some.lower, some.upper).to_numpy()
    with picture("tutorial-intervals", height=3.6) as axes:
        axes.vlines(places, some.lower, some.upper, color=INK, alpha=0.35, linewidth=4, label="95% interval")
        axes.scatter(places[inside], some.price[inside], s=9, color=INK, label="actual price, inside")
        axes.scatter(places[~inside], some.price[~inside], s=18, color=ACCENT, label="actual price, outside")
        axes.set(xlabel="80 test diamonds, in order of predicted price", ylabel="price, dollars", xticks=[])
        axes.legend()


def draw_decision(answers: Any) -> None:
    rules = {
        f"Prediction at most ${BUDGET:,}": answers.prediction <= BUDGET,
        f"Risk under {RISK:.0%}": answers[f"exceedance_{BUDGET}"] < RISK,
    }
    over = answers.price > BUDGET
    with picture("tutorial-decision", columns=2, height=3.6, sharex=True, sharey=True) as panels:
        for axes, (rule, chosen) in zip(panels, rules.items(), strict=True):
            for rows, colour, size, label in (
                (~chosen, MUTED, 4, "not chosen"),
                (chosen & ~over, INK, 4, "chosen, within budget"),
                (chosen & over, ACCENT, 16, "chosen, over budget"),
            ):
                axes.scatter(answers.prediction[rows], answers.price[rows], s=size, color=colour, label=label)
            axes.axhline(BUDGET, color="black", linewidth=0.8)
            axes.set(title=f"{rule}: {(chosen & over).sum()} over budget", xlabel="predicted price, dollars")
        panels[0].set(xlim=(3000, 6500), ylim=(2000, 8500), ylabel="actual price, dollars")
        panels[0].legend(loc="upper left")


def draw_tutorial(bench: Workbench) -> None:
    diamonds = pd.read_csv(EXAMPLES / "diamonds.csv.gz")
    # The tutorial splits by the line of the file, where the first diamond is on line 2.
    turn = (diamonds.index + 2) % 18
    bench.train(diamonds[turn == 0], "--label price --features carat,cut,color,clarity")
    answers = bench.predict(diamonds[turn == 9], f"--exceeds {BUDGET}")
    draw_intervals(answers)
    draw_decision(answers)


def draw_concepts(bench: Workbench) -> None:
    random = np.random.default_rng(1)
    x = np.concatenate([random.uniform(0, 4, 50), random.uniform(7, 10, 40)])
    table = pd.DataFrame({"x": x, "y": np.sin(1.3 * x) + random.normal(0, 0.2, len(x))})
    grid = pd.DataFrame({"x": np.linspace(0, 12, 400)})
    bench.train(table, "--label y --expert boosted")
    trees = bench.predict(grid)
    bench.train(table, "--label y --expert matern --likelihood gaussian")
    process = bench.predict(grid, "--latent-variance-col latent")
    reach = 1.96 * np.sqrt(process.latent)
    with picture("concepts", columns=2, height=3.6, sharey=True) as (left, right):
        for axes in (left, right):
            axes.scatter(table.x, table.y, s=7, color=ACCENT, zorder=3, label="training rows")
            axes.plot(grid.x, np.sin(1.3 * grid.x), color=MUTED, linestyle="--", linewidth=1, label="true function")
        left.plot(grid.x, trees.prediction, color=INK, label="prediction")
        band(right, grid.x, process)
        lower, upper = process.prediction - reach, process.prediction + reach
        right.fill_between(grid.x, lower, upper, color=INK, alpha=0.25, linewidth=0)
        left.set(title="Boosted trees", xlabel="feature", ylabel="label")
        right.set(title="A Gaussian process", xlabel="feature")
        left.figure.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=3)


def draw(bench: Workbench) -> None:
    draw_tutorial(bench)
    draw_concepts(bench)


PARTS = {"draw": draw}

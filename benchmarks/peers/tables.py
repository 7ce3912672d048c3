"""The comparison's tables and its plot."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from methods import METHODS
from runs import Result
from workbench import ACCENT, INK, MUTED, row

NAMES = {name: method.title for name, method in METHODS.items()}
ERROR = ("rmse", "log loss")
# Each claim: its title, its group of sets, and the scores of which each set has one.
CLAIMS = [
    ("Everyday tables, RMSE", "everyday", ERROR),
    ("Everyday tables, pinball loss", "everyday", ("pinball",)),
    ("Unseen tables, error", "unseen-tables", ERROR),
    ("Unseen tables, pinball loss", "unseen-tables", ("pinball",)),
    ("Numeric tables, RMSE", "numeric", ERROR),
    ("Numeric tables, pinball loss", "numeric", ("pinball",)),
    ("Classes, log loss", "classes", ERROR),
    ("Work, error", "work", ERROR),
    ("Work, pinball loss", "work", ("pinball",)),
    ("Unseen work, error", "unseen-work", ERROR),
    ("Unseen work, pinball loss", "unseen-work", ("pinball",)),
    ("Claims, deviance", "claims", ("deviance",)),
    ("Series, MASE", "series", ("mase",)),
    ("Series, MSIS", "series", ("msis",)),
    ("Panels, RMSE", "panels", ERROR),
    ("Unseen panels, RMSE", "unseen-panels", ERROR),
]


def means(results: list[Result], group: str, scores: tuple[str, ...]) -> Any:
    """By set and method, over trials. A run that was stopped has no figure, and so is never counted as beaten."""
    columns: dict[str, dict[str, float]] = {name: {} for name in NAMES.values()}
    for result in results:
        for score in scores:
            if result.group == group and result.scores and score in result.scores[0]:
                columns[NAMES[result.method]][result.set] = float(np.mean([trial[score] for trial in result.scores]))
    return pd.DataFrame(columns).dropna(axis="columns", how="all")


def ratios(table: Any) -> Any:
    """Copse's score over the best peer's, where there are both."""
    return (
        (table.Copse / table.drop(columns="Copse").min(axis="columns")).dropna()
        if "Copse" in table
        else pd.Series(dtype=float)
    )


def claims(results: list[Result]) -> dict[str, Any]:
    found = {title: ratios(means(results, group, score)) for title, group, score in CLAIMS}
    return {title: shares for title, shares in found.items() if len(shares)}


def heading(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def print_all(results: list[Result]) -> None:
    heading("Over the best peer on each set", "Geometric mean", "Worst", "Sets won")
    for title, shares in claims(results).items():
        row(
            title,
            f"{math.exp(np.log(shares).mean()):.2f}",
            f"{shares.max():.2f} ({shares.idxmax()})",
            f"{(shares < 1).sum()} of {len(shares)}",
        )
    for title, group, score in CLAIMS:
        table = means(results, group, score)
        if len(table):
            covered = means(results, group, ("coverage",)).get("Copse", pd.Series(dtype=float))
            heading(title, *table.columns, "Ratio", "Copse's coverage")
            for name, figures in table.assign(ratio=round(ratios(table), 3), covered=round(covered, 3)).iterrows():
                row(name, *("" if math.isnan(figure) else figure for figure in figures))
    heading("Share in the 95% interval", "Method", "Mean", "Lowest")
    for group in dict.fromkeys(result.group for result in results):
        for method, shares in means(results, group, ("coverage",)).items():
            row(group, method, f"{shares.mean():.3f}", f"{shares.min():.3f}")
    print_costs(results)


def print_costs(results: list[Result]) -> None:
    heading("Summed over", "Method", "Sets", "Whole process s", "Warm fit s", "Warm predict s", "Peak MB")
    for group in dict.fromkeys(result.group for result in results):
        for method, name in NAMES.items():
            own = [result for result in results if (result.group, result.method) == (group, method) and result.scores]
            if own:
                warm = [
                    f"{sum(np.mean([times[step] for times in result.warm]) for result in own):.1f}"
                    if all(result.warm for result in own)
                    else ""
                    for step in ("fit", "predict")
                ]
                row(
                    group,
                    name,
                    len(own),
                    f"{sum(result.seconds for result in own):.0f}",
                    *warm,
                    f"{max(result.megabytes for result in own):,.0f}",
                )
    print()
    for result in results:
        if not result.scores:
            print(f"{NAMES[result.method]} was stopped on {result.set} after {result.seconds:.0f} s.")


def draw(results: list[Result], path: Path) -> None:
    from matplotlib.figure import Figure

    found = claims(results)
    figure = Figure(figsize=(8, 1 + 0.27 * len(found)), layout="constrained")
    axes = figure.subplots()
    for place, shares in enumerate(found.values()):
        axes.scatter(
            shares,
            [place] * len(shares),
            s=45,
            alpha=0.65,
            linewidths=0,
            c=[INK if share < 1 else ACCENT for share in shares],
        )
    axes.axvline(1, color=MUTED, linewidth=0.8)
    axes.set_yticks(range(len(found)), list(found))
    axes.set_xlabel("Copse's error over the best peer's. A dot is a data set; left of 1, Copse wins")
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=100, metadata={"Software": None})

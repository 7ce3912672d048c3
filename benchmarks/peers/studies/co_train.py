"""The masked case of Thomas (2017): each party has labels only on its own half of its one feature."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import ACCENT, COPSE, EXAMPLES, MUTED, Workbench, band, picture, row, run

CORRELATION = 0.9
FEATURES = {"bank": "debt", "shop": "returns"}
PLAIN = "--no-privacy"


def tables(labels: int, seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)

    def people(count: int) -> Any:
        risk = random.normal(size=count)
        views = {
            name: CORRELATION * risk + random.normal(0, (1 - CORRELATION**2) ** 0.5, count)
            for name in FEATURES.values()
        }
        return pd.DataFrame({"id": range(count), **views, "risk": risk}).round(3)

    pool = people(250)
    return {
        "bank": people(10 * labels).query("debt > 0").head(labels)[["debt", "risk"]],
        "shop": people(10 * labels).query("returns < 0").head(labels)[["returns", "risk"]],
        **{f"{party}-pool": pool[["id", feature]] for party, feature in FEATURES.items()},
        "test": people(500)[["debt", "risk"]],
    }


def start(bench: Workbench, case: dict[str, Any], party: str, folder: str, terms: str) -> None:
    files = ("--input", bench.file(case[party]), "--pool", bench.file(case[f"{party}-pool"], "pool"))
    run(COPSE, "co-train", "start", "--party", bench.folder / folder, *files, *f"--label risk --id id {terms}".split())


def ask(bench: Workbench, case: dict[str, Any]) -> None:
    start(bench, case, "bank", "bank", PLAIN)
    run(COPSE, "co-train", "ask", "--party", bench.folder / "bank", "--output", bench.folder / "request")


def learn(bench: Workbench, case: dict[str, Any], folder: str, terms: str) -> None:
    start(bench, case, "shop", folder, terms)
    answers = bench.folder / "answers"
    run(
        COPSE,
        "co-train",
        "answer",
        "--party",
        bench.folder / folder,
        "--input",
        bench.folder / "request",
        "--output",
        answers,
    )
    run(
        COPSE,
        "co-train",
        "learn",
        "--party",
        bench.folder / "bank",
        "--input",
        answers,
        "--model",
        bench.model,
        "--overwrite",
    )


def accuracy(bench: Workbench) -> None:
    choices = {"no privacy": PLAIN, **{f"epsilon {size}": f"--epsilon {size} --label-range=-3,3" for size in (8, 1)}}
    results = []
    for seed, labels in enumerate((25, 50, 200) * 4):
        case = tables(labels, seed)
        bench.train(case["bank"], "--label risk --expert co-trained")
        results.append({"fit": "alone", **bench.evaluate(case["test"])})
        bench.train(case["bank"], "--label risk")
        results.append({"fit": "default expert alone", **bench.evaluate(case["test"])})
        ask(bench, case)
        for name, terms in choices.items():
            learn(bench, case, f"{name} {seed}", terms)
            results.append({"fit": name, **bench.evaluate(case["test"])})
    row("Fit", "Mean RMSE", "Worst", "Coverage")
    for name, scores in pd.DataFrame(results).groupby("fit", sort=False):
        row(name, scores.rmse.mean(), scores.rmse.max(), scores.coverage.mean())


def draw(bench: Workbench) -> None:
    case = tables(50, 0)
    (EXAMPLES / "parties").mkdir(exist_ok=True)
    for name, table in case.items():
        table.to_csv(EXAMPLES / "parties" / f"{name}.csv", index=False)
    grid = pd.DataFrame({"debt": np.linspace(-3, 3, 100)})
    with picture("co-train") as axes:
        axes.plot(case["test"].debt, case["test"].risk, ".", color=MUTED, markersize=2)
        bench.train(case["bank"], "--label risk --expert co-trained")
        band(axes, grid.debt, bench.predict(grid), colour=ACCENT, label="the bank alone")
        ask(bench, case)
        learn(bench, case, "shop", PLAIN)
        band(axes, grid.debt, bench.predict(grid), label="with 25 answers")
        axes.set(xlabel="debt; the bank has labels only above 0", ylabel="risk")
        axes.legend()


PARTS = {"accuracy": accuracy, "draw": draw}

"""Copse beside its peers, one after another on the same cores."""

import argparse
import math
import sys
from pathlib import Path

from matplotlib.figure import Figure

from runs import Run, run_method

SEVEN = ["pol", "elevators", "bike", "kin40k", "protein", "keggdirected", "cadata"]
LARGE = "generated-1300000"
SMALL = "generated-30000"
SETS = {
    "tree": [*SEVEN, "flights", SMALL, LARGE],
    "auto": [*SEVEN, "flights"],
    "gbt": [*SEVEN, SMALL, LARGE],
    "xgboost": [*SEVEN, "flights"],
    "ngboost": SEVEN,
    "gpboost": SEVEN,
}
NAMES = {
    "tree": "Copse tree",
    "auto": "Copse auto",
    "gbt": "Spark GBT",
    "xgboost": "XGBoost",
    "ngboost": "NGBoost",
    "gpboost": "GPBoost",
}
CAP_SECONDS = 110
# The sets beyond the seven have many more rows to fit or to predict.
LARGE_CAP_FACTOR = 2
COLUMNS = [
    ("Fit s", "fit_seconds", ".1f"),
    ("Predict s", "predict_seconds", ".2f"),
    ("Process s", "whole_seconds", ".1f"),
    ("Peak MB", "peak_megabytes", ".0f"),
    ("RMSE", "rmse", ".4f"),
    ("NLL", "nll", ".3f"),
    ("Coverage", "coverage", ".3f"),
    ("Size", "size_ratio", ".2f"),
]
RATIOS = [
    ("fit_seconds", "tree", "gbt", SEVEN),
    ("fit_seconds", "auto", "gbt", SEVEN),
    ("fit_seconds", "auto", "gpboost", SEVEN),
    ("fit_seconds", "auto", "ngboost", SEVEN),
    ("fit_seconds", "auto", "xgboost", SEVEN),
    ("fit_seconds", "tree", "xgboost", ["flights"]),
    ("fit_seconds", "auto", "xgboost", ["flights"]),
    ("fit_seconds", "tree", "gbt", [LARGE]),
    ("predict_seconds", "tree", "gbt", [SMALL]),
    ("predict_seconds", "tree", "gbt", [LARGE]),
]
Runs = dict[tuple[str, str], Run]


def table_row(run: Run) -> str:
    cells = [format(run.figures[key], style) if key in run.figures else "" for _, key, style in COLUMNS]
    if run.stopped:
        cells[0] = f"over {cells[0]}"
    return f"| {run.set} | {NAMES[run.method]} | {' | '.join(cells)} |"


def total(runs: Runs, figure: str, method: str, sets: list[str]) -> float:
    """NaN unless every set has the figure."""
    return sum(
        runs[method, name].figures.get(figure, math.nan) if (method, name) in runs else math.nan for name in sets
    )


def print_ratios(runs: Runs) -> None:
    print("\n| Work | Copse s | Peer s | Ratio |\n|---|---|---|---|")
    for figure, ours, peer, sets in RATIOS:
        own, other = total(runs, figure, ours, sets), total(runs, figure, peer, sets)
        if not math.isnan(own / other):
            bound = "at most " if any(runs[peer, name].stopped for name in sets) else ""
            where = "the seven sets" if sets == SEVEN else sets[0]
            work = f"{NAMES[ours]} / {NAMES[peer]}, {figure.split('_')[0]}, {where}"
            print(f"| {work} | {own:.1f} | {other:.1f} | {bound}{own / other:.2f} |")


def draw(runs: Runs, path: Path) -> None:
    """Each method's RMSE, as a geometric mean relative to XGBoost's, against its summed fit time, if it finished."""
    sets = SEVEN
    methods = [method for method in NAMES if not math.isnan(total(runs, "rmse", method, sets))]
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for method in methods:
        logs = [math.log(runs[method, name].figures["rmse"] / runs["xgboost", name].figures["rmse"]) for name in sets]
        point = (total(runs, "fit_seconds", method, sets), math.exp(sum(logs) / len(logs)))
        axes.scatter(*point, s=60, color="#1b7837" if NAMES[method].startswith("Copse") else "#777777")
        axes.annotate(NAMES[method], point, xytext=(0, 8), textcoords="offset points", ha="center")
    axes.set(xscale="log", xlabel=f"Fit time on {len(sets)} sets, seconds", ylabel="RMSE relative to XGBoost")
    axes.set_title("Lower left is better", loc="left")
    axes.margins(0.15)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=150)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark peers", description=__doc__)
    parser.add_argument("data", type=Path, help="holds SET/train.csv.gz and SET/test.csv.gz")
    parser.add_argument("--methods", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--sets", nargs="+", help="only these")
    parser.add_argument(
        "--cap",
        action="append",
        default=[],
        metavar="METHOD=SECONDS",
        help=f"for one fit and its predictions; by default {CAP_SECONDS}",
    )
    parser.add_argument("--plot", type=Path, help="where to draw accuracy against time; needs the seven sets")
    options = parser.parse_args()
    runs: Runs = {}
    for method in options.methods:
        cap = float(dict(given.split("=") for given in options.cap).get(method, CAP_SECONDS))
        caps = {
            name: cap * (1 if name in SEVEN else LARGE_CAP_FACTOR)
            for name in SETS[method]
            if not options.sets or name in options.sets
        }
        for run in run_method(method, options.data, caps) if caps else ():
            print(table_row(run), file=sys.stderr, flush=True)
            runs[method, run.set] = run
    print("Versions:", ", ".join(sorted({run.version for run in runs.values()})))
    print(f"\n| Set | Method | {' | '.join(title for title, _, _ in COLUMNS)} |\n{'|---' * (len(COLUMNS) + 2)}|")
    for run in sorted(runs.values(), key=lambda run: SETS["tree"].index(run.set)):
        print(table_row(run))
    print_ratios(runs)
    if options.plot:
        draw(runs, options.plot)


if __name__ == "__main__":
    main()

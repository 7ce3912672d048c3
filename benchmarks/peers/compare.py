"""Copse's defaults beside its peers, one after another on the same cores."""

import argparse
import json
import signal
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import catalog
import tables
from runs import BENCHMARK, Child, Result, run_copse, run_peer, run_warm
from workbench import COPSE, EXAMPLES, run

TABLES = ("numeric", "everyday")
GROUPS = {
    "copse": (*TABLES, "classes", "series"),
    "catboost": (*TABLES, "classes"),
    "lightgbm": (*TABLES, "classes"),
    "xgboost": (*TABLES, "classes"),
    "lightgbm-quantiles": TABLES,
    "catboost-uncertainty": TABLES,
    "gbt": ("numeric",),
    "gpboost": ("numeric",),
    "ets": ("series",),
    "theta": ("series",),
    "mstl": ("series",),
}
# Other seeds would change little or nothing, at a high cost.
ONE_SEED = ("gbt", "gpboost", "ets", "theta", "mstl")


def suits(method: str, data: catalog.DataSet) -> bool:
    """GBT and GPBoost get no text, and MSTL needs a season."""
    unfit = (method in ("gbt", "gpboost") and data.name == "flights") or (
        method == "mstl" and catalog.SEASONS.get(data.name) == 1
    )
    return data.group in GROUPS[method] and not unfit


def warmed_copse(scratch: Path, cap: float) -> Child:
    words = [
        "train",
        "--input",
        EXAMPLES / "diamonds.csv.gz",
        "--label",
        "price",
        "--model",
        scratch / "model",
        "--quiet",
    ]
    # The launcher's first fit after a build also writes its class archive.
    run(COPSE, *words)
    warm = Child(BENCHMARK, "commands")
    run_warm(warm, [*words, "--overwrite"], cap)
    return warm


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark peers", description=__doc__)
    parser.add_argument(
        "data", type=Path, nargs="?", help="the folder of data sets; default: some from Python packages"
    )
    parser.add_argument("--methods", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument("--sets", nargs="+", help="only these sets or groups")
    parser.add_argument("--seeds", type=int, default=3, help="default: %(default)s")
    parser.add_argument(
        "--cap", type=float, default=300, help="seconds for one fit and its predictions; default: %(default)s"
    )
    parser.add_argument("--results", type=Path, help="a file to add each result to; what it holds is not run again")
    parser.add_argument("--plot", type=Path, help="where to draw Copse's errors over the best peer's")
    return parser.parse_args()


def main() -> None:
    options = arguments()
    # So that being ended also ends the method that is running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    kept = options.results.read_text().splitlines() if options.results and options.results.exists() else []
    results = [Result(**json.loads(line)) for line in kept]
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        if not options.data:
            catalog.install(scratch / "data")
        sets = [
            data
            for data in catalog.find(options.data or scratch / "data")
            if not options.sets or {data.name, data.group} & set(options.sets)
        ]
        if not sets:
            raise SystemExit("No set was found. docs/benchmarks.md describes the folder.")
        for method in options.methods:
            done = {result.set for result in results if result.method == method}
            waiting = [data for data in sets if suits(method, data) and data.name not in done]
            warm = warmed_copse(scratch, options.cap) if method == "copse" and waiting else None
            for data in waiting:
                seeds = 1 if method in ONE_SEED else options.seeds
                results.append(
                    run_copse(data, seeds, options.cap, scratch, warm)
                    if warm
                    else run_peer(method, data, seeds, options.cap, scratch)
                )
                print(f"{method} on {data.name}: {results[-1].seconds:.0f} s", file=sys.stderr, flush=True)
                if options.results:
                    with options.results.open("a") as file:
                        print(json.dumps(asdict(results[-1])), file=file)
            if warm:
                warm.finish()
    tables.print_all(results)
    if options.plot:
        tables.draw(results, options.plot)


if __name__ == "__main__":
    main()

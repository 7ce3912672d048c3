"""Copse's defaults beside its peers, one after another on the same cores."""

import argparse
import json
import signal
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import catalog
import panel_sets
import tables
import working_sets
from catalog import DataSet
from methods import BOOSTERS, METHODS
from runs import BENCHMARK, Child, Result, mean_of, run_copse, run_peer, run_warm
from workbench import COPSE, EXAMPLES, run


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
    parser.add_argument(
        "--methods", nargs="+", choices=METHODS, default=[name for name in METHODS if name != "chronos"]
    )
    parser.add_argument("--chronos", action="store_true", help="add Chronos-2, which downloads PyTorch and a model")
    parser.add_argument("--sets", nargs="+", help="only these sets or groups")
    parser.add_argument("--seeds", type=int, default=3, help="default: %(default)s")
    parser.add_argument(
        "--cap", type=float, default=300, help="seconds for one fit and its predictions; default: %(default)s"
    )
    parser.add_argument("--results", type=Path, help="a file to add each result to; what it holds is not run again")
    parser.add_argument("--plot", type=Path, help="where to draw Copse's errors over the best peer's")
    return parser.parse_args()


def find_sets(options: argparse.Namespace, scratch: Path) -> list[DataSet]:
    def wanted(group: str, name: str) -> bool:
        return not options.sets or group in options.sets or name in options.sets

    if not options.data:
        catalog.install(scratch)
    elif not options.data.is_dir():
        raise SystemExit(f"{options.data} is not a folder. docs/benchmarks.md describes the one that is needed.")
    folder = options.data or scratch
    sets = [data for data in catalog.find(folder) if wanted(data.group, data.name)]
    sets += [*working_sets.find(scratch, wanted), *panel_sets.find(folder, scratch, wanted)]
    if not sets:
        raise SystemExit("--sets names no set or group that was found. docs/benchmarks.md lists them.")
    return sets


def run_set(
    data: DataSet, waiting: set[str], options: argparse.Namespace, scratch: Path, warm: Child
) -> Iterator[Result]:
    """The boosters' mean needs their predictions, so they run again for it."""
    ran: dict[str, Result] = {}
    for name, method in METHODS.items():
        if (name in waiting or (name in BOOSTERS and "mean" in waiting)) and method.suits(data):
            if name == "copse":
                ran[name] = run_copse(data, options.seeds, options.cap, scratch, warm)
            elif name == "mean":
                ran[name] = mean_of([ran[booster] for booster in BOOSTERS], data, scratch)
            else:
                ran[name] = run_peer(name, data, 1 if method.one_seed else options.seeds, options.cap, scratch)
            if name in waiting:
                yield ran[name]


def main() -> None:
    options = arguments()
    # So that being ended also ends the method that is running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    kept = options.results.read_text().splitlines() if options.results and options.results.exists() else []
    results = [Result(**json.loads(line)) for line in kept]
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        sets, warm = find_sets(options, scratch / "data"), warmed_copse(scratch, options.cap)
        methods = {*options.methods, *(["chronos"] if options.chronos else [])}
        for data in sets:
            done = {result.method for result in results if (result.group, result.set) == (data.group, data.name)}
            for result in run_set(data, methods - done, options, scratch, warm):
                results.append(result)
                print(f"{result.method} on {data.name}: {result.seconds:.0f} s", file=sys.stderr, flush=True)
                if options.results:
                    with options.results.open("a") as file:
                        print(json.dumps(asdict(result)), file=file)
        warm.finish()
    tables.print_all(results)
    if options.plot:
        tables.draw(results, options.plot)


if __name__ == "__main__":
    main()

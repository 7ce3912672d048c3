"""Switches each rule of the default off in turn, and prints what that does to the sets on which it comes into play."""

import argparse
import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import catalog
from catalog import DataSet
from workbench import Command, one_jvm, row

SMALL_ROWS = 250
SCORES = ["error", "pinball", "seconds"]


def small_sets(sets: list[DataSet], scratch: Path) -> Iterator[DataSet]:
    """The first rows of the everyday tables and those of classes, since many rules are for small tables."""
    for whole in sets:
        if whole.group in ("everyday", "classes"):
            small = DataSet("small", scratch / f"{whole.name}-{SMALL_ROWS}")
            small.folder.mkdir()
            for source, target, rows in ((whole.train, small.train, SMALL_ROWS), (whole.test, small.test, 2000)):
                pd.read_csv(source, nrows=rows, dtype=str, keep_default_na=False).to_csv(target, index=False)
            yield small


def measure(copse: Command, data: DataSet, seed: int, model: Path) -> dict[str, Any]:
    start = time.perf_counter()
    copse("train", "--input", data.train, "--label", data.label, "--seed", seed, "--overwrite", "--model", model)
    seconds = time.perf_counter() - start
    scores = json.loads(copse("evaluate", "--input", data.test, "--json", "--model", model))
    error = scores["rmse"] if "rmse" in scores else scores["logLoss"]
    return {"error": error, "pinball": scores.get("pinball", error), "seconds": seconds}


def run(sets: list[DataSet], seeds: list[int], rules: list[str] | None, results: Path, model: Path) -> None:
    with one_jvm() as copse, results.open("a") as log:
        for seed in seeds:
            for data in sets:
                copse("without")
                runs = {"": measure(copse, data, seed, model)}
                for rule in copse("without").split():
                    if rules is None or rule in rules:
                        copse("without", rule)
                        runs[rule] = measure(copse, data, seed, model)
                for rule, scores in runs.items():
                    keys = {"rule": rule, "group": data.group, "set": data.name, "seed": seed}
                    print(json.dumps(keys | scores), file=log, flush=True)


def report(results: Path) -> None:
    runs = pd.read_json(results, lines=True).groupby(["rule", "group", "set", "seed"])[SCORES].last()
    logs = np.log(runs.drop("", level="rule") / runs.loc[""]).groupby(["rule", "group", "set"]).mean()
    row("Without, over with", "Suite", "Sets", "Error", "Worst set", "Pinball loss", "Time")
    row(*["---"] * 7)
    for (rule, group), own in logs.groupby(["rule", "group"]):
        means = np.exp(own.mean())
        row(rule, group, len(own), means.error, float(np.exp(own.error.max())), means.pinball, means.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark rules", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of data sets")
    parser.add_argument("--rules", nargs="*", help="names from the class Rule; default: all")
    parser.add_argument("--sets", nargs="+", help="sets or suites: numeric, everyday, classes, small; default: all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--results", type=Path, help="a file to which each run is added, and which the table covers")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        tables = [data for data in catalog.find(arguments.data) if data.group in ("numeric", "everyday", "classes")]
        sets = [*small_sets(tables, scratch), *tables]
        chosen = [data for data in sets if not arguments.sets or {data.name, data.group} & set(arguments.sets)]
        results = arguments.results or scratch / "results.jsonl"
        run(chosen, arguments.seeds, arguments.rules, results, scratch / "model")
        if arguments.rules != []:
            report(results)


if __name__ == "__main__":
    main()

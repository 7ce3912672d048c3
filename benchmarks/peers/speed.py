"""The speed and size of the default expert, beside LightGBM and CatBoost, one process at a time."""

import argparse
import gzip
import itertools
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from workbench import COPSE, run

HERE = Path(__file__).resolve().parent
BENCHMARK = HERE.parents[1] / "scripts" / "benchmark"
BOOSTERS = (sys.executable, HERE / "boosters.py")
MILLION = 1_000_000
GENERATED_FEATURES = 11
GENERATED_ROWS = (130_000, 1_300_000)


@dataclass
class Bench:
    data: Path
    scratch: Path

    def training(self, source: Path, label: str, model: str, *options: str) -> tuple[object, ...]:
        return (
            COPSE,
            "train",
            "--input",
            source,
            "--label",
            label,
            "--model",
            self.scratch / model,
            "--overwrite",
            *options,
        )

    def prepare(self) -> None:
        """The first fit after a build also writes the start-up cache."""
        run(*self.training(write_generated(self.scratch / "few.csv", 100, 0), "y", "few"))

    def served(self, measure: str, model: str, queries: Path) -> dict[str, float]:
        return figures(BENCHMARK, "scorer", measure, self.scratch / model, queries)


def seconds(*command: object, runs: int = 1) -> float:
    """The median time of a whole process."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        run(*command)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def figures(*command: object) -> dict[str, float]:
    """What a process printed as JSON on its last line."""
    return dict(json.loads(run(*command).splitlines()[-1]))


def beside(work: str, own: float, peer: str, other: float) -> str:
    return f"| {work} | {own:.1f} s | {peer} {other:.1f} s | {own / other:.2f} |"


def write_million(bench: Bench) -> Path:
    """The test rows of flights, over and over."""
    million = bench.scratch / "million.csv"
    with gzip.open(bench.data / "flights" / "test.csv.gz", "rt") as lines:
        header, *rows = lines
    million.write_text("".join([header, *itertools.islice(itertools.cycle(rows), MILLION)]))
    return million


def flights(bench: Bench) -> Iterator[str]:
    source, label = bench.data / "flights" / "train.csv.gz", "arr_delay"
    million, output, booster = write_million(bench), bench.scratch / "output.csv", bench.scratch / "booster"
    yield beside(
        "Train on flights",
        seconds(*bench.training(source, label, "auto"), runs=3),
        "LightGBM",
        seconds(*BOOSTERS, "train", source, booster, label, runs=3),
    )
    model = bench.scratch / "auto"
    yield beside(
        "Predict a million flights, CSV to CSV",
        seconds(COPSE, "predict", "--model", model, "--input", million, "--output", output, "--overwrite"),
        "LightGBM",
        seconds(*BOOSTERS, "predict", booster, million, output, label),
    )
    catboost = figures(*BOOSTERS, "catboost", source, million, label)["seconds"]
    for expert in ("auto", "tree", "boosted"):
        if expert != "auto":
            run(*bench.training(source, label, expert, "--expert", expert))
        own = bench.served("batch", expert, million)["seconds"]
        yield beside(f"The same in memory, `{expert}`", own, "CatBoost", catboost)


def one_row(bench: Bench) -> Iterator[str]:
    with gzip.open(bench.data / "protein" / "test.csv.gz", "rt") as lines:
        header, *rows = lines
    queries, single = bench.scratch / "protein.csv", bench.scratch / "single.csv"
    queries.write_text("".join([header, *rows]))
    single.write_text(header + rows[0])
    run(*bench.training(bench.data / "protein" / "train.csv.gz", header.strip().split(",")[-1], "protein"))
    served = bench.served("row", "protein", queries)
    yield f"| Scorer, one row of protein, warm | {1e6 * served['seconds']:.0f} µs | | |"
    yield f"| `load` in a new JVM | {served['loadSeconds']:.2f} s | | |"
    yield f"| The first answer after it | {served['firstSeconds']:.2f} s | | |"
    whole = seconds(COPSE, "predict", "--model", bench.scratch / "protein", "--input", single, "--output", "-", runs=3)
    yield f"| One row from the command line | {whole:.1f} s | | |"


def write_generated(path: Path, rows: int, seed: int, features: int = GENERATED_FEATURES) -> Path:
    """The function of Friedman, "Multivariate Adaptive Regression Splines" (1991), with its unit noise."""
    random = np.random.default_rng(seed)
    x = random.random((features, rows))
    y = 10 * np.sin(np.pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4] + random.normal(size=rows)
    names = ",".join([*(f"x{index}" for index in range(features)), "y"])
    np.savetxt(path, np.vstack([x, y]).T, fmt="%.5f", delimiter=",", header=names, comments="")
    return path


def size(bench: Bench) -> Iterator[str]:
    queries = write_generated(bench.scratch / "queries.csv", MILLION // 2, 0)
    times = []
    for rows in GENERATED_ROWS:
        run(*bench.training(write_generated(bench.scratch / "generated.csv", rows, 1), "y", "generated"))
        served = bench.served("batch", "generated", queries)
        saved = sum(file.stat().st_size for file in (bench.scratch / "generated").rglob("*") if file.is_file())
        times.append(served["seconds"])
        yield (
            f"| Bytes a training row, {rows:,} generated rows "
            f"| {served['heapBytes'] / rows:.0f} open, {saved / rows:.0f} saved | | |"
        )
    yield beside("Predict half a million rows with the larger model", times[1], "The smaller", times[0])


PARTS = {"flights": flights, "row": one_row, "size": size}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark speed", description=__doc__)
    parser.add_argument("data", type=Path, help="holds flights and protein")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.data, Path(scratch))
        bench.prepare()
        print("| Work | Copse | Peer | Ratio |\n|---|---|---|---|")
        for part in options.parts:
            for line in PARTS[part](bench):
                print(line, flush=True)


if __name__ == "__main__":
    main()

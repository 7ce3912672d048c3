"""What a first try costs with the default expert, beside the peers and the targets, one process at a time."""

import argparse
import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

import speed
from catalog import DataSet, find
from runs import Child, Result, run_copse, run_peer, run_seed
from workbench import LOOP, row

CAP = 600
MOST_MEGABYTES = 500
TIME_LIMIT = 2
WIDE_ROWS, WIDE_FEATURES = 1000, 2000
PEER_NAMES = {"lightgbm": "LightGBM", "xgboost": "XGBoost"}


@dataclass
class Trial(speed.Bench):
    tables: list[DataSet]
    loop: Child

    @cached_property
    def lightgbm(self) -> list[Result]:
        """On each everyday table: a whole process, and then a second seed in it."""
        return [self.peer("lightgbm", table, seeds=2) for table in self.tables]

    @cached_property
    def warm_jvm(self) -> Child:
        """It has fitted every third table, with a seed that is not timed."""
        for table in self.tables[::3]:
            run_seed(Result(table.group, table.name, "copse"), table, 2, CAP, self.scratch, self.loop)
        return self.loop

    @cached_property
    def flights_seconds(self) -> float:
        """Leaves its model behind, as `flights`."""
        return speed.seconds(*self.training(self.flights, "arr_delay", "flights"))

    @property
    def flights(self) -> Path:
        return self.data / "flights" / "train.csv.gz"

    def peer(self, method: str, table: DataSet, seeds: int = 1) -> Result:
        return finished(run_peer(method, table, seeds, CAP, self.scratch))

    def whole(self, table: DataSet) -> Result:
        return finished(run_copse(table, 1, CAP, self.scratch, self.loop))

    def warm(self, *options: object) -> list[Result]:
        results = [Result(table.group, table.name, "copse") for table in self.tables]
        for result, table in zip(results, self.tables, strict=True):
            run_seed(result, table, 1, CAP, self.scratch, self.warm_jvm, *options)
        return results


def finished(result: Result) -> Result:
    if not result.scores:
        raise SystemExit(f"{result.method} was stopped on {result.set} after {CAP} s.")
    return result


def verdict(found: float, most: float) -> str:
    return "met" if found <= most else "**missed**"


def compare(work: str, own: float, peer: str, other: float, most: float | None = None, unit: str = "{:.1f} s") -> None:
    target = ("", "") if most is None else (f"{most:g}", verdict(own / other, most))
    row(work, unit.format(own), f"{peer} {unit.format(other)}", f"{own / other:.2f}", *target)


def mean_error(results: list[Result], place: int) -> float:
    """The geometric mean of the scaled RMSE, or of the log loss, at this place in each result's scores."""
    scores = [result.scores[place] for result in results]
    return statistics.geometric_mean(score["rmse"] if "rmse" in score else score["log loss"] for score in scores)


def compare_errors(work: str, own: list[Result], peer: str, others: list[Result]) -> None:
    compare(work, mean_error(own, 0), peer, mean_error(others, 0), unit="{:.4f}")


def everyday(trial: Trial) -> None:
    own, peers = [trial.whole(table) for table in trial.tables], trial.lightgbm
    seconds, peer_seconds = (sum(result.seconds for result in side) for side in (own, peers))
    compare("Everyday tables, whole processes, summed", seconds, "LightGBM", peer_seconds, 1.75)
    peak, peer_peak = (max(result.megabytes for result in side) for side in (own, peers))
    target = f"{MOST_MEGABYTES} MB", verdict(peak, MOST_MEGABYTES)
    row("Their peak memory", f"{peak:,.0f} MB", f"LightGBM {peer_peak:,.0f} MB", f"{peak / peer_peak:.2f}", *target)
    compare_errors("Their scaled RMSE, geometric mean", own, "LightGBM", peers)


def warm(trial: Trial) -> None:
    own, peer = (sum(sum(result.warm[0].values()) for result in side) for side in (trial.warm(), trial.lightgbm))
    compare("Everyday tables, warm, summed", own, "LightGBM", peer, 2.5)


def time_limit(trial: Trial) -> None:
    own = trial.warm("--time-limit", TIME_LIMIT)
    longest, most = max(result.warm[0]["fit"] for result in own), TIME_LIMIT + 1
    work = f"`--time-limit {TIME_LIMIT}` on the everyday tables, warm: the longest fit"
    row(work, f"{longest:.1f} s", "", "", f"{most} s", verdict(longest, most))
    errors = mean_error(own, 0), mean_error(trial.lightgbm, 1)
    compare("Their scaled RMSE, geometric mean", errors[0], "LightGBM", errors[1], 1, "{:.4f}")


def flights(trial: Trial) -> None:
    peer = speed.seconds(*speed.BOOSTERS, "train", trial.flights, trial.scratch / "booster", "arr_delay")
    compare("Train on flights", trial.flights_seconds, "LightGBM", peer, 0.8)


def million(trial: Trial) -> None:
    _ = trial.flights_seconds
    queries = speed.write_million(trial)
    own = trial.served("batch", "flights", queries)["seconds"]
    peer = speed.figures(*speed.BOOSTERS, "catboost", trial.flights, queries, "arr_delay")["seconds"]
    compare("A million flights in memory, mean and interval", own, "CatBoost", peer, 2)


def cpu_time(trial: Trial, work: str, table: DataSet, method: str, most: float | None) -> None:
    own, peer, name = trial.whole(table), trial.peer(method, table), PEER_NAMES[method]
    compare(f"{work}, CPU time", own.cpu_seconds, name, peer.cpu_seconds, most)
    compare("Its peak memory", own.megabytes, name, peer.megabytes, unit="{:,.0f} MB")
    compare_errors("Its log loss" if table.task == "classes" else "Its scaled RMSE", [own], name, [peer])


def letters(trial: Trial) -> None:
    cpu_time(trial, "many_letters", DataSet("classes", trial.data / "work" / "many_letters"), "xgboost", 1)


def grants(trial: Trial) -> None:
    cpu_time(trial, "wide_grants", DataSet("classes", trial.data / "work" / "wide_grants"), "xgboost", 2)


def wide(trial: Trial) -> None:
    """Friedman's function, in which five of the features count."""
    table = DataSet("numeric", trial.scratch / "wide")
    table.folder.mkdir(exist_ok=True)
    for seed, path in enumerate((table.train, table.test)):
        speed.write_generated(path, WIDE_ROWS, seed, WIDE_FEATURES)
    cpu_time(trial, f"{WIDE_ROWS:,} generated rows of {WIDE_FEATURES:,} features", table, "lightgbm", None)


def parquet(trial: Trial) -> None:
    table = min(trial.tables, key=lambda table: table.train.stat().st_size)
    source = trial.scratch / "small.parquet"
    pd.read_csv(table.train).to_parquet(source)
    own = speed.seconds(*trial.training(source, table.label, "small"))
    peer = speed.seconds(*speed.BOOSTERS, "train", source, trial.scratch / "booster", table.label)
    compare(f"Train on {table.name} as Parquet", own, "LightGBM", peer)
    compare("The same", own, "Copse on CSV", speed.seconds(*trial.training(table.train, table.label, "small")))


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (everyday, warm, time_limit, flights, million, letters, grants, wide, parquet)
}


@contextmanager
def lasting_jvm() -> Iterator[Child]:
    loop = Child(*LOOP)
    try:
        yield loop
    finally:
        loop.stop()
        loop.finish()


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark first-try", description=__doc__)
    parser.add_argument("data", type=Path, help="holds everyday, flights, work/many_letters and work/wide_grants")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--sets", nargs="+", help="some of the everyday tables; default: all")
    options = parser.parse_args()
    everyday_tables = {table.name: table for table in find(options.data) if table.group == "everyday"}
    if not everyday_tables or set(options.sets or []) - set(everyday_tables):
        parser.error(f"the tables in {options.data / 'everyday'} are: {', '.join(everyday_tables) or 'none'}")
    tables = [everyday_tables[name] for name in options.sets or everyday_tables]
    with tempfile.TemporaryDirectory() as scratch, lasting_jvm() as loop:
        trial = Trial(options.data, Path(scratch), tables, loop)
        trial.prepare()
        row("Work", "Copse", "Peer", "Ratio", "Target, at most", "Outcome")
        row(*["---"] * 6)
        for part in options.parts:
            PARTS[part](trial)


if __name__ == "__main__":
    main()

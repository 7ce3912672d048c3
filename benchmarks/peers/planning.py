"""How often the intervals of sums and totals hold, over several origins, and what an update costs beside a fit."""

import argparse
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from forecasts import cost
from panel_sets import DEVELOPED, UNSEEN, Panel, in_folder, packaged
from workbench import COPSE, EXAMPLES, Command, one_jvm, row, run

SUM_STEPS = 4
DEVIATIONS = 1.96
SHOP_COLUMNS = ("--label", "sales", "--time", "week", "--series", "store,item")


def keyed(rows: Any) -> tuple[Any, list[str]]:
    """Keys such as s21_b1 are a store and a brand."""
    if not rows.series.astype(str).str.fullmatch(r"[^_]+_[^_]+").all():
        return rows.astype({"series": str}), ["series"]
    parts = rows.series.str.split("_", expand=True)
    return rows.drop(columns="series").assign(store=parts[0], brand=parts[1]), ["store", "brand"]


def added(rows: Any, keys: list[str], steps: int) -> Any:
    """The labels, predictions and variances, added up as the totals are and in their order."""
    by_time = rows.assign(all=0).groupby(["all", *keys, "time"])[["y", "prediction", "variance"]].sum()
    runs = by_time.groupby(["all", *keys]).cumcount() // steps
    return by_time.groupby(["all", *keys, runs]).sum()


def trials(command: Command, folder: Path, panel: Panel, origins: int) -> dict[str, list[Any]]:
    """By kind of total: whether each label was below or above its interval, and within that of added variances."""
    model, source, output = folder / "model", folder / "rows.csv", folder / "answers.csv"
    keys = keyed(panel.rows)[1]
    kinds = {"Single rows": (keys, 1), f"Sums of {SUM_STEPS} steps": (keys, SUM_STEPS), "Totals of all": ([], 1)}
    if len(keys) > 1:
        kinds |= {"Totals over stores": (["brand"], 1), "Totals over brands": (["store"], 1)}
        kinds[f"Totals over stores and {SUM_STEPS} steps"] = (["brand"], SUM_STEPS)

    def answer(*flags: object) -> Any:
        command("forecast", "--model", model, "--future", source, "--output", output, *flags)
        return pd.read_csv(output, dtype=dict.fromkeys(keys, str))

    found: dict[str, list[Any]] = defaultdict(list)
    for past, later in panel.splits(origins):
        keyed(past)[0].to_csv(source, index=False)
        columns = ("--label", "y", "--time", "time", "--series", ",".join(keys))
        command("train", "--input", source, *columns, "--model", model, "--overwrite")
        keyed(later)[0].to_csv(source, index=False)
        rows = answer()
        for kind, (kept, steps) in kinds.items():
            totals = answer("--sum", steps, *(("--total-by", ",".join(kept)) if kept else ("--total",)))
            parts = added(rows, kept, steps).reset_index(drop=True)
            if not np.allclose(totals.prediction, parts.prediction):
                raise SystemExit(f"{kind} of {panel.name} are not the sums of their parts")
            independent = (parts.y - parts.prediction).abs() <= DEVIATIONS * parts.variance**0.5
            found[kind] += zip(parts.y < totals.lower, parts.y > totals.upper, independent, strict=True)
    return found


def coverage(scratch: Path, panels: list[Panel], origins: int) -> None:
    row("Set", "What", "Intervals", "Coverage", "Label below", "Label above", "Coverage by added variances")
    row(*["---"] * 7)
    with one_jvm() as command:
        for panel in panels:
            for kind, found in trials(command, scratch, panel, origins).items():
                below, above, independent = np.mean(found, axis=0)
                shares = (1 - below - above, below, above, independent)
                row(panel.name, kind, len(found), *(f"{share:.3f}" for share in shares))


def shops(stores: int, items: list[str], weeks: int) -> Any:
    """Weekly sales that follow a price, the time of year, and a luck that an item has in all stores."""
    random = np.random.default_rng(0)
    shape = stores, len(items), weeks
    index = pd.MultiIndex.from_product(
        [[f"s{store + 1}" for store in range(stores)], items, pd.date_range("2023-01-02", periods=weeks, freq="7D")],
        names=["store", "item", "week"],
    )
    price = np.where(random.random(shape) < 0.2, 1.99, 2.49)
    level = random.normal(5.5, 0.4, (stores, len(items), 1)) + 0.15 * np.sin(2 * np.pi * np.arange(weeks) / 52.18)
    luck = random.normal(0, 0.06, (1, len(items), weeks)) + random.normal(0, 0.06, shape)
    sales = random.poisson(np.exp(level + luck) * (price / 2.49) ** -2)
    return pd.DataFrame({"price": price.ravel(), "sales": sales.ravel()}, index).reset_index()


def write_shops(folder: Path, rows: Any) -> None:
    """The past, the week after it, and the prices of eight weeks after that."""
    week = rows.week.drop_duplicates().iloc[-9]
    rows[rows.week < week].to_csv(folder / "sales.csv", index=False)
    rows[rows.week == week].to_csv(folder / "sales-week.csv", index=False)
    rows[rows.week > week].drop(columns="sales").to_csv(folder / "sales-prices.csv", index=False)


def speed(scratch: Path, stores: int) -> None:
    items = [f"i{item}" for item in range(20)]
    write_shops(scratch, shops(stores, items, 113))
    model, output = ("--model", scratch / "model"), ("--output", scratch / "output.csv")
    # The first command after a build also makes the launcher's class archive.
    run(COPSE, "train", "--help")
    row(f"{stores * len(items):,} series of 104 weeks", "CPU s", "Clock s")
    row(*["---"] * 3)
    row("`train`", cost((COPSE, "train", "--input", scratch / "sales.csv", *SHOP_COLUMNS, *model)))
    row("`update` with one week", cost((COPSE, "update", "--input", scratch / "sales-week.csv", *model)))
    totals = ("--future", scratch / "sales-prices.csv", "--total-by", "item")
    row("`forecast --total-by item`, 8 weeks", cost((COPSE, "forecast", *model, *totals, *output)))
    row("`anomalies`", cost((COPSE, "anomalies", *model, *output)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark planning", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="sets to use, each with train.csv.gz and test.csv.gz")
    parser.add_argument("--sets", help="only these, as in juice,births")
    parser.add_argument("--origins", type=int, default=6)
    parser.add_argument("--speed", type=int, metavar="STORES", help="time the commands on simulated stores instead")
    parser.add_argument("--draw", action="store_true", help="rewrite the manual's example files instead")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.draw:
            write_shops(EXAMPLES, shops(3, ["coffee", "tea"], 113))
        elif arguments.speed:
            speed(Path(scratch), arguments.speed)
        else:
            panels = in_folder(arguments.folder) if arguments.folder else packaged(DEVELOPED | UNSEEN)
            wanted = [
                panel
                for panel in panels
                if panel.rows.series.nunique() > 1 and (not arguments.sets or panel.name in arguments.sets.split(","))
            ]
            coverage(Path(scratch), wanted, arguments.origins)


if __name__ == "__main__":
    main()

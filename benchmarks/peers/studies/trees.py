"""What each part of the tree experts is worth, and what they are worth to the default."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

import catalog
from catalog import DataSet
from workbench import Command, Workbench, one_jvm, row

SETS = ["pol", "elevators", "kin40k", "protein", "keggdirected", "cadata"]
VARIANTS = {
    "As it is": "",
    "One bit order in each cell": "--expert-option members=1",
    "Digits of single features only": "--expert-option digits=features",
    "One cell": "--max-expert-rows 100000",
    "Only the query's own cell is asked": "--expert-option cellsAsked=1",
    "Fusion by `rbcm`": "--fusion rbcm",
}


def sets_of(bench: Workbench) -> list[DataSet]:
    if bench.data is None:
        raise SystemExit("This study needs --data.")
    return catalog.find(bench.data)


def scores(copse: Command, data: DataSet, model: Path, flags: str = "") -> tuple[float, float]:
    """The RMSE and the pinball loss, or for classes the log loss twice."""
    copse("train", "--input", data.train, "--label", data.label, "--model", model, "--overwrite", *flags.split())
    found = json.loads(copse("evaluate", "--input", data.test, "--model", model, "--json"))
    return (found["rmse"], found["pinball"]) if "rmse" in found else (found["logLoss"], found["logLoss"])


def ablation(bench: Workbench) -> None:
    sets = [data for data in sets_of(bench) if data.name in SETS]
    units = np.array([[pd.read_csv(data.train)[data.label].std()] for data in sets])
    row("Variant", *(data.name for data in sets), "RMSE, mean ratio", "Pinball loss, mean ratio")
    with one_jvm() as copse:
        found = []
        for name, flags in VARIANTS.items():
            found.append(
                np.array([scores(copse, data, bench.model, f"--expert tree {flags}") for data in sets]) / units
            )
            row(
                name, *(f"{figure:.3f}" for figure in (*found[-1][:, 0], *np.exp(np.log(found[-1] / found[0]).mean(0))))
            )


def default(bench: Workbench) -> None:
    row("Suite", "Error without tree experts, over with", "Least", "Greatest")
    ratios: dict[str, list[float]] = {}
    with one_jvm() as copse:
        for data in (data for data in sets_of(bench) if data.group in ("numeric", "everyday", "classes")):
            copse("without")
            whole = scores(copse, data, bench.model)[0]
            copse("without", "TREE_EXPERTS")
            ratios.setdefault(data.group, []).append(scores(copse, data, bench.model)[0] / whole)
    for group, own in ratios.items():
        row(group, *(f"{ratio:.3f}" for ratio in (np.exp(np.log(own).mean()), min(own), max(own))))


PARTS = {"ablation": ablation, "default": default}

"""The two variational GPs beside the multiscale one, on kin8nm and concrete."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from workbench import Workbench, row

LABELS = {"concrete": "strength", "kin8nm": "y"}
EXPERTS = ("multiscale", "tucker", "randomised")
SEEDS = range(3)


def data_sets(bench: Workbench) -> Iterator[tuple[Path, str]]:
    if not bench.data:
        raise SystemExit("This study needs --data, a folder with concrete/ and kin8nm/.")
    for name, label in LABELS.items():
        yield bench.data / name, label


def accuracy(bench: Workbench) -> None:
    """Means over the seeds, for labels standardised by the training rows."""
    row("Set", "Expert", "RMSE", "NLL", "95% coverage")
    for folder, label in data_sets(bench):
        spread = pd.read_csv(folder / "train.csv.gz")[label].std(ddof=0)
        for expert in EXPERTS:
            runs = []
            for seed in SEEDS:
                bench.train(folder / "train.csv.gz", f"--label {label} --seed {seed} --expert {expert}")
                scores = bench.evaluate(folder / "test.csv.gz")
                runs.append((scores["rmse"] / spread, scores["nll"] - np.log(spread), scores["coverage"]))
            row(folder.name, expert, *np.mean(runs, axis=0))


PARTS = {"accuracy": accuracy}

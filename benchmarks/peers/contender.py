"""Runs one Python peer on one set: contender.py METHOD SET_FOLDER OUTPUT_FOLDER SEEDS

For each seed it writes the predictions to SEED.csv, and prints the seconds of the fit and of the predictions as a
line of JSON. Both include reading and writing their files.
"""

import json
import sys
import time
from pathlib import Path

import pandas as pd

from catalog import SEASONS
from peer_models import TABLE_MODELS, statistical


def main(method: str, source: Path, output: Path, seeds: int) -> None:
    for seed in range(seeds):
        start = time.perf_counter()
        train = pd.read_csv(source / "train.csv.gz")
        predict = (
            TABLE_MODELS[method](train, seed)
            if method in TABLE_MODELS
            else statistical(method, SEASONS[source.name], train)
        )
        fitted = time.perf_counter()
        predict(pd.read_csv(source / "test.csv.gz").iloc[:, :-1]).to_csv(output / f"{seed}.csv", index=False)
        print(json.dumps({"fit": fitted - start, "predict": time.perf_counter() - fitted}), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), int(sys.argv[4]))

"""Runs one Python peer: contender.py METHOD OUTPUT_FOLDER SEASON SET_FOLDER...

Each folder is a trial, whose number is its seed. It writes the predictions to TRIAL.csv, and prints the seconds of the
fit and of the predictions as a line of JSON. Both include reading and writing their files.
"""

import json
import sys
import time
from pathlib import Path

import pandas as pd

from forecast_models import FORECAST_MODELS
from peer_models import TABLE_MODELS
from rate_models import RATE_MODELS


def main(method: str, output: Path, season: int, folders: list[Path]) -> None:
    for trial, source in enumerate(folders):
        start = time.perf_counter()
        train = pd.read_csv(source / "train.csv.gz")
        predict = (
            FORECAST_MODELS[method](train, season)
            if method in FORECAST_MODELS
            else (TABLE_MODELS | RATE_MODELS)[method](train, trial)
        )
        fitted = time.perf_counter()
        predict(pd.read_csv(source / "test.csv.gz").iloc[:, :-1]).to_csv(output / f"{trial}.csv", index=False)
        print(json.dumps({"fit": fitted - start, "predict": time.perf_counter() - fitted}), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), [Path(folder) for folder in sys.argv[4:]])

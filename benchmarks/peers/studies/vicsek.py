"""Moves the simulation of 100 particles from Copse's defaults to the terms of Fang and Gu, one at a time."""

from pathlib import Path

import numpy as np

from experiments import Lab
from experiments.particles import FRAMES, REPEATS, TERMS, distances_seen, score
from studies.interactions import DISTANCES, FLAGS, simulate
from workbench import Workbench, one_jvm, row


def terms(bench: Workbench) -> None:
    row("Frames", "Options", "From 0 to 0.5", "Covered", "Distances seen", "Covered", "Median", "Worst")
    with one_jvm() as copse:
        lab = Lab(copse, bench.folder, Path())
        for frames, name, flags in ((5, "defaults", FLAGS), (FRAMES, "defaults", FLAGS), (FRAMES, "paper's", TERMS)):
            scores = []
            for seed in range(REPEATS):
                table = simulate(100, frames, seed)
                lab.train(table, flags)
                scores.append([*score(lab, DISTANCES), *score(lab, distances_seen(table))])
            errors = np.array(scores)[:, 2]
            row(frames, name, *np.mean(scores, 0), np.median(errors), errors.max())


PARTS = {"terms": terms}

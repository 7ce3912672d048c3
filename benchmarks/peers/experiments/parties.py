"""Thomas's co-training on the power plant. Each party has two features, and labels in only one of two clusters."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from experiments import Lab, Result

# The thesis does not name its views. These have about its errors.
VIEWS = {"weak": ["pressure", "humidity"], "strong": ["temperature", "vacuum"]}
PUBLISHED = {"noisy": "0.96, from 1.12 alone", "hybrid": "0.934, from 1.12 alone"}
SEEDS = 6


def co_train(lab: Lab, table: Any, seed: int) -> dict[str, Any]:
    """The weak party's scores, alone and by each rule. The parties swap clusters from one seed to the next."""
    shuffled = table.sample(frac=1, random_state=seed)
    test, pool, rest = shuffled[:250], shuffled[250:500].assign(id=range(250)), shuffled[500:]
    folders = {party: lab.folder / f"{party}-{seed}" for party in VIEWS}
    for turn, (party, view) in enumerate(VIEWS.items()):
        rows = lab.file(rest[rest.cluster == (turn + seed) % 2].head(100)[[*view, "output"]], party)
        files = "--party", folders[party], "--input", rows, "--pool", lab.file(pool[["id", *view]], "pool")
        lab.copse("co-train", "start", *files, "--label", "output", "--id", "id", "--no-privacy")
    request, answers = lab.folder / "request.json", lab.folder / "answers.json"
    lab.copse("co-train", "ask", "--party", folders["weak"], "--output", request)
    files_of_answer = "--party", folders["strong"], "--input", request, "--output", answers
    lab.copse("co-train", "answer", *files_of_answer, "--rule", "hybrid")
    lab.train(lab.folder / "weak.csv", "--label output --expert co-trained")
    scores = {"alone": lab.evaluate(test)}
    for rule in PUBLISHED:
        files_to_learn = "--party", folders["weak"], "--input", answers, "--model", lab.model
        lab.copse("co-train", "learn", *files_to_learn, "--overwrite", "--rule", rule)
        scores[rule] = lab.evaluate(test)
    return scores


def power_plant(lab: Lab) -> Iterator[Result]:
    from sklearn.cluster import KMeans

    table = lab.read("studies/power_plant/train")
    table = (table - table.mean()) / table.std()
    table["cluster"] = KMeans(2, random_state=0).fit_predict(table.drop(columns="output"))
    runs = [co_train(lab, table, seed) for seed in range(SEEDS)]

    def mean(fit: str, score: str) -> float:
        return float(np.mean([run[fit][score] for run in runs]))

    for rule, published in PUBLISHED.items():
        yield Result(
            f"Power plant, `co-train --rule {rule}`, the weaker party with 100 labels, {SEEDS} draws",
            "RMSE in deviations",
            published,
            "that party alone",
            mean("alone", "rmse"),
            mean(rule, "rmse"),
            mean(rule, "coverage"),
        )


EXPERIMENTS = {"thomas": power_plant}

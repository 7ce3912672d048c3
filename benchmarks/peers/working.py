"""Copse's defaults on later rows, text, wide tables and rare classes, beside peers that get help with each."""

import argparse
import json
import re
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import working_sets
from catalog import DataSet
from peer_models import TABLE_MODELS, Encoding
from workbench import Command, one_jvm, row

BOOSTERS = ("catboost", "lightgbm", "xgboost")
PEERS = (*BOOSTERS, "mean", "linear")
COMPONENTS = 30


def with_calendar(rows: Any, dates: list[str]) -> Any:
    parts: dict[str, Any] = {}
    for name in dates:
        times = pd.to_datetime(rows[name], utc=True, format="mixed")
        parts |= {f"{name} {part}": getattr(times.dt, part) for part in ("hour", "weekday", "dayofyear")}
        parts[name] = (times - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
    return rows.astype(dict.fromkeys(rows.select_dtypes(bool), int)).assign(**parts)


def tf_idf(train: Any, test: Any) -> list[Any]:
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sklearn.pipeline import make_union

    grams = make_union(
        TfidfVectorizer(ngram_range=(1, 2), sublinear_tf=True, min_df=2),
        TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 4), sublinear_tf=True, min_df=2),
    ).fit(train.fillna(""))
    return [grams.transform(texts.fillna("")) for texts in (train, test)]


def peers(data: DataSet) -> dict[str, float]:
    """The boosters get a date's calendar and a text's components. The linear model gets the n-grams alone."""
    from scipy import sparse
    from sklearn.decomposition import TruncatedSVD
    from sklearn.linear_model import LogisticRegression, Ridge

    tables = [pd.read_csv(path) for path in (data.train, data.test)]
    encoding = Encoding(tables[0])
    known, labels = (table.pop(data.label) for table in tables)
    tables = [with_calendar(table, encoding.dates) for table in tables]
    grams = []
    for name, levels in encoding.levels.items():
        if len(levels) > 100 and np.mean([str(level).count(" ") for level in levels]) > 1:
            grams.append(tf_idf(tables[0][name], tables[1][name]))
            svd = TruncatedSVD(COMPONENTS, random_state=0).fit(grams[-1][0])
            tables = [
                table.join(pd.DataFrame(svd.transform(own)).add_prefix(f"{name} ")).drop(
                    columns=[name] if 2 * len(levels) > len(known) else []
                )
                for table, own in zip(tables, grams[-1], strict=True)
            ]
    answers = {name: TABLE_MODELS[name](tables[0].assign(y=known), 0)(tables[1]).to_numpy() for name in BOOSTERS}
    answers["mean"] = sum(answers.values()) / len(BOOSTERS)
    if grams:
        train, test = (sparse.hstack(side).tocsr() for side in zip(*grams, strict=True))
        answers["linear"] = (
            LogisticRegression(C=5, max_iter=300).fit(train, known).predict_proba(test)
            if encoding.classes
            else Ridge(2).fit(train, known).predict(test)[:, None]
        )
    if encoding.classes:
        places = np.arange(len(labels)), pd.Categorical(labels, encoding.classes).codes
        return {name: float(-np.log(own[places]).mean()) for name, own in answers.items()}
    return {name: float(np.sqrt(((own[:, 0] - labels) ** 2).mean()) / known.std()) for name, own in answers.items()}


def measure(copse: Command, data: DataSet, model: Path) -> dict[str, float]:
    order = ["--ordered-by", working_sets.ORDERS[data.name]] if data.name in working_sets.ORDERS else []
    start = time.perf_counter()
    summary = copse("train", "--input", data.train, "--label", data.label, *order, "--overwrite", "--model", model)
    found = {"seconds": time.perf_counter() - start}
    scores = json.loads(copse("evaluate", "--input", data.test, "--json", "--model", model))
    loss = scores["rmse"] if "rmse" in scores else scores["logLoss"]
    if promised := re.search(r"Later rows: (?:RMSE|log loss) ([^,]+),", summary):
        found["promised"] = float(promised[1]) / loss
    if "rmse" in scores:
        return found | {"copse": loss / pd.read_csv(data.train)[data.label].std(), "coverage": scores["coverage"]}
    return found | {"copse": loss}


def report(results: Any) -> None:
    results = results.reindex(columns=["copse", *PEERS, "coverage", "promised", "seconds"])
    results["best"] = results[list(PEERS)].idxmin(axis="columns")
    results["ratio"] = results.copse / results[list(PEERS)].min(axis="columns")
    row("Group", "Set", "Copse", "Best peer", "Ratio", "Coverage", "Summary's later score over the test's", "Seconds")
    row(*["---"] * 8)
    for (group, name), own in results.iterrows():
        shares = ("" if np.isnan(share) else f"{share:.2f}" for share in (own.ratio, own.coverage, own.promised))
        row(group, name, own.copse, f"{own[own.best]:.4g} ({own.best})", *shares, round(own.seconds))
    for group, ratios in results.ratio.groupby("group"):
        print(f"{group}: geometric mean {np.exp(np.log(ratios).mean()):.3f}, worst {ratios.max():.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark working", description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="a folder with more sets under work")
    parser.add_argument("--sets", nargs="+", help="sets or groups: work, developed, unseen; default: all")
    parser.add_argument("--peers", type=Path, help="a file that keeps the peers' scores from one run to the next")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, one_jvm() as copse:
        kept = arguments.peers or Path(folder, "peers.json")
        known = json.loads(kept.read_text()) if kept.exists() else {}
        results = {}
        for data in working_sets.find(arguments.data, Path(folder)):
            if not arguments.sets or {data.name, data.group} & set(arguments.sets):
                known[data.name] = known.get(data.name) or peers(data)
                kept.write_text(json.dumps(known))
                results[data.group, data.name] = known[data.name] | measure(copse, data, Path(folder, "model"))
    report(pd.DataFrame.from_dict(results, orient="index").rename_axis(["group", "set"]))


if __name__ == "__main__":
    main()

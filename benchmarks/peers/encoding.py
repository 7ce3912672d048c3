"""The features that people make for boosted trees: categories, a date's calendar, and a text's components."""

from typing import Any

import numpy as np
import pandas as pd

COMPONENTS = 30


def text_columns(train: Any) -> list[str]:
    """The features with over 100 different values, of more than two words on average."""
    values = {name: train[name].dropna().unique() for name in train.iloc[:, :-1].select_dtypes(object)}
    return [
        name for name, own in values.items() if len(own) > 100 and np.mean([str(one).count(" ") for one in own]) > 1
    ]


def tf_idf() -> Any:
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sklearn.pipeline import make_union

    return make_union(
        TfidfVectorizer(ngram_range=(1, 2), sublinear_tf=True, min_df=2),
        TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 4), sublinear_tf=True, min_df=2),
    )


def _components(texts: Any) -> Any:
    from sklearn.decomposition import TruncatedSVD
    from sklearn.pipeline import make_pipeline

    return make_pipeline(tf_idf(), TruncatedSVD(COMPONENTS, random_state=0)).fit(texts.fillna(""))


class Encoding:
    """A text stays a category too, unless most rows have one of their own."""

    def __init__(self, train: Any) -> None:
        self.label = train.columns[-1]
        words = train.iloc[:, :-1].select_dtypes(["object", "bool"])
        self.numbers = [name for name in train.columns[:-1] if name not in words]
        self.dates = [name for name in words if words[name].dropna().astype(str).str.match(r"\d{4}-\d\d-\d\d").all()]
        self.texts = {name: _components(train[name]) for name in text_columns(train)}
        self.levels = {
            name: sorted(words[name].dropna().unique())
            for name in words
            if name not in self.dates and (name not in self.texts or 2 * words[name].nunique() <= len(train))
        }
        self.classes = sorted(train[self.label].unique()) if train[self.label].dtype == object else []

    def of(self, rows: Any, codes: bool = False) -> Any:
        """The categories come first."""
        columns = []
        for name, levels in self.levels.items():
            own = pd.Categorical(rows[name], levels).codes
            columns.append(own if codes else pd.Categorical.from_codes(own, range(len(levels))))
        columns += [rows[name].to_numpy() for name in self.numbers]
        for name in self.dates:
            times = pd.DatetimeIndex(pd.to_datetime(rows[name], utc=True, format="ISO8601"))
            columns += [(times - pd.Timestamp(0, tz="UTC")).total_seconds(), times.hour, times.weekday, times.dayofyear]
        for name, components in self.texts.items():
            columns += list(components.transform(rows[name].fillna("")).T)
        # LightGBM refuses punctuation in names.
        return pd.DataFrame({f"x{at}": column for at, column in enumerate(columns)})

    def labels(self, rows: Any) -> Any:
        return pd.Categorical(rows[self.label], self.classes).codes if self.classes else rows[self.label].to_numpy()


def answers(predicted: Any, classes: list[str]) -> Any:
    """In the columns that Copse would write."""
    if not classes:
        return pd.DataFrame({"prediction": predicted})
    chances = predicted if predicted.ndim == 2 else np.c_[1 - predicted, predicted]
    return pd.DataFrame(chances, columns=[f"probability_{name}" for name in classes])

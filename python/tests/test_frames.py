"""Frames of other libraries, columns of other types, and what is said about them."""

from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from copse_spark.sklearn import CopseClassifier, CopseRegressor

DRAW = np.random.default_rng(1)
ROWS = pd.DataFrame({"a": DRAW.normal(size=150).round(4), "b": DRAW.normal(size=150), "shop": ["x", "y", "z"] * 50})
Y = 3 * ROWS.a - ROWS.b


def quick(**params: Any) -> CopseRegressor:
    return CopseRegressor(expert="tree", **params)


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.Table.from_pandas])
def test_any_frame_is_matched_by_name(convert: Any) -> None:
    labelled = convert(ROWS.assign(y=Y))
    model = quick().fit(labelled.select(["a", "b", "shop"]), labelled["y"])

    assert list(model.feature_names_in_) == ["a", "b", "shop"]
    assert (model.predict(labelled.select(["shop", "b", "a"])) == quick().fit(ROWS, Y).predict(ROWS)).all()


def test_unseen_categories_are_counted_in_one_warning() -> None:
    model = quick().fit(ROWS, Y)

    with pytest.warns(UserWarning, match="'shop' has 15,000 rows with a category") as caught:
        model.predict(pd.concat([ROWS.assign(shop=1)] * 100))

    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("column", "kind"),
    [
        (ROWS.a.astype(str).mask(ROWS.index % 50 == 0, " "), "numbers"),
        (pd.date_range("2024-01-01", periods=150).astype(str), "dates"),
    ],
)
def test_quantities_left_as_text_are_named(column: Any, kind: str) -> None:
    with pytest.warns(UserWarning, match=f"Column 'a' is text.*holds {kind}"):
        quick().fit(ROWS.assign(a=column), Y)


def test_periods_durations_and_times_of_day_are_ordinary_columns() -> None:
    months = pd.period_range("2012-01", periods=150, freq="M")
    spans = pd.to_timedelta(ROWS.a, unit="h").mask(ROWS.index == 3)
    typed = pd.DataFrame({"month": months, "span": spans, "at": pd.date_range("2024", periods=150, freq="30min").time})
    plain = pd.DataFrame({"month": months.start_time, "span": spans.dt.total_seconds(), "at": ROWS.index % 48 / 2})

    assert (quick().fit(typed, Y).predict(typed) == quick().fit(plain, Y).predict(plain)).all()


@pytest.mark.parametrize("trained_with_zone", [True, False])
def test_a_zone_on_one_side_only_is_named(trained_with_zone: bool) -> None:
    clock = pd.DataFrame({"at": pd.date_range("2024-05-01", periods=150, freq="h")})
    sides = [clock, clock.assign(at=clock["at"].dt.tz_localize("Asia/Tokyo"))]
    model = quick().fit(sides[trained_with_zone], Y)

    with pytest.warns(UserWarning, match="Column 'at' has .* time zone"):
        model.predict(sides[not trained_with_zone])


def test_a_label_may_have_the_name_of_a_feature() -> None:
    assert (quick().fit(ROWS, Y.rename("a")).predict(ROWS) == quick().fit(ROWS, Y).predict(ROWS)).all()
    with pytest.warns(UserWarning, match="'a' is both the label and a feature"):
        quick().fit(ROWS, ROWS.a)


def test_a_random_state_is_drawn_from_and_the_cores_do_not_matter() -> None:
    first, same, other = (
        quick(random_state=np.random.RandomState(seed), n_jobs=n_jobs).fit(ROWS, Y).predict(ROWS)
        for seed, n_jobs in [(1, None), (1, 1), (2, -1)]
    )

    assert (first == same).all()
    assert (first != other).any()


def test_balanced_classes_are_equally_likely_where_nothing_tells_them_apart() -> None:
    rare = ROWS.index % 5 == 0
    shares = [
        CopseClassifier(expert="tree", class_weight=weights).fit(ROWS[["b"]], rare).predict_proba(ROWS)[:, 1].mean()
        for weights in (None, "balanced", {True: 4, False: 1})
    ]

    assert shares == pytest.approx([0.2, 0.5, 0.5], abs=0.07)

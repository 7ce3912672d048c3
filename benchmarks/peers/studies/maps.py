"""The default with and without a place, averages over regions, and the example of the guide to maps."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from workbench import COPSE, EXAMPLES, Workbench, picture, row, run

# Each set's label and place.
SETS = {
    "studies/elevation": ("z", "lon,lat"),
    "studies/ozone": ("ozone", "lon,lat"),
    "satellite": ("temp", "lon,lat"),
    "california_housing": ("median_house_value", "longitude,latitude"),
}


def read(bench: Workbench, name: str) -> tuple[Any, Any]:
    if bench.data is None:
        raise SystemExit(f"This part needs --data, a folder that holds {name}/train.csv.gz and test.csv.gz.")
    return pd.read_csv(bench.data / name / "train.csv.gz"), pd.read_csv(bench.data / name / "test.csv.gz")


def compared(bench: Workbench, name: str, train: Any, test: Any) -> list[float]:
    label, place = SETS[name]
    scores = []
    for flags in (f"--label {label} --space {place}", f"--label {label}"):
        bench.train(train, flags)
        found = bench.evaluate(test)
        scores += [found["rmse"], found["coverage"]]
    return scores


def named(bench: Workbench) -> None:
    row("Set", "RMSE as a map", "Coverage", "RMSE as plain features", "Coverage")
    for name in SETS:
        row(name.split("/")[-1], *compared(bench, name, *read(bench, name)))


def discs(bench: Workbench, splits: int) -> Iterator[tuple[Any, Any]]:
    """Elevations, less 14 discs of about 80 cells. The hidden rows name their disc."""
    rows = pd.concat(read(bench, "studies/elevation"), ignore_index=True)
    for seed in range(splits):
        distances = cdist(rows[["lon", "lat"]], rows[["lon", "lat"]].sample(14, random_state=seed))
        hidden = distances.min(axis=1) < 0.21
        yield rows[~hidden], rows.assign(disc=distances.argmin(axis=1))[hidden]


def averaged(bench: Workbench, cells: Any, by: str) -> Any:
    printed = run(COPSE, "average", "--model", bench.model, "--input", bench.file(cells), "--by", by)
    return pd.read_csv(io.StringIO(printed))


def regions(bench: Workbench, splits: int = 6) -> None:
    """How often an interval holds the hidden rows' average, beside one that takes their errors for independent."""

    def hits(train: Any, test: Any, label: str, by: str) -> Any:
        bench.train(train, f"--label {label} --space lon,lat")
        averages = averaged(bench, test, by).set_index(by).sort_index()
        errors = (test.groupby(by)[label].mean() - averages.prediction).abs()
        alone = bench.predict(test).groupby(by).variance.sum() ** 0.5 / averages.rows
        return pd.DataFrame({"ours": errors < averages.upper - averages.prediction, "alone": errors < 1.96 * alone})

    train, test = read(bench, "satellite")
    tiles = test.assign(tile=test.groupby([test.lon // 0.25, test.lat // 0.25]).ngroup())
    row("Regions", "Count", "Coverage", "Coverage if independent")
    for name, found in {
        "elevation, hidden discs": pd.concat(hits(*split, "z", "disc") for split in discs(bench, splits)),
        "satellite, clouded cells by quarter degree": hits(train, tiles, "temp", "tile"),
    }.items():
        row(name, len(found), *found.mean())


def draw(bench: Workbench) -> None:
    """Rain gauges on both sides of the date line."""
    random = np.random.default_rng(3)
    east, north = random.uniform(176, 184, 200), random.uniform(-20, -14, 200)
    kept = np.hypot(east - 182, north + 18) > 1.2
    sites = np.column_stack([east * np.cos(np.radians(17)), north])[kept]
    reach = np.sqrt(3) * cdist(sites, sites) / 1.5
    covariance = (1 + reach) * np.exp(-reach) + 0.02 * np.eye(len(sites))
    rain = 200 + 40 * np.linalg.cholesky(covariance) @ random.normal(size=len(sites))
    gauges = pd.DataFrame({"lon": (east[kept] + 180) % 360 - 180, "lat": north[kept], "rain": rain.round(1)})
    gauges.round(3).to_csv(EXAMPLES / "gauges.csv", index=False)

    def grid(step: float) -> Any:
        lon, lat = np.meshgrid(np.arange(176 + step / 2, 184, step), np.arange(-20 + step / 2, -14, step))
        return pd.DataFrame({"lon": (lon.ravel() + 180) % 360 - 180, "lat": lat.ravel()})

    cells = grid(0.25)
    cells["district"] = np.where(cells.lon > 0, "west", np.where(cells.lat > -17, "north-east", "south-east"))
    cells["area"] = ((0.25 * 111.2) ** 2 * np.cos(np.radians(cells.lat))).round(1)
    cells.to_csv(EXAMPLES / "gauge-cells.csv", index=False)

    bench.train(EXAMPLES / "gauges.csv", "--label rain --space lon,lat")
    found = bench.predict(grid(0.05))
    panels = {"Predicted rain, mm": found.prediction, "Standard deviation, mm": found.variance**0.5}
    with picture("maps", columns=2, height=2.9, sharey=True) as axes:
        for panel, (title, values), colours in zip(axes, panels.items(), ("YlGnBu", "Oranges"), strict=True):
            image = panel.imshow(
                values.to_numpy().reshape(120, 160), colours, origin="lower", extent=(176, 184, -20, -14)
            )
            panel.scatter(gauges.lon % 360, gauges.lat, s=3, color="black")
            panel.set(title=title, xticks=[176, 180, 184], xticklabels=["176°E", "180°", "176°W"])
            panel.set(yticks=[-20, -17, -14], yticklabels=["20°S", "17°S", "14°S"])
            panel.figure.colorbar(image, shrink=0.85)


PARTS = {"named": named, "regions": regions, "draw": draw}

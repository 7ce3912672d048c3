"""Tunes MLlib's decision tree on the diamonds table: 8 random settings, and then three rounds of 4 suggested ones."""

import random
from pathlib import Path
from typing import Any

from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import RFormula
from pyspark.ml.regression import DecisionTreeRegressor
from pyspark.sql import SparkSession

from copse_spark import GaussianProcessRegressor, with_copse

BOUNDS = {"maxDepth": (2, 14), "maxBins": (8, 128), "minInstancesPerNode": (1, 100)}

spark = with_copse(SparkSession.builder).getOrCreate()
diamonds = spark.read.csv(str(Path(__file__).with_name("diamonds.csv.gz")), header=True, inferSchema=True)
prepared = RFormula(formula="price ~ .").fit(diamonds).transform(diamonds).select("features", "label")
train, validation = (part.cache() for part in prepared.randomSplit([0.8, 0.2], seed=1))


def trial(row: dict[str, Any]) -> dict[str, Any]:
    settings = {name: row[name] for name in BOUNDS}
    tree = DecisionTreeRegressor(seed=1, **settings).fit(train)
    return settings | {"rmse": RegressionEvaluator().evaluate(tree.transform(validation))}


random.seed(1)
trials = [trial({name: random.randint(*ends) for name, ends in BOUNDS.items()}) for _ in range(8)]
print("Best of the random settings:", min(trials, key=lambda row: row["rmse"]))
for _ in range(3):
    model = GaussianProcessRegressor(inputCols=list(BOUNDS), labelCol="rmse").fit(spark.createDataFrame(trials))
    trials += [trial(row) for row in model.suggest(4, minimise=True, bounds=BOUNDS, exclude=trials)]
    print(f"Best of {len(trials)} trials:", min(trials, key=lambda row: row["rmse"]))
spark.stop()

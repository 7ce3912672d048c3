"""Gaussian-process regression for PySpark. ``copse_spark.sklearn`` has estimators for pandas frames."""

from copse_spark._bridge import register_stages
from copse_spark._planning import Backtest
from copse_spark.changepoints import ChangepointDetector, ChangepointModel
from copse_spark.classification import GaussianProcessClassificationModel, GaussianProcessClassifier
from copse_spark.errors import InvalidInputError
from copse_spark.evaluation import ProbabilisticRegressionEvaluator
from copse_spark.regression import GaussianProcessRegressionModel, GaussianProcessRegressor, Prediction
from copse_spark.session import jar_path, with_copse
from copse_spark.summary import TrainingSummary

__all__ = [
    "Backtest",
    "ChangepointDetector",
    "ChangepointModel",
    "GaussianProcessClassificationModel",
    "GaussianProcessClassifier",
    "GaussianProcessRegressionModel",
    "GaussianProcessRegressor",
    "InvalidInputError",
    "Prediction",
    "ProbabilisticRegressionEvaluator",
    "TrainingSummary",
    "jar_path",
    "with_copse",
]

register_stages(GaussianProcessRegressor, GaussianProcessRegressionModel, ProbabilisticRegressionEvaluator)
register_stages(GaussianProcessClassifier, GaussianProcessClassificationModel)
register_stages(ChangepointDetector, ChangepointModel)

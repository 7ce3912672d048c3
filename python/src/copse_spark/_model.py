"""What the fitted regressor and classifier both offer."""

from dataclasses import fields

from pyspark.ml.linalg import Vector
from pyspark.ml.wrapper import JavaModel

from copse_spark.summary import TrainingSummary


class ExpertModel(JavaModel):
    @property
    def summary(self) -> TrainingSummary:
        """What the fit found. It is saved with the model."""
        java = self._call_java("summary")
        values = {field.name: getattr(java, field.name)() for field in fields(TrainingSummary)}
        values.update(
            choices=dict(values["choices"]), warnings=list(values["warnings"]), classes=list(values["classes"])
        )
        return TrainingSummary(**values)

    @property
    def featureNames(self) -> list[str]:
        return list(self._call_java("featureNames"))

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share, in the order of ``featureNames``."""
        importances: Vector = self._call_java("featureImportances")
        return importances

    @property
    def numFeatures(self) -> int:
        return int(self._call_java("numFeatures"))

    def predict(self, value: Vector) -> float:
        """The predicted mean or class of one row, computed on the driver."""
        return float(self._call_java("predict", value))

    def unpersist(self) -> None:
        """Frees what the executors hold of this model. It stays usable."""
        self._call_java("unpersist")

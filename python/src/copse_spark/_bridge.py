"""What a stage needs from PySpark's wrappers when its Java class is not one of Spark's."""

import io
import sys
from difflib import get_close_matches
from types import ModuleType
from typing import Any, TypeVar

from py4j.java_collections import JavaArray
from py4j.java_gateway import JavaPackage
from pyspark.ml.param import Param
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, MLReadable
from pyspark.ml.wrapper import JavaParams
from pyspark.sql import SparkSession
from pyspark.sql.utils import is_remote
from typing_extensions import Self

JAVA_PACKAGE = "io.copse.spark"

T = TypeVar("T", bound=MLReadable[Any])


def java_class(stage: type) -> Any:
    """The Java class of the same name as the stage, or as the one of ours that it extends."""
    if is_remote():
        raise RuntimeError("Copse does not work over Spark Connect. Use a classic session, as spark-submit gives.")
    session = SparkSession.getActiveSession() or SparkSession._instantiatedSession
    if session is None:
        raise RuntimeError("Start Spark first: copse_spark.with_copse(SparkSession.builder).getOrCreate().")
    name = next(base.__name__ for base in stage.__mro__ if base.__module__.startswith("copse_spark."))
    found = getattr(session._jvm, f"{JAVA_PACKAGE}.{name}")
    if isinstance(found, JavaPackage):
        raise RuntimeError(
            "Spark was started without Copse's jar. In a new process, use "
            "copse_spark.with_copse(SparkSession.builder), or pass copse_spark.jar_path() to --jars."
        )
    return found


class _Reader(JavaMLReader[T]):
    @classmethod
    def _load_java_obj(cls, clazz: type[JavaMLReadable[T]]) -> Any:
        return java_class(clazz)


class Stage(JavaParams, JavaMLWritable, JavaMLReadable[T]):
    """A wrapper whose defaults come from its Java object, so that the two cannot differ."""

    @classmethod
    def read(cls) -> JavaMLReader[T]:
        return _Reader(cls)

    def _attach(self, java_object: Any) -> None:
        self._java_obj = java_object
        self._transfer_params_from_java()

    def _transfer_params_from_java(self) -> None:
        java: Any = self._java_obj
        for own in self.params:
            peer = java.getParam(own.name)
            if java.hasDefault(peer):
                self._setDefault(**{own.name: _plain(java.getDefault(peer).get())})
            if java.isSet(peer):
                self._set(**{own.name: _plain(java.getOrDefault(peer))})

    def _transfer_param_map_from_java(self, javaParamMap: Any) -> dict[Param[Any], Any]:
        # A saved grid may hold arrays, which PySpark would leave as Java objects or tuples.
        return {
            self.getParam(pair.param().name()): _plain(pair.value())
            for pair in javaParamMap.toList()
            if pair.param().parent() == self.uid
        }

    def _set_given(self, given: dict[str, Any]) -> Self:
        for name in given:
            if not self.hasParam(name):
                nearest = get_close_matches(name, [own.name for own in self.params], n=1)
                hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
                raise TypeError(f"{type(self).__name__} has no param '{name}'.{hint}")
        return self._set(**{name: value for name, value in given.items() if value is not None})


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, JavaArray) else value


def register_stages(*stages: type) -> None:
    """Lets PySpark load pipelines that hold the stages.

    It finds a loaded stage's wrapper by importing the name of its Java class. Ours begins with ``io``, which is
    Python's own module and no package, so the two modules below it are put in place by hand.
    """
    parent: ModuleType = io
    for part in JAVA_PACKAGE.split(".")[1:]:
        name = f"{parent.__name__}.{part}"
        module = sys.modules.setdefault(name, ModuleType(name))
        setattr(parent, part, module)
        parent = module
    for stage in stages:
        setattr(parent, stage.__name__, stage)

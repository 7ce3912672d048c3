"""What a stage needs from PySpark's wrappers when its Java class is not one of Spark's.

py4j is imported only where a classic session needs it, since pyspark-client has none.
"""

import io
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from types import ModuleType
from typing import Any, ClassVar, TypeVar

from pyspark.ml.param import Param
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, MLReadable, MLReader, MLWriter
from pyspark.ml.wrapper import JavaParams
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote
from typing_extensions import Self

from copse_spark.errors import InvalidInputError, in_one_line

JAVA_PACKAGE = "io.copse.spark"

T = TypeVar("T", bound=MLReadable[Any])


def java_name(stage: type) -> str:
    """Of the Java class that is named as the stage is, or as the one of ours that it extends."""
    return (
        JAVA_PACKAGE + "." + next(base.__name__ for base in stage.__mro__ if base.__module__.startswith("copse_spark."))
    )


def java_class(stage: type) -> Any:
    from py4j.java_gateway import JavaPackage

    session = SparkSession.getActiveSession() or SparkSession._instantiatedSession
    if session is None:
        raise RuntimeError("Start Spark first: copse_spark.with_copse(SparkSession.builder).getOrCreate().")
    found = getattr(session._jvm, java_name(stage))
    if isinstance(found, JavaPackage):
        raise RuntimeError(
            "Spark was started without Copse's jar. In a new process, use "
            "copse_spark.with_copse(SparkSession.builder), or pass copse_spark.jar_path() to --jars."
        )
    return found


class _JavaReader(JavaMLReader[T]):
    @classmethod
    def _load_java_obj(cls, clazz: type[JavaMLReadable[T]]) -> Any:
        return java_class(clazz)

    def load(self, path: str) -> T:
        with in_one_line():
            return super().load(os.fspath(path))


class _RemoteReader(MLReader[T]):
    def __init__(self, stage: type) -> None:
        super().__init__()
        self._stage = stage

    def load(self, path: str) -> T:
        from pyspark.ml.connect.readwrite import RemoteMLReader

        # PySpark takes the Java class's name from the Python class's module.
        alias = type(java_name(self._stage).rpartition(".")[2], (self._stage,), {"__module__": JAVA_PACKAGE})
        with in_one_line():
            loaded: T = RemoteMLReader(alias).load(os.fspath(path))
        return loaded


class Stage(JavaParams, JavaMLWritable, JavaMLReadable[T]):
    """A wrapper of a Java stage, in a classic session or a Connect one. ``documented`` fills in the two tables."""

    _defaults: ClassVar[dict[str, Any]] = {}
    _choices: ClassVar[dict[str, tuple[str, ...]]] = {}

    def __init__(self, java_model: Any = None) -> None:
        super().__init__(java_model)
        self._setDefault(**{name: value for name, value in self._defaults.items() if self.hasParam(name)})

    @classmethod
    def read(cls) -> Any:
        return _RemoteReader(cls) if is_remote() else _JavaReader(cls)

    def write(self) -> Any:
        writer: MLWriter = super().write()
        save = writer.save

        def save_plainly(path: str) -> None:
            with in_one_line():
                save(os.fspath(path))

        writer.save = save_plainly  # type: ignore[method-assign]
        return writer

    def _create(self) -> None:
        Stage.__init__(self)
        self._java_obj = java_name(type(self)) if is_remote() else java_class(type(self))(self.uid)

    def _attached(self) -> Self:
        if not is_remote():
            self._transfer_params_from_java()
        return self

    def _fit(self, dataset: DataFrame) -> Any:
        with in_one_line():
            return super()._fit(dataset)  # type: ignore[misc]

    def _evaluate(self, dataset: DataFrame) -> Any:
        with in_one_line():
            return super()._evaluate(dataset)  # type: ignore[misc]

    def _transform(self, dataset: DataFrame) -> DataFrame:
        with in_one_line():
            result: DataFrame = super()._transform(dataset)  # type: ignore[misc]
            if is_remote():
                # Otherwise Connect would find a wrong column only at the first action.
                _ = result.schema
        return result

    def _set(self, **given: Any) -> Self:
        for name, value in given.items():
            self._check(self.getParam(name), value)
        super()._set(**given)
        if is_remote():
            # Connect cannot send an empty list, which is what such a param holds unless it is set.
            self._paramMap = {own: value for own, value in self._paramMap.items() if value != []}
        return self

    def _check(self, own: Param[Any], value: Any) -> None:
        choices = self._choices.get(own.name, ())
        if choices and value not in choices:
            hint = _hint(str(value), choices) or f" Give one of {', '.join(choices)}."
            raise InvalidInputError(f"Param {own.name} is {value!r}.{hint}")
        if value is not None and self._java_obj is not None and not is_remote():
            try:
                converted = own.typeConverter(value)
            except TypeError:
                # PySpark's own message follows.
                return
            with in_one_line():
                self._make_java_param_pair(own, converted)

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
                hint = _hint(name, [own.name for own in self.params])
                raise TypeError(f"{type(self).__name__} has no param '{name}'.{hint}")
        return self._set(**{name: value for name, value in given.items() if value is not None})


def _hint(mistaken: str, known: Sequence[str]) -> str:
    nearest = get_close_matches(mistaken, known, n=1)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def _plain(value: Any) -> Any:
    from py4j.java_collections import JavaArray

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

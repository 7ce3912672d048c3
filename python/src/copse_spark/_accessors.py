"""Declares a param with its usual ``getX`` and ``setX`` methods, one typed line each."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, overload

from pyspark.ml.param import Param, Params
from typing_extensions import Self

T = TypeVar("T")
S = TypeVar("S", bound=Params)


def param(name: str, doc: str, converter: Callable[[Any], T]) -> Param[T]:
    return Param(Params._dummy(), name, doc, converter)


def getter(declared: Param[T]) -> Callable[[Params], T]:
    def get(stage: Params) -> T:
        value: T = stage.getOrDefault(declared.name)
        return value

    get.__doc__ = declared.doc
    return get


class Setter(Generic[T]):
    """A method that sets the param and returns its stage. As a descriptor, it keeps the stage's own type."""

    def __init__(self, declared: Param[T]) -> None:
        self._name = declared.name
        self.__doc__ = declared.doc

    @overload
    def __get__(self, stage: None, owner: type) -> Self: ...

    @overload
    def __get__(self, stage: S, owner: type) -> Callable[[T], S]: ...

    def __get__(self, stage: S | None, owner: type) -> Self | Callable[[T], S]:
        if stage is None:
            return self
        return lambda value: stage._set(**{self._name: value})

"""Java's failures as short Python exceptions, and its warnings as Python's."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyspark.errors import IllegalArgumentException, PySparkException


class InvalidInputError(IllegalArgumentException, ValueError):
    """Bad data, a bad param or a damaged model. The message names the cause and the remedy."""


@contextmanager
def in_one_line() -> Iterator[None]:
    """Drops Java's stack trace from failures that the user can mend."""
    try:
        yield
    except IllegalArgumentException as refused:
        raise InvalidInputError(_first_line(refused)) from None
    except PySparkException as failure:
        # Spark Connect names the Java class in brackets.
        named = re.match(r"\(([\w.]+)\) (.*)", str(failure))
        if named and _is_about_storage(named[1]):
            raise OSError(named[2]) from None
        raise
    except Exception as failure:
        # py4j's error is not named, since pyspark-client has no py4j.
        cause = getattr(failure, "java_exception", None)
        while cause is not None:
            if _is_about_storage(cause.getClass().getName()):
                raise OSError(cause.getMessage()) from None
            cause = cause.getCause()
        raise


def _warn(messages: Iterable[str]) -> None:
    """At the user's own line, however deep in this package they arose."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, stacklevel=level)


def _is_about_storage(java_class: str) -> bool:
    return java_class.startswith(("java.io.", "java.nio.file.", "org.apache.hadoop.fs."))


def _first_line(refused: PySparkException) -> str:
    return re.sub(r"^\([\w.]+\) ", "", str(refused).strip().partition("\n")[0])

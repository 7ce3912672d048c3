"""Java's failures as short Python exceptions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from py4j.protocol import Py4JJavaError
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
    except Py4JJavaError as failure:
        cause = failure.java_exception
        while cause is not None:
            if _is_about_storage(cause.getClass().getName()):
                raise OSError(cause.getMessage()) from None
            cause = cause.getCause()
        raise
    except PySparkException as failure:
        # Spark Connect names the Java class in brackets.
        named = re.match(r"\(([\w.]+)\) (.*)", str(failure))
        if named and _is_about_storage(named[1]):
            raise OSError(named[2]) from None
        raise


def _is_about_storage(java_class: str) -> bool:
    return java_class.startswith(("java.io.", "java.nio.file.", "org.apache.hadoop.fs."))


def _first_line(refused: PySparkException) -> str:
    return re.sub(r"^\([\w.]+\) ", "", str(refused).strip().partition("\n")[0])

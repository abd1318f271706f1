"""The ways a check can end without accepting."""

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager


class Invalid(ValueError):
    """The input is not well formed."""


class TooLarge(Invalid):
    """The input is past a stated limit."""


class Rejected(Exception):
    """The evidence does not show what it claims."""


def brief(value: object) -> str:
    """Quote untrusted input for a message: short, and with control characters escaped."""
    return reprlib.repr(value)


@contextmanager
def own_code(meaning: str) -> Iterator[None]:
    """Around a user's problem, which need not be written to withstand malformed data."""
    try:
        yield
    except (Invalid, Rejected, MemoryError):
        raise
    except Exception as error:
        raise Invalid(f"{meaning}: {type(error).__name__} {brief(str(error))}") from error

"""The ways a check can end without accepting."""

import reprlib


class Invalid(ValueError):
    """The input is not well formed."""


class TooLarge(Invalid):
    """The input is past a stated limit."""


class Rejected(Exception):
    """The evidence does not show what it claims."""


def brief(value: object) -> str:
    """Quote untrusted input for a message: short, and with control characters escaped."""
    return reprlib.repr(value)

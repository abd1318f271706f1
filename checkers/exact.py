"""Exact numbers: integers, fractions and the two infinities. No other float survives reading."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational

from checkers.errors import Invalid, TooLarge, brief

Number = int | Fraction | float
INF = math.inf
MAX_DIGITS = 4000
_TOO_BIG = 10**MAX_DIGITS
_RATIO = re.compile(r"[+-]?[0-9]+/0*[1-9][0-9]*")
_DECIMAL = re.compile(r"[+-]?(inf|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,9})?)")


def number(value: object) -> Number:
    """Read a number as it is written.

    >>> number(0.1) + number("0.2") == number("3/10")
    True
    """
    if type(value) is int and abs(value) < _TOO_BIG:
        return value
    if isinstance(value, float | Decimal):
        value = str(value).lower().replace("infinity", "inf")
    if isinstance(value, str) and len(value) <= 2 * MAX_DIGITS + 2:
        if _RATIO.fullmatch(value):
            value = Fraction(*(int(Decimal(part)) for part in value.split("/")))
        elif _DECIMAL.fullmatch(value):
            written = Decimal(value)
            if written.is_infinite():
                return INF if written > 0 else -INF
            value = Fraction(written) if abs(written.adjusted()) < MAX_DIGITS else _TOO_BIG
    if isinstance(value, bool) or not isinstance(value, Rational):
        raise Invalid(f"{brief(value)} is not a number")
    top, bottom = int(value.numerator), int(value.denominator)
    if max(abs(top), bottom) >= _TOO_BIG:
        raise TooLarge(f"a number has more than the limit of {MAX_DIGITS} digits")
    return top if bottom == 1 else Fraction(top, bottom)


def integer(value: object) -> int:
    """Read an integer; `true`, `1.0` and `"1"` are none."""
    if type(value) is not int:
        raise Invalid(f"{brief(value)} is not an integer")
    return value


def written(value: Number) -> int | str:
    """The JSON form of a number."""
    return int(value) if not isinstance(value, float) and value.denominator == 1 else str(value)


def total(values: Iterable[Number]) -> Number:
    """A sum that never rounds. Instances are validated so that both infinities never meet."""
    result: Number = 0
    for value in values:
        if isinstance(value, float):
            return value
        result += value
    return number(result)

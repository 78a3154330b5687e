"""Exact numbers of any size, to and from decimal text.

Python refuses to convert a long integer to or from decimal, and is slow at it. So long ones cross in hexadecimal.
"""

import decimal
import numbers
import operator
import re
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native
from ._native import InputError

Number: TypeAlias = int | Fraction

# No setting of Python refuses a number this short.
_SHORT_DIGITS = 600
_SHORT = 10**_SHORT_DIGITS

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


def digits(value: int) -> str:
    if abs(value) < _SHORT:
        return str(value)
    return _native.in_base(f"{value:x}", 16, 10)


def _integer(text: str) -> int:
    if len(text) <= _SHORT_DIGITS:
        return int(text)
    return int(_native.in_base(text, 10, 16), 16)


def read(text: str) -> Number | str:
    """The number that a text is, or else the text, which then has a parameter or a root."""
    match = _RATIONAL.fullmatch(text)
    if match is None:
        return text
    if match[2] is None:
        return _integer(match[1])
    return Fraction(_integer(match[1]), _integer(match[2]))


def not_exact(value: object) -> InputError:
    return InputError(
        f"{value} is a float, which may have been rounded, and an equation needs exact numbers. "
        "Use an int or a Fraction: in Python, Fraction(1, 3) for 1/3, and // for a quotient that is whole"
    )


def written(value: Any) -> str:
    """An integer or a fraction of Python, NumPy, SymPy or Sage, in decimal."""
    if isinstance(value, numbers.Integral):
        return digits(int(value))
    if isinstance(value, numbers.Rational):
        return f"{digits(_part(value.numerator))}/{digits(_part(value.denominator))}"
    if isinstance(value, numbers.Complex | decimal.Decimal):
        raise not_exact(value)
    if isinstance(value, str) and _RATIONAL.fullmatch(value):
        return value
    try:
        return digits(operator.index(value))
    except TypeError:
        pass
    # A number can also be a constant among Sage's expressions.
    if hasattr(value, "_sympy_") and isinstance(constant := value._sympy_(), numbers.Real):
        return written(constant)
    raise InputError(f"expected an integer or a fraction, found a value of type {type(value).__name__}")


def _part(part: Any) -> int:
    """In Sage a numerator is a method."""
    return int(part() if callable(part) else part)

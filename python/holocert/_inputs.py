"""Turns what a caller has into the text that the commands read."""

import numbers
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from . import _numbers
from ._native import InputError

# Text, or an expression of SymPy or Sage. Neither has to be installed, so their types cannot be named.
Formula: TypeAlias = Any
File: TypeAlias = str | os.PathLike[str]

# A sign of comparison, as it stands in an expression that has been written out.
_RELATION = re.compile(" [=<>!]")


def text(value: str) -> str:
    try:
        value.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"the text is not Unicode, at position {error.start}") from None
    return value


def formula(value: Formula) -> str:
    if isinstance(value, str):
        return text(value)
    if isinstance(value, bool):
        raise InputError(f"expected a formula, found {value}. With SymPy, write Eq(left, right) for left == right")
    if isinstance(value, numbers.Number):
        return _numbers.written(value)
    if not hasattr(type(value), "_sympy_") and not hasattr(type(value), "free_symbols"):
        raise InputError(f"expected text or a SymPy or Sage expression, found a value of type {type(value).__name__}")
    # SymPy is slow to import, and optional.
    from . import _from_sympy

    try:
        return _from_sympy.written(value)
    except RecursionError:
        raise InputError("the expression is nested too deeply") from None


def _with_range(equation: str, conditions: Iterable[Formula]) -> str:
    written = ", ".join(formula(condition) for condition in conditions)
    return f"{equation} for {written}" if written else equation


def claim(value: Formula, where: Formula | None) -> str:
    equation = formula(value)
    if not isinstance(value, str) and not _RELATION.search(equation):
        equation += " = 0"
    if where is None:
        return _with_range(equation, _assumed_range(value))
    return _with_range(equation, where if isinstance(where, list | tuple) else [where])


def _assumed_range(value: Formula) -> list[str]:
    """A SymPy symbol that is declared a positive integer starts at 1."""
    symbols = sorted(getattr(value, "free_symbols", []), key=str)
    positive = [symbol for symbol in symbols if symbol.is_positive and (symbol.is_integer or str(symbol) == "n")]
    return [f"{formula(symbol)} >= 1" for symbol in positive]


def _is_ranged(value: object) -> bool:
    """Whether it is a clause and its conditions, such as (Eq(a(n), 2*a(n - 1)), n >= 1)."""
    if not isinstance(value, tuple) or len(value) < 2:
        return False
    return not isinstance(value[-1], str | Mapping | list | tuple) and " = " not in formula(value[-1])


def given(value: Formula | None) -> str:
    if value is None:
        return ""
    if isinstance(value, Mapping):
        return "; ".join(f"{formula(left)} = {formula(right)}" for left, right in value.items())
    if _is_ranged(value):
        return _with_range(formula(value[0]), value[1:])
    if isinstance(value, list | tuple):
        return "; ".join(given(clause) for clause in value)
    return formula(value)


def terms(value: object) -> str | Path:
    if isinstance(value, os.PathLike):
        return Path(value)
    if isinstance(value, str):
        return text(value)
    if not isinstance(value, Iterable) or isinstance(value, Mapping | set | frozenset | bytes):
        raise InputError(f"expected the terms in order, found a value of type {type(value).__name__}")
    lines = []
    for position, term in enumerate(value):
        try:
            lines.append(f"{position} {_numbers.written(term)}\n")
        except InputError as error:
            raise InputError(f"terms[{position}]: {error}") from None
    return "".join(lines)


def paths(value: File | Iterable[File]) -> list[Path]:
    try:
        return [Path(value)] if isinstance(value, str | os.PathLike) else [Path(path) for path in value]
    except TypeError:
        raise InputError("expected a path, or a list of paths") from None

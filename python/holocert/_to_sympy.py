"""Builds an expression of SymPy from the tree of a formula. No text is evaluated."""

import json
from collections.abc import Callable
from typing import Any

import sympy

from . import _native, _numbers


def _power(base: Any, exponent: Any) -> Any:
    """Here an odd root of a negative number is real, and in SymPy it is not."""
    if base.is_negative and exponent.is_Rational and exponent.q % 2 == 1:
        return sympy.real_root(base, exponent.q) ** exponent.p
    return base**exponent


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "equation": lambda left, right: sympy.Eq(left, right, evaluate=False),
    "integer": lambda value: sympy.Contains(value, sympy.S.Integers, evaluate=False),
    "negative": lambda value: -value,
    "inverse": lambda value: 1 / value,
    "add": sympy.Add,
    "mul": sympy.Mul,
    "pow": _power,
    "list": sympy.Tuple,
    "sum": lambda variable, low, high, body: sympy.Sum(body, (variable, low, high)),
    "product": lambda variable, low, high, body: sympy.Product(body, (variable, low, high)),
}

_SAME_NAMES = [
    "binomial",
    "factorial",
    "floor",
    "sqrt",
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "besseli",
    "besselj",
]

_FUNCTIONS: dict[str, Callable[..., Any]] = {name: getattr(sympy, name) for name in _SAME_NAMES} | {
    "double_factorial": sympy.factorial2,
    "arctan": sympy.atan,
    "arcsin": sympy.asin,
    "arctanh": sympy.atanh,
    "arcsinh": sympy.asinh,
    "cospi": lambda value: sympy.cos(sympy.pi * value),
    "sinpi": lambda value: sympy.sin(sympy.pi * value),
    "hypergeom": sympy.hyper,
    "harmonic": sympy.harmonic,
    "pochhammer": sympy.rf,
    "diff": lambda series, variable, order: sympy.Derivative(series, (variable, order)),
    "integral": lambda series, variable: sympy.Integral(series, (variable, 0, variable)),
}


def expression(formula: str) -> Any:
    return _built(json.loads(_native.tree(formula)))


def _built(node: list[Any]) -> Any:
    match node:
        case ["number", digits]:
            return sympy.Integer(_numbers.read(digits))
        case ["name", name]:
            return sympy.Symbol(name)
        case ["call", name, *arguments]:
            return _FUNCTIONS.get(name, sympy.Function(name))(*map(_built, arguments))
    operation, *operands = node
    return _OPERATIONS[operation](*map(_built, operands))

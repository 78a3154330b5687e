"""Numbers of any kind and size go in, and come back as int or Fraction."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import holocert
import numpy
import pytest
import sympy

POWERS = [3**n for n in range(8)]


@pytest.mark.parametrize(
    "terms",
    [
        tuple(POWERS),
        iter(POWERS),
        str(POWERS),
        [str(term) for term in POWERS],
        [Fraction(term) for term in POWERS],
        numpy.array(POWERS),
        numpy.array(POWERS, dtype=numpy.uint16),
        numpy.array(POWERS, dtype=object),
        sympy.Matrix(POWERS).flat(),
    ],
)
def test_integers_of_each_library_are_read(terms: Any) -> None:
    predicted = holocert.guess(terms).next
    assert predicted == [3**8, 3**9, 3**10]
    assert type(predicted[0]) is int


@pytest.mark.parametrize("fraction", [Fraction, sympy.Rational])
def test_fractions_come_back_as_fractions(fraction: Any) -> None:
    predicted = holocert.guess([fraction(-2, 3) ** n for n in range(8)], next=1).next
    assert predicted == [Fraction(256, 6561)]
    assert type(predicted[0]) is Fraction


def test_numbers_past_pythons_limit_on_digits_cross_both_ways() -> None:
    ratio = Fraction(-(7**6000), 11**5000)
    result = holocert.guess([ratio**n for n in range(7)], next=1)
    assert result.next == [ratio**7]
    assert any(abs(number) == 7**6000 for number in result.to_sympy().atoms(sympy.Integer))
    assert holocert.terms("a(n) = n!", index=5000) == math.factorial(5000)

    n, large = sympy.Symbol("n"), 10**5000
    failure = holocert.prove(sympy.Eq(large * n**2 + sympy.Rational(1, large), n)).counterexample
    assert failure is not None and failure.left == Fraction(1, large)


@pytest.mark.parametrize("inexact", [2.0, numpy.float32(2), sympy.Float(2), Decimal(2), 2 + 0j])
def test_a_float_is_refused_with_the_reason(inexact: Any) -> None:
    with pytest.raises(holocert.InputError, match=r"terms\[1\]: .* is a float, which may have been rounded"):
        holocert.guess([1, inexact, 4, 8, 16, 32])


def test_a_float_in_a_formula_is_refused() -> None:
    n = sympy.Symbol("n")
    with pytest.raises(holocert.InputError, match="is a float"):
        holocert.prove(sympy.Eq(n / 2, 0.5 * n, evaluate=False))

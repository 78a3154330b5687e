"""SymPy's expressions keep their meaning, both ways."""

from fractions import Fraction
from typing import Any

import holocert
import pytest
import sympy
from sympy import Eq, Function, Rational, Sum, binomial, factorial, symbols

n, k, m, r, s, x = symbols("n k m r s x")
a, A = Function("a"), Function("A")

TERMS = [
    -(2**n) + (-1) ** n / (n + 1) ** 2,
    Rational(-2, 3) ** (n + 1) * n / 5,
    factorial(2 * n) / factorial(n) / sympy.factorial2(2 * n + 1),
    sympy.rf(Rational(1, 2), n) + sympy.ff(n + 3, n) + sympy.gamma(n + 2),
    sympy.harmonic(n) + sympy.harmonic(n, 2),
    sympy.fibonacci(n) * sympy.lucas(n + 1) + sympy.catalan(n) + sympy.subfactorial(n) + sympy.bell(n),
    sympy.bernoulli(n),
    sympy.bernoulli(n, 3),
    sympy.floor(n / 2) + sympy.ceiling(n / 3) + 2 * sympy.Mod(n, 4),
    sympy.legendre(n, 3) + sympy.chebyshevt(n, 2) + sympy.chebyshevu(n, 2) + sympy.hermite(n, 2),
    sympy.laguerre(n, 2) + sympy.assoc_laguerre(n, 1, 2) + sympy.gegenbauer(n, 3, 2) + sympy.jacobi(n, 1, 2, 3),
    sympy.GoldenRatio**n + (1 - sympy.GoldenRatio) ** n,
    sympy.I**n + (-sympy.I) ** n + 2 * sympy.cos(sympy.pi * n / 3),
    Sum(binomial(n, k) * m, (m, 0, k), (k, 0, n)),
    sympy.Product(2 * k + 3, (k, 1, n + 1)),
]


@pytest.mark.parametrize("term", TERMS, ids=str)
def test_a_term_has_the_values_that_sympy_gives_it(term: Any) -> None:
    values = [
        sympy.expand(term.subs(n, index).doit().subs(sympy.GoldenRatio, (1 + sympy.sqrt(5)) / 2)) for index in range(5)
    ]
    assert holocert.terms(Eq(a(n), term), 5) == [Fraction(value.p, value.q) for value in values]


SERIES = [
    (1 - sympy.sqrt(1 - 4 * x)) / (2 * x),
    (1 + x) ** Rational(-2, 3) * sympy.exp(x) + sympy.log(1 - x),
    sympy.atan(x) + sympy.asin(x) * sympy.cosh(x) + sympy.atanh(x) + sympy.asinh(x),
    sympy.hyper([Rational(1, 2), 2], [3], x) + sympy.besselj(1, 2 * x),
    sympy.Derivative(1 / (1 - x), (x, 2)) + sympy.Integral(sympy.exp(r), (r, 0, x)),
]


@pytest.mark.parametrize("series", SERIES, ids=str)
def test_a_series_has_the_coefficients_that_sympy_gives_it_both_ways(series: Any) -> None:
    listed = holocert.terms(Eq(A(x), series), 5)
    read_back = holocert.prove(Eq(series, 0, evaluate=False)).to_sympy().lhs
    for formula in [series, read_back]:
        expansion = sympy.series(formula.doit(), x, 0, 5).removeO().expand()
        assert listed == [expansion.coeff(x, power) for power in range(5)]


def test_claims_and_their_definitions_can_be_expressions() -> None:
    assert holocert.prove(Eq(Sum(binomial(r, k) * binomial(s, n - k), (k, 0, n)), binomial(r + s, n)))
    assert holocert.prove(Eq(Sum(binomial(2 * n, n) * x**n, (n, 0, sympy.oo)), 1 / sympy.sqrt(1 - 4 * x)))
    given = [(Eq(a(n), a(n - 1) + a(n - 2)), n >= 2), {a(0): 0, a(1): 1}]
    cassini = a(n + 1) * a(n - 1) - a(n) ** 2 - (-1) ** n
    assert holocert.prove(cassini, given, where=n >= 1).range == "n >= 1"
    assert holocert.prove(cassini, given)
    sine = [Eq(A(x).diff(x, 2), -A(x)), {A(0): 0, A(x).diff(x).subs(x, 0): 1}]
    assert holocert.prove(Eq(A(x), sympy.sin(x)), sine)
    assert holocert.prove(cassini + 1, given).verdict == "refuted"


def test_a_positive_integer_symbol_starts_at_one() -> None:
    index = sympy.Symbol("n", integer=True, positive=True)
    result = holocert.prove(Eq(Sum((-1) ** k * binomial(index, k), (k, 0, index)), 0))
    assert (result.verdict, result.range) == ("proved", "n >= 1")


def test_a_symbol_is_never_a_constant() -> None:
    i, phi = symbols("i phi")
    assert holocert.prove(Eq(i**2, -1)).verdict == "refuted"
    assert holocert.prove(Eq(phi**2, phi + 1)).verdict == "refuted"


def test_an_equation_that_python_or_sympy_has_decided_is_explained() -> None:
    with pytest.raises(holocert.InputError, match=r"Eq\(left, right\)"):
        holocert.prove((n + 1) ** 2 == n**2 + 2 * n + 1)
    with pytest.raises(holocert.InputError, match="evaluate=False"):
        holocert.prove(Eq(n, n))


def test_a_found_equation_serves_sympy() -> None:
    recurrence = holocert.guess([1, 3, 7, 15, 31, 63, 127, 255], kind="recurrence").to_sympy()
    assert recurrence.replace(a, lambda index: 2 ** (index + 1) - 1).simplify()

    equation = holocert.find("algebraic", "a(n) = binomial(2n, n)").to_sympy()
    assert sympy.simplify((equation.lhs - equation.rhs).subs(A(x), 1 / sympy.sqrt(1 - 4 * x))) == 0
    assert holocert.prove(holocert.find("ode", "a(n) = n!").to_sympy(), "a(n) = n!")

    closed = holocert.find("closed", "a(n) = sum(k=0..n, k^3)").closed
    assert closed is not None and sympy.expand(holocert.to_sympy(closed) - (n * (n + 1) / 2) ** 2) == 0
    assert holocert.to_sympy("(-8)^(1/3)") == -2


@pytest.mark.parametrize("given", ["sum(k=1..n, harmonic(k, 2))", "product(k=1..n, 3*k - 2)", "fibonacci(n)"])
def test_a_closed_form_has_the_values_of_its_sequence_in_sympy(given: str) -> None:
    result = holocert.find("closed", given)
    assert result.closed is not None
    assert sympy.expand(holocert.to_sympy(result.closed).subs(n, 6)) == holocert.terms(given, index=6)
    assert r"\text{closed form: }" in result._repr_latex_()

"""Sage's own numbers and expressions. These run where Sage or passagemath-symbolics is installed."""

from fractions import Fraction

import holocert
import pytest

sage = pytest.importorskip("sage.all__sagemath_symbolics")


def test_numbers() -> None:
    ratio = sage.QQ(2) / 3
    for terms in [[ratio**n for n in range(8)], [sage.SR(ratio) ** n for n in range(8)]]:
        assert holocert.guess(terms, next=sage.ZZ(1), timeout=sage.RR(60)).next == [Fraction(256, 6561)]
    large = sage.ZZ(10) ** 5000
    assert holocert.guess([large**n for n in range(7)], next=1).next == [10**35000]
    x = sage.PowerSeriesRing(sage.QQ, "x").gen()
    assert holocert.guess((1 / (1 - x - x**2)).list(), next=1).next == [10946]
    for inexact in [sage.RR(2), sage.RDF(2), sage.SR(2.5)]:
        with pytest.raises(holocert.InputError, match="is a float"):
            holocert.guess([1, inexact, 4])


def test_expressions() -> None:
    n, k, x = sage.SR.var("n k x")
    a, series = sage.function("a"), sage.function("A")
    squares = (sage.binomial(n, k) ** 2).sum(k, 0, n, hold=True)
    assert holocert.prove(squares == sage.binomial(2 * n, n))
    assert holocert.prove(series(x) == 1 / sage.sqrt(1 - 4 * x), given=a(n) == squares)
    assert holocert.prove(a(n) == 2**n, given=[(a(n) == 2 * a(n - 1), n >= 1), a(0) == 1], where=n >= 3)
    assert holocert.prove(sage.factorial(n) == n).verdict == "refuted"
    found = holocert.find("algebraic", a(n) == sage.binomial(2 * n, n)).to_sympy()._sage_()
    assert holocert.prove(found, given="a(n) = binomial(2n, n)")

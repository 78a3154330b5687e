"""Writes an expression of SymPy as a formula. Sage's expressions convert themselves to SymPy."""

import itertools
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.str import StrPrinter

from . import _numbers
from ._native import InputError

# The functions that have another name here. Any other keeps its own, and the reader says if it is unknown.
_NAMES = {
    "RisingFactorial": "pochhammer",
    "FallingFactorial": "falling_factorial",
    "gamma": "Gamma",
    "atan": "arctan",
    "asin": "arcsin",
    "atanh": "arctanh",
    "asinh": "arcsinh",
    "legendre": "LegendreP",
    "chebyshevt": "ChebyshevT",
    "chebyshevu": "ChebyshevU",
    "hermite": "HermiteH",
    "laguerre": "LaguerreL",
    "assoc_laguerre": "LaguerreL",
    "gegenbauer": "GegenbauerC",
    "jacobi": "JacobiP",
    "Mod": "mod",
}

# In a formula these letters may be constants, which a symbol never is.
_CONSTANTS = {"e", "E", "i", "I", "pi", "phi"}


def written(value: Any) -> str:
    try:
        expression = value._sympy_() if hasattr(value, "_sympy_") else value
    except (NotImplementedError, TypeError) as error:
        raise InputError(f"the expression has no form in SymPy: {error}") from None
    for number in expression.atoms(sympy.Float):
        raise _numbers.not_exact(number)
    taken = {str(symbol) for symbol in expression.atoms(sympy.Symbol)}
    for symbol in sorted(expression.free_symbols, key=str):
        if str(symbol) in _CONSTANTS:
            names = (f"{str(symbol)[0].lower()}{number}" for number in itertools.count(1))
            name = next(name for name in names if name not in taken)
            taken.add(name)
            expression = expression.xreplace({symbol: sympy.Symbol(name, **symbol.assumptions0)})
    return str(_Printer().doprint(expression))


class _Printer(StrPrinter):  # type: ignore[misc]
    # Otherwise an object could print itself, past the methods below.
    printmethod = None

    def _call(self, name: str, *arguments: Any) -> str:
        return f"{name}({self.stringify(arguments, ', ')})"

    def _print_Integer(self, number: Any) -> str:
        return _numbers.digits(number.p)

    def _print_Rational(self, number: Any) -> str:
        return _numbers.written(number)

    def _print_Symbol(self, symbol: Any) -> str:
        if not symbol.name.isidentifier():
            raise InputError(f"the symbol {symbol.name!r} needs a name of letters and digits")
        return str(symbol.name)

    def _print_Dummy(self, symbol: Any) -> str:
        return self._print_Symbol(symbol)

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, _: Any) -> str:
        return "sqrt(-1)"

    def _print_GoldenRatio(self, _: Any) -> str:
        return "((1 + sqrt(5))/2)"

    def _print_Infinity(self, _: Any) -> str:
        return "infinity"

    def _print_BooleanAtom(self, truth: Any) -> str:
        raise InputError(f"SymPy has decided that this is {truth}. To keep it, write Eq(left, right, evaluate=False)")

    _print_BooleanTrue = _print_BooleanFalse = _print_BooleanAtom

    def _print_Relational(self, relation: Any) -> str:
        sign = "=" if relation.rel_op == "==" else relation.rel_op
        return f"{self._print(relation.lhs)} {sign} {self._print(relation.rhs)}"

    def _print_And(self, conditions: Any) -> str:
        return str(self.stringify(conditions.args, ", "))

    def _print_Function(self, call: Any) -> str:
        name = call.func.__name__
        return self._call(name if isinstance(call, AppliedUndef) else _NAMES.get(name, name), *call.args)

    def _print_Indexed(self, term: Any) -> str:
        return self._call(self._print(term.base.label), *term.indices)

    def _print_Poly(self, polynomial: Any) -> str:
        return f"({self._print(polynomial.as_expr())})"

    def _print_factorial2(self, call: Any) -> str:
        return f"(({self._print(call.args[0])})!!)"

    def _print_bernoulli(self, call: Any) -> str:
        # SymPy's numbers are the values of the polynomials at 1, so its bernoulli(1) is +1/2.
        index, at = (*call.args, sympy.bernoulli(1) + sympy.S.Half)[:2]
        return self._call("bernoulli", index, at)

    def _print_hyper(self, series: Any) -> str:
        upper, lower = (self.stringify(parameters, ", ") for parameters in (series.ap, series.bq))
        return f"hypergeom([{upper}], [{lower}], {self._print(series.argument)})"

    def _over_ranges(self, name: str, whole: Any) -> str:
        text = str(self._print(whole.function))
        for variable, low, high in whole.limits:
            text = f"{name}({self._print(variable)}={self._print(low)}..{self._print(high)}, {text})"
        return text

    def _print_Sum(self, whole: Any) -> str:
        return self._over_ranges("sum", whole)

    def _print_Product(self, whole: Any) -> str:
        return self._over_ranges("product", whole)

    def _print_Derivative(self, derivative: Any) -> str:
        text = str(self._print(derivative.expr))
        for variable, order in derivative.variable_count:
            text = f"diff({text}, {self._print(variable)}, {self._print(order)})"
        return text

    def _print_Subs(self, value: Any) -> str:
        derivative = value.expr
        if not derivative.is_Derivative or not isinstance(derivative.expr, AppliedUndef):
            raise InputError("Subs is read only as the value of a derivative, as in f(x).diff(x).subs(x, 0)")
        return self._call(derivative.expr.name + "'" * int(derivative.derivative_count), *value.point)

    def _print_Integral(self, integral: Any) -> str:
        variable, *bounds = integral.limits[0]
        if len(integral.limits) > 1 or bounds and (bounds[0] != 0 or not bounds[-1].is_Symbol):
            raise InputError("an integral must be over one variable, from 0 to the variable of the series")
        upper = bounds[-1] if bounds else variable
        return self._call("integral", integral.function.xreplace({variable: upper}), upper)

    def _print_Piecewise(self, _: Any) -> str:
        raise InputError("Piecewise is not read. Give each case as a clause with its range")

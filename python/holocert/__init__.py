"""Guess equations for sequences and power series, prove them, and check the proofs.

>>> import holocert
>>> holocert.guess([1, 1, 2, 5, 14, 42, 132, 429]).next
[1430, 4862, 16796]
>>> result = holocert.prove("A(x) = 1/sqrt(1 - 4x)", given="a(n) = binomial(2n, n)")
>>> result.verdict
'proved'
>>> holocert.check(result.certificate).verdict
'proved'

Each function does the job of the command of its name, and takes these options as the commands do:

timeout
    Seconds after which to give up.
scale_limits
    A factor for the limits on size and work.
threads
    How many threads to use. The default is every core.

Bad input raises `InputError`. Other threads run during a call, and Ctrl-C stops it.
"""

from ._commands import audit, check, explain, export, find, guess, prove, terms
from ._native import VERSION, InputError, NotExported
from ._results import Counterexample, Proof, Result, Terms, to_sympy

__version__ = VERSION

__all__ = [
    "Counterexample",
    "InputError",
    "NotExported",
    "Proof",
    "Result",
    "Terms",
    "audit",
    "check",
    "explain",
    "export",
    "find",
    "guess",
    "prove",
    "terms",
    "to_sympy",
]

"""One function for each command."""

import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias, overload

from . import _inputs, _native, _numbers, _options
from ._inputs import File, Formula
from ._native import InputError
from ._results import Proof, Result, Terms, Value, certificate_of

# A result, the text of a certificate, or the path of its file.
Certificate: TypeAlias = Result | File | None


def prove(
    claim: Formula,
    given: Formula | None = None,
    *,
    where: Formula | None = None,
    syntax: str = "holocert",
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Result:
    """Proves or refutes a claim on its whole range, or says that it is undecided.

    `claim` is text, or an equation of SymPy or Sage. `where` is its range, such as `n >= 2`, or a list of conditions.
    `given` defines the sequences: one formula, a list of clauses, or a dict from left sides to right sides.
    `syntax` is that in which the result prints.

    >>> prove("sum(k=0..n, binomial(n, k)^2) = binomial(2n, n)").verdict
    'proved'
    >>> prove("a(n) = 2^n", given="a(n) = 1 + n + binomial(n, 2)").counterexample
    Counterexample(n=3, left=7, right=8, at={})
    """
    settings = _options.settings(timeout, scale_limits, threads)
    syntax = _options.word("syntax", syntax)
    return Result(*_native.prove(_inputs.given(given), _inputs.claim(claim, where), syntax, settings))


def find(
    kind: str,
    given: Formula,
    *,
    egf: bool | None = None,
    syntax: str = "holocert",
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Result:
    """Finds an equation for the sequence that `given` defines, and proves it, as `prove --find` does.

    `kind` is "closed", "rational", "algebraic", "ode" or "recurrence". With `egf` true the equation is for the
    exponential series, and with `egf` false for the ordinary one.

    >>> find("algebraic", given="a(n) = binomial(2n, n)/(n + 1)").claim
    '1 - A(x) + x*A(x)^2 = 0'
    """
    settings = _options.settings(timeout, scale_limits, threads)
    kind, syntax = _options.word("kind", kind), _options.word("syntax", syntax)
    return Result(*_native.find(_inputs.given(given), kind, None if egf is None else bool(egf), syntax, settings))


def guess(
    terms: Iterable[Any] | File,
    *,
    kind: str | None = None,
    egf: bool = False,
    offset: SupportsIndex | None = None,
    order: SupportsIndex | None = None,
    degree: SupportsIndex | None = None,
    next: SupportsIndex = 3,
    spare: SupportsIndex | None = None,
    assume_algebraic: tuple[SupportsIndex, SupportsIndex] | None = None,
    mod: SupportsIndex | None = None,
    syntax: str = "holocert",
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Result:
    """Finds an equation that fits some terms. It is a conjecture: the verdict is "consistent", never "proved".

    `terms` holds integers or fractions, or is text such as a b-file, or the path of a file.
    `kind` is "rational", "algebraic", "ode" or "recurrence", and by default the simplest of these.
    `egf` asks for an equation of the exponential series. `offset` is the index of the first term.
    `order` and `degree` are the greatest to try, `next` is how many terms to predict, and `spare` how many terms
    the equation must have predicted already. `assume_algebraic` is the degrees in x and y of a polynomial that the
    series is assumed to satisfy. `mod` is a prime below 2^62.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429]).claim
    '(n + 2)*a(n + 1) = 2*(2*n + 1)*a(n)'
    """
    settings = _options.settings(timeout, scale_limits, threads)
    options: dict[str, object] = {
        "kind": None if kind is None else _options.word("kind", kind),
        "egf": bool(egf),
        "offset": None if offset is None else _options.signed("offset", offset),
        "order": _options.optional("order", order),
        "degree": _options.optional("degree", degree),
        "next": _options.whole("next", next),
        "spare": _options.optional("spare", spare),
        "assume_algebraic": _options.degrees(assume_algebraic),
        "modulus": _options.modulus(mod),
        "syntax": _options.word("syntax", syntax),
    }
    listed = _inputs.terms(terms)
    fields, printed, _ = _native.guess(listed, options, False, settings)
    return Result(fields, printed, partial(_certified_guess, listed, options, settings))


def _certified_guess(listed: str | Path, options: dict[str, object], settings: _options.Settings) -> str | None:
    _, _, certificate = _native.guess(listed, options, True, settings)
    return certificate


def _certificate(value: Certificate) -> str | Path:
    if isinstance(value, Result):
        return certificate_of(value)
    if isinstance(value, os.PathLike):
        return Path(value)
    if not isinstance(value, str):
        raise InputError(f"expected a result, a certificate or its path, found a value of type {type(value).__name__}")
    is_path = "\n" not in value and (value.lower().endswith(".ron") or os.path.isfile(value))
    return Path(value) if is_path else _inputs.text(value)


def check(
    certificate: Certificate,
    *,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Result:
    """Runs the checker on a certificate: its text, its file, or the result that has it.

    The verdict is that of the certificate, or "rejected" with a `reason`.

    >>> certificate = prove("sum(k=0..n, k) = n*(n + 1)/2").certificate
    >>> check(certificate).verdict
    'proved'
    >>> check(certificate.replace("(n + 1)/2", "(n + 2)/2")).verdict
    'rejected'
    """
    return Result(*_native.check(_certificate(certificate), _options.settings(timeout, scale_limits, threads)))


def explain(
    certificate: Certificate,
    format: str = "text",
    *,
    syntax: str | None = None,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Proof:
    """Checks a certificate, and writes it out as a numbered proof. A rejected one raises `InputError`.

    `format` is "text", "markdown" or "latex". `syntax` is that of the formulas, such as "sage".

    >>> explain(prove("(n + 1)! = (n + 1)*n!")).splitlines()[:2]
    ['Theorem. We have', '    (n + 1)! = (n + 1)*n! for n >= 0']
    """
    source, settings = _certificate(certificate), _options.settings(timeout, scale_limits, threads)
    syntax = None if syntax is None else _options.word("syntax", syntax)
    proof = Proof(_native.explain(source, _options.word("format", format), syntax, settings))
    proof._markdown = partial(_markdown, source, settings)
    return proof


def _markdown(source: str | Path, settings: _options.Settings) -> str:
    return _native.explain(source, "markdown", None, settings)


def export(
    certificate: Certificate,
    to: str = "coq",
    *,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> str:
    """Checks a certificate, and returns the text of a file that Coq checks. Its theorem is named `claim`.

    A rejected certificate raises `InputError`, and a step that the export does not cover raises `NotExported`.

    >>> "Theorem claim" in export(prove("(n + 1)! = (n + 1)*n!"))
    True
    """
    settings = _options.settings(timeout, scale_limits, threads)
    return _native.export(_certificate(certificate), _options.word("to", to), settings)


@overload
def terms(
    given: Formula,
    count: SupportsIndex,
    *,
    mod: SupportsIndex | None = None,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Terms: ...
@overload
def terms(
    given: Formula,
    *,
    index: SupportsIndex,
    mod: SupportsIndex | None = None,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Value: ...
def terms(
    given: Formula,
    count: SupportsIndex | None = None,
    *,
    index: SupportsIndex | None = None,
    mod: SupportsIndex | None = None,
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> Terms | Value:
    """The first `count` terms of the sequence that `given` defines, or the one term at `index`.

    `mod` is a prime below 2^62. A term that has a parameter or a square root is a formula, which `to_sympy` reads.

    >>> terms("A(x) = 1 + x*A(x)^2", 6)
    [1, 1, 2, 5, 14, 42]
    >>> terms("a(n) = harmonic(n)", index=4)
    Fraction(25, 12)
    """
    if (count is None) == (index is None):
        raise InputError("give either count or index")
    definition, modulus = _inputs.given(given), _options.modulus(mod)
    settings = _options.settings(timeout, scale_limits, threads)
    if index is not None:
        _, [term] = _native.far_term(definition, _options.signed("index", index), modulus, settings)
        return _numbers.read(term)
    start, values = _native.first_terms(definition, _options.whole("count", count), modulus, settings)
    listed = Terms(map(_numbers.read, values))
    listed.start = start
    return listed


def audit(
    paths: File | Iterable[File],
    *,
    cited: File | Iterable[File] = (),
    timeout: SupportsFloat | None = None,
    scale_limits: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
) -> list[Result]:
    """Decides every formula in claims files, OEIS entries and folders of them, and returns the results in order.

    The entries under `cited` may be cited and are not audited, as with `--with`. Each claim has `timeout` seconds,
    and by default 10.
    """
    settings = _options.settings(timeout, scale_limits, threads)
    return [Result(*parts) for parts in _native.audit(_inputs.paths(paths), _inputs.paths(cited), settings)]

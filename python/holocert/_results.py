"""What the functions return."""

import json
import os
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _inputs, _notebook, _numbers
from ._native import InputError

Verdict: TypeAlias = Literal["proved", "refuted", "conditional", "consistent", "undecided", "unreadable", "rejected"]
# A value that has a parameter or a square root stays a formula.
Value: TypeAlias = int | Fraction | str


def to_sympy(formula: str) -> Any:
    """An expression or an equation from a result, in SymPy. A range is left out.

    Letters become plain symbols, and sequences and series undefined functions.

    >>> to_sympy("a(n + 1) = 2*a(n) for n >= 0")
    Eq(a(n + 1), 2*a(n))
    """
    # SymPy is slow to import, and optional.
    from . import _to_sympy

    return _to_sympy.expression(_inputs.formula(formula))


class Counterexample(NamedTuple):
    """Where a claim fails: at the index or exponent `n`, with the values `at` for its other letters."""

    n: int
    left: Value
    right: Value
    at: dict[str, Value]


class Result:
    """A verdict, with the fields of the command's JSON as attributes. A field that is absent is None.

    It prints as the command does, and typesets itself in a notebook. It is true only if its verdict is "proved".
    """

    verdict: Verdict
    given: str | None = None
    claim: str | None = None
    range: str | None = None
    read: str | None = None
    about: str | None = None
    definitions: list[dict[str, Any]] | None = None
    ring: str | None = None
    fits_through: int | None = None
    not_shown: str | None = None
    hypothesis: str | None = None
    reason: str | None = None
    counterexample: Counterexample | None = None
    holds_from: int | None = None

    # From `guess` and `find`.
    kind: str | None = None
    order: int | None = None
    degree: int | None = None
    closed: str | None = None
    closed_from: int | None = None
    recurrence: str | None = None
    rendered: str | None = None
    ore_algebra: str | None = None
    spare: int | None = None
    next: list[Value] | None = None
    found_as: str | None = None
    fraction_at: int | None = None
    breaks_at: int | None = None
    expected: Value | None = None
    difference: Value | None = None
    looks: str | None = None

    # From `audit`, and from `check` of a file. `class_` is the field `class`.
    name: str | None = None
    file: str | None = None
    line: int | None = None
    text: str | None = None
    definition: str | None = None
    relies_on: list[str] | None = None
    class_: str | None = None
    error: str | None = None
    restates: bool | None = None
    expect: str | None = None
    as_expected: bool | None = None
    shift: int | None = None
    replacement: str | None = None
    notes: list[str] | None = None

    def __init__(self, fields: str, printed: str, certificate: str | Callable[[], str | None] | None) -> None:
        self._fields = fields
        self._printed = printed
        self._certificate = certificate
        for name, value in json.loads(fields).items():
            setattr(self, name, _attribute(name, value))
        self.class_ = getattr(self, "class", None)

    @property
    def certificate(self) -> str | None:
        """The text of the certificate, if there is one. That of a guess is made when it is first asked for."""
        if callable(self._certificate):
            self._certificate = self._certificate()
        return self._certificate

    def save(self, path: _inputs.File) -> None:
        """Writes the certificate to a file, which appears whole or not at all."""
        text, target = certificate_of(self), Path(path).resolve()
        temporary = target.with_name(f".holocert-{os.urandom(8).hex()}")
        try:
            temporary.write_bytes(text.encode())
            temporary.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            temporary.unlink(missing_ok=True)

    def to_json(self) -> str:
        """The line that the command prints with `--json`."""
        return self._fields

    def to_sympy(self) -> Any:
        """The claim, or the equation that was found, as an `Eq` of SymPy. Its range is left out."""
        if self.claim is None:
            raise InputError(f"the result is {self.verdict} and has no equation: {self.reason}")
        return to_sympy(self.claim)

    def __bool__(self) -> bool:
        # Otherwise `if prove(...)` would take a refuted claim for a proved one.
        return self.verdict == "proved"

    def __repr__(self) -> str:
        return self._printed

    def _repr_latex_(self) -> str:
        lines = [rf"\textbf{{{self.verdict}}}"]
        details = [" ".join(line.split()) for line in self._printed.splitlines()[1:]]
        if self.given and any(line.startswith("given:") for line in details):
            lines += _notebook.formula("given", self.given)
        if self.claim:
            lines += _notebook.formula("claim", self.claim)
        if self.closed:
            lines += _notebook.formula("closed form", self.closed)
            if self.closed_from:
                lines += _notebook.words(f"closed form from: n = {self.closed_from}")
        if self.reason and not any(self.reason in line for line in details):
            details.append(self.reason)
        for line in details:
            if not line.startswith(("given:", "claim:", "closed form:")):
                lines += _notebook.words(line)
        return _notebook.aligned(lines)


def _attribute(name: str, value: Any) -> object:
    match name:
        case "next":
            return [_numbers.read(term) for term in value]
        case "expected" | "difference":
            return _numbers.read(value)
        case "counterexample":
            at = {letter: _numbers.read(number) for letter, number in value.get("at", {}).items()}
            return Counterexample(value["n"], _numbers.read(value["left"]), _numbers.read(value["right"]), at)
    return value


def certificate_of(result: Result) -> str:
    if result.certificate is None:
        raise InputError(f"the result is {result.verdict} and has no certificate")
    return result.certificate


class Terms(list[Value]):
    """The first terms of a sequence. `start` is the index of the first."""

    start: int


class Proof(str):
    """An explained proof. In a notebook it is typeset, whatever its own format."""

    _markdown: Callable[[], str]

    def _repr_markdown_(self) -> str:
        return _notebook.with_dollars(self._markdown())

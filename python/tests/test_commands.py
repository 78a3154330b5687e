"""Each function gives what its command gives."""

import json
import pickle
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import holocert
import pytest

CATALAN = [1, 1, 2, 5, 14, 42, 132, 429]
CENTRAL = "a(n) = binomial(2n, n)"
SQUARES = "sum(k=0..n, binomial(n, k)^2) = binomial(2n, n)"


def run(*words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(words, capture_output=True, text=True, check=False)


SAME: list[tuple[Callable[[], holocert.Result], list[str]]] = [
    (lambda: holocert.prove(SQUARES), ["prove", SQUARES]),
    (lambda: holocert.prove("C(r, n) = r^n", syntax="sage"), ["prove", "C(r, n) = r^n", "--syntax", "sage"]),
    (lambda: holocert.prove("tan(x) = sin(x)/cos(x) + x^9"), ["prove", "tan(x) = sin(x)/cos(x) + x^9"]),
    (lambda: holocert.find("ode", CENTRAL), ["prove", "--given", CENTRAL, "--find", "ode"]),
    (lambda: holocert.find("ode", CENTRAL, egf=True), ["prove", "--given", CENTRAL, "--find", "ode", "--egf"]),
    (lambda: holocert.find("closed", "sum(k=0..n, k^2)"), ["prove", "--given", "sum(k=0..n, k^2)", "--find", "closed"]),
    (lambda: holocert.guess(CATALAN), ["guess", str(CATALAN)]),
    (lambda: holocert.guess([2, 3, 5, 7, 11]), ["guess", "2,3,5,7,11"]),
    (lambda: holocert.guess([2**n for n in range(14)] + [3]), ["guess", str([2**n for n in range(14)] + [3])]),
    (
        lambda: holocert.guess(CATALAN[1:], kind="recurrence", offset=1, next=5, order=1, degree=2, spare=1),
        [
            "guess",
            str(CATALAN[1:]),
            *["--kind", "recurrence", "--offset", "1", "--next", "5", "--order", "1", "--degree", "2", "--spare", "1"],
        ],
    ),
    (lambda: holocert.guess([1] * 9, egf=True, mod=101), ["guess", str([1] * 9), "--egf", "--mod", "101"]),
    (
        lambda: holocert.guess(CATALAN[:5], assume_algebraic=(1, 2)),
        ["guess", "1,1,2,5,14", "--assume-algebraic", "1,2"],
    ),
]


@pytest.mark.parametrize(("call", "words"), SAME)
def test_a_result_has_the_commands_fields_and_text(call: Callable[[], holocert.Result], words: list[str]) -> None:
    result = call()
    fields = json.loads(run("holocert", *words, "--json").stdout)
    assert json.loads(result.to_json()) == fields
    assert fields.keys() <= holocert.Result.__annotations__.keys()
    assert (result.verdict, result.claim) == (fields["verdict"], fields.get("claim"))
    assert f"{result}\n" == run("holocert", *words).stdout


def test_only_a_proved_result_is_true() -> None:
    assert holocert.prove(SQUARES)
    assert not holocert.prove("2^n = n + 1")
    assert not holocert.guess(CATALAN)


def test_a_counterexample_has_numbers() -> None:
    failure = holocert.prove("binomial(r, n) = r^n").counterexample
    assert failure is not None and failure.n == 2
    r = failure.at["r"]
    assert isinstance(r, int | Fraction)
    assert (failure.left, failure.right) == (Fraction(r * (r - 1), 2), r * r)


def test_a_certificate_is_checked_in_any_form_and_by_both_programs() -> None:
    result = holocert.find("algebraic", given="a(n) = binomial(5n, n)")
    result.save("proof.ron")
    for certificate in [result, result.certificate, "proof.ron", Path("proof.ron")]:
        assert holocert.check(certificate).claim == result.claim
    for program in [["holocert-check"], ["holocert", "verify"], [sys.executable, "-m", "holocert", "verify"]]:
        assert run(*program, "proof.ron").stdout.startswith("proof.ron: proved")
    assert [path.name for path in Path().iterdir()] == ["proof.ron"]

    Path("proof.ron").write_text(Path("proof.ron").read_text().replace("160*A", "161*A"))
    rejected = holocert.check("proof.ron")
    assert (rejected.verdict, rejected.certificate) == ("rejected", None)
    assert run("holocert-check", "proof.ron").returncode == 1
    writers: list[Callable[[str], str]] = [holocert.explain, holocert.export]
    for write in writers:
        with pytest.raises(holocert.InputError, match="the certificate is rejected: step 7"):
            write("proof.ron")


def test_terms_may_be_in_a_file() -> None:
    Path("b.txt").write_text("".join(f"{n} {2**n}\n" for n in range(3, 12)))
    assert holocert.guess("b.txt").next == holocert.guess(Path("b.txt")).next == [4096, 8192, 16384]


def test_a_guess_has_a_certificate_that_is_no_proof() -> None:
    assert holocert.check(holocert.guess(CATALAN)).verdict == "consistent"
    assert holocert.guess([2, 3, 5, 7, 11]).certificate is None


def test_explain_and_export_write_what_their_commands_write() -> None:
    result = holocert.prove(SQUARES)
    result.save("proof.ron")
    for format in ["text", "markdown", "latex"]:
        assert holocert.explain(result, format) == run("holocert", "explain", "proof.ron", "--format", format).stdout
    run("holocert", "export", "proof.ron", "--to", "coq", "-o", "proof.v")
    assert holocert.export(result) == Path("proof.v").read_text()
    with pytest.raises(holocert.NotExported):
        holocert.export(holocert.guess(CATALAN[:5], assume_algebraic=(1, 2)))


def test_terms_are_numbers_or_formulas() -> None:
    listed = holocert.terms("a(n) = 1/n for n >= 1", 3)
    assert (listed, listed.start) == ([1, Fraction(1, 2), Fraction(1, 3)], 1)
    assert type(listed[0]) is int
    assert holocert.terms("a(n) = r^n", 3) == [1, "r", "r^2"]
    assert holocert.terms("a(n) = 2^n", index=10**6, mod=101) == pow(2, 10**6, 101)


def test_an_audit_gives_the_commands_findings() -> None:
    Path("paper.claims").write_text(f"name: squares\nclaim: {SQUARES}\n\nname: misprint\nclaim: 2^n = n + 1\n")
    results = holocert.audit("paper.claims")
    lines = run("holocert", "audit", "paper.claims", "--json").stdout.splitlines()
    assert [result.to_json() for result in results] == lines
    assert [holocert.check(result).verdict for result in results] == ["proved", "refuted"]
    assert "misprint" in str(results[1]) and "n = 2" in str(results[1])


def test_results_can_cross_to_another_process() -> None:
    guess = pickle.loads(pickle.dumps(holocert.guess(CATALAN)))
    assert guess.next == [1430, 4862, 16796] and guess.certificate


MISTAKES: list[tuple[Callable[[Any], object], Any, str]] = [
    (holocert.prove, "A(x) = 1/2x", "add brackets"),
    (holocert.prove, "1/(n - 3) = 1", "n = 3"),
    (holocert.prove, "(" * 100_000, "limit|nest"),
    (holocert.prove, "a(n) = \ud800", "not Unicode"),
    (holocert.prove, None, "NoneType"),
    (holocert.guess, [], "no terms"),
    (holocert.guess, {1, 2, 3}, "in order"),
    (holocert.guess, [1, [2]], r"terms\[1\]"),
    (holocert.guess, Path("missing.txt"), "missing.txt"),
    (holocert.guess, "absent.txt", "absent.txt"),
    (holocert.check, "missing.ron", "no such file"),
    (holocert.check, None, "NoneType"),
    (holocert.audit, "missing.claims", "no such file"),
    (holocert.audit, 7, "a path"),
    (lambda count: holocert.terms(CENTRAL, count), None, "count or index"),
    (lambda kind: holocert.find(kind, CENTRAL), "best", "one of closed, rational"),
    (lambda count: holocert.guess(CATALAN, next=count), -1, "next must be"),
    (lambda prime: holocert.guess(CATALAN, mod=prime), 9, "not a prime"),
    (lambda seconds: holocert.prove(SQUARES, timeout=seconds), float("nan"), "timeout must be"),
    (lambda count: holocert.terms(CENTRAL, count), 10**9, "past the limit"),
]


@pytest.mark.parametrize(("function", "argument", "cause"), MISTAKES, ids=[cause for _, _, cause in MISTAKES])
def test_bad_input_is_a_value_error_that_names_its_cause(
    function: Callable[[Any], object], argument: Any, cause: str
) -> None:
    with pytest.raises(holocert.InputError, match=cause) as raised:
        function(argument)
    assert isinstance(raised.value, ValueError)


def test_a_notebook_gets_the_verdict_and_the_typeset_statement() -> None:
    latex = holocert.prove("a(n) = 2^n", given=CENTRAL)._repr_latex_()
    for part in [r"\textbf{refuted}", r"\binom{2\,n}{n}", "a(n) = 2^{n}", "first fails at n = 2"]:
        assert part in latex
    markdown = holocert.explain(holocert.prove(SQUARES))._repr_markdown_()
    assert "$$" in markdown and "```" not in markdown


def test_text_stays_text_in_a_notebook() -> None:
    Path("odd.claims").write_text("name: a}$\\href{x}<b>\nclaim: n = n\n")
    latex = holocert.audit("odd.claims")[0]._repr_latex_()
    assert "href" in latex and r"\href" not in latex and "<b>" not in latex
    assert latex.replace(r"\$", "").count("$") == 2

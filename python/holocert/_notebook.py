"""Results as a notebook typesets them."""

import re
import textwrap

from . import _native

_COLUMNS = 90
# A browser cannot typeset a formula that is much longer than this.
_LONGEST_FORMULA = 20_000

# Renderers differ on escapes inside \text, so these characters stand outside it.
_SPECIAL = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\backslash ",
    "^": r"{}^{\wedge}",
    "~": r"{\sim}",
    "<=": r"\le ",
    ">=": r"\ge ",
    "<": r"\lt ",
    ">": r"\gt ",
}
_RUNS = re.compile(f"({'|'.join(map(re.escape, _SPECIAL))})")


def words(text: str) -> list[str]:
    """Plain text as lines of mathematics, in which it stays text."""
    lines = textwrap.wrap(text, _COLUMNS, max_lines=20)
    return ["".join(_SPECIAL.get(run, rf"\text{{{run}}}") for run in _RUNS.split(line) if run) for line in lines]


def formula(label: str, statement: str) -> list[str]:
    if len(statement) > _LONGEST_FORMULA:
        return words(f"{label}: {statement}")
    try:
        first, *others = _native.typeset(statement)
    except _native.InputError:
        return words(f"{label}: {statement}")
    return [rf"\text{{{label}: }} {first}", *(rf"\qquad {line}" for line in others)]


def aligned(lines: list[str]) -> str:
    return "$\\displaystyle \\begin{aligned}\n" + " \\\\\n".join(f"&{line}" for line in lines) + "\n\\end{aligned}$"


def with_dollars(markdown: str) -> str:
    """Jupyter has no `math` blocks."""
    return re.sub(r"(?m)^( *)```(math)?$", r"\1$$", markdown)

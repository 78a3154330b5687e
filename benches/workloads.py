#!/usr/bin/env python3
"""Write one benchmark input: workloads.py NAME FOLDER

Terms are written as b-files. All randomness is splitmix64, seeded with the CRC-32 of a fixed label.
"""

import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from operator import mul
from pathlib import Path

FFT_PRIME = 49 * 2**54 + 1
ANY_PRIME = 2**60 - 93
SERIES_COUNT = 16
SERIES_ORDER = 2**16
WORD = 2**64 - 1

# Row j holds the coefficient of Y^j, lowest power of x first.
Bivariate = list[list[int]]


class Random:
    def __init__(self, label: str) -> None:
        self.state = zlib.crc32(label.encode())

    def word(self) -> int:
        z = self.state = (self.state + 0x9E3779B97F4A7C15) & WORD
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & WORD
        z = (z ^ z >> 27) * 0x94D049BB133111EB & WORD
        return z ^ z >> 31

    def digit(self) -> int:
        """From -9 to 9, and not zero."""
        value = self.word() % 18 - 9
        return value + (value >= 0)

    def bivariate(self, degree: int) -> Bivariate:
        return [[self.digit() for _ in range(degree + 1)] for _ in range(degree + 1)]


def constant_recurrence(order: int) -> list[int]:
    random = Random(f"w1_cfin{order}")
    coefficients = [random.digit() for _ in range(order)]
    terms = [random.digit() for _ in range(order)]
    for n in range(order + 20):
        terms.append(-sum(map(mul, coefficients, terms[n:])))
    return terms


def curve(label: str, degree: int) -> Bivariate:
    """A dense polynomial with a simple root y(0) = 0 that has integer coefficients."""
    rows = Random(label).bivariate(degree)
    rows[0][0], rows[1][0] = 0, -1
    return rows


def root(rows: Bivariate, count: int) -> list[int]:
    powers = [[1]] + [[0] for _ in rows[1:]]
    for n in range(1, count):
        powers[0].append(0)
        powers[1].append(0)
        for j in range(2, len(rows)):
            powers[j].append(sum(map(mul, powers[j // 2], reversed(powers[j - j // 2]))))
        powers[1][n] = sum(sum(map(mul, row, reversed(power))) for row, power in zip(rows, powers, strict=True))
    return powers[1]


def binomial_power_sums(exponent: int, count: int) -> Iterator[int]:
    """The sum over k of binomial(n, k)^exponent."""
    powers: list[int] = [k**exponent for k in range(count + 1)]
    for n in range(count):
        term, half = 1, 0
        for k in range((n + 1) // 2):
            half += term
            term = term * powers[n - k] // powers[k + 1]
        yield 2 * half + (0 if n % 2 else term)


def shift_register(label: str, order: int, prime: int) -> list[int]:
    """Random first terms and eight random taps: cheap to make, and generic for a half-gcd."""
    random = Random(label)
    positions = [0] + [random.word() % order for _ in range(7)]
    taps = {position: random.word() % (prime - 1) + 1 for position in positions}
    terms = [random.word() % prime for _ in range(order)]
    for n in range(order + 20):
        terms.append(-sum(factor * terms[n + position] for position, factor in taps.items()) % prime)
    return terms


def words(start: int, count: int) -> Iterator[int]:
    """Part of one stream of 60-bit numbers."""
    random = Random("w5_hp_stream")
    random.state += start * 0x9E3779B97F4A7C15
    return (random.word() >> 4 for _ in range(count))


def b_file(terms: Iterable[int]) -> str:
    return "".join(f"{n} {term}\n" for n, term in enumerate(terms))


def expression(rows: Bivariate, unknown: str) -> str:
    def coefficient(row: list[int]) -> str:
        return " + ".join(f"({c})*x^{i}" for i, c in enumerate(row) if c)

    return " + ".join(f"({coefficient(row)})*{unknown}^{j}" for j, row in enumerate(rows))


INPUTS: dict[str, Callable[[], str]] = {
    "rational-500": lambda: b_file(constant_recurrence(500)),
    "algebraic-20": lambda: b_file(root(curve("w2_dense20", 20), 482)),
    "binomial-10-short": lambda: b_file(binomial_power_sums(10, 300)),
    "binomial-10-long": lambda: b_file(binomial_power_sums(10, 700)),
    "binomial-16": lambda: b_file(binomial_power_sums(16, 900)),
    "binomial-20": lambda: b_file(binomial_power_sums(20, 1750)),
    "register-fft": lambda: b_file(shift_register("w5_bm100000_fft60", 10**5, FFT_PRIME)),
    "register-any": lambda: b_file(shift_register("w5_bm100000_gen60", 10**5, ANY_PRIME)),
    "stream": lambda: b_file(words(0, 2**21)),
    "curve-8": lambda: expression(curve("w6_dense8", 8), "A(x)") + " = 0; a(0) = 0",
    "operator-a": lambda: expression(Random("w7_op200a").bivariate(200), "Dx"),
    "operator-b": lambda: expression(Random("w7_op200b").bivariate(200), "Dx"),
}


def main(name: str, folder: str) -> None:
    sys.set_int_max_str_digits(0)
    if name.startswith("series-"):
        text = b_file(words(int(name.removeprefix("series-")) * SERIES_ORDER, SERIES_ORDER))
    else:
        text = INPUTS[name]()
    # Renamed when whole, so that an interrupted run leaves no short input to be timed later.
    unfinished = Path(folder, f"{name}.part")
    unfinished.write_text(text)
    unfinished.replace(Path(folder, f"{name}.txt"))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])

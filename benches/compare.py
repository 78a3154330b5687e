#!/usr/bin/env python3
"""Time holocert beside the fastest peer on each workload, in one run, and print a Markdown table.

Needs Linux, Python 3.11, g++ and `apt-get install fricas pari-gp libntl-dev maxima maxima-share`.
Exits 1 if a row misses a target. docs/performance.md describes the method.
"""

import argparse
import functools
import json
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from workloads import ANY_PRIME, FFT_PRIME, SERIES_COUNT, SERIES_ORDER

HERE = Path(__file__).resolve().parent
DATA = HERE.parent / "target" / "workloads"
PACKAGES = "g++ fricas pari-gp libntl-dev maxima maxima-share"
# Each job is run this many times at least, and then again for as long as it has taken under this many seconds.
FEWEST_RUNS = 3
MEASURING_SECONDS = 5
MEMORY_LIMIT_MIB = 1024
# A row that takes longer than this should gain this much from a second thread.
SHARED_SECONDS = 0.2
SHARED_GAIN = 1.5

FRICAS = """)set output algebra off
)lisp (defun |now| () (round (* 1d6 (si::gettimeofday))))
)lisp (defun |terms| (f) (with-open-file (s f) (loop while (read s nil) collect (read s))))
)lisp (defun |say| (us) (format t "~%%TIME ~Ae-6~%%" us))
l := (terms("%s")$Lisp) pretend List(Integer)
w := [binomial(2*i, i) for i in 0..20]
(guessPRec w; guessAlg w; guessHolo w)
t0 := integer(now()$Lisp); r := %s; t1 := integer(now()$Lisp)
if #r > 0 then say(t1 - t0)$Lisp
)quit
"""
PARI = """s = Ser([eval(strsplit(l, " ")[2]) | l <- readstr("%s")]);
t = getwalltime(); bestapprPade(s); print("TIME ", getwalltime() - t, "e-3")
"""
MAXIMA = """load(zeilberger)$
MAX_ORD: 8$
start: elapsed_real_time()$
telescopers: Zeilberger(%s, k, n)$
if not emptyp(telescopers) then print("TIME", elapsed_real_time() - start)$
"""
# A child's peak memory starts from its parent's, so a fresh and small interpreter starts it.
STOPWATCH = """import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, file=sys.stderr)
sys.exit(status != 0)
"""


def data(name: str) -> str:
    path = DATA / f"{name}.txt"
    if not path.exists():
        subprocess.run([sys.executable, HERE / "workloads.py", name, DATA], check=True)
    return str(path)


def reported(command: Sequence[str], script: str = "") -> float:
    output = subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout
    match = re.search(r"TIME (\d\S*)", output)
    if match is None:
        sys.exit(f"{command[0]} found no answer:\n{output[-2000:]}")
    return float(match[1])


@functools.cache
def fricas(name: str, call: str) -> float:
    return reported(["fricas", "-nosman"], FRICAS % (data(name), call))


def pari(name: str) -> float:
    return reported(["gp", "-q", "-f", "-s", "2G"], PARI % data(name))


def ntl(job: str, name: str, prime: int) -> float:
    driver = DATA / "ntl"
    if not driver.exists():
        subprocess.run(["g++", "-O3", "-march=native", HERE / "ntl.cpp", "-o", driver, "-lntl", "-lgmp"], check=True)
    return reported([str(driver), job, data(name), str(prime)])


def ore_algebra(seconds: float) -> float:
    """A yardstick, since it has no package: `seconds` where FriCAS takes 9.0 s on the algebraic workload."""
    return seconds / 9.0 * fricas("algebraic-20", "guessAlg(l)")


def pml(products: float, prime: int) -> float:
    """A yardstick, since it has no package: this many of NTL's products of length 2^20."""
    return products * ntl("product", "stream", prime)


def guess(name: str, kind: str, prime: int | None = None) -> list[str]:
    return ["guess", data(name), "--kind", kind, *([] if prime is None else ["--mod", str(prime)])]


def hermite_pade(prime: int) -> list[str]:
    files = [data(f"series-{index}") for index in range(SERIES_COUNT)]
    degrees = ",".join([str(SERIES_ORDER // SERIES_COUNT - 1)] * SERIES_COUNT)
    return ["algebra", "hermite-pade", *files, "--type", degrees, "--mod", str(prime)]


def ode_of_root() -> list[str]:
    return ["prove", "--given", Path(data("curve-8")).read_text(), "--find", "ode"]


def recurrence_of_sum(summand: str) -> list[str]:
    return ["prove", "--given", f"a(n) = sum(k=0..n, {summand})", "--find", "recurrence"]


FLAGSHIP = ["prove", "--given", "a(n) = binomial(5*n, n)", "--find", "algebraic"]


@dataclass(frozen=True)
class Peer:
    """A program that runs beside holocert, and how many times as fast holocert must be."""

    name: str
    seconds: Callable[[], float]
    speed_up: float


@dataclass(frozen=True)
class Deadline:
    """The seconds that holocert may take, where no peer runs."""

    seconds: Callable[[], float]


@dataclass(frozen=True)
class Row:
    name: str
    arguments: Callable[[], list[str]]
    # The order of the equation that it must find, if it finds one.
    order: int | None
    target: Peer | Deadline | None


def binomial_sum(name: str, summand: str, order: int, speed_up: float) -> Row:
    maxima = Peer("Maxima", lambda: reported(["maxima", "--very-quiet"], MAXIMA % summand), speed_up)
    return Row(name, lambda: recurrence_of_sum(summand), order, maxima)


def minimal_polynomial(name: str, register: str, prime: int, speed_up: float) -> Row:
    peer = Peer("NTL", lambda: ntl("minpoly", register, prime), speed_up)
    return Row(name, lambda: guess(register, "rational", prime), 10**5, peer)


ROWS = [
    Row(
        "rational-500",
        lambda: guess("rational-500", "rational"),
        500,
        Peer("PARI", lambda: pari("rational-500"), 800),
    ),
    Row(
        "algebraic-20x20",
        lambda: guess("algebraic-20", "algebraic"),
        20,
        Peer("FriCAS", lambda: fricas("algebraic-20", "guessAlg(l)"), 100),
    ),
    Row(
        "recurrence-5x41",
        lambda: guess("binomial-10-short", "recurrence"),
        5,
        Peer("FriCAS", lambda: fricas("binomial-10-short", "guessPRec(l, homogeneous==true)"), 25),
    ),
    Row("recurrence-8x169", lambda: guess("binomial-16", "recurrence"), 8, Deadline(lambda: ore_algebra(10.6) / 80)),
    Row("recurrence-10x331", lambda: guess("binomial-20", "recurrence"), 10, Deadline(lambda: ore_algebra(73) / 80)),
    Row("ode-15x43", lambda: guess("binomial-10-long", "ode"), 15, Deadline(lambda: ore_algebra(4.7) / 100)),
    Row("proved-ode-of-8x8-root", ode_of_root, 8, Deadline(lambda: ore_algebra(11.6) / 12)),
    minimal_polynomial("minpoly-fft-prime", "register-fft", FFT_PRIME, 2),
    minimal_polynomial("minpoly-any-prime", "register-any", ANY_PRIME, 4),
    Row("hermite-pade-fft-prime", lambda: hermite_pade(FFT_PRIME), None, Deadline(lambda: pml(9.2, FFT_PRIME) / 2)),
    Row("hermite-pade-any-prime", lambda: hermite_pade(ANY_PRIME), None, Deadline(lambda: pml(7.1, ANY_PRIME) / 4)),
    Row(
        "operator-product-200x200",
        lambda: ["algebra", "operator", "mul", data("operator-a"), data("operator-b")],
        None,
        None,
    ),
    Row("flagship", lambda: FLAGSHIP, 5, Deadline(lambda: 0.01)),
    binomial_sum("sum-sixth-powers", "binomial(n,k)^6", 3, 30),
    binomial_sum("sum-eighth-powers", "binomial(n,k)^8", 4, 200),
    Row("sum-sixteenth-powers", lambda: recurrence_of_sum("binomial(n,k)^16"), 8, Deadline(lambda: 10)),
    binomial_sum("sum-fourth-powers-weighted", "binomial(n,k)^4*y^k", 4, 10),
    binomial_sum("sum-apery-weighted", "binomial(n,k)^2*binomial(n+k,k)^2*y^k", 4, 5),
    binomial_sum("sum-three-parameters", "binomial(n+r,k)*binomial(n+s,n-k)*binomial(n+k,k)*t^k", 3, 10),
]


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def run_once(binary: Path, arguments: Sequence[str], order: int | None) -> Cost:
    command = [sys.executable, "-S", "-c", STOPWATCH, str(binary), *arguments, "--json"]
    run = subprocess.run(command, capture_output=True, check=False)
    if run.returncode or (order is not None and json.loads(run.stdout).get("order") != order):
        sys.exit(f"holocert {arguments[0]} gave no right answer: {(run.stderr + run.stdout)[:1000]!r}")
    return Cost(*map(float, run.stderr.split()[-2:]))


def measure(binary: Path, jobs: Sequence[Sequence[str]], order: int | None = None) -> list[Cost]:
    """The least time and the greatest memory of each job. They take turns, so that a slow spell hits them alike."""
    rounds: list[list[Cost]] = []
    end = time.monotonic() + MEASURING_SECONDS * len(jobs)
    while len(rounds) < FEWEST_RUNS or time.monotonic() < end:
        rounds.append([run_once(binary, job, order) for job in jobs])
    return [
        Cost(min(run.seconds for run in runs), max(run.mebibytes for run in runs)) for runs in zip(*rounds, strict=True)
    ]


def shown(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.{int(seconds < 0.02)}f} ms"


def print_cells(cells: Sequence[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(cells: Sequence[str]) -> None:
    print_cells(cells)
    print("|" + "---|" * len(cells))


def judged(target: Peer | Deadline | None, seconds: float) -> tuple[list[str], bool]:
    """The cells for the peer, the speed-up and the target, and whether that is met."""
    match target:
        case Peer():
            theirs = target.seconds()
            cells = [f"{target.name}, {shown(theirs)}", f"{theirs / seconds:.1f}x", f"{target.speed_up:g}x"]
            return cells, theirs / seconds >= target.speed_up
        case Deadline():
            allowed = target.seconds()
            return ["", "", shown(allowed)], seconds <= allowed
        case None:
            return ["", "", "none"], True


def compare(binary: Path, rows: Sequence[Row]) -> list[str]:
    """Prints the table, and returns what is missed."""
    print_header(["Workload", "One thread", "Two", "Gain", "Peer", "Speed-up", "Target", "Peak memory"])
    missed = []
    for row in rows:
        one, two = measure(binary, [[*row.arguments(), "--threads", count] for count in "12"], row.order)
        (peer, speed_up, target), is_met = judged(row.target, two.seconds)
        gain = one.seconds / two.seconds
        gains_enough = two.seconds <= SHARED_SECONDS or gain >= SHARED_GAIN
        gained = f"{gain:.2f}x" + ("" if gains_enough else ", short")
        target += "" if is_met else ", missed"
        memory = f"{two.mebibytes:.0f} MiB"
        print_cells([row.name, shown(one.seconds), shown(two.seconds), gained, peer, speed_up, target, memory])
        demands = {"time": is_met, "second thread": gains_enough, "memory": two.mebibytes <= MEMORY_LIMIT_MIB}
        missed += [f"{row.name} ({demand})" for demand, holds in demands.items() if not holds]
    return missed


def time_checking(binary: Path, rows: Sequence[Row]) -> None:
    print_header(["Workload", "Proving, with its own check", "Checking alone", "Certificate"])
    path = DATA / "certificate.ron"
    for row in rows:
        if row.arguments()[0] == "prove":
            proving, checking = measure(binary, [[*row.arguments(), "-o", str(path)], ["verify", str(path)]])
            size = f"{path.stat().st_size / 1024:,.0f} KiB"
            print_cells([row.name, shown(proving.seconds), shown(checking.seconds), size])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Example: benches/compare.py minpoly sum")
    parser.add_argument("rows", nargs="*", metavar="PREFIX", help="only the rows whose names start so")
    parser.add_argument("--binary", type=Path, help="the holocert to time (default: a fresh release build)")
    parser.add_argument("--checking", action="store_true", help="also time checking beside proving")
    options = parser.parse_args()
    rows = [row for row in ROWS if row.name.startswith(tuple(options.rows) or "")]
    if not rows:
        parser.error("no row starts so; the rows are " + ", ".join(row.name for row in ROWS))
    DATA.mkdir(parents=True, exist_ok=True)
    if options.binary is None:
        build = ["cargo", "build", "--release", "--locked", "--target-dir", "target"]
        subprocess.run(build, cwd=HERE.parent, check=True)
    binary = (options.binary or HERE.parent / "target" / "release" / "holocert").resolve()
    missed = compare(binary, rows)
    if options.checking:
        print()
        time_checking(binary, rows)
    print("\n" + ("Missed: " + ", ".join(missed) + "." if missed else "Every target is met."))
    return int(bool(missed))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}\nThe peers come from: apt-get install {PACKAGES}")

#!/usr/bin/env python3
"""Time holocert beside the fastest peer on each workload, in one run, and print a Markdown table.

Needs Linux, Python 3.11, g++ and `apt-get install fricas pari-gp libntl-dev maxima maxima-share`.
Exits 1 if a row misses its target. docs/performance.md describes the method.
"""

import argparse
import functools
import json
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from workloads import ANY_PRIME, FFT_PRIME, SERIES_COUNT, SERIES_ORDER

HERE = Path(__file__).resolve().parent
DATA = HERE.parent / "target" / "workloads"
RUNS = 3
# After a run this long, one is enough.
LONG_SECONDS = 5
MEMORY_LIMIT_MIB = 1024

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
    """It has no package. It took `seconds` where FriCAS took 9.0 s on the algebraic workload."""
    return seconds / 9.0 * fricas("algebraic-20", "guessAlg(l)")


def pml(products: float, prime: int) -> float:
    """It has no package. It took as long as this many of NTL's products of length 2^20."""
    return products * ntl("product", "stream", prime)


def guess(name: str, kind: str, prime: int | None = None) -> list[str]:
    return ["guess", data(name), "--kind", kind, *([] if prime is None else ["--mod", str(prime)])]


def hermite_pade(prime: int) -> list[str]:
    files = [data(f"series-{index}") for index in range(SERIES_COUNT)]
    degrees = ",".join([str(SERIES_ORDER // SERIES_COUNT - 1)] * SERIES_COUNT)
    return ["algebra", "hermite-pade", *files, "--type", degrees, "--mod", str(prime)]


def ode_of_root() -> list[str]:
    return ["prove", "--given", Path(data("curve-8")).read_text(), "--find", "ode"]


@dataclass(frozen=True)
class Row:
    name: str
    peer: str
    peer_seconds: Callable[[], float]
    arguments: Callable[[], list[str]]
    # The order of the equation that it must find, and the speed-up that it must reach.
    order: int | None
    target: float | None


def binomial_sum(name: str, summand: str, order: int, target: float) -> Row:
    arguments = ["prove", "--given", f"a(n) = sum(k=0..n, {summand})", "--find", "recurrence"]
    script = MAXIMA % summand
    return Row(name, "Maxima", lambda: reported(["maxima", "--very-quiet"], script), lambda: arguments, order, target)


ORE, PML = "ore_algebra (scaled)", "PML (scaled)"
ROWS = [
    Row("rational-500", "PARI", lambda: pari("rational-500"), lambda: guess("rational-500", "rational"), 500, 100),
    Row(
        "algebraic-20x20",
        "FriCAS",
        lambda: fricas("algebraic-20", "guessAlg(l)"),
        lambda: guess("algebraic-20", "algebraic"),
        20,
        30,
    ),
    Row(
        "recurrence-5x41",
        "FriCAS",
        lambda: fricas("binomial-10-short", "guessPRec(l, homogeneous==true)"),
        lambda: guess("binomial-10-short", "recurrence"),
        5,
        5,
    ),
    Row("recurrence-8x169", ORE, lambda: ore_algebra(10.6), lambda: guess("binomial-16", "recurrence"), 8, 10),
    Row("recurrence-10x331", ORE, lambda: ore_algebra(73), lambda: guess("binomial-20", "recurrence"), 10, 10),
    Row("ode-15x43", ORE, lambda: ore_algebra(4.7), lambda: guess("binomial-10-long", "ode"), 15, 10),
    Row("proved-ode-of-8x8-root", ORE, lambda: ore_algebra(11.6), ode_of_root, 8, 2),
    Row(
        "minpoly-fft-prime",
        "NTL",
        lambda: ntl("minpoly", "register-fft", FFT_PRIME),
        lambda: guess("register-fft", "rational", FFT_PRIME),
        10**5,
        1.5,
    ),
    Row(
        "minpoly-any-prime",
        "NTL",
        lambda: ntl("minpoly", "register-any", ANY_PRIME),
        lambda: guess("register-any", "rational", ANY_PRIME),
        10**5,
        1.5,
    ),
    Row("hermite-pade-fft-prime", PML, lambda: pml(9.2, FFT_PRIME), lambda: hermite_pade(FFT_PRIME), None, 1.2),
    Row("hermite-pade-any-prime", PML, lambda: pml(7.1, ANY_PRIME), lambda: hermite_pade(ANY_PRIME), None, 1.2),
    Row(
        "operator-product-200x200",
        ORE,
        lambda: ore_algebra(41),
        lambda: ["algebra", "operator", "mul", data("operator-a"), data("operator-b")],
        None,
        None,
    ),
    binomial_sum("sum-sixth-powers", "binomial(n,k)^6", 3, 30),
    binomial_sum("sum-eighth-powers", "binomial(n,k)^8", 4, 200),
    binomial_sum("sum-fourth-powers-weighted", "binomial(n,k)^4*y^k", 4, 10),
    binomial_sum("sum-apery-weighted", "binomial(n,k)^2*binomial(n+k,k)^2*y^k", 4, 5),
    binomial_sum("sum-three-parameters", "binomial(n+r,k)*binomial(n+s,n-k)*binomial(n+k,k)*t^k", 3, 10),
]


def measure(binary: Path, arguments: Sequence[str], order: int | None = None) -> tuple[float, float]:
    """The least seconds and the greatest MiB of a few whole runs."""
    runs: list[tuple[float, float]] = []
    while len(runs) < RUNS and all(seconds < LONG_SECONDS for seconds, _ in runs):
        command = [sys.executable, "-S", "-c", STOPWATCH, str(binary), *arguments, "--json"]
        run = subprocess.run(command, capture_output=True, check=False)
        if run.returncode or (order is not None and json.loads(run.stdout).get("order") != order):
            sys.exit(f"holocert {arguments[0]} gave no right answer: {(run.stderr + run.stdout)[:1000]!r}")
        seconds, mebibytes = map(float, run.stderr.split()[-2:])
        runs.append((seconds, mebibytes))
    return min(seconds for seconds, _ in runs), max(mebibytes for _, mebibytes in runs)


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"


def print_cells(cells: Sequence[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(cells: Sequence[str]) -> None:
    print_cells(cells)
    print("|" + "---|" * len(cells))


def compare(binary: Path, rows: Sequence[Row], one_thread: bool, memory: bool) -> list[str]:
    """Prints the table, and returns the rows that miss their targets."""
    optional = ["One thread"] * one_thread + ["Peak memory"] * memory
    print_header(["Workload", "Peer", "Its time", "holocert", "Speed-up", "Target", *optional])
    missed = []
    for row in rows:
        arguments, theirs = row.arguments(), row.peer_seconds()
        ours, peak = measure(binary, [*arguments, "--threads", "2"], row.order)
        target = "none" if row.target is None else f"{row.target:g}x"
        cells = [row.name, row.peer, shown(theirs), shown(ours), f"{theirs / ours:.1f}x", target]
        if one_thread:
            cells.append(shown(measure(binary, [*arguments, "--threads", "1"], row.order)[0]))
        print_cells(cells + [f"{peak:.0f} MiB"] * memory)
        if theirs / ours < (row.target or 0) or peak > MEMORY_LIMIT_MIB:
            missed.append(row.name)
    return missed


def time_checking(binary: Path) -> None:
    print_header(["Statement", "Proving, with its own check", "Checking alone", "Certificate"])
    flagship = ["prove", "--given", "a(n) = binomial(5*n, n)", "--find", "algebraic"]
    for name, arguments in [("equation of binomial(5*n, n)", flagship), ("proved-ode-of-8x8-root", ode_of_root())]:
        path = DATA / "certificate.ron"
        proving, _ = measure(binary, [*arguments, "-o", str(path), "--threads", "2"])
        checking, _ = measure(binary, ["verify", str(path)])
        print_cells([name, shown(proving), shown(checking), f"{path.stat().st_size / 1024:,.0f} KiB"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Example: benches/compare.py --memory minpoly")
    parser.add_argument("rows", nargs="*", metavar="PREFIX", help="only the rows whose names start so")
    parser.add_argument("--binary", type=Path, help="the holocert to time (default: a fresh release build)")
    parser.add_argument("--one-thread", action="store_true", help="also time one thread, beside two")
    parser.add_argument("--memory", action="store_true", help="also show the peak resident memory")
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
    missed = compare(binary, rows, options.one_thread, options.memory)
    if options.checking:
        print()
        time_checking(binary)
    print("\n" + ("Missed: " + ", ".join(missed) + "." if missed else "Every target is met."))
    return int(bool(missed))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}\nThe peers come from: apt-get install g++ fricas pari-gp libntl-dev")

#!/usr/bin/env python3
"""Decide claims, export each certificate, and check it with coqc. Print the times and the shares.

Exits 1 if Coq refuses a file that was exported. docs/coq.md has the results.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

LIMIT_SECONDS = 30
NOT_COVERED = 3


class Outcome(Enum):
    ACCEPTED = "accepted"
    SLOW = "accepted, but slowly"
    NOT_COVERED = "not covered"
    REFUSED = "REFUSED"


@dataclass
class Result:
    kind: str
    outcome: Outcome
    seconds: float = 0


def run(*command: str | Path, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def certificates(holocert: Path, path: Path, folder: Path) -> list[Path]:
    if path.suffix == ".ron":
        return [path]
    audit = run(holocert, "audit", path, "--json", "--out", folder / path.stem)
    records = map(json.loads, audit.stdout.splitlines())
    found = [Path(record["certificate"]) for record in records if "certificate" in record]
    if not found:
        sys.exit(f"{path} gives no certificate. {audit.stderr}")
    return found


def check(holocert: Path, certificate: Path, folder: Path) -> Result:
    export = run(holocert, "export", certificate, "--to", "coq", "--json", "-o", folder / "proof.v")
    if export.returncode not in (0, NOT_COVERED):
        sys.exit(f"{certificate}: {export.stdout}{export.stderr}")
    record = json.loads(export.stdout)
    # Only a claim about terms has a range of integers.
    is_about_terms = "=" in record.get("range", "")
    kind = record["verdict"] + (", about sequences" if is_about_terms else ", about series")
    if export.returncode == NOT_COVERED:
        result, remark = Result(kind, Outcome.NOT_COVERED), record["reason"]
    else:
        before = processor_seconds()
        coq = run("coqc", "proof.v", folder=folder)
        seconds = processor_seconds() - before
        outcome = Outcome.ACCEPTED if seconds < LIMIT_SECONDS else Outcome.SLOW
        if coq.returncode != 0 or "Closed under the global context" not in coq.stdout:
            outcome = Outcome.REFUSED
        result, remark = Result(kind, outcome, seconds), f"{seconds:.1f} s {coq.stderr[-300:]}"
    print(f"{certificate.stem}: {result.outcome.value}: {remark.strip()}", flush=True)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="claims files, or certificates")
    parser.add_argument("--holocert", type=Path, default=Path("holocert"), help="the program to run")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        found = [file for path in arguments.paths for file in certificates(arguments.holocert, path, folder)]
        results = [check(arguments.holocert, certificate, folder) for certificate in found]

    print(f"\n| Claims | Certificates | Accepted in under {LIMIT_SECONDS} s | Median | Slowest |")
    print("|---|---|---|---|---|")
    for kind in sorted({result.kind for result in results}):
        own = [result for result in results if result.kind == kind]
        accepted = sum(result.outcome == Outcome.ACCEPTED for result in own)
        times = [result.seconds for result in own if result.outcome != Outcome.NOT_COVERED] or [0]
        share, median = accepted / len(own), statistics.median(times)
        print(f"| {kind} | {len(own)} | {accepted} ({share:.0%}) | {median:.1f} s | {max(times):.1f} s |")
    sys.exit(any(result.outcome == Outcome.REFUSED for result in results))


if __name__ == "__main__":
    main()

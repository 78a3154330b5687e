"""Runs the checker's tests against the mutants that cargo-mutants lists, and against the removal of each `require!`.

`cargo mutants` builds once for each mutant. This script compiles them all into one program, in which an environment
variable selects the mutant, and runs only the tests that reach it. Usage, from the top of the repository:

    pip install tree-sitter tree-sitter-rust
    python3 tests/checker/mutants.py [REGEX]
"""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

COPY = Path("target/mutants")
PROVER_ONLY = r"with_allowance|comments|is_mistake|identity\.rs.* expand( ->|$)"
# A slower test runs only against the mutants that no quicker one reaches.
SLOW_SECONDS = 0.5
SWITCH = """
/// The position among `ids` of the selected mutant, counted from 1. With none selected, reports what is reached.
pub fn mutant(ids: &[usize]) -> usize {
    use std::io::Write;
    use std::sync::atomic::{AtomicBool, Ordering};
    static SELECTED: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
    static REACHED: [AtomicBool; 9999] = [const { AtomicBool::new(false) }; 9999];
    match *SELECTED.get_or_init(|| std::env::var("MUTANT").ok().map(|id| id.parse().unwrap())) {
        Some(selected) if selected < ids[0] || selected > ids[ids.len() - 1] => 0,
        Some(selected) => ids.iter().position(|id| *id == selected).map_or(0, |position| position + 1),
        None if REACHED[ids[0]].swap(true, Ordering::Relaxed) => 0,
        None => writeln!(std::io::stderr(), "reached {ids:?}").map_or(0, |()| 0),
    }
}
"""


@dataclass
class Mutant:
    name: str
    file: str
    site: Node
    text: bytes
    outcome: str = ""


def descendants(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from descendants(child)


def ancestors(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def site_of(genre: str, node: Node) -> Node:
    """The piece of code that is compiled twice. An operator takes its neighbours along, for their precedence."""
    if genre == "FnValue":
        return next(up for up in ancestors(node) if up.type == "block" and up.parent and "function" in up.parent.type)
    if genre == "MatchArm":
        return next(up for up in ancestors(node) if up.type == "match_arm").children[0]
    if genre == "StructField":
        return next(up for up in ancestors(node) if up.type == "struct_expression")
    site = node if node.is_named or not node.parent else node.parent
    while site.parent and site.parent.type == "binary_expression":
        site = site.parent
    return site


def is_needed_arm(site: Node) -> bool:
    """Whether the site is an arm of a match that has no arm for all other values."""
    if site.type != "match_pattern":
        return False
    block = next(up for up in ancestors(site) if up.type == "match_block")
    return all(arm.children[0].text != b"_" for arm in block.named_children if arm.type == "match_arm")


def is_estimate(node: Node) -> bool:
    """Whether the node only works out a charge. A change there can move a refusal, and no verdict."""
    name = node.child_by_field_name("function" if node.type == "call_expression" else "name")
    is_code = node.type in ("call_expression", "function_item")
    return bool(is_code and name and re.search(rb"(^|::)(charge\w*|spend|words|\w+_cost)$", name.text or b""))


def listed() -> list[Mutant]:
    command = ["cargo", "mutants", "--list", "--json", "-f", "src/checker/**", "-E", PROVER_ONLY]
    entries = json.loads(subprocess.check_output(command))
    mutants = []
    for file in sorted({entry["file"] for entry in entries}):
        source = Path(file).read_bytes()
        root = Parser(Language(tree_sitter_rust.language())).parse(source).root_node
        lines = [0, *(line.end() for line in re.finditer(b"\n", source))]
        for entry in (entry for entry in entries if entry["file"] == file):
            start, end = (lines[at["line"] - 1] + at["column"] - 1 for at in map(entry["span"].get, ["start", "end"]))
            site = site_of(entry["genre"], root.descendant_for_byte_range(start, end) or root)
            new = entry["replacement"].encode()
            after = source[end : site.end_byte].removeprefix(b"," if entry["genre"] == "StructField" else b"")
            mutant = Mutant(entry["name"], file, site, source[site.start_byte : start] + new + after)
            if site.type in ("let_chain", "let_condition") or is_needed_arm(site):
                mutant.outcome = "unviable"
            elif any(up.type == "const_item" for up in ancestors(site)):
                mutant.outcome = "in a constant, not run"
            elif entry["genre"] != "FnValue" and any(map(is_estimate, ancestors(site))):
                mutant.outcome = "in a cost estimate, not run"
            mutants.append(mutant)
        for node in descendants(root):
            if node.type == "macro_invocation" and (node.text or b"").startswith(b"require!"):
                mutants.append(Mutant(f"{file}:{node.start_point.row + 1}: delete require!", file, node, b"()"))
    return mutants


def write(file: str, mutants: list[Mutant]) -> list[tuple[int, int, int]]:
    """Writes the file with every live mutant in it, and returns where each one's text lies."""
    source, out, places = Path(file).read_bytes(), bytearray(), []
    sites: dict[Node, list[int]] = defaultdict(list)
    for number, mutant in enumerate(mutants):
        if mutant.file == file and not mutant.outcome:
            sites[mutant.site].append(number)

    def copy(node: Node) -> None:
        ids, at = sites.get(node, []), node.start_byte
        switch, is_arm = f"crate::mutant(&{ids})".encode(), node.type == "match_pattern"
        opening, closing = (b"{", b"}") if node.type == "block" else (b"(", b")")
        if ids and not is_arm:
            out.extend(opening + b"match " + switch + b" { 0 => ")
        for child in node.children:
            out.extend(source[at : child.start_byte])
            copy(child)
            at = child.end_byte
        out.extend(source[at : node.end_byte])
        if ids and is_arm:
            out.extend((b" && " if node.child_by_field_name("condition") else b" if ") + switch + b" == 0")
        elif ids:
            for position, number in enumerate(ids, 1):
                out.extend(f", {position} => ".encode())
                places.append((len(out), len(out) + len(mutants[number].text), number))
                out.extend(mutants[number].text)
            out.extend(b", _ => unreachable!() }" + closing)

    copy(list(ancestors(next(mutant.site for mutant in mutants if mutant.file == file)))[-1])
    (COPY / file).write_bytes(out)
    return places


def build(mutants: list[Mutant]) -> str:
    """Drops the mutants that do not compile until the rest do, and returns the test program."""
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in ["src", "tests/checker", "tests/cases"]:
        shutil.copytree(folder, COPY / folder)
    shutil.copy("Cargo.lock", COPY)
    manifest = re.sub(r"(?m)^\[\[(bench|example|test)\]\]\n(.+\n)*", "", Path("Cargo.toml").read_text())
    (COPY / "Cargo.toml").write_text(manifest + "\n[workspace]\n[profile.dev.package.holocert]\nopt-level = 0\n")
    (COPY / "src/lib.rs").write_text("#![allow(warnings)]\n" + Path("src/lib.rs").read_text() + SWITCH)
    options = ["--no-run", "--no-default-features", "--test=checker", "--message-format=json"]
    # A folder of its own, or Cargo would take this build for one of the real sources.
    options.append("--target-dir=../mutants-build")
    while True:
        places = {file: write(file, mutants) for file in {mutant.file for mutant in mutants}}
        run = subprocess.run(["cargo", "test", *options], cwd=COPY, capture_output=True, text=True, check=False)
        reports = [json.loads(line) for line in run.stdout.splitlines()]
        if run.returncode == 0:
            return next(
                str(r["executable"]) for r in reports if r.get("executable") and r["target"]["name"] == "checker"
            )
        errors = [r["message"] for r in reports if "message" in r and r["message"]["level"] == "error"]
        blamed = set()
        for error in errors:
            spans = sorted(error["spans"], key=lambda span: not span["is_primary"])
            spans += [span["expansion"]["span"] for span in spans if span["expansion"]]
            within = (n for s in spans for a, b, n in places.get(s["file_name"], []) if a <= s["byte_start"] < b)
            blamed.add(next(within, -1))
        if not blamed - {-1}:
            sys.exit(run.stderr + "".join(error["rendered"] for error in errors))
        for number in blamed - {-1}:
            mutants[number].outcome = "unviable"


def main() -> None:
    # Unoptimised, and with every mutant in it, a function needs far more stack.
    os.environ["RUST_MIN_STACK"] = str(64 << 20)
    mutants = listed()
    program = build(mutants)
    # The test of layers reads the sources, which now all use the switch.
    tests = re.findall(r"(\S+): test", subprocess.check_output([program, "--list", "--skip", "layers::"], text=True))
    reaching: dict[int, list[tuple[float, str]]] = defaultdict(list)
    for test in tests:
        start = time.monotonic()
        reached = subprocess.run([program, "--exact", test], capture_output=True, text=True, check=True).stderr
        for number in re.findall(r"\d+", reached):
            reaching[int(number)].append((time.monotonic() - start, test))
    chosen = [(number, m) for number, m in enumerate(mutants) if re.search("".join(sys.argv[1:]), m.name)]
    last = ""
    # The rules come first, since a survivor there matters most.
    for number, mutant in (entry for entry in reversed(chosen) if not entry[1].outcome):
        mutant.outcome = "missed"
        environment = {**os.environ, "MUTANT": str(number), "RUST_BACKTRACE": "0"}
        quick = [(seconds, test) for seconds, test in reaching[number] if seconds < SLOW_SECONDS]
        # The test that caught the last mutant is the likeliest to catch its neighbour.
        for _, seconds, test in sorted((test != last, seconds, test) for seconds, test in quick or reaching[number]):
            command = [
                "prlimit",
                f"--cpu={1 + int(3 * seconds)}",
                f"--as={4 << 30}",
                "--core=0",
                program,
                "--exact",
                test,
            ]
            if code := subprocess.run(command, env=environment, capture_output=True, check=False).returncode:
                mutant.outcome, last = "timeout" if code == -9 else "caught", test
                break
        print(mutant.outcome, mutant.name, flush=True)
    print(Counter((mutant.outcome, "require!" in mutant.name) for _, mutant in chosen))


if __name__ == "__main__":
    main()

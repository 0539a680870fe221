#!/usr/bin/env python3
"""Mutate the code of the examples, and check that `vantage verify` rejects each mutant.

A mutant that still verifies is a survivor. `vantage explore` must find no fault in its closed
clients, and tests/mutants.toml must say why its contract still holds.
"""

import argparse
import hashlib
import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

sys.dont_write_bytecode = True

from mutations import Mutation, mutations  # noqa: E402

REASONS = Path(__file__).resolve().parent.parent / "tests" / "mutants.toml"
# Each algorithm, and the closed programs that run it.
CLIENTS = {
    "barrier": ["barrier_client"],
    "bounded_queue": ["pipeline", "queue_persistent"],
    "dekker": ["pair_client"],
    "four_slot": ["four_slot_client"],
    "hash_table": ["hash_table"],
    "locked_queue": ["locked_queue"],
    "message_passing": ["message_passing"],
    "michael_scott_queue": ["michael_scott_client"],
    "once": ["once_client"],
    "peterson": ["pair_client"],
    "peterson_barriers": ["peterson_barriers"],
    "peterson_refinement": ["peterson_refinement"],
    "pipeline": ["pipeline"],
    "racy_cache": ["racy_cache"],
    "rwlock": ["hash_table"],
    "semaphore": ["semaphore_client"],
    "spin_lock": ["lock_client"],
    "spsc_queue": ["spsc_client"],
    "ticket_lock": ["lock_client"],
    "treiber_stack": ["treiber_stack"],
    "two_list_queue": ["two_list_client"],
}
RACY = "racy_cache"
# The most mutants of one file. The ring buffer's proof takes several times as long as any other.
QUOTA = 22
QUOTAS = {"bounded_queue": 12}
# Proofs assume that no domain locks a mutex that it holds, and warn of code that keeps one.
KEEPS_A_MUTEX = "is still held"
LOCKS_AGAIN = "Mutex.lock: Resource deadlock avoided"
OK, FAILED, UNDECIDED = 0, 1, 3
COLUMNS = ["mutants", "rejected", "undecided", "survived"]
ROW = "{:<20} {:>8} {:>9} {:>10} {:>9} {:>9}"

# The file, the operator, and the line before and after.
Key = tuple[str, str, str, str]


@dataclass(frozen=True)
class Mutant:
    name: str
    mutation: Mutation

    @property
    def key(self) -> Key:
        return (f"{self.name}.ml", self.mutation.operator, self.mutation.line, self.mutation.becomes)

    def __str__(self) -> str:
        file, operator, line, becomes = self.key
        return f"{file}:{self.mutation.number}: {operator}: `{line}` becomes `{becomes}`"


@dataclass(frozen=True)
class Report:
    status: int
    diagnostics: list[dict[str, Any]]


@dataclass(frozen=True)
class Workshop:
    """A copy of the examples, with a cache of its own."""

    vantage: Path
    folder: Path

    def run(self, command: str, name: str, *options: str) -> Report:
        arguments = [str(self.vantage), command, "--json", *options, f"{name}.ml"]
        done = subprocess.run(arguments, cwd=self.folder, capture_output=True, text=True)
        if done.returncode not in range(4) or not done.stdout:
            sys.exit(f"{' '.join(arguments)} crashed (exit {done.returncode})\n{done.stderr}")
        return Report(done.returncode, json.loads(done.stdout)["diagnostics"])

    def verify(self, name: str) -> Report:
        return self.run("verify", name, "--jobs", "1", "--cache-dir", "cache")

    def explore(self, name: str) -> Report:
        races = ["--allow-races"] if name == RACY else []
        return self.run("explore", name, *races)

    @contextmanager
    def mutated(self, mutant: Mutant) -> Iterator[None]:
        path = self.folder / f"{mutant.name}.ml"
        original = path.read_bytes()
        path.write_bytes(mutant.mutation.source.encode())
        try:
            yield
        finally:
            path.write_bytes(original)


def choose(workshop: Workshop, name: str) -> list[Mutant]:
    """The file's quota of mutants that type. The operators take turns, so that rare ones appear.

    A hash of the key orders those of one operator, so an edit elsewhere changes few of them.
    """
    source = (workshop.folder / f"{name}.ml").read_bytes().decode()
    candidates = [Mutant(name, mutation) for mutation in mutations(source)]
    candidates.sort(key=lambda mutant: hashlib.sha256("\n".join(mutant.key).encode()).digest())
    taken: Counter[str] = Counter()
    chosen: list[Mutant] = []
    while candidates and len(chosen) < QUOTAS.get(name, QUOTA):
        mutant = min(candidates, key=lambda each: taken[each.mutation.operator])
        candidates.remove(mutant)
        with workshop.mutated(mutant):
            if workshop.run("check", name).status == OK:
                taken[mutant.mutation.operator] += 1
                chosen.append(mutant)
    return sorted(chosen, key=lambda mutant: mutant.mutation.number)


def read_reasons() -> set[Key]:
    keys: set[Key] = set()
    for entry in tomllib.loads(REASONS.read_text(encoding="utf-8")).get("survivor", []):
        key = (entry["file"], entry["operator"], entry["line"], entry["becomes"])
        if key in keys or not entry.get("why", "").strip():
            sys.exit(f"{REASONS}: {key} must have exactly one reason")
        keys.add(key)
    return keys


def search(workshop: Workshop, survivor: Mutant, proof: Report) -> Iterator[str]:
    """The faults in a survivor's clients, but for those that a proof does not claim to exclude."""
    is_warned = any(KEEPS_A_MUTEX in each["message"] for each in proof.diagnostics)
    for client in CLIENTS[survivor.name]:
        report = workshop.explore(client)
        if report.status not in (OK, FAILED):
            yield f"the search of {client}.ml is incomplete (exit {report.status}): {survivor}"
            continue
        for error in (each for each in report.diagnostics if each["severity"] == "error"):
            if error["code"] == "deadlock":
                print(f"  deadlock in {client}.ml: {survivor}")
            elif error["code"] == "exception" and LOCKS_AGAIN in error["message"] and is_warned:
                print(f"  {client}.ml locks a mutex twice, which `verify` warns of: {survivor}")
            else:
                yield f"UNSOUND: it verifies, but in {client}.ml {error['message']}: {survivor}"


def test(workshop: Workshop, mutants: list[Mutant], reasons: set[Key], is_full: bool) -> list[str]:
    """Print a row for each file, and return what is wrong."""
    problems = []
    stale = set(reasons)
    total: Counter[str] = Counter()
    began = time.perf_counter()
    print(ROW.format("example", *COLUMNS, "time"))
    for name in sorted({mutant.name for mutant in mutants}):
        started = time.perf_counter()
        # This also fills the cache, so that a mutant costs only the items that it changes.
        if workshop.verify(name).status != OK:
            sys.exit(f"{name}.ml does not verify as it is")
        counts: Counter[str] = Counter()
        for mutant in (each for each in mutants if each.name == name):
            counts["mutants"] += 1
            with workshop.mutated(mutant):
                proof = workshop.verify(name)
                if proof.status == FAILED:
                    counts["rejected"] += 1
                elif proof.status == UNDECIDED:
                    counts["undecided"] += 1
                    stale.discard(mutant.key)
                    print(f"  undecided: {mutant}")
                elif proof.status == OK:
                    counts["survived"] += 1
                    stale.discard(mutant.key)
                    problems.extend(search(workshop, mutant, proof))
                    if mutant.key not in reasons:
                        problems.append(f"survivor with no reason: {mutant}")
                else:
                    problems.append(f"`check` accepts what `verify` cannot read: {mutant}")
        print_row(name, counts, started)
        total += counts
    print_row("total", total, began)
    if is_full:
        problems.extend(f"stale reason: {key}" for key in sorted(stale))
    return problems


def print_row(name: str, counts: Counter[str], started: float) -> None:
    seconds = f"{time.perf_counter() - started:.1f} s"
    print(ROW.format(name, *(counts[column] for column in COLUMNS), seconds), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("examples", type=Path, help="the folder of the examples")
    parser.add_argument("--only", metavar="NAME", choices=CLIENTS, help="mutate only NAME.ml")
    parser.add_argument("--sample", metavar="N", type=int, help="test only N of the mutants")
    parser.add_argument("--seed", metavar="S", type=int, default=0, help="which sample to take")
    arguments = parser.parse_args()
    names = [arguments.only] if arguments.only else list(CLIENTS)
    if arguments.sample is not None and arguments.sample < 1:
        parser.error("a sample must have at least one mutant")
    for path in [arguments.vantage, *(arguments.examples / f"{name}.ml" for name in names)]:
        if not path.is_file():
            parser.error(f"there is no file {path}")

    reasons = read_reasons()
    with tempfile.TemporaryDirectory() as temporary:
        workshop = Workshop(arguments.vantage.resolve(), Path(temporary) / "examples")
        shutil.copytree(arguments.examples, workshop.folder)
        mutants = [mutant for name in names for mutant in choose(workshop, name)]
        if empty := set(names) - {mutant.name for mutant in mutants}:
            sys.exit(f"no mutant types in {', '.join(sorted(empty))}")
        if arguments.sample:
            mutants = random.Random(arguments.seed).sample(mutants, min(arguments.sample, len(mutants)))
        problems = test(workshop, mutants, reasons, not arguments.only and not arguments.sample)
    if problems:
        sys.exit("\n".join(sorted(problems)))


if __name__ == "__main__":
    main()

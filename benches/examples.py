#!/usr/bin/env python3
"""Measure `vantage verify` on each example and on all at once, as a whole process."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# Those below 0.5 are a fifth of Raven's time for the same algorithm.
LOCK_SECONDS = {"spin_lock": 0.06, "ticket_lock": 0.176, "peterson": 0.46, "dekker": 1.0}
QUEUE_SECONDS = {
    "bounded_queue": 1.0,
    "queue_persistent": 1.0,
    "pipeline": 1.0,
    "locked_queue": 1.0,
    "treiber_stack": 0.17,
}
GHOST_SECONDS = {
    "rwlock": 0.11,
    "hash_table": 3.0,
    "peterson_refinement": 3.0,
    "peterson_barriers": 3.0,
    "racy_cache": 3.0,
}
STRUCTURE_SECONDS = dict.fromkeys(
    [
        "michael_scott_queue",
        "two_list_queue",
        "spsc_queue",
        "four_slot",
        "semaphore",
        "once",
        "barrier",
    ],
    2.0,
)
# Seconds and megabytes.
TARGETS = {
    **{name: (seconds, 200) for name, seconds in LOCK_SECONDS.items()},
    **{name: (seconds, 300) for name, seconds in (QUEUE_SECONDS | GHOST_SECONDS).items()},
    **{name: (seconds, 300) for name, seconds in STRUCTURE_SECONDS.items()},
    "all": (5.0, 300),
}
# Tokens of annotation for each token of code, over a group.
RATIOS = [(list(QUEUE_SECONDS), 2.5), (list(GHOST_SECONDS), 4.0), (list(STRUCTURE_SECONDS), 2.5)]
BYTES_PER_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
ROW = "{:<20} {:>9} {:>9} {:>8} {:>8} {:>12}  {}"


@dataclass(frozen=True)
class Measurement:
    seconds: float
    solver_seconds: float
    queries: int
    megabytes: float
    code_tokens: int
    annotation_tokens: int


def run_once(vantage: Path, example: Path, options: Sequence[str]) -> Measurement:
    started = time.perf_counter()
    command = [str(vantage), "verify", "--no-cache", "--json", "--stats", *options, str(example)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        # Only wait4 gives the peak memory of one child, as opposed to that of all so far.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - started
    report = json.loads(output)
    # A file of module types has nothing to prove, but its annotations count.
    codes = [diagnostic["code"] for diagnostic in report["diagnostics"]]
    if process.returncode != 0 and codes != ["nothing-to-verify"]:
        sys.exit(f"{example} does not verify (exit {process.returncode})")
    files = report["statistics"]["files"]  # The code, and its interface if it has one.
    return Measurement(
        seconds=seconds,
        solver_seconds=sum(file["solver_seconds"] for file in files),
        queries=sum(file["queries"] for file in files),
        megabytes=usage.ru_maxrss * BYTES_PER_MAXRSS_UNIT / 1e6,
        code_tokens=sum(file["code_tokens"] for file in files),
        annotation_tokens=sum(file["annotation_tokens"] for file in files),
    )


def measure(vantage: Path, example: Path, runs: int, options: Sequence[str] = ()) -> Measurement:
    samples = [run_once(vantage, example, options) for _ in range(runs)]
    return Measurement(
        seconds=statistics.median(sample.seconds for sample in samples),
        solver_seconds=statistics.median(sample.solver_seconds for sample in samples),
        queries=samples[0].queries,
        megabytes=max(sample.megabytes for sample in samples),
        code_tokens=samples[0].code_tokens,
        annotation_tokens=samples[0].annotation_tokens,
    )


def target(name: str, measured: Measurement) -> str:
    if name not in TARGETS:
        return ""
    seconds, megabytes = TARGETS[name]
    met = measured.seconds <= seconds and measured.megabytes < megabytes
    return f"{seconds} s, {megabytes} MB: {verdict(met)}"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def ratio(group: Sequence[Measurement]) -> float:
    return sum(each.annotation_tokens for each in group) / sum(each.code_tokens for each in group)


def print_row(name: str, measured: Measurement) -> None:
    row = ROW.format(
        name,
        f"{measured.seconds:.3f} s",
        f"{measured.solver_seconds:.3f} s",
        measured.queries,
        f"{measured.megabytes:.0f} MB",
        f"{ratio([measured]):.2f}",
        target(name, measured),
    )
    print(row.rstrip(), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("examples", type=Path, help="a folder of .ml files")
    parser.add_argument("--runs", type=int, default=7, help="runs per example")
    arguments = parser.parse_args()
    examples = sorted(arguments.examples.glob("*.ml"))
    if not examples or arguments.runs < 1:
        parser.error("there must be at least one example and one run")

    vantage = arguments.vantage.resolve()
    version = subprocess.check_output([vantage, "--version"], text=True).strip()
    print(f"{version}, {os.cpu_count()} cores, median of {arguments.runs} runs")
    print("Solver time is summed over workers. Annotations are tokens per token of code.\n")
    print(ROW.format("example", "time", "solver", "queries", "memory", "annotations", "target"))
    measurements = {}
    for example in examples:
        measurements[example.stem] = measure(vantage, example, arguments.runs)
        print_row(example.stem, measurements[example.stem])
    print_row("all", measure(vantage, arguments.examples, arguments.runs))
    for group, most in RATIOS:
        if set(group) <= measurements.keys():
            found = ratio([measurements[name] for name in group])
            print(f"\nAnnotations of {', '.join(group)}: {found:.2f}")
            print(f"Target {most}: {verdict(found <= most)}")


if __name__ == "__main__":
    main()

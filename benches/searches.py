#!/usr/bin/env python3
"""Measure `vantage explore` beside Spin on the same algorithms, and on small litmus programs."""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

TARGET_BYTES_PER_STATE = 200
TARGET_LITMUS_SECONDS = 0.020
ROW = "{:<17} {:>9} {:>8} {:>12} {:>9} {:>11} {:>12}  {}"

Result = TypeVar("Result")


def timed(runs: int, work: Callable[[], Result]) -> tuple[float, Result]:
    """The median time, and the last result."""
    seconds = []
    for _ in range(runs):
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), result


def explore(vantage: Path, program: Path, *flags: str) -> tuple[int, int]:
    """The states, and the bytes kept for them."""
    command = [str(vantage), "explore", "--json", "--stats", *flags, str(program)]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{program} does not explore clean (exit {done.returncode})")
    (search,) = json.loads(done.stdout)["searches"]
    return search["states"], search["bytes"]


def spin(model: Path) -> tuple[int, float]:
    """Generates, compiles and runs the verifier. Gives its states, and the time of its run alone."""
    with tempfile.TemporaryDirectory() as folder:
        for command in (["spin", "-a", str(model)], ["cc", "-O2", "-DSAFETY", "-o", "pan", "pan.c"]):
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
        seconds, output = timed(1, lambda: subprocess.check_output(["./pan"], cwd=folder, text=True))
    states = re.search(r"(\d+) states, stored", output)
    if "errors: 0" not in output or "too small" in output or not states:
        sys.exit(f"Spin does not verify {model}:\n{output}")
    return int(states[1]), seconds


def compare(vantage: Path, program: Path, runs: int) -> None:
    seconds, (states, kept) = timed(runs, lambda: explore(vantage, program))
    spin_seconds, (spin_states, run) = timed(runs, lambda: spin(program.with_suffix(".pml").resolve()))
    met = seconds <= spin_seconds and kept / states <= TARGET_BYTES_PER_STATE
    ours = (f"{seconds:.3f} s", states, f"{kept / states:.0f}")
    theirs = (f"{spin_seconds:.3f} s", f"{run:.3f} s", spin_states)
    print(ROW.format(program.stem, *ours, *theirs, "met" if met else "MISSED"), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("pairs", type=Path, help="a folder with a .pml file beside each .ml file")
    parser.add_argument("litmus", type=Path, help="a folder of small racy programs")
    parser.add_argument("--runs", type=int, default=5, help="runs per program")
    arguments = parser.parse_args()
    vantage, runs = arguments.vantage.resolve(), arguments.runs
    litmus = sorted(arguments.litmus.glob("*.ml"))
    if not litmus or runs < 1:
        parser.error("there must be at least one litmus program and one run")

    print(f"Median of {runs} runs. Target: no slower than Spin, {TARGET_BYTES_PER_STATE} bytes a state.\n")
    print(ROW.format("program", "time", "states", "bytes/state", "Spin", "run alone", "Spin states", "target"))
    for program in sorted(arguments.pairs.glob("*.ml")):
        compare(vantage, program, runs)
    slowest = max(timed(runs, lambda: explore(vantage, each, "--allow-races"))[0] for each in litmus)
    verdict = "met" if slowest <= TARGET_LITMUS_SECONDS else "MISSED"
    print(f"\nslowest of {len(litmus)} litmus programs: {slowest * 1000:.1f} ms", end=" ")
    print(f"(target {TARGET_LITMUS_SECONDS * 1000:.0f} ms: {verdict})")


if __name__ == "__main__":
    main()

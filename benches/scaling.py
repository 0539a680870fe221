#!/usr/bin/env python3
"""Measure how time and memory grow with ten times the work, and what a second job gives."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from examples import Measurement, measure, verdict

MOST_TIME, MOST_MEMORY, LEAST_SPEEDUP = 15, 10, 1.7
LOCK = """(*@ invariant lock (l : bool Atomic.t) (p : prop) =
      l |=> ?held carries ?v ** (if not held then p at v) *)
let rec acquire l = (*@ requires lock l ?p  ensures p *)
  if not (Atomic.compare_and_set l false true) then acquire l
let release l = (*@ requires lock l ?p ** p *) Atomic.set l false
"""
ROW = "{:<14} {:>6} {:>9} {:>9} {:>6} {:>7}  {}"

# The text of each file, by name.
Project = dict[str, str]


def functions(count: int) -> Project:
    clients = (
        f"let add{i} l r = (*@ requires lock l (exists n. r |-> n ** n >= {i}) *)\n"
        f"  acquire l; r := !r + {i + 1}; release l\n"
        for i in range(count)
    )
    return {"a.ml": LOCK + "".join(clients)}


def branches(count: int) -> Project:
    steps = "".join(f"  if x > {i} then r := !r + 1;\n" for i in range(count))
    contract = "(*@ requires r |-> 0  ensures r |-> ?n ** n >= 0 *)"
    return {"a.ml": f"let count r x = {contract}\n{steps}  ()\n"}


def atomic_steps(count: int) -> Project:
    invariant = "(*@ invariant counter (a : int Atomic.t) = a |=> ?n ** n >= 0 *)\n"
    steps = "  Atomic.incr a;\n" * count
    return {"a.ml": f"{invariant}let count a = (*@ requires counter a *)\n{steps}  ()\n"}


def cells(count: int) -> Project:
    made = "".join(f"  let r{i} = ref {i} in\n" for i in range(count))
    used = "".join(f"  r{i} := !r{i} + x;\n" for i in range(count))
    return {"a.ml": f"let many x = (*@ ensures result = x *)\n{made}{used}  !r0\n"}


def modules(count: int) -> Project:
    def text(i: int) -> str:
        return (
            f"let add l r = (*@ requires Spin.lock l (exists n. r |-> n ** n >= {i}) *)\n"
            "  Spin.acquire l; incr r; Spin.release l\n"
        )

    return {"spin.ml": LOCK} | {f"m{i}.ml": text(i) for i in range(count)}


SHAPES: list[tuple[Callable[[int], Project], int]] = [
    (functions, 100),
    (branches, 20),
    (atomic_steps, 30),
    (cells, 30),
    (modules, 30),
]


def measure_project(vantage: Path, project: Project, runs: int, jobs: int) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in project.items():
            Path(folder, name).write_text(text)
        return measure(vantage, Path(folder), runs, [f"--jobs={jobs}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("--runs", type=int, default=7, help="runs per project")
    arguments = parser.parse_args()
    vantage, runs = arguments.vantage.resolve(), arguments.runs

    print(f"One job, median of {runs} runs. Targets: {MOST_TIME} x time, {MOST_MEMORY} x memory.\n")
    print(ROW.format("work", "size", "time", "at 10 x", "time", "memory", "").rstrip())
    for shape, size in SHAPES:
        small, large = (measure_project(vantage, shape(n), runs, 1) for n in (size, 10 * size))
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        seconds = (f"{each.seconds:.3f} s" for each in (small, large))
        met = verdict(time <= MOST_TIME and memory <= MOST_MEMORY)
        print(ROW.format(shape.__name__, size, *seconds, f"{time:.1f}", f"{memory:.1f}", met))
    one, two = (measure_project(vantage, functions(1000), runs, jobs).seconds for jobs in (1, 2))
    print(f"\nTwo jobs on 1,000 functions: {one / two:.2f} times as fast as one")
    print(f"Target {LEAST_SPEEDUP}: {verdict(one / two >= LEAST_SPEEDUP)}")


if __name__ == "__main__":
    main()

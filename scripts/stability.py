#!/usr/bin/env python3
"""Check that the examples' verdicts rest on no accident, and time the failures of their twins."""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINDER = re.compile(r"\b(?:let|val|predicate|invariant|function|lemma)(?: rec)? ([a-z]\w+) [\w(:]")
# A top-level function or declaration that is followed by an empty line.
MOVABLE = re.compile(r"(\(\* .*?\*\)\n)?(let (rec )?[a-z]\w* [\w(]|\(\*@ )", re.DOTALL)
DECLARATION = re.compile(r"^\(\*@ ", re.MULTILINE)
SLOWEST_TWIN = 2.0

# The text of each file, by name.
Project = dict[str, str]


@dataclass(frozen=True)
class Run:
    seconds: float
    status: str
    items: list[str]


def verify(vantage: Path, project: Project, arguments: Sequence[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in project.items():
            Path(folder, name).write_text(text)
        started = time.perf_counter()
        command = [str(vantage), "verify", "--json", "--no-cache", *arguments]
        output = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout
        seconds = time.perf_counter() - started
    report = json.loads(output)
    return Run(seconds, report["status"], sorted(item["status"] for item in report["items"]))


def renamed(project: Project, rng: random.Random) -> Project:
    """Gives each function and declaration another name, unless Vantage gives the name a meaning."""
    frontend = "".join(path.read_text() for path in (ROOT / "frontend/src").rglob("*.*"))
    library = "".join(path.read_text() for path in (ROOT / "specs").rglob("*.ml"))
    taken = set(re.findall(r'"(\w+)"', frontend))
    taken |= set(re.findall(r"^(?:let|external|type)(?: rec)? (\w+)", library, re.MULTILINE))
    taken |= set(re.findall(r"\b[A-Z]\w*\.(\w+)", library)) | set(BINDER.findall(library))
    names = sorted({name for text in project.values() for name in BINDER.findall(text)} - taken)
    new = {name: f"{rng.choice('abcxyz')}{index}_{name}" for index, name in enumerate(names)}
    return {
        file: re.sub(r"\b\w+\b", lambda word: new.get(word[0], word[0]), text)
        for file, text in project.items()
    }


def reordered(text: str, rng: random.Random) -> str:
    """Swaps neighbouring definitions, where neither mentions what the other binds."""

    def is_whole(part: str) -> bool:
        return bool(MOVABLE.match(part)) and part.count("(*") == part.count("*)")

    def uses(user: str, used: str) -> bool:
        names = BINDER.findall(used)
        is_opaque = not names or re.search(r"\b(type|machine|algebra|ghost let|end)\b", used)
        return bool(is_opaque) or any(re.search(rf"\b{name}\b", user) for name in names)

    parts = re.split(r"\n\n(?=\S)", text.rstrip("\n"))
    for index in rng.sample(range(len(parts) - 1), len(parts) - 1):
        first, second = parts[index : index + 2]
        # A signature's contracts can name a declaration that the function's own text does not.
        is_tied = uses(first, second) or uses(second, first) or bool(DECLARATION.search(first))
        if is_whole(first) and is_whole(second) and not is_tied:
            parts[index : index + 2] = second, first
    return "\n\n".join(parts) + "\n"


def keeps_verdicts(vantage: Path, examples: Project, seeds: int) -> bool:
    rng = random.Random(1)
    trials = [(f"seed {seed}", examples, [f"--seed={seed}"]) for seed in range(1, seeds + 1)]
    moved = {
        name: reordered(text, rng) if name.endswith(".ml") else text
        for name, text in examples.items()
    }
    for name, project in [("renamed", renamed(examples, rng)), ("reordered", moved)]:
        changed = sum(project[file] != text for file, text in examples.items())
        trials.append((f"{name}, {changed} files", project, []))
    usual = verify(vantage, examples, ["."])
    is_stable = usual.status == "ok"
    for name, project, options in trials:
        run = verify(vantage, project, [*options, "."])
        is_same = (run.status, run.items) == (usual.status, usual.items)
        is_stable &= is_same
        print(f"{name:<22} {run.seconds:5.2f} s  {'same' if is_same else 'DIFFERS'}", flush=True)
    return is_stable


def twins_fail(vantage: Path, examples: Project) -> bool:
    """Whether each fails with no item undecided. Their times are only printed."""
    ratios, all_fail = [], True
    originals: dict[tuple[str, ...], float] = {}
    for path in sorted((ROOT / "tests/twins").glob("*.toml")):
        for name, twin in tomllib.loads(path.read_text()).items():
            project, own = dict(examples), f"{path.stem}.ml"
            for edit in twin["edits"]:
                file = edit.get("file", own)
                project[file] = project[file].replace(edit["replace"], edit["with"])
            files = tuple({each.get("file", own) for each in twin["edits"] + twin["errors"]} | {own})
            if files not in originals:
                originals[files] = verify(vantage, examples, files).seconds
            run = verify(vantage, project, files)
            fails = run.status in ("failed", "invalid") and "undecided" not in run.items
            all_fail &= fails
            ratios.append(run.seconds / originals[files])
            if not fails or ratios[-1] > SLOWEST_TWIN:
                print(f"{path.stem}.{name}: {run.status} in {run.seconds:.2f} s, {ratios[-1]:.1f} x")
    quick = sum(ratio <= SLOWEST_TWIN for ratio in ratios)
    print(f"{quick} of {len(ratios)} twins fail within {SLOWEST_TWIN} times their example's time")
    return all_fail


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    vantage = arguments.vantage.resolve()
    examples = {path.name: path.read_text() for path in sorted((ROOT / "examples").glob("*.ml*"))}
    results = [keeps_verdicts(vantage, examples, arguments.seeds), twins_fail(vantage, examples)]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()

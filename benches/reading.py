#!/usr/bin/env python3
"""Measure how many lines a second `vantage check` reads, as a whole process on one core."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_LINES_PER_SECOND = 50_000
COPIES = 40
ROW = "{:<44} {:>8} {:>9} {:>10}  {}"


def measure(vantage: Path, name: str, files: list[Path], runs: int, refused: set[str]) -> None:
    """No diagnostic may have one of the `refused` codes."""
    seconds = []
    for _ in range(runs):
        started = time.perf_counter()
        command = [str(vantage), "check", "--json", "--jobs", "1", *map(str, files)]
        output = subprocess.run(command, capture_output=True, check=False).stdout
        seconds.append(time.perf_counter() - started)
    codes = {diagnostic["code"] for diagnostic in json.loads(output)["diagnostics"]}
    if codes & refused:
        sys.exit(f"{name}: {sorted(codes & refused)}")
    lines = sum(file.read_bytes().count(b"\n") for file in files)
    median = statistics.median(seconds)
    verdict = "met" if lines / median >= TARGET_LINES_PER_SECOND else "MISSED"
    target = f"{TARGET_LINES_PER_SECOND:,}: {verdict}"
    print(ROW.format(name, f"{lines:,}", f"{median:.3f} s", f"{lines / median:,.0f}", target))


def large_files(programs: list[Path], folder: Path) -> list[Path]:
    """Files in which each of the programs is a submodule, without its annotations."""
    texts = [program.read_text().replace("(*@", "(* unread:") for program in programs]
    modules = "".join(f"module M{index} = struct\n{text}\nend\n" for index, text in enumerate(texts))
    files = [folder / f"copy{index}.ml" for index in range(COPIES)]
    for file in files:
        file.write_text(modules)
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("programs", type=Path, nargs="+", help=".ml files that stand alone")
    parser.add_argument("--runs", type=int, default=7, help="runs per input")
    arguments = parser.parse_args()
    vantage, runs = arguments.vantage.resolve(), max(arguments.runs, 1)
    library = Path(subprocess.check_output(["ocamlc", "-where"], text=True).strip())

    print(ROW.format("input", "lines", "time", "lines/s", "target"))
    with tempfile.TemporaryDirectory() as folder:
        files = large_files(arguments.programs, Path(folder))
        measure(vantage, "test programs, wholly supported", files, runs, {"syntax", "type", "unsupported"})
    files = sorted(file for pattern in ("*.ml", "*.mli") for file in library.glob(pattern))
    measure(vantage, "OCaml's standard library", files, runs, {"syntax", "internal"})


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Put each query of some proofs to cvc5, and fail if it contradicts Z3's answer."""

import argparse
import collections
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def replay(script: Path, seconds: int) -> str:
    """How cvc5's answer compares with the one in the first line of the script."""
    expected, _, text = script.read_text().partition("\n")
    command = ["cvc5", "--lang=smt2", "--force-logic=ALL", f"--tlimit={seconds * 1000}"]
    run = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    answer = run.stdout.strip()
    if answer in ("sat", "unsat"):
        return "agrees" if expected == f"; expect: {answer}" else "DISAGREES"
    if answer == "unknown" or "timeout" in run.stdout + run.stderr:
        return "gives up"
    return "CANNOT READ"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path, help="the binary")
    parser.add_argument("paths", type=Path, nargs="+", help="files or folders that verify")
    parser.add_argument("--seconds", type=int, default=10, help="cvc5's limit for one query")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        command = [arguments.vantage, "verify", "--dump-smt", folder, *arguments.paths]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        scripts = sorted(Path(folder).rglob("*.smt2"))
        outcomes = list(pool.map(lambda script: replay(script, arguments.seconds), scripts))
        for script, outcome in zip(scripts, outcomes):
            if outcome != "agrees":
                print(f"{script.relative_to(folder)}: cvc5 {outcome}")
    counts = collections.Counter(outcomes)
    print(f"{len(outcomes)} queries:", ", ".join(f"{what}: {n}" for what, n in counts.items()))
    sys.exit(not counts["agrees"] or any(what.isupper() for what in counts))


if __name__ == "__main__":
    main()

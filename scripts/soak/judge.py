"""Runs `verify` and `explore` on a batch of programs, and compares what they say."""

import json
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from generate import Sample

# The codes of a failed proof. Any other error is a fault of the generator or of Vantage.
REJECTIONS = set(
    "no-permission not-seen precondition postcondition assertion loop-invariant invariant reentrancy "
    "exception not-objective undecided".split()
)
FAULTS = {"data-race", "assertion", "exception"}
SECONDS_PER_BATCH = 1800


@dataclass
class Answer:
    """What one command said of one file."""

    errors: set[str] = field(default_factory=set)
    statuses: dict[str, str] = field(default_factory=dict)
    permits_races: bool = False
    complete: bool = False
    breakdown: str | None = None


@dataclass
class Verdict:
    sample: Sample
    proof: Answer
    search: Answer | None = None

    @property
    def verified(self) -> bool:
        return not self.proof.errors and self.proof.statuses.get("toplevel") == "verified"

    @property
    def faults(self) -> set[str]:
        excused = {"exception"} if self.sample.child_raises else set()
        return self.search.errors & (FAULTS - excused) if self.search else set()

    def offence(self) -> str | None:
        if self.proof.breakdown:
            return f"verify {self.proof.breakdown}"
        if unexpected := self.proof.errors - REJECTIONS:
            return f"verify reports {', '.join(sorted(unexpected))}"
        if not self.verified and not self.proof.errors:
            return "verify gives no verdict"
        if not self.search:
            return None
        if self.search.breakdown:
            return f"explore {self.search.breakdown}"
        if unexpected := self.search.errors - FAULTS - {"deadlock", "undecided"}:
            return f"explore reports {', '.join(sorted(unexpected))}"
        if self.verified and self.faults:
            command = "explore --allow-races" if self.sample.racy else "explore"
            return f"verified, but {command} finds {', '.join(sorted(self.faults))}"
        if self.verified and self.proof.permits_races and not self.sample.racy:
            return "verify permits a race, but no cell is declared racy"
        if not self.search.complete and not self.search.errors and self.verified:
            return "explore gives no verdict"
        return None


def read_report(report: dict[str, Any], names: list[str]) -> dict[str, Answer]:
    answers = {name: Answer() for name in names}
    for diagnostic in report["diagnostics"]:
        if diagnostic["severity"] == "error" or diagnostic["code"] == "undecided":
            answers[Path(diagnostic["file"] or "").name].errors.add(diagnostic["code"])
    for item in report["items"]:
        answers[Path(item["file"]).name].statuses[item["name"]] = item["status"]
    for race in report["races"]:
        answers[Path(race["file"]).name].permits_races = True
    for search in report.get("searches", []):
        answers[Path(search["file"]).name].complete = search["complete"]
    return answers


def run(command: list[str], folder: str, names: list[str]) -> dict[str, Answer]:
    """One process for all the files. If it breaks down, halves are run to find the file at fault."""
    if not names:
        return {}
    try:
        done = subprocess.run([*command, "--json", *names], cwd=folder, capture_output=True, timeout=SECONDS_PER_BATCH)
        breakdown = f"ends with status {done.returncode}"
        if 0 <= done.returncode <= 3:
            return read_report(json.loads(done.stdout), names)
    except subprocess.TimeoutExpired:
        breakdown = "does not end"
    except (ValueError, KeyError):
        breakdown = "gives no report on the file"
    if len(names) == 1:
        return {names[0]: Answer(breakdown=breakdown)}
    middle = len(names) // 2
    answers = run(command, folder, names[:middle]) | run(command, folder, names[middle:])
    if not any(answer.breakdown for answer in answers.values()):
        answers[names[0]].breakdown = f"{breakdown}, but only in the batch from here to {names[-1]}"
    return answers


def judge(binary: Path, samples: list[Sample], sampled: set[str]) -> list[Verdict]:
    """Explores every program that verifies, and the rejected ones that `sampled` names."""
    with tempfile.TemporaryDirectory(prefix="soak-") as folder:
        for sample in samples:
            Path(folder, sample.name).write_text(sample.text)
        verify = [str(binary), "verify", "--no-cache", "--jobs", "1"]
        proofs = run(verify, folder, [sample.name for sample in samples])
        verdicts = [Verdict(sample, proofs[sample.name]) for sample in samples]
        chosen = [verdict.sample for verdict in verdicts if verdict.verified or verdict.sample.name in sampled]
        explore = [str(binary), "explore"]
        searches = run(explore, folder, [sample.name for sample in chosen if not sample.racy])
        searches |= run([*explore, "--allow-races"], folder, [sample.name for sample in chosen if sample.racy])
    for verdict in verdicts:
        verdict.search = searches.get(verdict.sample.name)
    return verdicts

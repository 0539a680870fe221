"""Check on random concurrent programs that `explore` finds no fault in what `verify` accepts."""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from generate import generate
from judge import Verdict, judge

BATCH = 250
ROW = "{:<20} {:>8} {:>8} {:>8} {:>8}  {}"


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="soak", description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--programs", type=positive, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=positive, default=1, help="batches to run at once")
    parser.add_argument("--sample", type=positive, default=5, metavar="N", help="explore one in N rejected programs")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="where offending files go; by default a new temporary folder")
    parser.add_argument("--by-fault", action="store_true", help="also print the counts for each planted fault")
    parser.add_argument("--show", type=int, metavar="INDEX", help="only print the program with this index")
    options = parser.parse_args()
    if not options.binary.is_file():
        parser.error(f"{options.binary} is not a file")
    return options


def print_by_fault(verdicts: list[Verdict]) -> None:
    print(ROW.format("planted fault", "programs", "verified", "sampled", "real", "rejected as"))
    for fault in sorted({verdict.sample.fault for verdict in verdicts}):
        group = [verdict for verdict in verdicts if verdict.sample.fault == fault]
        rejected = [verdict for verdict in group if not verdict.verified]
        codes = Counter(code for verdict in rejected for code in sorted(verdict.proof.errors))
        sampled = sum(verdict.search is not None for verdict in rejected)
        real = sum(bool(verdict.faults) for verdict in rejected)
        reasons = ", ".join(f"{code} {count}" for code, count in codes.most_common())
        print(ROW.format(fault, len(group), len(group) - len(rejected), sampled, real, reasons))


def print_counts(verdicts: list[Verdict]) -> None:
    verified = [verdict for verdict in verdicts if verdict.verified]
    sampled = [verdict for verdict in verdicts if verdict.search and not verdict.verified]
    counts = {
        "programs": len(verdicts),
        "distinct programs": len({verdict.sample.text for verdict in verdicts}),
        "verified": len(verified),
        "  with benign races": sum(verdict.sample.racy for verdict in verified),
        "  not fully explored": sum(not (verdict.search and verdict.search.complete) for verdict in verified),
        "rejected": len(verdicts) - len(verified),
        "  explored": len(sampled),
        "  with a real fault": sum(bool(verdict.faults) for verdict in sampled),
    }
    for label, count in counts.items():
        print(f"{label:<20} {count:>8}")


def keep_offenders(verdicts: list[Verdict], folder: Path | None) -> int:
    offences = [(verdict.sample, offence) for verdict in verdicts if (offence := verdict.offence())]
    for sample, offence in offences:
        folder = folder or Path(tempfile.mkdtemp(prefix="soak-offences-"))
        folder.mkdir(parents=True, exist_ok=True)
        (folder / sample.name).write_text(sample.text)
        print(f"{folder / sample.name}: {offence} (planted fault: {sample.fault})")
    return len(offences)


def main() -> int:
    options = arguments()
    if options.show is not None:
        print(generate(options.seed, options.show).text, end="")
        return 0

    def batch(start: int) -> list[Verdict]:
        samples = [generate(options.seed, index) for index in range(start, min(start + BATCH, options.programs))]
        return judge(options.binary.resolve(), samples, {sample.name for sample in samples[:: options.sample]})

    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = [verdict for done in pool.map(batch, range(0, options.programs, BATCH)) for verdict in done]
    if options.by_fault:
        print_by_fault(verdicts)
    print_counts(verdicts)
    offences = keep_offenders(verdicts, options.keep)
    print(f"{'offences':<20} {offences:>8}")
    too_few = 4 * sum(verdict.verified for verdict in verdicts) < len(verdicts)
    if too_few:
        print("under a quarter of the programs verify")
    return 1 if offences or too_few else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Measure what an edit costs: the items proved again, a run with no change, the server's memory."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

EDITED = "try_dequeue"
BEFORE, AFTER = "(2 * t) + 1 &&", "1 + (2 * t) &&"
WARM_SHARE = 0.1
# Over the last nine tenths of the edits.
GROWTH_MEGABYTES = 1.0


def verify(vantage: Path, path: Path) -> tuple[float, list[str]]:
    """The seconds of a run, and the items that it had to prove."""
    start = time.perf_counter()
    run = subprocess.run(
        [vantage, "verify", "--json", "--stats", path], capture_output=True, check=True
    )
    seconds = time.perf_counter() - start
    items = json.loads(run.stdout)["items"]
    proved = [item for item in items if item["status"] == "verified" and not item.get("cached")]
    return seconds, [item["name"] for item in proved]


class Server:
    def __init__(self, vantage: Path) -> None:
        self.process = subprocess.Popen(
            [vantage, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.send("initialize", {"capabilities": {}}, id=1)

    def send(self, method: str, params: Any, **more: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def status(self, version: int) -> str:
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            message = json.loads(self.process.stdout.read(length + 2))
            if message.get("method") == "$/vantage/checked":
                if message["params"]["version"] == version:
                    return str(message["params"]["status"])

    def megabytes(self) -> float:
        if sys.platform == "linux":
            pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") / 2**20
        return int(subprocess.check_output(["ps", "-o", "rss=", str(self.process.pid)])) / 1024


def edit_often(vantage: Path, path: Path, edits: int) -> tuple[list[float], float]:
    """The server's memory after each edit, and the median seconds to its verdict."""
    server, text = Server(vantage), path.read_text()
    document = {"uri": path.as_uri(), "languageId": "ocaml", "version": 0, "text": text}
    server.send("textDocument/didOpen", {"textDocument": document})
    sizes, waits = [], []
    with server.process:
        for version in range(1, edits + 1):
            # Each text is new, and every other one has an error.
            new = text + f"let check () = (*@ ensures result = {version // 2 * 2} *) {version}\n"
            start = time.perf_counter()
            server.send(
                "textDocument/didChange",
                {
                    "textDocument": {"uri": path.as_uri(), "version": version},
                    "contentChanges": [{"text": new}],
                },
            )
            if server.status(version) != ("failed" if version % 2 else "ok"):
                sys.exit(f"edit {version} got the wrong verdict")
            waits.append(time.perf_counter() - start)
            sizes.append(server.megabytes())
    return sizes, statistics.median(waits)


def report(is_met: bool, text: str) -> bool:
    print(f"{'ok    ' if is_met else 'MISSED'} {text}", flush=True)
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vantage", type=Path)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--edits", type=int, default=1000)
    arguments = parser.parse_args()
    vantage = arguments.vantage.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["VANTAGE_CACHE_DIR"] = f"{folder}/cache"
        examples = Path(shutil.copytree(arguments.examples, f"{folder}/examples"))
        cold = verify(vantage, examples)[0]
        warm = statistics.median(verify(vantage, examples)[0] for _ in range(5))
        times = f"unchanged examples: {warm:.2f} s, {warm / cold:.1%} of {cold:.2f} s cold"
        met = [report(warm < WARM_SHARE * cold, times)]

        queue = examples / "bounded_queue.ml"
        queue.write_text(queue.read_text().replace(BEFORE, AFTER))
        seconds, proved = verify(vantage, queue)
        again = f"after an edit to {EDITED}: {', '.join(proved)} proved again, in {seconds:.2f} s"
        met.append(report(proved == [EDITED], again))

        sizes, wait = edit_often(vantage, examples / "spin_lock.ml", arguments.edits)
        early = len(sizes) // 10
        memory = (
            f"server: {sizes[early]:.1f} MB after {early + 1} edits, {sizes[-1]:.1f} MB after "
            f"{len(sizes)}; {wait * 1000:.0f} ms from an edit to its verdict"
        )
        met.append(report(sizes[-1] - sizes[early] < GROWTH_MEGABYTES, memory))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

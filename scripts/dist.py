"""Packs a binary that links the pinned Z3 into an archive that runs wherever it is unpacked.

usage: dist.py BINARY Z3_LIBRARY_FOLDER OUTPUT_FOLDER, from the root of the repository
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

COMPLETIONS = {"bash": "vantage.bash", "fish": "vantage.fish", "zsh": "_vantage"}
LICENCE_NAMES = ("license", "licence", "copying", "copyright", "notice", "unlicense")


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def add_binary(binary: Path, z3: Path, root: Path) -> Path:
    """Copies the binary and its Z3, and makes the copy look for libraries only beside itself."""
    copy = root / "vantage"
    shutil.copy(binary, copy)
    (library,) = (n for n in output("patchelf", "--print-needed", copy).split() if "libz3" in n)
    shutil.copy(z3 / library, root / library)
    output("patchelf", "--set-rpath", "$ORIGIN", copy)
    return copy


def add_licences(folder: Path) -> None:
    """Copies the licences of Z3 and of each crate that the binary is made of."""
    shutil.copytree("dist/licences", folder)
    cargo = os.environ.get("CARGO", "cargo")
    tree = output(cargo, "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    host = output(cargo, "-vV").split("host: ")[1].split()[0]
    metadata = output(cargo, "metadata", "--locked", "--format-version=1", "--filter-platform", host)
    rows = ["| Crate | Licence |", "|---|---|"]
    for crate in json.loads(metadata)["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        name = f"{crate['name']}-{crate['version']}"
        rows.append(f"| {name} | {crate['license']} |")
        source = Path(crate["manifest_path"]).parent
        for file in source.rglob("*"):
            if file.is_file() and file.name.lower().startswith(LICENCE_NAMES):
                copy = folder / name / file.relative_to(source)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, copy)
    with (folder / "README.md").open("a") as notes:
        print("", *rows, sep="\n", file=notes)


def main(binary: Path, z3: Path, destination: Path) -> None:
    version = output(binary, "--version").split()[1]
    name = f"vantage-{version}-{platform.machine()}-{sys.platform}"
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, name)
        (root / "completions").mkdir(parents=True)
        vantage = add_binary(binary, z3, root)
        for shell, file in COMPLETIONS.items():
            (root / "completions" / file).write_text(output(vantage, "completions", shell))
        add_licences(root / "licences")
        shutil.copy("README.md", root)
        for folder in ("docs", "examples", "schema"):
            shutil.copytree(folder, root / folder)

        destination.mkdir(parents=True, exist_ok=True)
        path = destination / f"{name}.tar.gz"
        with tarfile.open(path, "w:gz", compresslevel=6) as archive:
            archive.add(root, name)
    print(path)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))

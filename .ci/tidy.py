"""Runs clang-tidy on each unit of a build, except those that have passed before as they now are.

    tidy.py BUILD

A pass is remembered under a digest of the linter's version, its settings, the compile command, and
every file that the unit reads. The checkout's path is left out, so all checkouts share the cache.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

TIDY = "clang-tidy-22"
ROOT = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "rtcheck", "tidy")


def output_of(words: list[str], folder: str | Path = ROOT) -> str:
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def portable_digest(data: bytes) -> str:
    return hashlib.sha256(data.replace(bytes(ROOT), b"")).hexdigest()


@cache
def file_digest(path: Path) -> str:
    return portable_digest(bytes(path) + b"\0" + path.read_bytes())


def files_read_by(unit: dict[str, str]) -> list[Path]:
    words = shlex.split(unit["command"])
    output = words.index("-o")
    rule = output_of([*words[:output], *words[output + 2:], "-M"], unit["directory"])
    return [Path(unit["directory"], name) for name in shlex.split(rule.replace("\\\n", ""))[1:]]


def passes(build: str, settings: str, unit: dict[str, str]) -> bool:
    parts = [settings, unit["command"], *map(file_digest, files_read_by(unit))]
    mark = CACHE / portable_digest("\n".join(parts).encode())
    if not mark.exists():
        if subprocess.run([TIDY, "-p", build, "--quiet", unit["file"]], check=False).returncode:
            return False
        mark.touch()
    return True


def main(build: str) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    names = output_of(["git", "ls-files", "--cached", "--others", "--exclude-standard",
                       "*.clang-tidy"]).splitlines()
    version = [line for line in output_of([TIDY, "--version"]).splitlines() if "version" in line]
    settings = " ".join([*version, *(file_digest(ROOT / name) for name in names)])
    units = json.loads(Path(build, "compile_commands.json").read_text("utf-8"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(passes, build, settings), units))
    print(f"clang-tidy: {sum(results)} of {len(results)} units are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

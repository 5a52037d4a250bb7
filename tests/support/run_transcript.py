"""Runs the `console` blocks of a Markdown file and compares what they print.

    run_transcript.py SOURCE_DIR BUILD_DIR FILE.md

In a block, `$ ` starts a command and `> ` continues it. The lines that follow are its output,
both streams together, and a last line `[exit N]` gives a status other than zero. A line of `...`
stands for any lines. The commands run in one scratch folder that looks like a built checkout,
with rtcheck on the PATH and the checkout in $SOURCE.
"""

import difflib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path


def commands_in(markdown: str) -> Iterator[tuple[str, list[str]]]:
    for block in re.findall(r"^```console\n(.*?)^```$", markdown, re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, *lines = entry.removesuffix("\n").split("\n")
            while lines and lines[0].startswith("> "):
                command += "\n" + lines.pop(0).removeprefix("> ")
            yield command, lines


def matches(expected: list[str], output: str, status: int) -> bool:
    status_line = [f"[exit {status}]"] if status else []
    if [line for line in expected[-1:] if line.startswith("[exit ")] != status_line:
        return False
    lines = expected[:len(expected) - len(status_line)]
    pattern = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line + "\n") for line in lines)
    return re.fullmatch(pattern, output) is not None


def main(source: Path, build: Path, transcript: Path) -> int:
    commands = list(commands_in(transcript.read_text(encoding="utf-8")))
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(source / "examples")
        Path(folder, "build").mkdir()
        Path(folder, "build", "release").symlink_to(build)
        environment = os.environ | {"PATH": f"{build}:{os.environ['PATH']}", "SOURCE": str(source)}
        for command, expected in commands:
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command], cwd=folder, env=environment,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                encoding="utf-8", errors="replace", check=False)
            if not matches(expected, done.stdout, done.returncode):
                failures += 1
                found = [*done.stdout.splitlines(), f"[exit {done.returncode}]"]
                print(f"$ {command}", *difflib.ndiff(expected, found), "", sep="\n")
    print(f"{len(commands) - failures} of {len(commands)} commands gave their output")
    return 1 if failures or not commands else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(word).resolve() for word in sys.argv[1:4])))

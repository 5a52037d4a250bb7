"""Runs the `console` blocks of a Markdown file and compares what they print.

    run_transcript.py SOURCE_DIR BUILD_DIR FILE.md

In a block, `$ ` starts a command and `> ` continues it. The lines that follow are its output,
both streams together, and a last line `[exit N]` gives a status other than zero. A line of `...`
stands for any lines. The commands run in one scratch folder that looks like a built checkout,
with rtcheck on the PATH and the checkout in $SOURCE.

A block that opens with ```LANGUAGE file=NAME is saved under that name. `rtcheck serve ... &` starts
a service on a free port, which later commands reach as port 8181, and `kill %1` stops it.
"""

import difflib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

USUAL_PORT = ":8181"


class Shell:
    def __init__(self, folder: str, environment: dict[str, str]) -> None:
        self.folder, self.environment = folder, environment
        self.service: subprocess.Popen[str] | None = None
        self.port = USUAL_PORT

    def start(self, command: str) -> subprocess.Popen[str]:
        return subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", command], cwd=self.folder, env=self.environment,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", errors="replace")

    def run(self, command: str) -> tuple[str, int]:
        if command.startswith("rtcheck serve ") and command.endswith(" &"):
            return self.serve(command.removesuffix(" &"))
        if command == "kill %1":
            return "", self.stop()
        process = self.start(command.replace(USUAL_PORT, self.port))
        output = process.communicate()[0].replace(self.port, USUAL_PORT)
        return output.removesuffix("\n") + "\n" if output else "", process.returncode

    def serve(self, command: str) -> tuple[str, int]:
        """Gives what the service prints until it listens."""
        self.service = self.start(f"exec {command} --listen 127.0.0.1:0")
        output = ""
        for line in self.service.stdout or ():
            output += line
            if line.startswith("listening on "):
                self.port = line[line.rindex(":"):].strip()
                return output.replace(self.port, USUAL_PORT), 0
        return output, self.service.wait()

    def stop(self) -> int:
        service, self.service = self.service, None
        if service is None:
            return 1
        service.terminate()
        service.communicate()
        return service.returncode


def commands_in(markdown: str, folder: str) -> Iterator[tuple[str, list[str]]]:
    """Saves each file when it comes to it."""
    for info, block in re.findall(r"^```(.*?)\n(.*?)^```$", markdown, re.M | re.S):
        if name := info.partition(" file=")[2]:
            Path(folder, name).write_text(block, encoding="utf-8")
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:] if info == "console" else ():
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
    count = failures = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(source / "examples")
        Path(folder, "build").mkdir()
        Path(folder, "build", "release").symlink_to(build)
        shell = Shell(folder, os.environ | {"PATH": f"{build}:{os.environ['PATH']}",
                                            "SOURCE": str(source)})
        try:
            for command, expected in commands_in(transcript.read_text(encoding="utf-8"), folder):
                count += 1
                output, status = shell.run(command)
                if not matches(expected, output, status):
                    failures += 1
                    found = [*output.splitlines(), f"[exit {status}]"]
                    print(f"$ {command}", *difflib.ndiff(expected, found), "", sep="\n")
        finally:
            shell.stop()
    print(f"{count - failures} of {count} commands gave their output")
    return 1 if failures or not count else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(word).resolve() for word in sys.argv[1:4])))

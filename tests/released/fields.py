"""Runs a command, and prints its exit status and the path and type of each field of its JSON."""

import json
import subprocess
import sys
import textwrap
from collections.abc import Iterator


def fields_of(value: object, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from fields_of(item, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value:
        for item in value:
            yield from fields_of(item, path + "[]")
    else:
        yield f"{path}:{type(value).__name__}"


def main(command: list[str]) -> None:
    done = subprocess.run([*command, "--json"], capture_output=True, check=False)
    found = {it for line in done.stdout.splitlines() for it in fields_of(json.loads(line), "")}
    print(textwrap.fill(" ".join([f"exit {done.returncode}:", *sorted(found)]), 110))


if __name__ == "__main__":
    main(sys.argv[1:])

"""Checks the includes between folders against layers.txt.

    layers.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

INCLUDE = re.compile(
    r'^\s*#\s*include\s*["<]((?:\.\.|engine|policy|authz|tests|rtcheck)/[^">]+)', re.M)
Includes = dict[PurePosixPath, list[PurePosixPath]]


def read_includes(root: Path) -> Includes:
    sources = [path for top in ("engine", "policy", "authz")
               for path in sorted((root / top).rglob("*")) if path.suffix in (".cpp", ".hpp", ".h")]
    return {PurePosixPath(path.relative_to(root)):
            [PurePosixPath("authz/include" if name.startswith("rtcheck/") else "", name)
             for name in INCLUDE.findall(path.read_text("utf-8"))] for path in sources}


def order_faults(includes: Includes, order: list[str]) -> Iterator[str]:
    for file, names in includes.items():
        if str(file.parent) not in order:
            yield f"{file}: its folder is not in .ci/layers.txt"
            continue
        allowed = order[:order.index(str(file.parent)) + 1]
        for name in names:
            if str(name.parent) not in allowed:
                yield f"{file}: includes {name}, which is not above it in .ci/layers.txt"


def rule_faults(includes: Includes, folder: str, forbidden: str) -> Iterator[str]:
    pending = [file for file in includes if file.is_relative_to(folder)]
    seen = set(pending)
    while pending:
        file = pending.pop()
        for name in includes.get(file, []):
            if name.is_relative_to(forbidden):
                yield f"{file}: includes {name}, but {folder} may not reach {forbidden}"
            elif name not in seen:
                seen.add(name)
                pending.append(name)


def main(root: Path) -> int:
    text = Path(__file__).with_name("layers.txt").read_text("utf-8")
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    includes = read_includes(root)
    faults = list(order_faults(includes, [line for line in lines if " !> " not in line]))
    for folder, sign, forbidden in (line.partition(" !> ") for line in lines):
        if sign:
            faults.extend(rule_faults(includes, folder, forbidden))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]))

"""Measures each shape of policy at its usual size and at ten times that, and prints Markdown.

    PYTHONPATH=tests/authz/command/input limits.py RTCHECK
"""

import statistics
import sys
from pathlib import Path

from shapes import SHAPES, Shape

ROUNDS = 3


def cost(program: Path, shape: Shape, size: int) -> tuple[float, float]:
    runs = [shape.run(program, size) for _ in range(ROUNDS)]
    if any(run.output.split()[0] != shape.verdict for run in runs):
        sys.exit(f"{shape.name}: {runs[0].output[:300]}")
    return statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs)


def main(program: Path) -> None:
    print("| What grows | Usual size | ms | At ten times, ms | Ratio | Peak MB |")
    print("| --- | --: | --: | --: | --: | --: |")
    for shape in SHAPES:
        usual, _ = cost(program, shape, shape.usual)
        large, megabytes = cost(program, shape, 10 * shape.usual)
        print(f"| {shape.name} | {shape.usual:,} | {usual * 1e3:,.0f} | {large * 1e3:,.0f} "
              f"| {large / usual:.1f} | {megabytes:,.0f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

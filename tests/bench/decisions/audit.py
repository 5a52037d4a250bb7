"""Measures listings, `lint` and `diff` on drive, and prints Markdown.

    audit.py BUILD
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from contenders import contenders
from run import figure, table
from workloads import Drive

ROUNDS = 5
SCALES = 1, 4
SIZES = range(100, 1_000), range(1_000, 10_000), range(10_000, 10 ** 9)


def measure_listings(build: Path, folders: list[Path]) -> None:
    against_checks, by_size = [], []
    for scale, folder in zip(SCALES, folders):
        figures = contenders(build)["listings"].run("drive", folder).figures
        for kind in "members", "roles":
            entries, listing, checking = (
                figures[f"{kind}_{key}"] for key in ("entries", "listing", "checking"))
            ratios = [every / one for every, one in zip(checking, listing)]
            name = f"`{kind}`, drive × {scale}"
            against_checks.append([name, *map(figure, [
                statistics.median(entries), statistics.median(listing) * 1e3,
                statistics.median(checking) * 1e3, statistics.median(ratios), min(ratios)])])
            costs = [[seconds / count * 1e6 for count, seconds in zip(entries, listing)
                      if int(count) in size] for size in SIZES]
            by_size.append([name, *(figure(statistics.median(it)) if it else "" for it in costs)])
    table(["Median listing", "Entries", "ms", "Checking every candidate, ms", "Ratio",
           "Least ratio"], against_checks)
    table(["µs for an entry, in listings of", "100 to 1,000", "to 10,000", "more"], by_size)


def one_line_changes(text: str) -> dict[str, str]:
    def without(start: str) -> str:
        first = text.index("\n" + start)
        return text[:first] + text[text.index("\n", first + 1):]

    return {
        "a user joins a group": text + "group:4000.member <- user:new\n",
        "a user leaves a group": without("group:4000.member <- user:"),
        "a top folder is shared": text + "folder:0.viewer <- group:1.member\n",
        "a folder loses its parent": without("folder:100.parent"),
        "the rule gains an exclusion": text.replace(
            Drive.rules, "?d.view <- (?d.viewer | ?d.parent.view) except user:7\n"),
        "the rule is reworded": text.replace(
            Drive.rules, "?x.view <- ?x.parent.view | ?x.viewer\n"),
    }


def measure_commands(build: Path, folder: Path) -> None:
    policy = folder / "policy.rt"
    commands: dict[str, list[str | Path]] = {
        "Loading, and one request": [policy, "--request", "doc:0.view", "user:0"],
        "`lint`": ["lint", policy]}
    for number, (name, text) in enumerate(one_line_changes(policy.read_text("utf-8")).items()):
        changed = folder / f"changed-{number}.rt"
        changed.write_text(text, "utf-8")
        commands[f"`diff`: {name}"] = ["diff", policy, changed]
    times = defaultdict(list)
    verdicts = {}
    for _ in range(ROUNDS):
        for name, words in commands.items():
            start = time.perf_counter()
            done = subprocess.run([build / "rtcheck", *words], stdout=subprocess.PIPE, text=True,
                                  check=False)
            times[name].append(time.perf_counter() - start)
            if done.returncode not in (0, 1):
                sys.exit(f"{name} was not settled")
            verdicts[name] = done.stdout.split()[0]
    medians = {name: statistics.median(samples) for name, samples in times.items()}
    load = next(iter(medians.values()))
    table(["Whole process", "Verdict", "Seconds", "Times the load"],
          [[name, verdicts[name], figure(it), figure(it / load)] for name, it in medians.items()])


def main(build: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(scale)) for scale in SCALES]
        for scale, folder in zip(SCALES, folders):
            Drive(scale).write(folder)
        measure_listings(build, folders)
        measure_commands(build, folders[0])


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

"""Measures decisions beside a hand-written floor and four peers, and prints Markdown.

    run.py BUILD [checks] [scale] [changes]

BUILD is the folder with `rtcheck` and `rtcheck_bench`. Without a part's name, all are run. The
contenders take turns, and each figure is the median of its rounds. An answer that differs from
the floor's ends the run.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from contenders import Round, contenders
from workloads import Delegation, Drive, Polynomial, Rbac, Workload

ROUNDS = 9
PEERS = ["SQLite", "SWI-Prolog", "Cedar", "Casbin"]
WORKLOADS: dict[str, type[Workload]] = {
    "rbac": Rbac, "drive": Drive, "polynomial": Polynomial, "delegation": Delegation}
STATEMENTS_AT_SCALE_ONE = {"rbac": 110_000, "drive": 325_000}
BATCH_REQUESTS = 1_000_000


def table(heads: list[str], rows: list[list[str]]) -> None:
    rule = ["---", *["--:"] * (len(heads) - 1)]
    print("".join(f"| {' | '.join(row)} |\n" for row in [heads, rule, *rows]), flush=True)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}" if value >= 1 else f"{value:.2g}"


class Results:
    """The rounds of each contender on one workload."""

    def __init__(self, statements: int) -> None:
        self.statements = statements
        self.rounds: dict[str, list[Round]] = defaultdict(list)

    def excuse(self, name: str) -> str:
        return self.rounds[name][0].excuse

    def of(self, name: str, key: str) -> float:
        return statistics.median(value for it in self.rounds[name] for value in it.figures[key])

    def cell(self, name: str, key: str) -> str:
        return self.excuse(name) or figure(self.of(name, key))

    def compare_answers(self) -> None:
        truth = self.rounds["Floor"][0].answers
        for name, rounds in self.rounds.items():
            if not all(it.excuse or (it.answers and truth.startswith(it.answers)) for it in rounds):
                sys.exit(f"{name} and the floor answer differently")


class Bench:
    def __init__(self, build: Path, scratch: Path) -> None:
        self.build = build
        self.scratch = scratch
        self.contenders = contenders(build)
        self.targets: list[list[str]] = []

    def write(self, workload: Workload) -> tuple[Path, int]:
        folder = self.scratch / str(len(list(self.scratch.iterdir())))
        return folder, workload.write(folder)

    def judge(self, measure: str, value: float, sign: str, target: float) -> None:
        is_met = value >= target if sign == "≥" else value <= target
        self.targets.append([measure, figure(value), f"{sign} {target:,g}",
                             "met" if is_met else "**missed**"])

    def checks(self) -> None:
        all_results = {name: self.race(name) for name in WORKLOADS}
        names = ["rtcheck", "Floor", *PEERS]
        rows = [[name, *(it.cell(name, "median") for it in all_results.values())] for name in names]
        for key, label in ("permit", "permits"), ("deny", "denials"), ("p99", "p99"):
            rows.append([f"rtcheck, {label}",
                         *(it.cell("rtcheck", key) for it in all_results.values())])
        rows.append(["Requests allowed", *(
            f"{statistics.fmean(map(int, it.rounds['Floor'][0].answers)):.0%}"
            for it in all_results.values())])
        table(["Median check, µs", *all_results], rows)
        for name, results in all_results.items():
            self.judge_checks(name, results)

    def race(self, name: str) -> Results:
        workload = WORKLOADS[name]()
        folder, statements = self.write(workload)
        results = Results(statements)
        for turn in range(ROUNDS):
            # The last two are far behind, and slow to start.
            for contender in ["rtcheck", "Floor", *(PEERS if turn == 0 else PEERS[:2])]:
                results.rounds[contender].append(self.contenders[contender].run(name, folder))
        results.compare_answers()
        if name == "drive":
            self.judge_drive(workload, folder, results)
        return results

    def judge_checks(self, name: str, results: Results) -> None:
        ours = results.of("rtcheck", "median")
        peers = [peer for peer in PEERS if not results.excuse(peer)]
        lead = {"rbac": 3, "drive": 5, "polynomial": 1}.get(name)
        if peers and lead:
            fastest = min(peers, key=lambda peer: results.of(peer, "median"))
            self.judge(f"{name}: {fastest}, the fastest peer / rtcheck",
                       results.of(fastest, "median") / ours, "≥", lead)
        if name in STATEMENTS_AT_SCALE_ONE:
            self.judge(f"{name}: rtcheck / floor", ours / results.of("Floor", "median"), "≤", 5)
            self.judge(f"{name}: bytes for a statement",
                       results.of("rtcheck", "bytes") / results.statements, "≤", 100)
        self.judge(f"{name}: p99 / median", results.of("rtcheck", "p99") / ours, "≤", 5)

    def judge_drive(self, workload: Workload, folder: Path, results: Results) -> None:
        table(["Loading drive", "Seconds", "MB", "Peak MB"], [
            [name, figure(results.of(name, "load")),
             *(figure(results.of(name, key) / 1e6) for key in ("bytes", "peak"))]
            for name in ("rtcheck", "Floor", "SQLite") if not results.excuse(name)])
        threads = self.contenders["threads"].run("drive", folder)
        self.judge("drive: two threads / one", statistics.median(threads.figures["speedup"]), "≥",
                   1.8)
        self.targets.append(["drive: the same, with a separate policy for each thread",
                             figure(statistics.median(threads.figures["ceiling"])), "", ""])
        if not results.excuse("SQLite"):
            self.judge("drive: rtcheck's load / SQLite's",
                       results.of("rtcheck", "load") / results.of("SQLite", "load"), "≤", 1)
            self.judge("drive: `--batch` / SQLite, in checks per second",
                       results.of("SQLite", "mean") / self.batch_microseconds(workload, folder),
                       "≥", 10)

    def batch_microseconds(self, workload: Workload, folder: Path) -> float:
        """For one request, with its share of starting the process and loading the policy."""
        batch, answers = folder / "batch.jsonl", folder / "answers.jsonl"
        requests = workload.requests(BATCH_REQUESTS)
        batch.write_text("".join(
            json.dumps({"owner": resource, "role": "view", "member": member}) + "\n"
            for resource, member, *_ in requests), encoding="utf-8")
        seconds = []
        for _ in range(ROUNDS):
            with open(answers, "wb") as output:
                start = time.perf_counter()
                subprocess.run([self.build / "rtcheck", folder / "policy.rt", "--batch", batch],
                               stdout=output, check=True)
                seconds.append(time.perf_counter() - start)
        (folder / "requests.tsv").write_text("".join(
            "\t".join(map(str, request)) + "\n" for request in requests), encoding="utf-8")
        verdicts = [json.loads(line)["verdict"] for line in answers.read_text("utf-8").splitlines()]
        truth = self.contenders["Floor"].run("drive", folder).answers
        if verdicts != ["permit" if answer == "1" else "deny" for answer in truth]:
            sys.exit("--batch and the floor answer differently")
        return 1e6 * statistics.median(seconds) / BATCH_REQUESTS

    def scale(self) -> None:
        rows = []
        for name, statements in STATEMENTS_AT_SCALE_ONE.items():
            written = [self.write(WORKLOADS[name](10 ** power / statements)) for power in (5, 6, 7)]
            sizes = [Results(count) for _, count in written]
            for _ in range(ROUNDS):
                for (folder, _), results in zip(written, sizes):
                    results.rounds["rtcheck"].append(self.contenders["rtcheck"].run(name, folder))
            for (folder, _), results in zip(written, sizes):
                results.rounds["Floor"].append(self.contenders["Floor"].run(name, folder))
                results.compare_answers()
                rows.append([f"{name}, {round(results.statements, -4):,}",
                             results.cell("rtcheck", "load"),
                             *(figure(results.of("rtcheck", key) / results.statements)
                               for key in ("bytes", "peak")),
                             results.cell("rtcheck", "median"), results.cell("Floor", "median")])
            for key, label, limit in ("load", "load", 12), ("bytes", "memory", 12), (
                    "median", "check", 3):
                self.judge(f"{name}: {label} for ten times the statements, the worse step",
                           max(large.of("rtcheck", key) / small.of("rtcheck", key)
                               for small, large in zip(sizes, sizes[1:])), "≤", limit)
        table(["Statements", "Load, s", "Bytes each", "At the peak", "Check, µs", "Floor, µs"],
              rows)

    def changes(self) -> None:
        folder, _ = self.write(Drive(10 ** 6 / STATEMENTS_AT_SCALE_ONE["drive"]))
        figures = self.contenders["changes"].run("drive", folder).figures
        times, reload = figures["change"], figures["load"][0]
        table(["One change among a million statements", "ms"], [
            [label, figure(1000 * seconds)] for label, seconds in [
                ("Median", statistics.median(times)),
                ("Mean, with the rebuilds", statistics.fmean(times)),
                ("Longest, a rebuild", max(times)), ("A reload", reload)]])
        self.judge("drive: reload / mean change", reload / statistics.fmean(times), "≥", 1000)


if __name__ == "__main__":
    parts = {"checks": Bench.checks, "scale": Bench.scale, "changes": Bench.changes}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= parts.keys():
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder_name:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(folder_name))
        for part in sys.argv[2:] or parts:
            parts[part](bench)
        table(["Measure", "Measured", "Target", ""], bench.targets)

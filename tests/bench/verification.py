"""Times `rtcheck verify` beside Z3's Spacer, as whole processes, and prints Markdown.

    verification.py RTCHECK

The questions are the `// reachable:` and `// unreachable:` comments of the programs. Z3 gets the
same question as Horn clauses. A verdict that contradicts a comment ends the run.
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = [ROOT / "examples/programs", ROOT / "tests/bench/programs"]
Z3_SECONDS = 15
Z3_VERDICTS = {"sat": "unreachable", "unsat": "reachable"}
MOST_ROUNDS = 21
SECONDS_FOR_ROUNDS = 4


@dataclass
class Run:
    command: list[str]
    first_line: str = ""
    samples: list[float] = field(default_factory=list)

    def repeat(self) -> None:
        start = time.perf_counter()
        done = subprocess.run(self.command, capture_output=True, text=True, check=False)
        self.samples.append(time.perf_counter() - start)
        self.first_line = done.stdout.partition("\n")[0]

    def megabytes(self) -> float:
        done = subprocess.run(["time", "-f", "%M", *self.command], capture_output=True, text=True,
                              check=False)
        return int(done.stderr.split()[-1]) / 1024

    @property
    def ms(self) -> float:
        return 1000 * statistics.median(self.samples)

    @property
    def verdict(self) -> str:
        word = Z3_VERDICTS.get(self.first_line, self.first_line)
        return word if word in Z3_VERDICTS.values() else "unknown"


def measure(runs: list[Run]) -> None:
    """In turns, so that a change in the machine's load falls on all alike."""
    for _ in range(MOST_ROUNDS):
        for run in runs:
            if sum(run.samples) < SECONDS_FOR_ROUNDS:
                run.repeat()


class Bench:
    def __init__(self, rtcheck: str, scratch: Path) -> None:
        self.rtcheck = rtcheck
        self.scratch = scratch

    def ours(self, program: Path, goal: str, *flags: str) -> Run:
        return Run([self.rtcheck, "verify", str(program), "--query", goal, *flags])

    def z3(self, program: Path, goal: str) -> Run:
        clauses = subprocess.run(self.ours(program, goal, "--emit", "smt2").command,
                                 capture_output=True, text=True, check=True).stdout
        path = self.scratch / f"{len(list(self.scratch.iterdir()))}.smt2"
        path.write_text(clauses, encoding="utf-8")
        return Run(["z3", f"-T:{Z3_SECONDS}", "fp.engine=spacer", str(path)])

    def subway(self, threshold: int) -> Path:
        text = (FOLDERS[0] / "subway.dl").read_text(encoding="utf-8")
        path = self.scratch / f"subway-{threshold}.dl"
        path.write_text(re.sub(r"\b9\b", str(threshold - 1), text), encoding="utf-8")
        return path

    def targets(self) -> None:
        ten, million = self.subway(10), self.subway(10**6)
        goals = {"reachable": "Stopped(b, s, d), b - s >= ",
                 "unreachable": "Stopped(b, s, d), b - s > "}
        z3 = {name: self.z3(ten, goal + "20") for name, goal in goals.items()}
        small = {name: self.ours(ten, goal + "20") for name, goal in goals.items()}
        large = {name: self.ours(million, goal + "2000000") for name, goal in goals.items()}
        textbook = ["--textbook", "--bound", "-20"]
        states = [f"--query={state}(b, s, d)" for state in ("Ontime", "Brake", "Late")]
        papers = {
            "range -10 .. 20": self.ours(ten, "Stopped(b, s, d)", *states, "--range=b - s",
                                         *textbook),
            "unreachable": self.ours(ten, goals["unreachable"] + "20", *textbook)}
        measure([run for runs in (z3, small, large, papers) for run in runs.values()])
        print("| Subway | rtcheck, ms | Against | ms | Ratio |\n|---|--:|---|--:|--:|")
        for name in goals:
            for run in (z3[name], small[name], large[name]):
                require(run.verdict == name, run)
            print(f"| Threshold 10, {name} | {small[name].ms:.1f} | Z3 | {z3[name].ms:.0f} | "
                  f"{small[name].ms / z3[name].ms:.3f} |")
            print(f"| Threshold 1,000,000, {name} | {large[name].ms:.1f} | Threshold 10 | "
                  f"{small[name].ms:.1f} | {large[name].ms / small[name].ms:.2f} |")
        both = sum(run.ms for run in z3.values())
        for expected, run in papers.items():
            require(run.first_line == expected, run)
            print(f"| `--textbook --bound -20`, {expected}, in {run.megabytes():.0f} MB | "
                  f"{run.ms:.0f} | Z3, both queries | {both:.0f} | {run.ms / both:.2f} |")

    def programs(self) -> None:
        print("\n| Program | Truth | rtcheck, ms | Z3, ms | Z3 / rtcheck |\n|---|---|--:|--:|--:|")
        for program in (path for folder in FOLDERS for path in sorted(folder.iterdir())):
            text = program.read_text(encoding="utf-8")
            for truth, goal in re.findall(r"^// (?:hard, )?((?:un)?reachable): (.*)", text, re.M):
                runs = [self.ours(program, goal), self.z3(program, goal)]
                measure(runs)
                for run in runs:
                    require(run.verdict in (truth, "unknown"), run)
                cells = [f"{run.ms:.0f}" if run.verdict == truth else "unknown" for run in runs]
                ratio = "" if "unknown" in cells else f"{runs[1].ms / runs[0].ms:.1f}"
                print(f"| {program.name} | {truth} | {' | '.join(cells)} | {ratio} |", flush=True)


def require(holds: bool, run: Run) -> None:
    if not holds:
        sys.exit(f"{' '.join(run.command)} printed `{run.first_line}`")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if not shutil.which("z3"):
        sys.exit("skipped: z3 is not installed")
    with tempfile.TemporaryDirectory() as folder_name:
        bench = Bench(sys.argv[1], Path(folder_name))
        bench.targets()
        bench.programs()

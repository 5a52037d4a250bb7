"""Runs one contender of the decision benchmark, and reads what it prints.

A line is a name and a number, such as `load 0.25`, or a check: its answer, its nanoseconds, and
the nanoseconds of an empty measurement. A contender that cannot run prints one word that says why.
"""

import os
import shutil
import statistics
import subprocess
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass
class Round:
    excuse: str = ""
    figures: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    answers: str = ""

    def read(self, output: str) -> None:
        times: list[int] = []
        idle: list[int] = []
        answers: list[str] = []
        for words in map(str.split, output.splitlines()):
            if len(words) == 1:
                self.excuse = words[0]
            elif len(words) == 2:
                self.figures[words[0]].append(float(words[1]))
            else:
                answers.append(words[0])
                times.append(int(words[1]))
                idle.append(int(words[2]))
        self.answers = "".join(answers)
        if times:
            warm = len(times) // 11
            self.summarise(times[warm:], idle[warm:], self.answers[warm:])

    def summarise(self, times: list[int], idle: list[int], answers: str) -> None:
        """In microseconds, less the time that reading the clock takes."""
        tick = self.figures.get("tick", [1.0])[0]

        def median(samples: list[int]) -> float:
            return statistics.median_grouped([round(sample / tick) for sample in samples]) * tick

        clock = median(idle)
        for name, nanoseconds in {
                "median": median(times), "mean": statistics.fmean(times),
                "p99": statistics.quantiles(times, n=100)[98],
                "permit": median([time for time, it in zip(times, answers) if it == "1"]),
                "deny": median([time for time, it in zip(times, answers) if it == "0"])}.items():
            self.figures[name].append((nanoseconds - clock) / 1000)


@dataclass
class Contender:
    command: list[str]
    environment: dict[str, str] = field(default_factory=dict)

    def run(self, workload: str, folder: Path) -> Round:
        if not shutil.which(self.command[0]):
            return Round(excuse="skipped")
        done = subprocess.run([*self.command, workload, str(folder)], stdout=subprocess.PIPE,
                              text=True, check=True, env=os.environ | self.environment)
        result = Round()
        result.read(done.stdout)
        return result


def contenders(build: Path) -> dict[str, Contender]:
    program = str(build / "rtcheck_bench")
    modules = {"NODE_PATH": str(build / "peers/node_modules")}
    return {
        "rtcheck": Contender([program, "rtcheck"]),
        "Floor": Contender([program, "floor"]),
        "SQLite": Contender([program, "sqlite"]),
        "SWI-Prolog": Contender(["swipl", "-O", str(HERE / "prolog.pl")]),
        "Cedar": Contender(["node", str(HERE / "peers.js"), "cedar"], modules),
        "Casbin": Contender(["node", str(HERE / "peers.js"), "casbin"], modules),
        "threads": Contender([program, "threads"]),
        "changes": Contender([program, "changes"]),
        "listings": Contender([program, "listings"]),
    }

"""Policies that grow in one way each, and a run of the command on one within 2 GB."""

import os
import resource
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

CAP = 2 * 10 ** 9
REQUEST = ("input", "--request", "A.r", "B")


@dataclass
class Shape:
    """An input and a command, to be run at a usual size and at ten times that."""

    name: str
    usual: int
    verdict: str
    text: Callable[[int], str]
    words: tuple[str, ...] = ()
    command: tuple[str, ...] = REQUEST
    others: Callable[[int], dict[str, str]] = lambda _: {}

    def run(self, program: str | Path, size: int) -> "Run":
        return run_capped(program, [*self.command, *self.words], self.text(size),
                          self.others(size))


def each(pattern: str, count: int, between: str = "\n") -> str:
    return between.join(pattern.format(i=i, next=i + 1) for i in range(count))


def endorsed(count: int, by: int) -> str:
    return (f"A.r <- {count // 2} of A.judge.likes\n" + each("A.judge <- J{i}", count) + "\n"
            + each("J{i}.likes <- B", by))


SHAPES = [
    Shape("Conjoined disjunctions, values missing", 40, "conditional",
          lambda n: "A.r <- B where " + each("(a{i} > 0 or b{i} > 0)", n, " and ")),
    Shape("Conjoined disjunctions, one value given", 40, "deny",
          lambda n: "A.r <- B where " + each("(x > {i} or x < -{next})", n, " and "),
          ("--with", "x=39")),
    Shape("Endorsers, of whom half must agree and do", 60, "permit", lambda n: endorsed(n, n // 2)),
    Shape("Endorsers, one short of half", 60, "deny", lambda n: endorsed(n, n // 2 - 1)),
    Shape("Terms of a sum", 20_000, "permit",
          lambda n: f"A.r <- B where {each('x', n, ' + ')} = {2 * n}", ("--with", "x=2")),
    Shape("Terms of a sum, value missing", 20_000, "conditional",
          lambda n: f"A.r <- B where {each('x', n, ' + ')} = {2 * n}"),
    Shape("Parameters in a sum, values missing", 10_000, "conditional",
          lambda n: f"A.r <- B where {each('x{i}', n, ' + ')} > 0"),
    Shape("Alternatives in a statement", 10_000, "permit",
          lambda n: f"A.r <- {each('U{i}', n, ' | ')} | B"),
    Shape("Items of a list", 10_000, "deny",
          lambda n: f"A.r <- B where x in [{each('{i}', n, ', ')}]", ("--with", "x=-1")),
    Shape("Roles in an intersection", 1_000, "permit",
          lambda n: f"A.r <- {each('O{i}.s', n, ' & ')}\n" + each("O{i}.s <- B", n)),
    Shape("Links of a chain with a condition at each", 5_000, "permit",
          lambda n: f"A.r <- O0.s\nO{n}.s <- B\n" + each("O{i}.s <- O{next}.s where x > 0", n),
          ("--with", "x=1")),
    Shape("Exclusions, each of the next", 2_000, "permit",
          lambda n: f"A.r <- O0.s\nO{n}.s <- B\n" + each("O{i}.s <- B except O{next}.s", n)),
    Shape("Role names", 5_000, "permit",
          lambda n: f"A.r <- A.s0\nA.s{n} <- B\n" + each("A.s{i} <- A.s{next}", n)),
    Shape("Bans on a wildcard", 20_000, "permit",
          lambda n: "A.r <- * except A.ban\n" + each("A.ban <- U{i}", n)),
    Shape("Items of a default that is declared twice", 10_000, "permit",
          lambda n: f"param g: list = {[*range(n)]}\nparam g: list = {[*range(n)][::-1]}\nA.r<-B"),
    Shape("Variables in a statement", 100, "permit",
          lambda n: f"A.s(v: 1) <- B\nA.r <- {each('A.s(v: ?v{i})', n, ' & ')} "
                    f"where {each('?v{i}', n, ' + ')} = {n}"),
    Shape("Digits of a number", 9_000, "permit",
          lambda n: f"A.r <- B where x * x < {'9' * n}", ("--with", "x=7")),
    Shape("Nesting", 9, "permit", lambda n: f"A.r <- {'(' * n}B{')' * n}"),
    Shape("`lint`: intersections for one member", 2_000, "clean",
          lambda n: each("A.r <- B & O{i}.s\nO{i}.s <- B", n), command=("lint", "input")),
    Shape("`lint`: conditions for one member", 1_000, "clean",
          lambda n: each("A.r <- B where x = {i}", n), command=("lint", "input")),
    Shape("`lint`: exclusions, each of the next", 2_000, "clean",
          lambda n: f"O{n}.s <- B\n" + each("O{i}.s <- B except O{next}.s", n) + "\nA.r <- O0.s",
          command=("lint", "input")),
    Shape("`members`: alternatives in a statement", 10_000, "complete",
          lambda n: f"A.r <- {each('U{i}', n, ' | ')}", command=("members", "input", "A.r")),
    Shape("`members`: patterns", 30, "complete",
          lambda n: each('A.r <- * where this like "t{i}:*"', n),
          command=("members", "input", "A.r")),
    Shape("`test`: denials by a ban", 2_000, "passed",
          lambda n: "A.r <- * except A.ban\n" + each("A.ban <- U{i}", n), command=("test", "input"),
          others=lambda n: {"input.rttest": each("deny A.r U{i}", n)}),
    Shape("`diff`: facts of programs, one differing", 2_000, "wider",
          lambda n: each("E({i}, {next}).", n), command=("diff", "input", "new.dl"),
          others=lambda n: {"new.dl": each("E({i}, {next}).", n + 1)}),
]


@dataclass
class Run:
    status: int
    output: str
    seconds: float
    megabytes: float


def run_capped(program: str | Path, words: list[str], text: str = "",
               others: dict[str, str] | None = None, cap: int = CAP) -> Run:
    """The text is in the file `input`. Standard input never ends."""
    with tempfile.TemporaryDirectory() as folder, open("/dev/zero", "rb") as endless:
        for name, content in ({"input": text} | (others or {})).items():
            Path(folder, name).write_text(content, "utf-8")
        with subprocess.Popen(
                [program, *words], cwd=folder, stdin=endless, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, encoding="utf-8",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))) as process:
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
    return Run(os.waitstatus_to_exitcode(status), output, usage.ru_utime + usage.ru_stime,
               usage.ru_maxrss / 1000)


def ask(program: str | Path, text: str, *words: str) -> Run:
    return run_capped(program, [*REQUEST, *words], text)

"""Writes the workloads of the decision benchmark.

A workload is a folder. `policy.rt` is for rtcheck, and `facts.tsv` has the same facts for the
others: a kind, two names and a number. `requests.tsv` has distinct requests in random order: a
resource, a member and three numbers. About half are allowed.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

Fact = tuple[str, str, str, int]
Request = tuple[str, str, int, int, int]

# The first 10,000 warm a contender up.
REQUESTS = 110_000


class Workload:
    rules = ""
    # The statement for each kind of fact.
    statements: dict[str, str] = {}

    def __init__(self, scale: float = 1) -> None:
        self.scale = scale
        self.random = random.Random(1)

    def facts(self) -> Iterator[Fact]:
        return iter(())

    def request(self, allowed: bool) -> Request:
        """Only after the facts. One that is not made to be allowed may happen to be."""
        raise NotImplementedError

    def scaled(self, count: int) -> int:
        return round(count * self.scale)

    def requests(self, count: int) -> list[Request]:
        distinct: dict[Request, None] = {}
        while len(distinct) < count:
            distinct[self.request(len(distinct) % 2 == 0)] = None
        requests = list(distinct)
        self.random.shuffle(requests)
        return requests

    def write(self, folder: Path) -> int:
        """Gives the number of statements."""
        folder.mkdir()
        count = 0
        with open(folder / "policy.rt", "w", encoding="utf-8") as policy, \
                open(folder / "facts.tsv", "w", encoding="utf-8") as table:
            policy.write(self.rules)
            for count, (kind, first, second, number) in enumerate(self.facts(), 1):
                policy.write(self.statements[kind].format(first, second, number) + "\n")
                table.write(f"{kind}\t{first}\t{second}\t{number}\n")
        lines = ("\t".join(map(str, request)) + "\n" for request in self.requests(REQUESTS))
        (folder / "requests.tsv").write_text("".join(lines), encoding="utf-8")
        return count


class Rbac(Workload):
    statements = {"member": "{1}.member <- {0}", "grant": "{0}.use <- {1}.member"}

    def facts(self) -> Iterator[Fact]:
        self.roles = self.scaled(10_000)
        self.role_of = [self.random.randrange(self.roles) for _ in range(self.scaled(100_000))]
        yield from (("grant", f"perm:{r}", f"role:{r}", 0) for r in range(self.roles))
        yield from (("member", f"user:{u}", f"role:{r}", 0) for u, r in enumerate(self.role_of))

    def request(self, allowed: bool) -> Request:
        user = self.random.randrange(len(self.role_of))
        role = self.role_of[user] if allowed else self.random.randrange(self.roles)
        return f"perm:{role}", f"user:{user}", 0, 0, 0


def forest(size: int, depth: int, below: Callable[[int], int]) -> list[int | None]:
    """The parent of each node. Each level is larger than the last by the same factor."""
    ends = [round(size ** (level / depth)) for level in range(1, depth + 1)]
    parents: list[int | None] = [None] * ends[0]
    for start, middle, end in zip([0, *ends], ends, ends[1:]):
        parents += [start + below(middle - start) for _ in range(middle, end)]
    return parents


def ancestry(parents: list[int | None], node: int | None) -> Iterator[int]:
    while node is not None:
        yield node
        node = parents[node]


class Drive(Workload):
    rules = "?d.view <- ?d.viewer | ?d.parent.view\n"
    statements = {"member": "{1}.member <- {0}", "nested": "{1}.member <- {0}.member",
                  "parent": "{0}.parent <- {1}", "share": "{0}.viewer <- {1}.member"}

    def facts(self) -> Iterator[Fact]:
        below = self.random.randrange
        groups = forest(self.scaled(5_000), 4, below)
        self.folders = forest(self.scaled(10_000), 6, below)
        self.shares = [below(len(groups)) for _ in self.folders]
        self.documents = [below(len(self.folders)) for _ in range(self.scaled(100_000))]
        self.users = self.scaled(100_000)
        self.within: dict[int, list[int]] = defaultdict(list)
        for user in range(self.users):
            for group in self.random.sample(range(len(groups)), 2):
                yield "member", f"user:{user}", f"group:{group}", 0
                for holder in ancestry(groups, group):
                    self.within[holder].append(user)
        for kind, name, parents in ("nested", "group", groups), ("parent", "folder", self.folders):
            yield from ((kind, f"{name}:{child}", f"{name}:{parent}", 0)
                        for child, parent in enumerate(parents) if parent is not None)
        yield from (("share", f"folder:{f}", f"group:{g}", 0) for f, g in enumerate(self.shares))
        yield from (("parent", f"doc:{d}", f"folder:{f}", 0) for d, f in enumerate(self.documents))

    def request(self, allowed: bool) -> Request:
        document = self.random.randrange(len(self.documents))
        user = self.random.randrange(self.users)
        if allowed:
            folder = self.random.choice(list(ancestry(self.folders, self.documents[document])))
            user = self.random.choice(self.within[self.shares[folder]] or [user])
        return f"doc:{document}", f"user:{user}", 0, 0, 0


class Polynomial(Workload):
    rules = 'Email.Permit(3Level_C - 4(Level_A)^2 - 2Level_B >= 0) <- "Charlie"\n'

    def request(self, allowed: bool) -> Request:
        a, b, margin = (self.random.randrange(1000) for _ in range(3))
        least = -(-(4 * a * a + 2 * b) // 3)
        return "Email", "Charlie", a, b, least + margin if allowed else least - 1 - margin


class Delegation(Workload):
    """A delegation counts if it is within the giver's own limit, and the taker is not frozen."""

    rules = """Acme.pay <- Acme.spender(limit >= amount)
Acme.spender(limit: ?given) <- Acme.spender(limit >= ?given).delegate(limit: ?given)
    except Acme.frozen
"""
    statements = {"root": "Acme.spender(limit: {2}) <- {0}", "frozen": "Acme.frozen <- {0}",
                  "delegate": "{1}.delegate(limit: {2}) <- {0}"}

    def facts(self) -> Iterator[Fact]:
        self.limits: list[int] = []
        for user, giver in enumerate(forest(self.scaled(100_000), 9, self.random.randrange)):
            if giver is None:
                self.limits.append(10 ** 9)
                yield "root", f"user:{user}", "-", self.limits[-1]
                continue
            overreaches = self.random.random() < 0.01
            percent = 110 if overreaches else self.random.randrange(40, 100)
            self.limits.append(self.limits[giver] * percent // 100)
            yield "delegate", f"user:{user}", f"user:{giver}", self.limits[-1]
            if self.random.random() < 0.01:
                yield "frozen", f"user:{user}", "-", 0

    def request(self, allowed: bool) -> Request:
        user = self.random.randrange(len(self.limits))
        limit = self.limits[user]
        amount = self.random.randint(1, limit) + (0 if allowed else limit)
        return "Acme", f"user:{user}", amount, 0, 0

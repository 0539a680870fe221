"""A program under construction, with who owns what, and its text.

Steps are added in one global order that the program could run in. So a program with no fault
cannot deadlock, and the value of every cell is known at every step.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

WHOLE = Fraction(1)
HALF = Fraction(1, 2)
TYPES = {"ref": "int ref", "field": "box", "atomic": "int Atomic.t", "ghost": "int ghost_ref"}
# Each line is included if its key is used. A call of `pause` closes every open invariant.
PRELUDE = {"item": "type box = { mutable item : int }", "pause": "let pause () = (*@ ensures true *) ()"}


@dataclass(eq=False)
class Cell:
    name: str
    kind: str
    value: int

    @property
    def plain(self) -> bool:
        return self.kind in ("ref", "field")

    def create(self) -> str:
        if self.kind == "ghost":
            return f"(*@ let {self.name} = ghost_ref {self.value} *)"
        form = {"ref": "ref {}", "field": "{{ item = {} }}", "atomic": "Atomic.make {}"}[self.kind]
        return f"let {self.name} = {form.format(self.value)} in"

    def read(self) -> str:
        return {"ref": "!{}", "field": "{}.item", "atomic": "Atomic.get {}"}[self.kind].format(self.name)

    def write(self, value: int | str) -> str:
        form = {"ref": "{} := {}", "field": "{}.item <- {}", "atomic": "Atomic.set {} ({})"}[self.kind]
        return form.format(self.name, value)

    def holds(self, share: Fraction = WHOLE, value: int | str | None = None) -> str:
        """The points-to assertion, by default with the current value."""
        place = f"{self.name}.item" if self.kind == "field" else self.name
        arrow = "|=>" if self.kind == "atomic" else "|->"
        fraction = "" if share == WHOLE else f"{{{share}}}"
        return f"{place} {arrow}{fraction} {self.value if value is None else value}"


Shares = dict[Cell, Fraction]


def conjunction(parts: list[str]) -> str:
    return " ** ".join(parts) or "true"


def describe(shares: Shares) -> list[str]:
    return [cell.holds(share) for cell, share in shares.items()]


def ghost(*statements: str) -> str:
    return f"(*@ {'; '.join(statements)} *) ()"


@dataclass(eq=False)
class Domain:
    name: str
    parent: Domain | None
    owns: Shares = field(default_factory=dict)
    body: list[str | Domain] = field(default_factory=list)
    requires: list[str] = field(default_factory=list)
    outcome: str = "ensures true"
    has_contract: bool = True
    running: bool = True
    passes_messages: bool = False

    def do(self, *statements: str) -> None:
        self.body.extend(statements)

    def needs(self, assertion: str) -> None:
        """Passes a resource down from the first domain, through each spawn on the way."""
        if self.parent:
            self.requires.append(assertion)
            self.parent.needs(assertion)

    def gain(self, shares: Shares) -> None:
        for cell, share in shares.items():
            self.owns[cell] = self.owns.get(cell, Fraction(0)) + share

    def lose(self, shares: Shares) -> None:
        self.gain({cell: -share for cell, share in shares.items()})
        self.owns = {cell: share for cell, share in self.owns.items() if share}

    def readable(self) -> list[Cell]:
        return [cell for cell in self.owns if cell.kind != "ghost"]

    def writable(self) -> list[Cell]:
        return [cell for cell in self.readable() if self.owns[cell] == WHOLE]

    def lines(self) -> list[str]:
        lines = []
        for statement in self.body:
            if isinstance(statement, str):
                lines.append(f"{statement};")
                continue
            lines.append(f"let {statement.name} = Domain.spawn (fun () ->")
            if statement.has_contract:
                lines.append(f"  (*@ requires {conjunction(statement.requires)}")
                lines.append(f"      {statement.outcome} *)")
            lines += [f"  {line}" for line in statement.lines()] + [") in"]
        return [*lines, "()"]


class Program:
    def __init__(self, random: Random, fault: str | None) -> None:
        self.random = random
        self.fault = fault
        self.armed = False
        self.planted = False
        self.declarations: list[str] = []
        self.setup: list[str] = []
        self.cells: list[Cell] = []
        self.sums: list[tuple[Cell, list[Cell]]] = []
        self.domains = [Domain("d0", None)]
        self.names = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def plants(self, fault: str) -> bool:
        """Whether the caller is to make this mistake now. It says so at most once."""
        if self.planted or not self.armed or fault != self.fault:
            return False
        self.planted = True
        return True

    def name(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def cell(self, kind: str, value: int = 0) -> Cell:
        cell = Cell(self.name(kind[0]), kind, value)
        self.setup.append(cell.create())
        return cell

    def plain_cell(self, value: int = 0) -> Cell:
        return self.cell(self.random.choice(["ref", "ref", "field"]), value)

    def token(self, owner: Domain) -> Cell:
        """A ghost cell with one half for `owner`, and the other for an invariant."""
        cell = self.cell("ghost")
        owner.needs(cell.holds(HALF))
        return cell

    def declare(self, keyword: str, cells: list[Cell], parts: list[str]) -> str:
        """Declares a predicate or an invariant over the cells, and gives its instance."""
        name = self.name(keyword[:3])
        parameters = " ".join(f"({cell.name} : {TYPES[cell.kind]})" for cell in cells)
        self.declarations.append(f"(*@ {keyword} {name} {parameters} =\n      {conjunction(parts)} *)")
        return " ".join([name, *(cell.name for cell in cells)])

    def share(self, cells: list[Cell], parts: list[str]) -> str:
        instance = self.declare("invariant", cells, parts)
        self.setup.append(f"(*@ share {instance} *)")
        return instance

    def running(self) -> list[Domain]:
        return [domain for domain in self.domains if domain.running]

    def anyone(self) -> Domain:
        return self.random.choice(self.running())

    def other_than(self, domain: Domain) -> Domain:
        return self.random.choice([other for other in self.running() if other is not domain])

    def some_of(self, owner: Domain, probability: float) -> Shares:
        """A random part of what a domain owns."""
        parts = [WHOLE, WHOLE, WHOLE, HALF, HALF, Fraction(1, 3)]
        return {
            cell: share if cell.kind == "ghost" else share * self.random.choice(parts)
            for cell, share in owner.owns.items()
            if self.chance(probability)
        }

    def text(self) -> str:
        body = [f"    {line}" for line in self.setup + self.domains[0].lines()]
        prelude = [line for mark, line in PRELUDE.items() if any(mark in used for used in body)]
        return "\n".join([*prelude, *self.declarations, "", "let () =", "  try", *body, "  with Exit -> ()", ""])

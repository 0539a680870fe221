"""Steps of one domain, on cells that it owns."""

from program import WHOLE, Cell, Domain, Program

FAULTS = ["wrong-assertion", "unowned-write", "unowned-read", "skipped-write", "loop-lie"]


def check(p: Program, domain: Domain, cell: Cell) -> None:
    value = cell.value + p.plants("wrong-assertion")
    forms = ["assert ({0} = {1})", "assert ({0} = {1})", "if {0} <> {1} then assert false", "assert ({0} + 1 > {1})"]
    domain.do(p.random.choice(forms).format(cell.read(), value))


def update(p: Program, domain: Domain, cell: Cell) -> None:
    """Raises the value of the cell, so that no stale read can pass for a fresh one."""
    amount = p.random.randint(1, 3)
    old, new = cell.value, cell.value + amount
    add = cell.write(f"{cell.read()} + {amount}")

    def loop(rounds: int) -> str:
        invariant = cell.holds(WHOLE, f"{old} + i - 1")
        return f"for i = 1 to {rounds} do (*@ invariant {invariant} *) {cell.write(f'{cell.read()} + 1')} done"

    forms = [
        cell.write(new),
        cell.write(new),
        add,
        loop(amount),
        f"(if {cell.read()} = {old} then {add} else {cell.write(0)})",
        f"(try {add}; raise Not_found with Not_found -> ())",
        f"(try if {cell.read()} >= {old} then raise Not_found; {cell.write(0)} with Not_found -> {add})",
    ]
    if cell.kind == "atomic":
        forms += [
            f"assert (Atomic.exchange {cell.name} {new} = {old})",
            f"assert (Atomic.fetch_and_add {cell.name} {amount} = {old})",
            f"assert (Atomic.compare_and_set {cell.name} {old} {new})",
        ]
    planted = p.planted
    if p.plants("skipped-write"):
        forms = [f"(try if {cell.read()} = {old} then raise Not_found; {add} with Not_found -> ())"]
    elif p.plants("loop-lie"):
        forms = [loop(amount - 1), loop(amount).replace("+ 1 done", "+ 0 done")]
    domain.do(p.random.choice(forms))
    cell.value = new
    if p.planted != planted:
        check(p, domain, cell)


def work(p: Program, domain: Domain) -> None:
    foreign = [cell for cell in p.cells if cell.plain and cell not in domain.owns]
    partial = [cell for cell in p.cells if cell.plain and cell not in domain.writable()]
    if partial and p.plants("unowned-write"):
        update(p, domain, p.random.choice(partial))
    elif foreign and p.plants("unowned-read"):
        check(p, domain, p.random.choice(foreign))
    elif domain.writable() and p.chance(0.6):
        update(p, domain, p.random.choice(domain.writable()))
    elif domain.readable():
        check(p, domain, p.random.choice(domain.readable()))


def step(p: Program) -> None:
    work(p, p.anyone())

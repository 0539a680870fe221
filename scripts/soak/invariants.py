"""Steps on cells that stay in an invariant."""

import local
from program import HALF, WHOLE, Program, ghost

COUNTER_FAULTS = ["lost-update", "ghost-lie", "exact-too-soon"]
RANGE_FAULTS = ["out-of-range", "range-lie", "stable-read"]
OPEN_FAULTS = ["opened-twice"]
EXPOSED_FAULTS = ["open-subjective", "open-plain"]


def counter(p: Program) -> None:
    """An atomic cell holds the sum of ghost contributions, which then travel like any other cell."""
    total = p.cell("atomic")
    c = total.name
    users = p.random.sample(p.running(), 2)
    parts = [p.token(user) for user in users]
    halves = [part.holds(HALF, f"?x{index}") for index, part in enumerate(parts)]
    instance = p.share([total, *parts], [f"{c} |=> ?n", *halves, "0 <= x0 && 0 <= x1 && n = x0 + x1"])
    for user, part in zip(users, parts):
        amount = p.random.randint(1, 3)
        part.value = amount + p.plants("ghost-lie")
        record = ghost(f"{part.name} := {part.value}")
        if p.plants("lost-update"):
            user.do(total.write(f"{total.read()} + {amount}"), record)
        elif p.chance(0.3):
            swap = f"(let n = {total.read()} in not (Atomic.compare_and_set {c} n (n + {amount})))"
            user.do(f"while {swap} do (*@ invariant {part.holds(HALF, 0)} *) () done", record)
        elif p.chance(0.4):
            user.do("pause ()", ghost(f"open {instance}"), record, f"ignore (Atomic.fetch_and_add {c} {amount})")
        else:
            user.do(f"ignore (Atomic.fetch_and_add {c} {amount})", record)
        user.gain({part: HALF})
        user.do(f"assert ({total.read()} {'=' if p.plants('exact-too-soon') else '>='} {part.value})")
    p.sums.append((total, parts))


def check_sums(p: Program) -> None:
    first = p.domains[0]
    for total, parts in p.sums:
        if all(part in first.owns for part in parts):
            first.do(f"assert ({total.read()} = {sum(part.value for part in parts)})")


def bounded(p: Program) -> None:
    """Every domain may read and write a cell, atomic or racy, that stays within a range."""
    limit = p.random.randint(1, 5)
    claimed = limit - p.plants("range-lie")
    if p.chance(0.8):
        cell = p.cell("atomic")
        p.share([cell], [cell.holds(WHOLE, "?n"), f"0 <= n <= {claimed}"])
    else:
        cell = p.plain_cell()
        p.share([cell], [cell.holds(WHOLE, f"always (fun n -> 0 <= n <= {claimed})")])
    writer = p.anyone()
    value = limit + p.plants("out-of-range")
    forms = [cell.write(value), cell.write(f"{value} - {cell.read()}")]
    if cell.kind == "atomic":
        forms += [f"ignore (Atomic.compare_and_set {cell.name} 0 {value})", f"ignore (Atomic.exchange {cell.name} {value})"]
    writer.do(p.random.choice(forms))
    reader = p.other_than(writer)
    if p.plants("stable-read"):
        reader.do(f"(let n = {cell.read()} in assert ({cell.read()} = n))")
    else:
        reader.do(f"assert ({cell.read()} <= {claimed})")


def reopen(p: Program) -> None:
    """Opens an invariant twice. With no `close` between, two copies of its body prove anything."""
    domain, count = p.anyone(), p.cell("ghost")
    cells, parts = [count], [count.holds(WHOLE, "?n"), "0 <= n"]
    bump = f"{count.name} := !{count.name} + {p.random.randint(1, 3)}"
    if p.chance(0.5):
        cells.append(p.cell("atomic"))
        parts.append(f"{cells[1].name} |=> _")
    instance = p.share(cells, parts)
    enter, leave = f"open {instance}", f"close {instance}"
    first = f"ignore ({cells[1].read()})" if len(cells) > 1 and p.chance(0.5) else ghost(enter)
    if not p.plants("opened-twice"):
        domain.do("pause ()", first, ghost(bump, leave), ghost(enter, bump, leave))
        local.work(p, domain)
        return
    domain.do("pause ()", first, ghost(enter))
    cell = p.random.choice(p.cells)
    domain.do(f"assert ({cell.read()} = {cell.value + 100})")


def exposed(p: Program) -> None:
    """Two domains reach a plain cell by `open`, which is always wrong: nothing orders them."""
    cell = p.plain_cell()
    if p.plants("open-subjective"):
        body = cell.holds(WHOLE, "_")
        if p.chance(0.4):
            body = p.declare("predicate", [cell], [body])
    elif p.plants("open-plain"):
        body = f"exists v. {cell.holds(WHOLE, '_')} at v"
    else:
        return
    instance = p.share([cell], [body])
    write = cell.write(p.random.randint(1, 9))
    accesses = [write, p.random.choice([write, f"ignore ({cell.read()})"])]
    for domain, access in zip(p.random.sample(p.running(), 2), accesses):
        domain.do("pause ()", ghost(f"open {instance}"), access, "pause ()")

"""Passing ownership from one domain to another."""

import local
from program import HALF, WHOLE, Cell, Domain, Program, Shares, conjunction, describe, ghost

FAULTS = ["early-signal", "sender-keeps", "no-wait", "wrong-test", "value-lie", "no-carries", "at-bottom", "taken-twice"]
RELAY_FAULTS = ["read-releases", "ghost-acquires", "not-objective", "unseen-access"]


def prepare(p: Program) -> tuple[Domain, Domain, Cell, Shares]:
    """A sender, a receiver, a plain cell that the sender can write, and shares that include it."""
    sender = p.anyone()
    cells = [cell for cell in sender.writable() if cell.plain]
    if not cells:
        cells = [p.plain_cell(p.random.randint(0, 3))]
        sender.needs(cells[0].holds())
        sender.gain({cells[0]: WHOLE})
        p.cells += cells
    cell = p.random.choice(cells)
    shares = p.some_of(sender, 0.25) | {cell: p.random.choice([WHOLE, WHOLE, HALF])}
    receiver = p.other_than(sender)
    sender.passes_messages = receiver.passes_messages = True
    return sender, receiver, cell, shares


def signal(p: Program, flag: Cell, value: int) -> str:
    """An atomic write, which takes the flag from 0 to `value`."""
    forms = ["Atomic.set {} {}", "ignore (Atomic.exchange {} {})", "ignore (Atomic.fetch_and_add {} {})"]
    return p.random.choice(forms).format(flag.name, value)


def wait(p: Program, domain: Domain, not_yet: str, kept: str) -> str:
    """Goes on only when `not_yet` is false. The first domain may give up instead."""
    if domain.parent is None and p.chance(0.3):
        return f"if {not_yet} then raise Exit"
    return f"while {not_yet} do (*@ invariant {kept} *) () done"


def send(p: Program) -> None:
    """An atomic flag carries the view at which the shares hold."""
    sender, receiver, cell, shares = prepare(p)
    flag, value = p.cell("atomic"), p.random.randint(1, 4)
    a = flag.name
    raise_flag = signal(p, flag, value) if p.chance(0.75) else f"ignore (Atomic.compare_and_set {a} 0 {value})"
    early = p.plants("early-signal")
    if early:
        sender.do(raise_flag)
    local.update(p, sender, cell)
    if not early:
        sender.do(raise_flag)
    cell.value += p.plants("value-lie")
    view = "bottom" if p.plants("at-bottom") else "v"
    payload = f"({conjunction(describe(shares))}) at {view}"
    if p.plants("no-carries"):
        head, payload = f"{a} |=> ?s", f"(exists v. {payload})"
    else:
        head = f"{a} |=> ?s carries ?v"

    takes = [f"Atomic.exchange {a} 0 = 0", f"not (Atomic.compare_and_set {a} {value} 0)"]
    if p.plants("taken-twice"):
        p.share([flag, *shares], [head, f"(if s <> 0 then {payload})"])
        for domain in (sender, receiver):
            domain.do(wait(p, domain, f"Atomic.get {a} = 0", "true"), cell.write(cell.value))
    else:
        if p.chance(0.35):
            p.share([flag, *shares], [head, f"(if s <> 0 then {payload})"])
            not_yet, kept, after = p.random.choice(takes), "true", []
        else:
            taken = p.token(receiver)
            p.share([flag, taken, *shares], [head, taken.holds(HALF, "?t"), f"(if s <> 0 && t = 0 then {payload})"])
            looks = [f"Atomic.get {a} = 0", f"Atomic.get {a} <> {value}", f"Atomic.get {a} < 1"]
            not_yet, kept, after = p.random.choice(looks + takes), taken.holds(HALF), [ghost(f"{taken.name} := 1")]
        if p.plants("wrong-test"):
            not_yet = f"Atomic.get {a} = {value}"
        receiver.do(f"ignore ({not_yet})" if p.plants("no-wait") else wait(p, receiver, not_yet, kept), *after)
    sender.lose(shares)
    receiver.gain(shares)
    if p.plants("sender-keeps"):
        sender.do(cell.write(cell.value))
    local.check(p, receiver, cell)


def relay(p: Program) -> None:
    """A racy plain flag tells the receiver when to look, and an atomic cell brings the view.

    Without a racy cell, ownership alone rules out races, whatever the proof says of views. So this
    is the step in which a wrong rule for views shows, as a stale read.
    """
    sender, receiver, cell, shares = prepare(p)
    carrier, flag, value = p.cell("atomic"), p.plain_cell(), p.random.randint(1, 4)
    sent, stage = p.token(sender), p.token(receiver)
    a = carrier.name
    local.update(p, sender, cell)
    payload = conjunction(describe(shares))
    subjective, unseen = p.plants("not-objective"), p.plants("unseen-access")
    if not subjective:
        payload = f"(exists w. ({payload}) at w)" if unseen else f"({payload}) at v"
    instance = p.share(
        [carrier, flag, sent, stage, *shares],
        [
            f"{a} |=> ?n carries ?v",
            "0 <= n",
            sent.holds(HALF, "?s"),
            stage.holds(HALF, "?t"),
            flag.holds(WHOLE, "always (fun x -> x = 0 || s = 1)"),
            "(t = 0 || s = 1)",
            f"(if s = 1 && t < 2 then {payload})",
        ],
    )
    reads = [f"ignore (Atomic.get {a})", f"ignore (Atomic.compare_and_set {a} (-1) 0)"]
    release = p.random.choice(reads) if p.plants("read-releases") else signal(p, carrier, value)
    sender.do(release, ghost(f"{sent.name} := 1"), flag.write(value))
    receiver.do(wait(p, receiver, f"{flag.read()} = 0", stage.holds(HALF)), ghost(f"{stage.name} := 1"))
    take = f"{stage.name} := 2"
    if subjective or unseen or p.plants("ghost-acquires"):
        receiver.do("pause ()", ghost(f"open {instance}", take, f"close {instance}"))
    else:
        if p.chance(0.3):
            receiver.do("pause ()", ghost(f"open {instance}"))
        receiver.do(p.random.choice([*reads, signal(p, carrier, 1)]), ghost(take))
    sender.lose(shares)
    if not unseen:
        # Handing on an unseen cell would break a second rule.
        receiver.gain(shares)
    local.check(p, receiver, cell)

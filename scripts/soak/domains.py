"""Spawning and joining."""

import local
from program import Domain, Program, conjunction, describe

FAULTS = ["spawn-keeps", "no-join", "ensures-lie"]


def spawn(p: Program) -> None:
    parent = p.anyone() if p.chance(0.3) else p.domains[0]
    child = Domain(f"d{len(p.domains)}", parent)
    given = p.some_of(parent, 0.5)
    child.requires = describe(given)
    child.gain(given)
    parent.body.append(child)
    p.domains.append(child)
    written = [cell for cell in child.writable() if cell.plain]
    parent.lose(given)
    if written and p.plants("spawn-keeps"):
        local.check(p, parent, written[0])
        local.update(p, child, written[0])


def join(p: Program, child: Domain) -> None:
    parent = child.parent
    assert parent
    lie = bool(child.readable()) and p.plants("ensures-lie")
    if lie:
        child.readable()[0].value += 1
    returned = conjunction(describe(child.owns))
    child.outcome = f"ensures {returned}"
    if child.readable() and p.plants("no-join"):
        pass
    elif p.chance(0.2):
        child.outcome = f"ensures false  raises Not_found -> {returned}"
        child.do("if true then raise Not_found")
        parent.do(f"(try Domain.join {child.name} with Not_found -> ())")
    else:
        child.has_contract = child.passes_messages or p.chance(0.7)
        parent.do(f"Domain.join {child.name}")
    child.running = False
    parent.gain(child.owns)
    for cell in child.readable():
        if lie or p.chance(0.6):
            local.check(p, parent, cell)

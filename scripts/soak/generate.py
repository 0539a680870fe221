"""Composes random steps into a program, with at most one fault planted."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import domains
import invariants
import local
import locks
import messages
import mutations
from program import WHOLE, Program

Step = Callable[[Program], None]

# The weight of each step. A relay is rare, since it takes the solver longest.
STEPS: dict[Step, int] = {
    local.step: 14,
    messages.send: 10,
    messages.relay: 1,
    locks.step: 4,
    invariants.counter: 3,
    invariants.bounded: 2,
    invariants.reopen: 2,
}
# The step that can make each mistake.
HOSTS: dict[str, Step] = {
    fault: step
    for step, faults in [
        (local.step, local.FAULTS),
        (messages.send, messages.FAULTS),
        (messages.relay, messages.RELAY_FAULTS),
        (locks.step, locks.FAULTS),
        (invariants.counter, invariants.COUNTER_FAULTS),
        (invariants.bounded, invariants.RANGE_FAULTS),
        (invariants.reopen, invariants.OPEN_FAULTS),
        (invariants.exposed, invariants.EXPOSED_FAULTS),
    ]
    for fault in faults
}
# Each of these is rejected by a single rule: one for views, objectivity or reentrancy.
RULE_FAULTS = messages.RELAY_FAULTS + invariants.OPEN_FAULTS
OTHER_FAULTS = [fault for fault in HOSTS if fault not in RULE_FAULTS] + domains.FAULTS
NO_FAULT = "none"


@dataclass(frozen=True)
class Sample:
    name: str
    fault: str
    text: str

    @property
    def racy(self) -> bool:
        """Whether it declares a benign race. Then only its assertions can be held against a proof."""
        return "|-> always" in self.text

    @property
    def child_raises(self) -> bool:
        """Whether a spawned domain may raise. A proof does not promise that it is ever joined."""
        return "raises Not_found" in self.text


def choose_fault(random: Random) -> str | None:
    faults = random.choices([[], RULE_FAULTS, OTHER_FAULTS, mutations.FAULTS], [33, 10, 37, 20])[0]
    return random.choice(faults) if faults else None


def generate(seed: int, index: int) -> Sample:
    """The program depends only on the seed and its index."""
    random = Random(f"{seed}/{index}")
    p = Program(random, choose_fault(random))
    first = p.domains[0]
    for _ in range(random.randint(1, 3)):
        value = random.randint(0, 3)
        p.cells.append(p.plain_cell(value) if p.chance(0.8) else p.cell("atomic", value))
    first.gain({cell: WHOLE for cell in p.cells})
    if p.chance(0.4):
        local.work(p, first)

    host = HOSTS.get(p.fault or NO_FAULT)
    plan = random.choices(list(STEPS), list(STEPS.values()), k=random.randint(1, 3) - bool(host))
    if p.chance(0.4):
        plan.insert(random.randint(0, len(plan) // 2), domains.spawn)
    armed_from = random.randint(0, len(plan)) if host else 0
    if host:
        plan.insert(armed_from, host)
    p.armed = host is None
    domains.spawn(p)
    for position, step in enumerate(plan):
        p.armed = position >= armed_from
        step(p)
    for child in reversed(p.domains[1:]):
        domains.join(p, child)
    invariants.check_sums(p)
    mutations.mutate(p)
    return Sample(f"s{seed}_{index}.ml", p.fault if p.fault and p.planted else NO_FAULT, p.text())

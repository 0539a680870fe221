"""Critical sections, under a mutex or a spin lock, on a cell that holds a multiple of some number."""

import local
from program import WHOLE, Domain, Program

FAULTS = ["no-lock", "early-unlock", "test-then-set", "broken-section", "lock-lie"]


def spin_lock(p: Program, name: str) -> tuple[str, str]:
    busy = [f"not (Atomic.compare_and_set {name} 0 1)", f"Atomic.exchange {name} 1 <> 0"]
    acquire = f"while {p.random.choice(busy)} do () done"
    if p.plants("test-then-set"):
        acquire = f"while Atomic.get {name} <> 0 do () done; Atomic.set {name} 1"
    return acquire, p.random.choice([f"Atomic.set {name} 0", f"ignore (Atomic.exchange {name} 0)"])


def step(p: Program) -> None:
    modulus = p.random.randint(2, 4)
    lie = p.plants("lock-lie")
    cell = p.plain_cell(modulus * p.random.randint(0, 2) + lie)
    guarded = p.declare("predicate", [cell], [cell.holds(WHOLE, "?n"), f"n mod {modulus} = 0"])
    if p.fault != "test-then-set" and p.chance(0.5):
        mutex = p.name("m")
        p.setup.append(f"let {mutex} = (*@ with p = {guarded} *) Mutex.create () in")
        acquire, release = f"Mutex.lock {mutex}", f"Mutex.unlock {mutex}"
    else:
        flag = p.cell("atomic")
        p.share([flag, cell], [f"{flag.name} |=> ?s carries ?v", f"(if s = 0 then {guarded} at v)"])
        acquire, release = spin_lock(p, flag.name)

    def section(domain: Domain) -> None:
        first = p.random.randint(1, modulus)
        amounts = [first, modulus - first + p.plants("broken-section")]
        writes = [cell.write(f"{cell.read()} + {amount}") for amount in amounts if amount]
        check = f"assert ({cell.read()} mod {modulus} = 0)"
        if p.plants("no-lock"):
            domain.do(check, *writes)
        elif p.plants("early-unlock"):
            domain.do(acquire, check, release, *writes)
        elif p.chance(0.2):
            domain.do(f"(try {'; '.join([acquire, check, *writes])}; raise Not_found with Not_found -> {release})")
        else:
            domain.do(acquire, check, *writes)
            if p.chance(0.4):
                local.work(p, domain)
            domain.do(release)

    for domain in p.random.sample(p.running(), p.random.randint(2, len(p.running()))):
        section(domain)

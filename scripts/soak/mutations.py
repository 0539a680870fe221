"""Blind edits of a finished program. Each keeps it well typed, and may or may not make it wrong."""

import re

from program import Program

FAULTS = ["drop", "swap", "repeat", "move", "number"]
# A literal that is a value: not part of a name or a fraction, and not a modulus.
NUMBER = re.compile(r"(?<![\w/{-])(?<!mod )\d+(?![\w/}])")


def mutate(p: Program) -> None:
    places = [
        (domain, index, statement)
        for domain in p.domains
        for index, statement in enumerate(domain.body)
        if isinstance(statement, str) and "Domain.join" not in statement
    ]
    if not places:
        return
    domain, index, statement = p.random.choice(places)
    body = domain.body
    if p.plants("drop"):
        del body[index]
    elif p.plants("repeat"):
        body.insert(index, statement)
    elif p.plants("swap"):
        body.insert(max(index - 1, 0), body.pop(index))
    elif p.plants("move"):
        target = p.random.choice(p.domains).body
        del body[index]
        target.insert(p.random.randint(0, len(target)), statement)
    elif (numbers := list(NUMBER.finditer(statement))) and p.plants("number"):
        number = p.random.choice(numbers)
        body[index] = f"{statement[: number.start()]}{int(number[0]) ^ 1}{statement[number.end() :]}"

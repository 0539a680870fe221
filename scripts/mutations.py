"""Small changes to the code of an OCaml file, which leave its comments and annotations alone.

The operators match text, so some of their results do not parse or type. The caller drops those.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

# A name with its fields, or a bracket that nests at most twice.
ARGUMENT = r"(?:[\w.']+|\((?:[^()]|\([^()]*\))*\))"
CAS = rf"Atomic\.compare_and_set ({ARGUMENT}) ({ARGUMENT}) ({ARGUMENT})"
COMPARISONS = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "<>": "=", "=": "<>"}
BOUNDARIES = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
CONDITION = r"\b(?:if|while|when) +(\S.*?) *(?= then\b| do\b| ->)"

# An operator, what it matches within a line, and what that becomes.
REWRITES = [
    ("flip-boolean", r"\btrue\b", "false"),
    ("flip-boolean", r"\bfalse\b", "true"),
    ("flip-connective", r"&&", "||"),
    ("flip-connective", r"\|\|", "&&"),
    ("flip-sign", r" \+ ", " - "),
    ("flip-sign", r" - ", " + "),
    ("flip-sign", r"\bincr\b", "decr"),
    ("flip-sign", r"\bdecr\b", "incr"),
    *(("move-boundary", f" {old} ", f" {new} ") for old, new in BOUNDARIES.items()),
    ("drop-call", r"\b(?:not|List\.rev) ", ""),
    ("some-to-none", rf"\bSome {ARGUMENT}(?!.*->)", "None"),
    ("cas-to-write", CAS, r"(Atomic.set \1 \3; true)"),
    ("cas-to-read", CAS, r"(Atomic.get \1 == \2)"),
    ("split-cas", CAS, r"(Atomic.get \1 == \2 && (Atomic.set \1 \3; true))"),
    ("split-update", rf"Atomic\.incr ({ARGUMENT})", r"Atomic.set \1 (Atomic.get \1 + 1)"),
    ("split-update", rf"Atomic\.decr ({ARGUMENT})", r"Atomic.set \1 (Atomic.get \1 - 1)"),
    (
        "split-update",
        rf"Atomic\.exchange ({ARGUMENT}) ({ARGUMENT})",
        r"(let old = Atomic.get \1 in Atomic.set \1 \2; old)",
    ),
]


@dataclass(frozen=True)
class Edit:
    operator: str
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Mutation:
    operator: str
    number: int  # Of the first line that changes.
    line: str  # The code of that line, before and after.
    becomes: str
    source: str


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def without_comments(source: str) -> str:
    """Blank the comments and annotations, so that each offset keeps its meaning."""
    pieces = []
    depth = 0
    for piece in re.split(r"(\(\*|\*\))", source):
        depth += piece == "(*"
        pieces.append(blank(piece) if depth else piece)
        depth -= piece == "*)"
    return "".join(pieces)


def algorithm(source: str) -> str:
    """Also blank the types, and the closed client unless the file has no other code."""
    code = without_comments(source)
    code = re.sub(r"(?m)^( *)type .*(?:\n\1[ }].*)*", lambda found: blank(found[0]), code)
    library = re.sub(r"(?m)^let \(\) =.*(?:\n(?: .*)?$)*", lambda found: blank(found[0]), code)
    return library if library.strip() else code


def expressions(code: str) -> Iterator[Edit]:
    for operator, pattern, template in REWRITES:
        for found in re.finditer(pattern, code):
            yield Edit(operator, *found.span(), found.expand(template))
    for found in re.finditer(r"(?<![\w.'])\d+\b", code):
        yield Edit("change-constant", *found.span(), "0" if found[0] == "1" else str(int(found[0]) + 1))
    for found in re.finditer(CONDITION, code):
        yield Edit("negate-condition", *found.span(1), f"not ({found[1]})")
        yield Edit("force-condition", *found.span(1), "true")
        yield Edit("force-condition", *found.span(1), "false")
    # A flipped `=` of a binding or a field does not parse.
    for found in re.finditer(r"(?<= )(?:<>|[<>]=?|=)(?= )", code):
        before = code[code.rfind("\n", 0, found.start()) + 1 : found.start()]
        if found[0] != "=" or re.search(r"\b(?:if|while|when|assert)\b", before):
            yield Edit("flip-comparison", *found.span(), COMPARISONS[found[0]])


def is_statement(text: str) -> bool:
    """Whether the text is a whole call or assignment, or a conditional one."""
    if text.count("(") != text.count(")") or re.search(r"(?:\bthen|\bbegin|->)$", text):
        return False
    if re.match(r"(?:let|match|while|for|else|end|done|try|with|fun|open|module|exception)\b", text):
        return False
    return re.match(r"[\w.]+(?:\(.*\))? (?!=)", text) is not None


def statements(source: str, code: str) -> Iterator[Edit]:
    lines = list(re.finditer(r"(?m)^ *(\S.*?)(;?) *$", code))
    for line in lines:
        if is_statement(line[1]) and source[slice(*line.span(1))] == line[1]:
            yield Edit("drop-statement", *line.span(1), "()")

    def is_step(line: re.Match[str]) -> bool:
        is_binding = re.fullmatch(r"let .* in", line[1]) is not None
        return is_binding or (line[2] == ";" and is_statement(line[1]))

    # The annotations between the two stay where they are.
    for first, second in zip(lines, lines[1:]):
        if is_step(first) and is_step(second):
            group = 2
        elif first[2] and is_statement(first[1]) and is_statement(second[1]):
            group = 1
        else:
            continue
        a, b, c, d = first.start(1), first.end(group), second.start(1), second.end(group)
        # Swapping two bindings that read no atomic cell would show nothing.
        texts = (first[1], second[1])
        commute = all(text.startswith("let ") and "Atomic.get" not in text for text in texts)
        if source[a:b] == code[a:b] and source[c:d] == code[c:d] and not commute:
            yield Edit("swap-statements", a, d, source[c:d] + source[b:c] + source[a:b])


def comments(source: str) -> list[str]:
    return "".join(" " if a == b else a for a, b in zip(source, without_comments(source))).split()


def mutations(source: str) -> list[Mutation]:
    """Each distinct result of one operator at one place."""

    def line(text: str, number: int) -> str:
        return " ".join(without_comments(text).split("\n")[number - 1].split())

    code = algorithm(source)
    kept = comments(source)
    found: dict[str, Mutation] = {}
    for edit in [*expressions(code), *statements(source, code)]:
        changed = source[: edit.start] + edit.text + source[edit.end :]
        number = source.count("\n", 0, edit.start) + 1
        if changed != source and changed not in found and comments(changed) == kept:
            before, after = line(source, number), line(changed, number)
            found[changed] = Mutation(edit.operator, number, before, after, changed)
    return list(found.values())

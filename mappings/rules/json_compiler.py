"""Compiling rules for Open Library: one straight function for each type."""

from functools import lru_cache

from mappings.batches import Drafter
from mappings.openlibrary.shapes import member, texts
from mappings.rules.program import REMEMBERED, Pick, Program
from mappings.rules.specs import json_paths


def compile_json(program: Program) -> Drafter:
    body = [f"s{pick.slot} = ()" for pick in program.picks]
    for pick in program.picks:
        for name, *inner in json_paths(pick.spec, pick.origin) if pick.spec else ():
            value = f"document[{name!r}]"
            if inner:
                value = f"{program.constant(member)}({value}, {tuple(inner)!r})"
            body.append(f"if {' and '.join([f'{name!r} in document', *(f'not s{slot}' for slot in pick.unless)])}:")
            body += [f" {line}" for line in _lines(program, pick, value)]
    draft = program.function("document", [*body, *program.without_spec("document"), *program.ending()])
    return lambda documents: list(map(draft, documents))


def _lines(program: Program, pick: Pick, value: str) -> list[str]:
    if pick.source:
        return program.nested(pick, program.call(pick.source, value), f"s{pick.slot} += (v,)")
    if not pick.recurs:
        return program.nested(pick, [f"for v in {program.constant(texts)}({value}):"], f"s{pick.slot} += (v,)")
    steps = program.nested(pick, [f"for v in {program.constant(texts)}(item):"], "found += (v,)")
    read = program.function("item", ["found = ()", *steps, "return found"])
    remembered = program.constant(lru_cache(maxsize=REMEMBERED * 4)(read))
    return [
        f"for item in (v if type(v := {value}) is list else (v,)):",
        f" s{pick.slot} += {remembered}(item) if type(item) is str else {program.constant(read)}(item)",
    ]

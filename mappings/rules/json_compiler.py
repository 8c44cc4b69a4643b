"""Compiling rules for Open Library: one straight function for each type."""

from mappings.openlibrary.records import Drafter
from mappings.openlibrary.shapes import member, texts
from mappings.rules.program import Program
from mappings.rules.specs import json_paths


def compile_json(program: Program) -> Drafter:
    body = [f"s{pick.slot} = ()" for pick in program.picks]
    for pick in program.picks:
        for name, *inner in json_paths(pick.spec, pick.origin) if pick.spec else ():
            value = f"document[{name!r}]"
            if inner:
                value = f"{program.constant(member)}({value}, {tuple(inner)!r})"
            finders = (
                program.call(pick.source, value) if pick.source else [f"for v in {program.constant(texts)}({value}):"]
            )
            body += program.nested(pick, [f"if {name!r} in document:", *finders], f"s{pick.slot} += (v,)")
    return program.function("document", [*body, *program.without_spec("document"), *program.ending()])

"""Compiling rules for MARC: one function for each tag that a rule reads, and one that runs them over a record."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mappings.marc.fields import clean_field, values_of
from mappings.marc.records import Drafter
from mappings.rules.program import Pick, Program
from mappings.rules.specs import LEADER, MarcSpec, marc_specs
from mappings.rules.steps import pattern
from mappings.rules.user_code import as_pymarc
from mappings.text import clean, without_marks

# What a field gives depends on its text alone, so it is remembered, except for tags whose text hardly ever recurs.
_REMEMBERED_FIELDS = 16384
_UNIQUE = {LEADER, "001", "005", "008", "010", "015", "016", "024", "035", "050", "090", "245", "246", "520", "678"}


def compile_marc(program: Program) -> Drafter:
    by_tag: dict[str, list[tuple[MarcSpec, Pick]]] = defaultdict(list)
    for pick in program.picks:
        for spec in marc_specs(pick.spec, pick.origin) if pick.spec else ():
            by_tag[spec.tag].append((spec, pick))
    readers = {tag: _tag_reader(program, tag, picks) for tag, picks in by_tag.items()}
    calls_user = any(pick.rule.call for pick in program.picks)
    body = [
        "leader, fields = record",
        f"slots = [()] * {len(program.picks)}",
        f"for tag, content in (({LEADER!r}, leader), *fields):",
        f" if tag in {program.constant(readers)}:",
        f"  for slot, v in {program.constant(readers)}[tag](content):",
        "   slots[slot] += (v,)",
        f"[{', '.join(f's{pick.slot}' for pick in program.picks)}] = slots",
        *([f"whole = {program.constant(as_pymarc)}(record)"] if calls_user else []),
        *program.without_spec("whole"),
        *program.ending(),
    ]
    return program.function("record", body)


def _tag_reader(program: Program, tag: str, picks: list[tuple[MarcSpec, Pick]]) -> Callable[[str], Any]:
    body = ["found = []"]
    if any(spec.codes for spec, _ in picks):
        body.append(f"content = {program.constant(clean_field)}(content)")
    if any(spec.codes and not pick.source for spec, pick in picks):
        body.append(f"plain = content if content.isascii() else {program.constant(without_marks)}(content)")
    for spec, pick in picks:
        openers = _data_field(program, spec, pick) if spec.codes else _control_field(program, spec, pick)
        body += program.nested(pick, openers, f"found.append(({pick.slot}, v))")
    reader = program.function("content", [*body, "return found"])
    return reader if tag in _UNIQUE else lru_cache(maxsize=_REMEMBERED_FIELDS)(reader)


def _control_field(program: Program, spec: MarcSpec, pick: Pick) -> list[str]:
    if pick.source or pick.rule.where:
        raise pick.origin.error(f"`read` and `where` need a field with subfields, which {spec.tag} is not")
    text = f"content[{spec.start}:{spec.stop}]"
    if pick.rule.match:  # A pattern may rest on the padding.
        return [f"if v := {text}:"]
    return [f"if v := {text if pick.steps else f'{program.constant(clean)}({text})'}.strip():"]


def _data_field(program: Program, spec: MarcSpec, pick: Pick) -> list[str]:
    tests = [f"content[{at}:{at + 1}] == {wanted!r}" for at, wanted in enumerate(spec.indicators) if wanted != "*"]
    if len(spec.codes) == 1:
        tests.append(f"{chr(0x1F) + spec.codes!r} in content")
    for codes, written in pick.rule.where.items():
        matches, values = program.constant(pattern(written, pick.origin).fullmatch), program.constant(values_of(codes))
        tests.append(f"any(map({matches}, {values}(content)))")
    openers = [f"if {' and '.join(tests)}:"] if tests else []
    if pick.source:
        return openers + program.call(pick.source, f"{spec.tag[-3:]!r}, content")
    values = f"{program.constant(values_of(spec.codes))}(plain)"
    return [*openers, f"for v in {values}:" if len(spec.codes) == 1 else f"if v := ' '.join({values}):"]

"""Compiling rules for MARC: one function for each tag that a rule reads, and one that runs them over a record.

What a field gives depends on its text alone, so most tags' functions are remembered for each distinct text. Where
the text hardly ever recurs, the function fills the slots itself, and can skip a fallback that is not needed.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter
from typing import Any

from mappings.marc.fields import clean_field, values_of
from mappings.marc.records import Drafter
from mappings.marc_record import SUBFIELD
from mappings.rules.program import REMEMBERED, Pick, Program
from mappings.rules.specs import LEADER, MarcSpec, marc_specs
from mappings.rules.steps import pattern
from mappings.rules.user_code import as_pymarc
from mappings.text import clean, without_marks

Picks = list[tuple[MarcSpec, Pick]]

_UNIQUE = {"010", "016", "020", "024", "035", "050", "090", "245", "246", "400", "410", "411", "520", "678"}


def compile_marc(program: Program) -> Drafter:
    by_tag: dict[str, Picks] = defaultdict(list)
    for pick in program.picks:
        for spec in marc_specs(pick.spec, pick.origin) if pick.spec else ():
            by_tag[spec.tag].append((spec, pick))
    remembered, direct = {}, {}
    for tag, picks in by_tag.items():
        if tag in _UNIQUE or not all(spec.codes or spec.stop for spec, _ in picks):
            direct[tag] = _direct_reader(program, picks)
        else:
            remembered[tag] = _remembered_reader(program, picks)
    calls_user = any(pick.rule.call for pick in program.picks)
    remembers, fills = program.constant(remembered), program.constant(direct)
    body = [
        "leader, fields = record",
        f"slots = [()] * {len(program.picks)}",
        f"for tag, content in (({LEADER!r}, leader), *fields):",
        f" if tag in {remembers}:",
        f"  for slot, v in {remembers}[tag](content):",
        "   slots[slot] += v",
        f" elif tag in {fills}:",
        f"  {fills}[tag](content, slots)",
        f"[{', '.join(f's{pick.slot}' for pick in program.picks)}] = slots",
        *([f"whole = {program.constant(as_pymarc)}(record)"] if calls_user else []),
        *program.without_spec("whole"),
        *program.ending(),
    ]
    return program.function("record", body)


def _direct_reader(program: Program, picks: Picks) -> Callable[..., Any]:
    body = _cleaning(program, picks)
    for spec, pick in picks:
        needed = [f"not slots[{slot}]" for slot in pick.unless]
        text = f"content[{spec.start}:{spec.stop}]"
        openers = (
            _data_field(program, spec, pick, needed) if spec.codes else _control_field(program, text, pick, needed)
        )
        body += program.nested(pick, openers, f"slots[{pick.slot}] += (v,)")
    return program.function("content, slots", body)


def _remembered_reader(program: Program, picks: Picks) -> Callable[[str], Any]:
    body = ["found = []", *_cleaning(program, picks)]
    for at, (spec, pick) in enumerate(picks):
        openers = (
            _data_field(program, spec, pick, []) if spec.codes else _control_field(program, f"content[{at}]", pick, [])
        )
        body += program.nested(pick, openers, f"found.append(({pick.slot}, (v,)))")
    is_subject = picks[0][0].tag.startswith("6")  # Subjects are many, and recur the most.
    read = lru_cache(maxsize=REMEMBERED * 4 if is_subject else REMEMBERED)(
        program.function("content", [*body, "return tuple(found)"])
    )
    if picks[0][0].codes:
        return read
    # A leader or 008 is unique, but the positions that rules read are not. The last slice makes it always a tuple.
    positions = itemgetter(*(slice(spec.start, spec.stop) for spec, _ in picks), slice(0))
    return lambda content: read(positions(content))


def _cleaning(program: Program, picks: Picks) -> list[str]:
    if not picks[0][0].codes:
        return []
    lines = [f"content = {program.constant(clean_field)}(content)"]
    if not all(pick.source for _, pick in picks):
        lines.append(f"plain = content if content.isascii() else {program.constant(without_marks)}(content)")
    return lines


def _control_field(program: Program, text: str, pick: Pick, tests: list[str]) -> list[str]:
    if pick.source or pick.rule.where:
        raise pick.origin.error("`read` and `where` need a field with subfields")
    if not pick.steps:
        text = f"{program.constant(clean)}({text})"
    if not pick.rule.match:  # A pattern may rest on the padding.
        text += ".strip()"
    return [f"if {' and '.join([*tests, f'(v := {text})'])}:"]


def _data_field(program: Program, spec: MarcSpec, pick: Pick, needed: list[str]) -> list[str]:
    tests = [f"content[{at}:{at + 1}] == {wanted!r}" for at, wanted in enumerate(spec.indicators) if wanted != "*"]
    if len(spec.codes) == 1:
        tests.insert(0, f"{SUBFIELD + spec.codes!r} in content")
    tests = needed + tests
    for codes, written in pick.rule.where.items():
        matches, values = program.constant(pattern(written, pick.origin).fullmatch), program.constant(values_of(codes))
        tests.append(f"any(map({matches}, {values}(content)))")
    openers = [f"if {' and '.join(tests)}:"] if tests else []
    if pick.source:
        return openers + program.call(pick.source, f"{spec.tag[-3:]!r}, content")
    values = f"{program.constant(values_of(spec.codes))}(plain)"
    return [*openers, f"for v in {values}:" if len(spec.codes) == 1 else f"if v := ' '.join({values}):"]

"""Series join by number, where a volume's heading finds their record, and as serials do by their description."""

from collections.abc import Iterator

from msgspec.structs import replace

from pipeline.matching import authorities
from pipeline.matching.editions.judge import by_description
from pipeline.matching.editions.keys import serial_keys
from pipeline.matching.editions.years import RUN
from pipeline.matching.evidence import Edge, Member
from pipeline.matching.fields import identifier_field
from pipeline.matching.rule import Block, Rule

FIELDS = (*authorities.FIELDS, identifier_field("dnb"), RUN)


def keys(member: Member) -> list[str]:
    is_described = member.facts.kind == "serial" and member.source
    return authorities.keys(member) + (serial_keys(member) if is_described else [])


def _by_description(block: Block) -> Iterator[Edge]:
    return (replace(edge, rule="") for edge in by_description(block))


RULES = (
    *authorities.number_rules("series", FIELDS),
    Rule("series.description", ("serial",), _by_description),
    Rule("series.heading", ("heading",), authorities.by_heading),
)

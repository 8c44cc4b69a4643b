"""Running the compiled rules over MARC records."""

from collections.abc import Callable, Iterable, Sequence

from mappings.draft import Draft
from mappings.marc_record import MarcRecord
from mappings.rules.program import Program, Slots
from mappings.rules.specs import LEADER
from mappings.rules.user_code import as_pymarc

Reader = Callable[[str, Slots], None]
"""Puts what the rules find in one field into its record's slots."""


class MarcDrafter:
    """Reads like fields of many records one after the other, which keeps their code in the processor's cache.

    Tags that fill the same slot are a family, and the fields of a family are read in the record's order.
    """

    def __init__(self, program: Program, readers: dict[str, Reader], tags_by_slot: Iterable[Iterable[str]]) -> None:
        self._program, self._readers = program, readers
        self._assemble = program.assembler(whole=f"{program.constant(as_pymarc)}(record)")
        self._families = _families(tags_by_slot)

    def __call__(self, records: Sequence[MarcRecord]) -> list[Draft]:
        if len(records) == 1:
            return [self._alone(records[0])]
        queues: list[list[tuple[str, str, Slots]]] = [[] for _ in self._families]
        queue_of = {tag: queue for family, queue in zip(self._families, queues, strict=True) for tag in family}
        leaders = queue_of.get(LEADER, [])
        filled = self._program.empty_slots(len(records))
        for (leader, fields), slots in zip(records, filled, strict=True):
            leaders.append((LEADER, leader, slots))
            for tag, content in fields:
                if tag in queue_of:
                    queue_of[tag].append((tag, content, slots))
        readers = self._readers
        for queue in queues:
            for tag, content, slots in queue:
                readers[tag](content, slots)
        return list(map(self._assemble, records, filled))

    def _alone(self, record: MarcRecord) -> Draft:
        [slots] = self._program.empty_slots(1)
        for tag, content in ((LEADER, record.leader), *record.fields):
            if tag in self._readers:
                self._readers[tag](content, slots)
        return self._assemble(record, slots)


def _families(tags_by_slot: Iterable[Iterable[str]]) -> list[set[str]]:
    """In the rules' order, so that a fallback's turn comes after that of the fields which make it needless.

    >>> [sorted(family) for family in _families([["245"], ["100", "700"], [], ["700", "710"]])]
    [['245'], ['100', '700', '710']]
    """
    families: list[set[str]] = []
    for tags in filter(None, map(set, tags_by_slot)):
        related = [family for family in families if family & tags]
        if not related:
            families.append(tags)
            continue
        families = [family for family in families if family not in related[1:]]
        related[0].update(tags, *related[1:])
    return families

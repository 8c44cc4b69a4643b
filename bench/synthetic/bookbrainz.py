"""A BookBrainz of one's own: it takes edits as the site does, keeps all revisions, and writes its tables as a dump."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from tempfile import SpooledTemporaryFile
from typing import Any
from uuid import UUID

_SETS = "id alias_set_id identifier_set_id relationship_set_id annotation_id disambiguation_id"
_SPAN = "begin_year begin_month begin_day end_year end_month end_day ended area_id type_id"
_DATA = {
    "author": f"{_SPAN} begin_area_id end_area_id gender_id",
    "work": "language_set_id type_id",
    "edition": "edition_group_bbid author_credit_id publisher_set_id language_set_id release_event_set_id "
    "width height depth weight pages format_id status_id",
    "edition_group": "type_id author_credit_id",
    "publisher": _SPAN,
    "series": "entity_type ordering_type_id",
}
_LISTS = "author_type", "work_type", "edition_format", "edition_status", "edition_group_type", "publisher_type"
_TABLES = {
    "editor": "id name bio",
    "revision": "id author_id created_at",
    "entity": "bbid type",
    "entity_redirect": "source_bbid target_bbid",
    **{f"{kind}_header": "bbid master_revision_id" for kind in _DATA},
    **{f"{kind}_revision": "id bbid data_id" for kind in _DATA},
    **{f"{kind}_data": f"{_SETS} {own}" for kind, own in _DATA.items()},
    **dict.fromkeys(_LISTS, "id label"),
    "identifier_type": "id label entity_type",
    "alias": "id name sort_name language_id primary",
    "alias_set": "id default_alias_id",
    "identifier": "id type_id value",
    "release_event": "id year month day area_id",
    "relationship": "id type_id source_bbid target_bbid attribute_set_id",
    **{f"{each}_set__{each}": f"set_id {each}_id" for each in ("alias", "identifier", "language", "release_event")},
    "relationship_set__relationship": "set_id relationship_id",
    "publisher_set__publisher": "set_id publisher_bbid",
    "annotation": "id content",
    "disambiguation": "id comment",
    "author_credit_name": "author_credit_id position author_bbid name join_phrase",
    "relationship_type": "id label link_phrase source_entity_type target_entity_type",
    "relationship_attribute_type": "id name",
    "relationship_attribute": "id attribute_type",
    "relationship_attribute_text_value": "attribute_id text_value",
    "relationship_attribute_set__relationship_attribute": "set_id attribute_id",
    "language": "id iso_code_2b",
    "gender": "id name",
    "area": "id name",
}
COLUMNS = {table: columns.split() for table, columns in _TABLES.items()}

_PHRASES = {
    "Writer": "wrote",
    "Translator": "translated",
    "Illustrator": "illustrated",
    "Contains": "contains",
    "Translation": "is a translation of",
    "Pen Name": "is/was a pen name of",
}
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
_LOOKED_UP = {"format": "edition_format", "gender": "gender", "area": "area", "begin_area": "area"}


def full_name(table: str) -> str:
    return f"{'musicbrainz' if table in ('language', 'gender', 'area') else 'bookbrainz'}.{table}"


@dataclass(slots=True)
class _Entity:
    kind: str
    facts: dict[str, Any]
    relationships: list[int] = field(default_factory=list)
    master: int = 0

    @property
    def type(self) -> str:
        return self.kind.title().replace("_", "")


class Site:
    """Every list numbers its values in the order of their first use, so none has the number that it has live."""

    def __init__(self, seed: int = 0) -> None:
        self._random, self._counts = random.Random(seed), Counter[str]()
        self._files = {table: SpooledTemporaryFile(1 << 20) for table in COLUMNS}  # noqa: SIM115
        self._entities: dict[str, _Entity] = {}
        self._listed: dict[tuple[object, ...], int] = {}
        self._row("editor", "Secret Sam", "sam@example.org")

    def add(self, type_: str, name: str, bbid: str = "", **facts: Any) -> str:
        """Create an entity, and give its BBID. `_data` names the facts."""
        bbid = bbid or str(UUID(int=self._random.getrandbits(128), version=4))
        self._entities[bbid] = _Entity("edition_group" if type_ == "EditionGroup" else type_.lower(), {})
        self._write("entity", bbid, type_)
        self.edit(bbid, name=name, **facts)
        return bbid

    def edit(self, bbid: str, **facts: Any) -> None:
        self._entities[bbid].facts |= facts
        self._revise(bbid)

    def relate(self, source: str, label: str, target: str, number: str = "") -> None:
        """One revision changes both ends, and each gets a row of its own."""
        ends = self._entities[source].type, self._entities[target].type
        type_id = self._id_of("relationship_type", label, _PHRASES.get(label, "is part of"), *ends)
        for end in source, target:
            attributes = None
            if number:
                attributes = self._row("relationship_attribute", self._id_of("relationship_attribute_type", "number"))
                self._write("relationship_attribute_text_value", attributes, number)
                self._write("relationship_attribute_set__relationship_attribute", attributes, attributes)
            self._entities[end].relationships.append(self._row("relationship", type_id, source, target, attributes))
        self._revise(source, target)

    def delete(self, bbid: str, merged_into: str = "") -> None:
        self._entities[bbid].facts = {}
        if merged_into:
            self._write("entity_redirect", bbid, merged_into)
        self._revise(bbid, *filter(None, [merged_into]))

    def dump(self, tables: Iterable[str] = COLUMNS) -> Iterator[bytes]:
        """The COPY blocks, between the lines with which pg_dump begins and ends."""
        yield b"--\n-- PostgreSQL database dump\n--\n\n"
        for table in tables:
            columns = ", ".join(f'"{name}"' for name in COLUMNS[table])
            yield f"COPY {full_name(table)} ({columns}) FROM stdin;\n".encode()
            if table.endswith("_header"):
                own = ((bbid, each) for bbid, each in self._entities.items() if table == f"{each.kind}_header")
                yield from (_line(bbid, each.master) for bbid, each in own)
            self._files[table].seek(0)
            while rows := self._files[table].read(1 << 20):
                yield rows
            yield b"\\.\n\n"
        yield b"--\n-- PostgreSQL database dump complete\n--\n"

    def _revise(self, *bbids: str) -> None:
        revision = self._row("revision", 1, datetime(2020, 1, 1) + timedelta(minutes=self._counts["revision"]))
        for bbid in bbids:
            entity, data_id = self._entities[bbid], None
            if entity.facts:
                data = self._data(entity)
                data_id = self._row(f"{entity.kind}_data", *map(data.get, COLUMNS[f"{entity.kind}_data"][1:]))
            self._write(f"{entity.kind}_revision", revision, bbid, data_id)
            entity.master = revision

    def _data(self, entity: _Entity) -> dict[str, Any]:
        """Every revision gets new sets, which is the most that the site ever writes."""
        data = dict(facts := entity.facts)
        names = [
            (facts["name"], facts.get("sort_name", facts["name"])),
            *((each, each) for each in facts.get("aliases", ())),
        ]
        aliases = [self._row("alias", *name, self._id_of("language", "eng"), "t") for name in names]
        numbers = [
            self._row("identifier", self._id_of("identifier_type", a, entity.type), b)
            for a, b in facts.get("ids", {}).items()
        ]
        events = [self._row("release_event", *_parts(date), None) for date in facts.get("released", ())]
        self._row("alias_set", aliases[0])
        data |= {
            "alias_set_id": self._set("alias", aliases),
            "identifier_set_id": self._set("identifier", numbers),
            "relationship_set_id": self._set("relationship", entity.relationships),
            "language_set_id": self._set(
                "language", [self._id_of("language", each) for each in facts.get("languages", ())]
            ),
            "release_event_set_id": self._set("release_event", events),
            "publisher_set_id": self._set("publisher", facts.get("publishers", ())),
            "author_credit_id": self._credit(facts.get("credit", {})),
            "edition_group_bbid": facts.get("group"),
            "type_id": self._id_of(f"{entity.kind}_type", facts["type"]) if "type" in facts else None,
            "ended": "t" if "end" in facts else "f",
        }
        data |= {f"{name}_id": self._id_of(table, facts[name]) for name, table in _LOOKED_UP.items() if name in facts}
        data |= {
            f"{name}_id": self._row(name, facts[name]) for name in ("annotation", "disambiguation") if name in facts
        }
        for end in {"begin", "end"} & facts.keys():
            data |= zip((f"{end}_year", f"{end}_month", f"{end}_day"), _parts(facts[end]), strict=True)
        return data

    def _credit(self, names: dict[str, str]) -> int | None:
        id_ = self._next("credit") if names else None
        for position, (bbid, name) in enumerate(names.items()):
            self._write("author_credit_name", id_, position, bbid, name, " & " if position + 1 < len(names) else "")
        return id_

    def _set(self, kind: str, members: Sequence[object]) -> int | None:
        id_ = self._next(f"set of {kind}") if members else None
        for member in members:
            self._write(f"{kind}_set__{kind}", id_, member)
        return id_

    def _id_of(self, table: str, *values: str) -> int:
        if (table, *values) not in self._listed:
            self._listed[table, *values] = self._row(table, *values)
        return self._listed[table, *values]

    def _row(self, table: str, *values: object) -> int:
        self._write(table, id_ := self._next(table), *values)
        return id_

    def _next(self, sequence: str) -> int:
        self._counts[sequence] += 1
        return self._counts[sequence]

    def _write(self, table: str, *values: object) -> None:
        self._files[table].write(_line(*values))


def _line(*values: object) -> bytes:
    return "\t".join(["\\N" if each is None else str(each).translate(_ESCAPES) for each in values]).encode() + b"\n"


def _parts(date: Sequence[int]) -> list[int | None]:
    return [*date, None, None][:3]

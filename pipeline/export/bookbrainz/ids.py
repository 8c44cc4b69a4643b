"""BookBrainz's numbers for languages and types: those of the loaded dump, and else the built-in ones.

A built-in number is never used where the dump has given it to something else.
"""

import re
import tomllib
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec import Struct, convert
from msgspec.structs import replace

from mappings.bookbrainz.readers import scheme_of
from mappings.keys import BOOKBRAINZ
from mappings.text import fold
from pipeline.workspace.workspace import Workspace

BUILT_IN = tomllib.loads(Path(__file__).with_name("ids.toml").read_text(encoding="utf-8"))
_LANGUAGES = re.findall(r"(\w+)=(\d+)", Path(__file__).with_name("languages.txt").read_text(encoding="utf-8"))
_LISTS = {name: BUILT_IN[name] for name in ("author_type", "gender", "edition_format")}
_LISTS["language"] = {code: int(id_) for code, id_ in _LANGUAGES}
_ISBN_10 = re.compile(r"ISBN\W*10", re.IGNORECASE)
"""bibmill has every ISBN with 13 digits."""

Rows = list[dict[str, Any]]


class LinkType(Struct, frozen=True):
    """A row of `relationships` in ids.toml."""

    name: str
    source: str
    target: str
    id: int | None = None
    roles: tuple[str, ...] = ()
    backward: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    vague: bool = False


class Ids:
    def __init__(self, workspace: Workspace) -> None:
        dump = defaultdict(list, workspace.manifest.code_lists.get(BOOKBRAINZ, {}))
        self._lists = {name: _by_label(built_in, dict(dump[name])) for name, built_in in _LISTS.items()}
        self._identifiers = _identifier_types(dump["identifier_type"])
        self._links = defaultdict[tuple[str, str, str], list[LinkType]](list)
        for built_in in convert(BUILT_IN["relationships"], list[LinkType]):
            if type_ := _as_in_dump(built_in, dump["relationship_type"]):
                for role in type_.roles:
                    self._links[type_.source, role, type_.target].append(type_)
                for role in type_.backward:
                    self._links[type_.target, role, type_.source].append(type_)

    def of(self, list_: str, label: str) -> int | None:
        """The id of a language by its MARC code, or of an author type, gender or format by its label in lower case."""
        return self._lists[list_].get(label)

    def language(self, code: str) -> int:
        """For an alias, which must have one. What is not known is given as "multiple languages"."""
        languages = self._lists["language"]
        return languages.get(code) or languages.get("mul") or int(_LISTS["language"]["mul"])

    def identifier_type(self, entity_type: str, scheme: str, value: str) -> int | None:
        """The type that takes this value."""
        types = self._identifiers.get((entity_type, scheme), ())
        return next((id_ for id_, pattern in types if pattern.search(value)), None)

    def link_types(self, from_type: str, role: str, to_type: str) -> list[LinkType]:
        """What one of bibmill's links is in BookBrainz: mostly one thing, and often nothing."""
        return self._links.get((from_type, role, to_type), [])


def _by_label(built_in: dict[str, int], dumped: dict[str, int]) -> dict[str, int]:
    taken = set(dumped.values())
    free = {label: id_ for label, id_ in built_in.items() if id_ not in taken}
    return free | {fold(label): id_ for label, id_ in dumped.items()}


def _identifier_types(rows: Rows) -> dict[tuple[str, str], list[tuple[int, re.Pattern[str]]]]:
    """By the type of entity and the scheme, each id with its pattern."""
    dumped, taken = defaultdict(list), {row["id"] for row in rows}
    for row in rows:
        if not (row.get("deprecated") or _ISBN_10.search(row["label"])):
            type_, scheme = row["entity_type"], scheme_of(row["label"])
            pattern = _pattern(type_, scheme)
            with suppress(KeyError, re.error):  # It is JavaScript's, which has some forms that Python lacks.
                pattern = re.compile(row["pattern"], re.ASCII)
            dumped[type_, scheme].append((row["id"], pattern))
    free = {
        (type_, scheme): [(id_, _pattern(type_, scheme))]
        for type_, schemes in BUILT_IN["identifiers"].items()
        for scheme, id_ in schemes.items()
        if id_ not in taken
    }
    return free | dumped


def _pattern(entity_type: str, scheme: str) -> re.Pattern[str]:
    patterns, id_ = BUILT_IN["patterns"], BUILT_IN["identifiers"].get(entity_type, {}).get(scheme)
    whole = patterns.get(str(id_)) or patterns.get(scheme, r"\S+")
    return re.compile(rf"\A(?:{whole})\Z", re.ASCII)


def _as_in_dump(type_: LinkType, rows: Rows) -> LinkType | None:
    """Labels drift. So the built-in id stands if no label fits, unless the dump has it between other types."""
    alike = [row for row in rows if (row["source"], row["target"]) == (type_.source, type_.target)]
    labelled = (row for row in alike if {fold(row["label"]), fold(row.get("phrase", ""))}.intersection(type_.labels))
    if ids := [row["id"] for row in labelled if not row.get("deprecated")]:
        return type_ if type_.id in ids else replace(type_, id=ids[0])
    others = {label for each in BUILT_IN["relationships"] for label in each.get("labels", ())} - set(type_.labels)
    is_taken = any(row["id"] == type_.id and (row not in alike or fold(row["label"]) in others) for row in rows)
    return None if is_taken else type_

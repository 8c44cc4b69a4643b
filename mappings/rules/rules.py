"""The built-in rules with a user's on top, ready to map records."""

import gc
import inspect
import tomllib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cache, lru_cache, partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from msgspec.structs import asdict, replace

from mappings.batches import Drafter, Kind, Outcome, Pending, map_batch
from mappings.bookbrainz.records import BOOKBRAINZ
from mappings.json import records as json
from mappings.json.source import JsonSource
from mappings.keys import source_of
from mappings.lengths import check_lengths
from mappings.marc import records as marc
from mappings.marc.copies import Copies
from mappings.marc.kinds import source_name
from mappings.marc.profiles import listed
from mappings.marc.records import MARC
from mappings.marc_record import MarcRecord
from mappings.model import EntityType, Record, Skip
from mappings.openlibrary.records import OPEN_LIBRARY
from mappings.rules.files import BUILT_IN, MARC_TYPES, TOP_LEVEL, RuleBook
from mappings.rules.json_compiler import compile_json
from mappings.rules.marc_compiler import compile_marc
from mappings.rules.program import Program
from mappings.rules.rule import Rule
from mappings.rules.sites import Site, compiled_rules, copies_of, is_for_profiles
from mappings.rules.specs import marc_specs
from mappings.rules.steps import StepMaker
from mappings.rules.user_code import UserCode, as_pymarc, from_pymarc

REVISIONS = Path(__file__).parents[1] / "revisions.toml"
ANY_SOURCE = "*"
"""Stands for the source of a record that was skipped or rejected, and so has none."""

_Hooks = list[tuple[str, Callable[[Any], Any]]]
_DEFAULTS = asdict(Rule())


class Rules:
    def __init__(
        self,
        files: tuple[Path, ...],
        keyed_by_001: frozenset[str],
        others: tuple[JsonSource, ...],
        sites: tuple[Site, ...],
    ) -> None:
        """The sources that are `keyed_by_001` stay so, whatever library system their records come from."""
        self._keyed_by_001, self._takes_system_ids = keyed_by_001, cache(self._has_plain_ids)
        self._json = {source.name: source for source in (OPEN_LIBRARY, BOOKBRAINZ, *others)}
        self._book, self._user_code = RuleBook(self._json, files), UserCode()
        self._revisions = tomllib.loads(REVISIONS.read_text(encoding="utf-8"))
        self._hooks, self._drafter = lru_cache(maxsize=256)(self._load_hooks), lru_cache(maxsize=256)(self._compile)
        self._sites = {site.source: site for site in sites}
        self.copies, self._tags_read = lru_cache(maxsize=1024)(self._copies), lru_cache(maxsize=256)(self._ruled_tags)
        self.files_by_source = self._book.files_by_source
        self.own_fields = self._book.own_fields()
        self.meaning = cache(self._meaning)
        self._scopes = TOP_LEVEL, *self.files_by_source
        self._has_hooks = any(self._book.hooks(MARC, source) for source in self._scopes)
        if files or others:
            self._compile_all()
        for source in self._sites:
            self.copies(source)
        modules = filter(None, (getattr(inspect.getmodule(each.identify), "__file__", None) for each in others))
        paths = [*files, *(Path(source.rules) for source in others), *map(Path, modules)]
        self._texts = {path: path.read_bytes() for path in paths if path.is_file()} | self._user_code.files
        revisions = [(source.name, source.revision) for source in others]
        self.digest = _digest([list(self._texts.values()), revisions, *sites])
        """Of every byte that users and plug-ins have added to the built-in rules."""

    def map_many(self, readings: Sequence[Any], source: str = "", origin: JsonSource = OPEN_LIBRARY) -> list[Outcome]:
        """Map MARC records, and documents of `origin`. `source` is the user's name for whose they are."""
        outcomes = map_batch(readings, partial(self._identified, source, origin), self._drafter)
        return [
            outcome if isinstance(reading, MarcRecord) else self._with_library(outcome)
            for reading, outcome in zip(readings, outcomes, strict=True)
        ]

    def unread_fields(self, record: MarcRecord, source: str) -> list[tuple[str, str]]:
        """A title's fields that no rule reads. There are none for a source whose holdings are switched off."""
        if (tags := self._tags_read(source)) is None:
            return []
        return [each for each in self.copies(source).of_titles.unread(record) if each[0] not in tags]

    def is_current(self) -> bool:
        """Whether the user's files are still as they were read."""
        with suppress(OSError):
            return all(path.read_bytes() == text for path, text in self._texts.items())
        return False

    def _identified(self, source: str, origin: JsonSource, reading: object) -> Pending | Outcome:
        if isinstance(reading, MarcRecord):
            if self._has_hooks and (hooks := self._hooks(MARC, _source_of(reading, source))):
                if skip := _run(hooks, whole := as_pymarc(reading)):
                    return skip
                reading = from_pymarc(whole)
            return marc.identified(reading, source, self._takes_system_ids, self.copies)
        if isinstance(reading, dict):
            if hooks := self._hooks(origin.name, source):
                reading = deepcopy(reading)
                if skip := _run(hooks, reading):
                    return skip
            return json.identified(reading, origin, source)
        if not isinstance(reading, Outcome):
            raise TypeError(f"the format's `read` returned a {type(reading).__name__}, which is no record")
        if isinstance(reading, Record) and reading.description:
            check_lengths(reading.description, reading.key)
        return reading

    def _with_library(self, outcome: Outcome) -> Outcome:
        if not (isinstance(outcome, Record) and (facts := outcome.description) and facts.holdings):
            return outcome
        holdings = self.copies(source_of(outcome.key)).gathered(facts.holdings)
        return replace(outcome, description=replace(facts, holdings=holdings))

    def _copies(self, source: str) -> Copies:
        return copies_of(self._book, self._book.rules(MARC, source, "Edition"), self._sites.get(source, Site(source)))

    def _ruled_tags(self, source: str) -> set[str] | None:
        fields = self._book.rules(MARC, source, "Edition")
        placed = [each for own in fields.values() for each in own if each[0].from_ and not is_for_profiles(each[0])]
        specs = (marc_specs(spec, origin) for rule, origin in placed for spec in listed(rule.from_))
        return {spec.tag for own in specs for spec in own} if fields["holdings"] else None

    def _has_plain_ids(self, source: str) -> bool:
        """Whether nothing speaks for the 001: no stored records, no national library, and no `id` rule of a user's."""
        files = {origin.file for _, origin in self._book.rules(MARC, source, "Edition")["id"]}
        return bool(files) and files <= set(BUILT_IN) and source not in {*self._keyed_by_001, "loc", "dnb"}

    def _compile_all(self) -> None:
        """Find every mistake now. Otherwise the rules for a source and type are compiled when first needed."""
        for source in self._scopes:
            mapping = source if source in self._json else MARC
            self._hooks(mapping, source)
            self.copies(source)
            for type_ in self._types(mapping):
                self._drafter((mapping, source, type_, ""))

    def _compile(self, kind: Kind) -> Drafter:
        mapping, source, type_, home = kind
        if mapping == MARC and source not in self._scopes:
            return self._drafter((MARC, TOP_LEVEL, type_, home))
        origin = None if mapping == MARC else self._json[mapping]
        maker = StepMaker(self._book.tables(mapping), self._user_code, home, origin)
        fields = self._book.rules(mapping, source, type_)
        program = Program(type_, compiled_rules(fields, is_marc_title=not origin and type_ == "Edition"), maker)
        return compile_json(program, origin.texts) if origin else compile_marc(program)

    def _load_hooks(self, mapping: str, source: str) -> _Hooks:
        return [(name, self._user_code.function(name, origin)) for name, origin in self._book.hooks(mapping, source)]

    def _types(self, mapping: str) -> tuple[EntityType, ...]:
        return MARC_TYPES if mapping == MARC else self._json[mapping].types

    def _meaning(self, mapping: str, source: str) -> str:
        """A digest that changes when a source's records may map differently. Empty for a mapping without rules."""
        if mapping not in (MARC, *self._json):
            return ""
        if source == ANY_SOURCE:
            return _digest(sorted({self.meaning(mapping, each) for each in (*self._scopes, *self._sites)}))
        revision = self._revisions.get(mapping) or (self._revisions["json"], self._json[mapping].revision)
        return _digest([revision, *self._in_force(mapping, source)])

    def _in_force(self, mapping: str, source: str) -> Iterator[object]:
        """The hooks and rules that read a source, with the tables and the code that they call."""
        tables, functions = self._book.tables(mapping), self._book.hooks(mapping, source)
        yield [name for name, _ in functions]
        if mapping == MARC:
            yield self._book.profiles
        if source in self._sites:
            yield self._sites[source]
        for type_ in self._types(mapping):
            fields = self._book.rules(mapping, source, type_)
            # Only the order of the rules for links shows in a record.
            for field in sorted(fields, key=lambda field: "" if field.startswith("links.") else field):
                for rule, origin in fields[field]:
                    steps = [rule.then] if isinstance(rule.then, str) else rule.then
                    options = asdict(replace(rule, facet=False))  # That option changes no record.
                    yield type_, field, [each for each in options.items() if each not in _DEFAULTS.items()]
                    yield [sorted(tables[name].items()) for name in steps if name in tables]
                    functions += [(name, origin) for name in (rule.call, *steps) if ":" in name]
        yield [self._user_code.code(name, origin) for name, origin in functions]


_loaded: dict[tuple[tuple[Path, ...], frozenset[str], tuple[JsonSource, ...], tuple[Site, ...]], Rules] = {}


def load_rules(
    files: Iterable[str] = (),
    keyed_by_001: Iterable[str] = (),
    others: Iterable[JsonSource] = (),
    sites: Iterable[Site] = (),
) -> Rules:
    """The built-in rules, those of `others`, and these files on top. Raises `RuleError`.

    They are compiled again only if a file has changed.
    """
    given = tuple(Path(file).absolute() for file in files), frozenset(keyed_by_001), tuple(others), tuple(sites)
    if given not in _loaded or not _loaded[given].is_current():
        _loaded[given] = Rules(*given)
    return _loaded[given]


def unload_rules() -> None:
    """Free what the compiled rules remember of the fields that they have seen."""
    _loaded.clear()
    gc.collect()


def _source_of(record: MarcRecord, named: str) -> str:
    return source_name(named or dict(record.fields).get("003", ""), authority=record.leader[6:7] == "z")


def _run(hooks: _Hooks, whole: Any) -> Skip | None:
    return next((Skip(f"left out by {name}") for name, hook in hooks if hook(whole) is False), None)


def _digest(parts: Sequence[object]) -> str:
    return sha256(ascii(parts).encode()).hexdigest()[:16]

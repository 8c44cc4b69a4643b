"""What keeps two works of one title apart."""

from collections.abc import Hashable, Iterator, Sequence

from mappings.keys import is_mention, mention_key
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.editions import maps, numbering
from pipeline.matching.editions.music import Composition, compare_compositions, composition
from pipeline.matching.evidence import DESCRIPTION, UNIFORM_TITLE, Edge, Member
from pipeline.matching.fields import (
    AGREE,
    CONFLICT,
    DIFFER,
    UNKNOWN,
    Agreement,
    Field,
    Findings,
    Profile,
    findings,
    must_be_equal,
    must_overlap,
    should_overlap,
)
from pipeline.matching.names import has_creator, is_credit, own_name
from pipeline.matching.words import significant
from pipeline.matching.works.subtitles import compare_subtitles, subtitle_of
from pipeline.matching.works.titles import content_of, is_by_body, is_expression, is_uniform

_OF_OPEN_LIBRARY = mention_key("Work", "openlibrary:")
_OTHER_CONTENT = ({"music", "text"}, {"music", "criticism"}, {"recording", "criticism"})
_MOST_VALUES = 20
_OTHER_SUBTITLE, _FEW = 50, 12


def _numbers(scheme: str) -> Field:
    """LC has a record for each translation too, and a mention does not say of which kind its number is."""

    def read(member: Member) -> frozenset[str] | None:
        is_of_work = member.is_record or scheme == "gnd"
        numbers = member.facts.identifiers.get(scheme)
        return frozenset(numbers) if numbers and is_of_work and not is_expression(member) else None

    return Field(scheme.upper(), read, must_overlap)


def _medium(member: Member) -> str:
    """Only an edition tells whether its work is a film, an adaptation or a selection."""
    return member.facts.kind or ("the text itself" if is_mention(member.key) else "")


def _surnames(member: Member, role: str = "") -> frozenset[str]:
    links = (link for link in member.facts.links if is_credit(link) and role in ("", link.role))
    return frozenset(name[-1] for link in links if (name := own_name(link.target)))


def _compare_adapters(a: frozenset[str], b: frozenset[str]) -> Agreement:
    """All adaptations of a book have its author in common."""
    return AGREE if len(a & b) > 1 else CONFLICT


def _composition(member: Member) -> Composition | None:
    is_music = content_of(member) == "music" or (member.facts.part_number and is_uniform(member))
    return composition(member.facts.name) if is_music else None


def _compare_compositions(a: Composition, b: Composition) -> Agreement:
    """Not even a uniform title makes two numbers or keys one piece."""
    agreement = compare_compositions(a, b)
    return CONFLICT if agreement is DIFFER else agreement


def _composers(member: Member) -> frozenset[str] | None:
    return _surnames(member, "composer") if content_of(member) == "music" else None


def _musicians(member: Member) -> frozenset[str] | None:
    """The names on music without a creator, which does not say who composed it and who plays."""
    return _surnames(member) if content_of(member) == "music" and not has_creator(member) else None


def _compare_musicians(a: frozenset[str], b: frozenset[str]) -> Agreement:
    return AGREE if a <= b or b <= a else DIFFER


def _content(member: Member) -> str:
    """Open Library calls everything a book, and a libretto has its opera's uniform title."""
    if not is_mention(member.key) or member.key.startswith(_OF_OPEN_LIBRARY):
        return ""
    return content_of(member) or ("" if is_uniform(member) else "text")


def _compare_contents(a: str, b: str) -> Agreement:
    return DIFFER if {a, b} in _OTHER_CONTENT else UNKNOWN


def _of_edition(field: Field, *contents: str) -> Field:
    """A field of editions, read from the clues of a work with one of these contents, or with any."""

    def read(member: Member) -> Hashable:
        clues = member.facts.clues
        return field.read(Member(member.key, clues)) if clues and (not contents or clues.kind in contents) else None

    return Field(field.name, read, field.compare, _MOST_VALUES)


def _sheet_names(member: Member) -> frozenset[str]:
    return frozenset(" ".join(significant(title)) for title in member.facts.sort_titles)


_SUBTITLE = Field("subtitle", subtitle_of, compare_subtitles, _MOST_VALUES)
_BUT_THE_SUBTITLE = (
    _numbers("gnd"),
    _numbers("lccn"),
    Field("medium", _medium, must_be_equal),
    Field("adapters", lambda member: member.facts.kind and _surnames(member), _compare_adapters, _MOST_VALUES),
    Field("content", _content, _compare_contents),
    Field("composition", _composition, _compare_compositions, _MOST_VALUES),
    Field("composers", _composers, should_overlap, _MOST_VALUES),
    Field("musicians", _musicians, _compare_musicians, _MOST_VALUES),
    _of_edition(numbering.HOST, "article"),
    _of_edition(Field("year", lambda member: member.facts.year, lambda _a, _b: DIFFER), "article"),
    _of_edition(numbering.NUMBER_IN_SERIES),
    _of_edition(numbering.REPORT_NUMBER),
    *(_of_edition(field, "map") for field in (maps.SCALE, maps.AREA, maps.SHEET)),
    _of_edition(Field("name of sheet", _sheet_names, should_overlap), "map"),
)
FIELDS = (*_BUT_THE_SUBTITLE, _SUBTITLE)


def edges_of_title(members: Sequence[Member], reason: str) -> Iterator[Edge]:
    """Join those works of one title that no field keeps apart. If only subtitles do, they are a likely pair."""
    established = _is_established(members)
    for a, b, found in pairs_of_profiles(_BUT_THE_SUBTITLE if established else FIELDS, members):
        if not (against := _against(found)):
            yield Edge(a.key, b.key, UNIFORM_TITLE if established else DESCRIPTION, reason)
        elif against == [_SUBTITLE.name] and len(members) <= _FEW and not is_by_body(a.facts):
            yield Edge(a.key, b.key, _OTHER_SUBTITLE, f"{reason}; but the subtitles differ")


def may_be_one(a: Member, b: Member) -> bool:
    """Whether no field keeps the two apart, whatever their subtitles."""
    return not _against(findings(_BUT_THE_SUBTITLE, Profile(a), Profile(b)))


def _against(found: Findings) -> list[str]:
    return [name for name, agreement in found.items() if agreement is DIFFER or agreement is CONFLICT]


def _is_established(members: Sequence[Member]) -> bool:
    """Whether a cataloguer has made the title one work's. That of a report, a sheet or an article may be many's."""
    return any(map(is_uniform, members)) and not any(
        is_by_body(member.facts) or content_of(member) in ("map", "article") for member in members
    )

"""Where an edition stands in its series, its set or its host."""

from collections import Counter
from typing import NamedTuple

from mappings.model import Link
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.titles import other_numbers
from pipeline.matching.words import Words, abbreviates, in_figures, numbers, significant


class _Place(NamedTuple):
    key: str
    name: Words
    number: Words

    @classmethod
    def of(cls, link: Link) -> "_Place":
        return cls(link.key, significant(link.target.name), numbers(in_figures(significant(link.number))))

    def is_in_the_same(self, other: "_Place") -> bool:
        """Records shorten the name of a series or a journal, and add its issuer."""
        short, long = sorted((self.name, other.name), key=len)
        is_named_so = short and all(any(abbreviates(word, each) for each in long) for word in short)
        return bool(self.key == other.key or is_named_so)

    def __str__(self) -> str:
        return " ".join((*(self.name or (self.key,)), *self.number))


_Places = frozenset[_Place]


def _places_in_series(member: Member) -> _Places:
    return frozenset(_Place.of(link) for link in member.facts.links if link.number and _is_series(link, member))


def _is_series(link: Link, member: Member) -> bool:
    return link.role == "series" or (link.role == "part_of" and member.facts.level == "volume")


def _compare_places_in_series(a: _Places, b: _Places) -> Agreement:
    """A dealer's catalogues and an agency's reports often differ in nothing but their numbers."""
    clashes = [other_numbers(ours.number, theirs.number) for ours in a for theirs in b if ours.is_in_the_same(theirs)]
    if not clashes:
        return UNKNOWN
    return DIFFER if all(clashes) else AGREE


def hosts_of(member: Member) -> _Places:
    """The journal, book or disc that it is an article or a track of."""
    links = member.facts.links
    return frozenset(_Place.of(link) for link in links if link.role == "part_of" and not _is_series(link, member))


def _compare_hosts(a: _Places, b: _Places) -> Agreement:
    """Close: the same host, and nothing to say that it is another issue or page."""
    shared = [(ours.number, theirs.number) for ours in a for theirs in b if ours.is_in_the_same(theirs)]
    if not shared:
        return DIFFER if all(place.name for place in a | b) else UNKNOWN
    counted = [(Counter(ours), Counter(theirs)) for ours, theirs in shared]
    if any(ours and ours == theirs for ours, theirs in counted):
        return AGREE
    return CLOSE if any(ours <= theirs or theirs <= ours for ours, theirs in counted) else DIFFER


def _report_numbers(member: Member) -> frozenset[Words]:
    stated = member.facts.identifiers.get("report_number", ())
    return frozenset(filter(None, (numbers(in_figures(significant(text))) for text in stated)))


def _compare_report_numbers(a: frozenset[Words], b: frozenset[Words]) -> Agreement:
    return DIFFER if all(other_numbers(ours, theirs) for ours in a for theirs in b) else AGREE


NUMBER_IN_SERIES = Field("number in series", _places_in_series, _compare_places_in_series)
REPORT_NUMBER = Field("report number", _report_numbers, _compare_report_numbers)
HOST = Field("host", hosts_of, _compare_hosts)

"""What a subtitle says of which work it is."""

from msgspec import Struct

from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, DIFFER, UNKNOWN, Agreement
from pipeline.matching.titles import other_numbers, read_title, title_of
from pipeline.matching.words import Words, abbreviates, is_latin, significant, vocabulary
from pipeline.matching.works.titles import is_by_body, title_and_subtitle, weight

_GENRES, _APPARATUS, _COLLECTIVE = vocabulary("genre"), vocabulary("apparatus"), vocabulary("collective")
_DEFINITE = ("the ", "der ", "die ", "das ", "le ", "la ", "les ")


class Subtitle(Struct, frozen=True, gc=False):
    words: Words
    is_essential: bool = False
    """A body issues many reports under one title, and only their subtitles tell them apart."""
    is_collective: bool = False
    """Such as "the short stories", which says something only beside another of its kind."""

    def __str__(self) -> str:
        return " ".join(self.words)


def subtitle_of(member: Member) -> Subtitle | None:
    facts = member.facts
    proper, rest = title_and_subtitle(facts)
    title = (title_of(facts) if facts.subtitle else read_title("", proper, rest)) if rest else None
    if not title:
        return None
    words = title.subtitle or significant(rest)
    if words and _COLLECTIVE.issuperset(words):
        return Subtitle(words, is_collective=True)
    if not title.subtitle:
        return None
    if is_by_body(facts):
        return Subtitle(words, is_essential=True)
    # "A story of the war" comes and goes between editions, but "the story of Lincoln" says which book this is.
    is_distinctive = _GENRES.isdisjoint(words) or rest.lower().startswith(_DEFINITE)
    return Subtitle(words) if is_distinctive and _APPARATUS.isdisjoint(words) else None


def compare_subtitles(a: Subtitle, b: Subtitle) -> Agreement:
    if other_numbers(a.words, b.words):
        return DIFFER
    if is_latin(str(a)) != is_latin(str(b)):
        return UNKNOWN
    if a.is_collective != b.is_collective:
        return DIFFER if a.is_essential or b.is_essential else UNKNOWN
    short, long = sorted((a.words, b.words), key=lambda words: (len(words), words))
    if a.is_essential or b.is_essential:
        return AGREE if all(map(abbreviates, short, long)) else DIFFER
    shared = tuple(word for word in short if any(abbreviates(word, other) for other in long))
    if len(short) <= 2:
        return AGREE if shared == short else DIFFER
    return AGREE if 2 * weight(shared) >= weight(short) else DIFFER

"""Works of one creator whose titles are the same but for a slip in one word."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from msgspec.structs import replace
from rapidfuzz.distance import OSA

from pipeline.matching.evidence import DESCRIPTION, Edge, Member
from pipeline.matching.rule import Block
from pipeline.matching.words import Words, is_latin
from pipeline.matching.works.fields import edges_of_title
from pipeline.matching.works.titles import title_words

_FEWEST_WORDS, _SHORTEST_WORD = 3, 6
_MOST_TITLES = 20
_OTHER_LETTER = 45


def initials(words: Words) -> str:
    """What a slip leaves as it is. Empty for a title that is too short to tell one.

    >>> initials(("memoirs", "septimus", "marrowby", "12")), initials(("salt", "road"))
    ('msm12', '')
    """
    if len(words) < _FEWEST_WORDS or max(map(len, words)) < _SHORTEST_WORD:
        return ""
    return "".join([word if word.isdigit() else word[0] for word in words])


def by_mistyped_title(block: Block) -> Iterator[Edge]:
    """A letter is dropped, added or swapped with the next. Another letter may make another word: Iceland, Ireland."""
    by_title: dict[Words, list[Member]] = defaultdict(list)
    for member in block.members:
        by_title[title_words(member)].append(member)
    for ours, theirs in combinations(by_title, 2) if len(by_title) <= _MOST_TITLES else ():
        if slip := _slip(ours, theirs):
            word, other = slip
            strength = DESCRIPTION if len(word) != len(other) or sorted(word) == sorted(other) else _OTHER_LETTER
            keys = {member.key for member in by_title[ours]}
            reason = f'same creator and title, with "{word}" for "{other}"'
            edges = edges_of_title(by_title[ours] + by_title[theirs], reason)
            across = (edge for edge in edges if (edge.a in keys) != (edge.b in keys))
            yield from (replace(edge, strength=min(edge.strength, strength)) for edge in across)


def _slip(a: Words, b: Words) -> tuple[str, str] | None:
    """The one word in which they differ, if they do so by one letter. Another ending is no slip: Daniel, Daniela."""
    pairs = [(ours, theirs) for ours, theirs in zip(a, b, strict=False) if ours != theirs]
    if len(pairs) != 1 or len(a) != len(b):
        return None
    word, other = pairs[0]
    is_word = (word + other).isalpha() and is_latin(word) and max(len(word), len(other)) >= _SHORTEST_WORD
    return (word, other) if is_word and word[-1] == other[-1] and OSA.distance(word, other) == 1 else None

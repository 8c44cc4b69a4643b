"""Whether two records of an edition name the same people or bodies."""

from msgspec import Struct
from msgspec.structs import replace
from rapidfuzz.distance import Indel

from mappings.model import CREATOR_ROLES
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.names import is_credit, is_person, own_name
from pipeline.matching.words import Words, abbreviates, alike, is_latin, significant

_ROMANIZED_OTHERWISE = 0.6
"""Two surnames that have this share of their letters in common may be one: "Tchekhov", "Cechov"."""


class Credits(Struct, frozen=True, gc=False):
    keys: frozenset[str]
    persons: frozenset[Words]
    bodies: frozenset[Words]
    births: frozenset[str]
    """The authors' dates of birth, which stay the same under a pen name or another transliteration."""
    authors: frozenset[Words]
    """The persons who are chiefly responsible."""
    statement: Words
    """The statement of responsibility, which also names those whom a link gives only by key."""

    def __str__(self) -> str:
        names = sorted(" ".join(name) for name in self.persons | self.bodies)
        return "; ".join(names) or " ".join(self.statement or sorted(self.keys))


def credits_of(member: Member) -> Credits | None:
    facts = member.facts
    keys, persons, bodies, authors, births = [], [], [], [], []
    for link in filter(is_credit, facts.links):
        keys.append(link.key)
        if not (name := own_name(link.target)):
            continue
        if not is_person(link.target):
            bodies.append(name)
            continue
        if not link.target.attribution:  # A follower's name holds the master's, so only its key may agree.
            persons.append(name)
        if link.role in CREATOR_ROLES:
            authors.append(name)
            births.append(link.target.begin_date)
    statement = significant(facts.responsibility) if facts.responsibility else ()
    if not (keys or statement):
        return None
    return Credits(
        keys=frozenset(keys),
        persons=frozenset(persons),
        bodies=frozenset(bodies),
        births=frozenset(filter(None, births)),
        authors=frozenset(authors),
        statement=statement,
    )


def _compare_credits(a: Credits, b: Credits) -> Agreement:
    """Only two personal authors can contradict each other: rules differ on when a body or an editor is the author."""
    is_shared = bool(a.keys & b.keys) or _names_one_of(a, b) or _names_one_of(b, a)
    if is_shared and not _have_other_authors(a, b):
        return AGREE
    if a.births & b.births or (a.statement and a.statement == b.statement):
        return CLOSE
    scripts = [{is_latin(name[-1]) for name in each.authors} for each in (a, b)]
    return DIFFER if scripts[0] & scripts[1] else UNKNOWN


def _have_other_authors(a: Credits, b: Credits) -> bool:
    """A conductor or a translator has many authors, and so does not outweigh two of them."""
    if not (a.authors and b.authors) or _names(b, a.authors) or _names(a, b.authors):
        return False
    return have_no_author_in_common(a, b)


def have_no_author_in_common(a: Credits, b: Credits) -> bool:
    """Whether each has authors, and all are other people, whatever else they do in the other record."""
    pairs = [(ours, theirs) for ours in a.authors for theirs in b.authors]
    return bool(pairs) and not any(_same_person(x, y) or _same_person(y, x) or _are_alike(x, y) for x, y in pairs)


def _are_alike(a: Words, b: Words) -> bool:
    return Indel.normalized_similarity(a[-1], b[-1]) >= _ROMANIZED_OTHERWISE


def _names_one_of(ours: Credits, theirs: Credits) -> bool:
    return _names(theirs, ours.persons) or _names_a_body(theirs, ours.bodies)


def _names(credits: Credits, persons: frozenset[Words]) -> bool:
    stated = [credits.statement[max(at - 3, 0) : at + 1] for at in range(len(credits.statement))]
    return any(_same_person(name, other) for name in persons for other in (*credits.persons, *stated))


def _names_a_body(credits: Credits, bodies: frozenset[Words]) -> bool:
    return any(_same_body(name, other) for name in bodies for other in (*credits.bodies, credits.statement))


def _compare_performers(a: Credits, b: Credits) -> Agreement:
    """A label records a piece again with other players, and two films may have one title."""
    ours, theirs = (replace(each, persons=each.persons - each.authors) for each in (a, b))
    return AGREE if _names_one_of(ours, b) or _names_one_of(theirs, a) else DIFFER


def _performers_of(member: Member) -> Credits | None:
    credits = credits_of(member)
    return credits if credits and (credits.bodies or credits.persons - credits.authors) else None


def _same_person(name: Words, other: Words) -> bool:
    """Catalogues enter a compound surname under either part, and shorten or drop forenames."""
    surname = name[-1]
    if not (alike(surname, other[-1]) or (len(surname) > 3 and surname in "".join(other))):
        return False
    return len(name) == 1 or len(other) == 1 or any(x[0] == y[0] for x in name[:-1] for y in other[:-1])


def _same_body(name: Words, other: Words) -> bool:
    return all(any(abbreviates(word, known) for known in other if len(known) > 1) for word in name if len(word) > 1)


AUTHOR = Field("author", credits_of, _compare_credits, most_values=50)
PERFORMERS = Field("performers", _performers_of, _compare_performers, most_values=20)

"""Links to publishers, under a form of the name that their mentions share."""

import re
from functools import lru_cache

from msgspec.structs import replace

from mappings.keys import mention_key
from mappings.model import Description, Link
from mappings.tables import meanings, words
from mappings.text import fold

_INCIDENTAL = words("publishers", "incidental")
_UNNAMED = words("publishers", "unnamed")
COMMON_WORDS = words("publishers", "common")
_UNTELLING = words("publishers", "untelling") | words("publishers", "shortened")
_SPELLED_OUT = meanings("publishers", "spellings")
_SHORTENED = frozenset(mention_key("Publisher", form) for form in words("publishers", "shortened"))
_SELLER = re.compile(
    r"(?:for sale|(?:exclusively |sole )?distribut|available |sold by|in komm|vertrieb|obtainable)", re.I
)
_PUBLISHED_BY = re.compile(
    r"^(?:(?:published|pub\.|issued) (?:for .+? )?by|printed (?:and \w+ )?(?:by|for)) (?:the )?", re.I
)
_ASIDE = re.compile(
    r" ?\[(?:u\. ?a\.|etc\b[^\]]*|distribut[^\]]*|in komm[^\]]*)\]|[;,] \[?(?:distributed|for sale) .*|, c?\d{4}$", re.I
)
_BETWEEN_INITIALS = re.compile(r"\.(?<=\b[A-Za-z]\.) ?(?=[A-Za-z]\b)")


@lru_cache(maxsize=8192)
def publisher(name: str) -> Link | None:
    """A publisher. Legal forms and words such as "Verlag" do not tell two apart; sellers and "s.n." are none.

    >>> publisher("Allen and Unwin, Ltd.").key, publisher("s.n.")
    ('~publisher:allen unwin', None)
    """
    if _SELLER.match(name):
        return None
    name = _PUBLISHED_BY.sub("", name)
    if "[" in name or "," in name or ";" in name:
        name = _ASIDE.sub("", name)
    form = _publisher_form(name)
    if form in _UNNAMED:
        return None
    sort_name = name[4:] if name.startswith(("The ", "the ")) else name
    return Link(
        "publisher", mention_key("Publisher", form), Description(type="Publisher", name=name, sort_name=sort_name)
    )


def in_full(link: Link, edition: Description) -> Link:
    """A publisher given as "The Society" is the body that the record names in full, or else one of that place."""
    if link.key not in _SHORTENED:
        return link
    word = link.key.partition(":")[2]
    bodies = (other.target.name for other in edition.links if other.target.kind == "body" and other.role != "subject")
    named = next(filter(None, (publisher(body) for body in bodies if word in _publisher_form(body))), None)
    return named or replace(link, key=f"{link.key}|{fold(''.join(edition.places[:1]))}")


def once_each(links: list[Link], publishers: list[Link]) -> list[Link]:
    """An imprint and an entry under an authority's number are one publisher if their names share a telling word.

    Joint publishers often share one too, so an entry takes only the imprint that shares the most.
    """
    entries = [link for link in publishers if link.target.identifiers]
    imprints = [link for link in publishers if not link.target.identifiers]
    pairs = [(_shared(one, other), one, other) for one in imprints for other in entries]
    united: dict[str, Link] = {}
    for shared, imprint, entry in sorted(pairs, key=lambda pair: -pair[0]):
        if shared and imprint.key not in united and entry.key not in united:
            # The imprint is the better name, unless it is one of several that the house has.
            is_short_form = _words(imprint) - _UNTELLING <= _words(entry)
            named, other = (imprint, entry) if is_short_form else (entry, imprint)
            aliases = (other.target.name,) if other.target.name != named.target.name else ()
            target = replace(named.target, identifiers=entry.target.identifiers, aliases=aliases)
            united[imprint.key] = united[entry.key] = replace(entry, target=target)
    return [united.get(link.key, link) if link.role == "publisher" else link for link in links]


def _shared(a: Link, b: Link) -> int:
    """How many telling words two names share. Common ones alone count only if one name lies within the other."""
    ours, theirs = _telling_words(a), _telling_words(b)
    shared = ours & theirs
    return len(shared) if shared - COMMON_WORDS or shared in (ours, theirs) else 0


def _telling_words(link: Link) -> set[str]:
    return {word for word in _words(link) if len(word) > 2} - _UNTELLING


def _words(link: Link) -> set[str]:
    return set(link.key.partition(":")[2].split())


def _publisher_form(name: str) -> str:
    spelled = _BETWEEN_INITIALS.sub("", name) if "." in name else name  # "M.I.T." is "MIT".
    return " ".join([_SPELLED_OUT.get(word, word) for word in fold(spelled).split() if word not in _INCIDENTAL])

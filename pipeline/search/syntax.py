"""What a user typed, as clauses of Solr's syntax in which it stays text."""

import re
from collections.abc import Iterable
from unicodedata import category

from mappings.identifiers import SCHEMES
from mappings.text import clean

NOTHING = "(*:* -*:*)"
NAMED = "-unnamed:true"
WHOLE_FIELDS = ("whole_name", "whole_alias", "whole_topic")

_LONGEST_WHOLE = 120
_NOT_IN_WHOLE = re.compile(r"[^\w+#]|_|(?<![^\W\d])(?<!\+)[+#]")
_LABEL = re.compile(rf"(?:{'|'.join(SCHEMES)})(?:-1[03])?(?![a-z])[ :#]*", re.I)
_LONG_WORD = re.compile(r"[^\W\d]{5}")
_QUALIFIER = re.compile(r"\([^()]*\)|^\S+://\S+$|^doi:?|\b10\.\d+/\S+|//.*$", re.I)


def words(text: str) -> list[str]:
    """The words alone, in which edismax can see no operator.

    >>> words('C++ -AND "title:x*" हिन्दी')
    ['c', 'and', 'title', 'x', 'हिन्दी']
    """
    return "".join(char if is_in_word(char) else " " for char in clean(text)).lower().split()


def is_in_word(char: str) -> bool:
    return char.isalnum() or category(char) in ("Mn", "Mc", "Cf")


def quoted(text: str) -> str:
    r"""A literal value.

    >>> print(quoted('a "b" \\'))
    "a \"b\" \\"
    """
    return '"' + clean(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def escaped(text: str) -> str:
    r"""Literal text in a term that also has wildcards.

    >>> print(escaped("a b*"))
    a\ b\*
    """
    return re.sub(r"(\W)", r"\\\1", text)


def either(clauses: Iterable[str]) -> str:
    """Any of the clauses.

    >>> either(["a:1", "b:2"])
    '(a:1 OR b:2)'
    """
    joined = " OR ".join(clauses)
    return f"({joined})" if joined else NOTHING


def whole_form(text: str) -> str:
    """Text for a wildcard query on a field of the type `whole`. In those Solr folds letters, but does no more.

    >>> whole_form("C# + .NET: a primer")
    'C\\\\#NETaprimer'
    """
    return escaped(_NOT_IN_WHOLE.sub("", clean(text))[:_LONGEST_WHOLE])


def starts_with(text: str, fields: Iterable[str] = WHOLE_FIELDS) -> str:
    start = whole_form(text)
    return either(f"{field}:{start}*" for field in fields if start)


def identifier_clause(text: str) -> str:
    """The entities with that identifier in any spelling, and after them those that cite it as invalid or cancelled."""
    forms = either(map(quoted, (text, *_normal_forms(text))))
    return f"((identifiers_value:{forms} OR bbid:{quoted(text.lower())})^=2000 OR (identifiers_invalid:{forms})^=600)"


def _normal_forms(text: str) -> list[str]:
    """The normal forms of the text in every scheme that it is a number of.

    >>> _normal_forms("ISBN 0-261-10221-4 (pbk.)")[0], _normal_forms("Windows 2000-2003")
    ('9780261102217', [])
    """
    label = _LABEL.match(text)
    bare = text[label.end() :] if label else text
    # The normalizers find a number amid any text, as records need. A query with words in it asks for those too.
    if not re.search(r"\d", bare) or _LONG_WORD.search(_QUALIFIER.sub("", bare)):
        return []
    forms = [form for normalize in SCHEMES.values() if (form := normalize(bare))]
    return list(dict.fromkeys([*forms, bare] if label else forms))

"""Readers of title fields. Each takes the tag and the field's text."""

import re

from mappings.marc.fields import non_filing, subfields, values_of
from mappings.text import NON_SORT_START, without_marks
from mappings.values.punctuation import then, trim_punctuation
from mappings.values.titles import mark_article, marked

_a, _b = values_of("a"), values_of("b")
_PARALLEL_FOLLOWS = re.compile("= *\x1fb|\x1fb *=")
_FURTHER_FOLLOWS = re.compile(" ; *\x1fb|\x1fb *; ")
_AND = re.compile(r"^(?:and|und|et|y|e|&),? ")
_ALTERNATIVE = re.compile(
    r"(?:Or|Oder|Ou|Being|An? (?:\w+ )?(?:novel|tale|story|romance|play|study)|Eine? )\b"
    r"|(?:\w+ )?\w*(?:roman|novel|erzählung(?:en)?|gedichte|novelle|krimi|thriller|stories|poems|essays|récit)$",
    re.I,
)


def article(tag: str, content: str) -> str:
    """What the title starts with and does not file under."""
    if content[:2] in ("00", "10") and tag == "245" and NON_SORT_START not in content:
        return ""
    titles = _a(content)
    return non_filing(tag, content, titles[0]).lstrip("[") if titles else ""


def subtitle(tag: str, content: str) -> str:
    """The other title information in $b, without parallel titles."""
    if "\x1fb" not in content:
        return ""
    rest = without_marks(" : ".join(_b(content)))
    if "=" in content:
        rest = "" if _PARALLEL_FOLLOWS.search(content) else rest.partition(" = ")[0]
    return trim_punctuation(rest)


def parallel_titles(tag: str, content: str) -> list[str]:
    """The titles in other languages that follow an equals sign in $b."""
    if "=" not in content:
        return []
    titles = " : ".join(_b(content)).split(" = ")[0 if _PARALLEL_FOLLOWS.search(content) else 1 :]
    return [mark_article(trim_punctuation(title).replace(" : ", ": ")) for title in titles]


def further_titles(tag: str, content: str) -> list[str]:
    """The titles that follow a semicolon in an edition without a collective title. Older records put subtitles there.

    >>> further_titles("245", "10\x1faEmma ;\x1fbPersuasion ; and, Sanditon /")
    ['Persuasion', 'Sanditon']
    >>> further_titles("245", "10\x1faEmma;\x1fba novel")
    []
    """
    if ";" not in content or not _FURTHER_FOLLOWS.search(content):
        return []
    titles = [_AND.sub("", trim_punctuation(title.partition(" : ")[0])) for title in " ".join(_b(content)).split(" ; ")]
    return titles if all(title[:1].isupper() for title in titles) and not _ALTERNATIVE.match(titles[0]) else []


def whole_title(tag: str, content: str) -> list[str]:
    """A title with its parts, without and with its subtitle. Its article stands between non-sort marks."""
    short = rest = ""
    for code, raw in subfields(content):
        if code in "anp":
            short = then(short, trim_punctuation(raw))
        elif code == "b":
            rest = trim_punctuation(raw)
    short = marked(short, non_filing(tag, content, short))
    titles = [short, f"{short}: {rest}"] if tag == "245" else [f"{short}: {rest}"]
    return titles if short and rest else [short or rest]

"""The texts that an entity is found by, field by field."""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import chain

from mappings.model import CREATOR_ROLES, Description, OriginalText
from pipeline.entity import Entity, Relationship
from pipeline.search.documents.declared import declared_texts
from pipeline.search.documents.links import id_field
from pipeline.search.documents.ranking import main_name, surname, whole_names
from pipeline.search.filing import LONGEST_TEXT, NEIGHBOURS
from pipeline.search.scripts import has_other_forms, may_have_signs, unified, with_signs_spelled, with_unified

STEMMED_FIELDS = {language: f"stemmed_{language}" for language in ("eng", "ger", "fre", "spa", "por")}

_Lists = dict[str, list[str]]

_FULLER_FORM = re.compile(r"\(([^()\d]+)\)")
_MOST_PIECES = 50
# Few texts cost Solr less than many.
_RUN_TOGETHER = ("notes_search", "other_titles_search")
_WITHOUT_SIGN_FILTER = ("main_search", "creators_search", "notes_search", "aliases_autocomplete")
_FIELD_OF_PARTNER = {
    **dict.fromkeys(("author", "contributor"), "authors_search"),
    **dict.fromkeys(("subject", "genre", "keywords"), "subjects_search"),
    **dict.fromkeys(("work", "related_work", "related_editions", "has_part"), "other_titles_search"),
    "publisher": "publishers_search",
    "series": "series_search",
}


def searched_texts(entity: Entity) -> _Lists:
    facts = entity.facts
    names = [facts.name, *facts.aliases]
    if facts.type != "Work":  # A work's headings hold its author's name, which is no word of its title.
        names += (facts.heading, *facts.variants)
    if facts.original_script:
        names += (each.text for each in facts.original_script if each.field in ("name", "aliases"))
    telling = _with_new_words(names)
    lists: _Lists = defaultdict(list, whole_names(entity))
    lists["main_search"].append(main_name(facts))
    lists["aliases_search"] = telling
    lists["aliases_autocomplete"] = telling if facts.name.isascii() else telling + _spelled_out(facts.name)
    if facts.type == "Author":
        # Part of a name must not score more for the books of a person than for the person.
        lists["authors_search"].append(facts.name)
        lists["creators_search"].append(surname(facts.sort_name or facts.heading, facts.name))
    stemmed = [] if facts.type in ("Author", "Publisher") else telling[:]
    for link in entity.relationships:
        if link.heading:
            _add_link(lists, stemmed, link, facts)
    for original in facts.original_script:
        _add_original(lists, original, facts)
    declared = declared_texts(facts)
    if facts.related_editions:
        titles = (other.title for other in facts.related_editions if other.title not in names)
        declared.setdefault("other_titles_search", []).extend(titles)
    for field, texts in declared.items():
        pieces = _pieces(" ; ".join(texts)) if field in _RUN_TOGETHER else chain(*map(_pieces, texts))
        lists[field] = [*lists.get(field, ()), *pieces]
    _drop_lower_tiers(lists)

    everything = " ".join({*stemmed}.union(*lists.values()))
    if has_other_forms(everything):
        lists = {field: with_unified(texts) for field, texts in lists.items()}
    if may_have_signs(everything):
        lists |= {field: list(map(with_signs_spelled, lists[field])) for field in lists.keys() & _WITHOUT_SIGN_FILTER}
        stemmed = list(map(with_signs_spelled, stemmed))
    lists["aliases_name"] = names
    for language in _languages(entity) if stemmed else ():
        if language in STEMMED_FIELDS:
            lists[STEMMED_FIELDS[language]] = stemmed
    return lists


def _add_link(lists: _Lists, stemmed: list[str], link: Relationship, facts: Description) -> None:
    field = id_field(link)
    if field == "subject_id":
        _add_if_unified(lists, "subjects_search", link.heading)
        if link.target_type == "Subject":
            stemmed.append(link.heading)
    elif field == "publisher_id":
        _add_if_unified(lists, "publishers_search", link.name)
    elif field == "series_id":
        lists["series_search"].append(link.name)
        stemmed.append(link.name)
    elif field == "author_id" and facts.type != "Author":
        lists["authors_search"].append(link.name)
        if "(" in link.heading and "(" not in link.name:
            lists["authors_search"] += _FULLER_FORM.findall(link.heading)
        if link.type in CREATOR_ROLES:
            lists["creators_search"].append(surname(link.heading, link.name))
    elif link.type in ("work", "contains") and link.name != facts.name and link.name != facts.title:
        lists["other_titles_search"].append(link.name)
        if link.type == "work":
            lists["whole_alias"] += link.name, link.name.partition(":")[0]


def _add_original(lists: _Lists, original: OriginalText, facts: Description) -> None:
    """A text in its original script counts as much as its partner does."""
    text = original.text
    if field := _FIELD_OF_PARTNER.get(original.field):
        lists[field].append(text)
    if original.field == "author":
        lists["creators_search"].append(surname(text.replace("،", ","), text))
    elif original.field == "name" and facts.type not in ("Subject", "Series"):
        lists["main_search"].append(text.partition(" : ")[0])
        lists["whole_name"].append(text)


def _add_if_unified(lists: _Lists, field: str, text: str) -> None:
    """Solr copies the text as it stands from the facet."""
    if has_other_forms(text):
        lists[field].append(unified(text))


def _with_new_words(names: list[str]) -> list[str]:
    """Without the names that only repeat earlier words, as most headings and short titles do."""
    if len(names := [name for name in dict.fromkeys(names) if name]) == 1:
        return names
    seen: set[str] = set()
    kept = []
    for name in names:
        words = name.replace(",", " ").replace(":", " ").split()
        if not seen.issuperset(words):
            seen.update(words)
            kept.append(name)
    return kept


def _pieces(rest: str) -> list[str]:
    """A text, cut between words to the length that a field takes."""
    pieces: list[str] = []
    while len(rest) > LONGEST_TEXT and len(pieces) < _MOST_PIECES:
        end = rest.rfind(" ", 1, LONGEST_TEXT) % (LONGEST_TEXT + 1)
        pieces.append(rest[:end])
        rest = rest[end:]
    return [*pieces, rest]


def _drop_lower_tiers(lists: _Lists) -> None:
    """Only the best tier scores, so a name need not be indexed again in a lower one."""
    if aliases := lists.get("whole_alias"):
        lists["whole_alias"] = [alias for alias in aliases if alias not in lists["whole_name"]]


def _languages(entity: Entity) -> tuple[str, ...]:
    """Authorities and most of Open Library's works state no language. A derived work has its editions' titles."""
    if languages := entity.facts.languages or (() if entity.sources else entity.languages):
        return languages
    return ("ger",) if "gnd" in entity.facts.identifiers else ("eng",)


@lru_cache(maxsize=NEIGHBOURS)
def _spelled_out(name: str) -> list[str]:
    """Lets "muel" complete to "Müller". Folding "ue" in prefixes would complete "poe" to "Portugal"."""
    lower = name.lower()
    spelled = lower.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    return [word for word in spelled.split() if word not in lower]

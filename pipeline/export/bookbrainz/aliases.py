"""An entity's names as BookBrainz's aliases, each with its sort name and its language."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polars import col

from mappings.model import Description
from mappings.text import fold
from mappings.values.names import inverted_order
from mappings.values.titles import guessed_article
from pipeline.entity import Entity
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.ids import short_id
from pipeline.workspace.tables import LINKS
from pipeline.workspace.workspace import Workspace

_ARTICLE = re.compile(r"(\W*?)('?[^\W\d]+['’-]?)\s*(\W*)")
"""What a name starts with and does not file under: one word, and any marks around it."""
_EDITIONS_AT_ONCE = 10_000

Titles = dict[str, Counter[str]]
"""For each folded title, how many of a work's editions bear it in each language."""


class Alias(NamedTuple):
    name: str
    sort_name: str
    language: str
    """Empty if it is not known."""


def aliases_of(entity: Entity, titles: Titles) -> Iterator[Alias]:
    """Its name, and then the others."""
    facts = entity.facts
    for name in dict.fromkeys(filter(None, (facts.name, *facts.aliases))):
        language = _of_work(entity, name, titles) if facts.type == "Work" else _of_title(facts, name)
        yield Alias(name, _sort_name(facts, name, language), language)


def titles_of_editions(workspace: Workspace, entities: Sequence[Entity]) -> dict[str, Titles]:
    """By bbid, for the works whose own row does not tell the language of every name."""
    works = {short_id(each.bbid): each.bbid for each in entities if each.facts.type == "Work" and not _is_plain(each)}
    links = workspace.find(LINKS, works).filter(col("role") == "work", col("type") == "Edition")
    found = defaultdict[str, Titles](lambda: defaultdict(Counter))
    for rows in links.select("id").unique().sort("id").iter_slices(_EDITIONS_AT_ONCE):
        for edition in entities_by_id(workspace, rows["id"]).values():
            facts = edition.facts
            names = {fold(name): _of_title(facts, name) for name in (facts.name, *facts.aliases)}
            for work in (link.target for link in edition.relationships if link.type == "work"):
                for name, language in names.items():
                    found[work][name].update(filter(None, [language]))
    return found


def _is_plain(work: Entity) -> bool:
    """A work has its editions' titles among its names. So with one name and one language, the two belong together."""
    return not work.facts.aliases and len(work.languages) <= 1


def _of_work(work: Entity, name: str, titles: Titles) -> str:
    """An original's title is not in the language of the translations, though they be the only editions."""
    own = work.languages if _is_plain(work) else work.facts.languages
    if own and name == work.facts.name:
        return own[0]
    counts = titles.get(fold(name), Counter())
    # A title that translations keep, such as "Faust", goes to the language in which it first came out.
    return next((language for language in work.languages if counts[language]), "")


def _of_title(facts: Description, name: str) -> str:
    """Forms of the title have its language. Any other name may be a parallel title, or the original's."""
    if not facts.languages:
        return ""
    if name != facts.name:
        words, title = f"{fold(name)} ", f"{fold(facts.title or facts.name)} "
        originals = (fold(each.text) for each in facts.original_script if each.field == "name")
        if not (words.startswith(title) or any(f"{each} ".startswith(words) for each in originals)):
            return ""
    return facts.languages[0]


def _sort_name(facts: Description, name: str, language: str) -> str:
    """BookBrainz moves a leading article to the end."""
    filed = _filed(facts, name, language)
    if filed == name or not name.endswith(filed):
        return filed
    if not (found := _ARTICLE.fullmatch(name.removesuffix(filed))):
        return name
    before, article, after = found.groups()
    return f"{before}{after}{filed}, {article}"


def _filed(facts: Description, name: str, language: str) -> str:
    """The name in filing order: as the records say, and else as guessed."""
    own = facts.sort_name or facts.name
    if name == facts.name:
        return own
    if facts.type == "Author" and facts.kind == "person":
        return name if "," in name else inverted_order(name)
    if facts.name.startswith(name) and facts.name.endswith(own):
        return name[len(facts.name) - len(own) :] or name
    marked = (title for title in facts.sort_titles if name.endswith(title) and title not in facts.aliases)
    return max(marked, key=len, default=name.removeprefix(guessed_article(name, language or "unknown")))

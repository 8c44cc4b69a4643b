"""The fields of the edit form, and what an editor has changed in them."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from iso639 import iter_langs

from mappings.model import FIELDS, PUBLISHED
from mappings.tables import table
from mappings.values.terms import language
from pipeline.decisions.decision import Change
from pipeline.entity import EDITION_GROUP, Entity
from pipeline.errors import UsageError
from pipeline.review.cases.fields import RELATIONSHIPS, changes_between
from pipeline.review.cases.threeway import three_way, united
from pipeline.review.cases.values import field_name, is_list
from pipeline.web.labels import USUAL_SCHEMES, language_name, worded
from pipeline.web.visit import Fields

Lines = tuple[str, ...]
Texts = dict[str, Lines]
"""By field. A list has one value a line."""

_KINDS_OF_EDITION = (
    "book", "manuscript", "journal", "issue", "article", "collection", "score", "map", "audiobook", "music", "film",
    "picture", "computer_file", "database", "website", "kit", "object",
)  # fmt: skip


class Input(NamedTuple):
    name: str
    lines: Lines
    """What the form shows: the entity's value, with the editor's changes merged in."""
    present: Lines
    """The entity's value."""
    is_list: bool
    clashes: bool
    """Whether the editor and someone else have changed it in different ways."""
    choices: dict[str, str]
    """If its values are fixed, each with its label."""
    hints: Lines
    """The usual values of a field that may have others."""


def inputs_of(entity: Entity, form: Fields) -> list[Input]:
    """The form's fields. What `form` brings is merged three ways with all that has changed since it was opened."""
    present, typed, was = _texts_of(entity), changed_texts(form), _sent(form, "was.")
    present |= {name: () for name in typed if name not in present}
    names = [name for name in present if _is_editable(entity, name)]
    base, ours, theirs = (
        {name: _value(name, side.get(name, ())) for name in names if name in typed} for side in (was, typed, present)
    )
    clashing, inputs = three_way(base, ours, theirs, edited=typed).conflicts, []
    for name in names:
        lines = typed.get(name, present[name])
        if is_list(name) and name in typed and was.get(name, ()) != present[name]:
            lines = united(was.get(name, ()), lines, present[name])
        choices, hints = _choices(entity, name, (*lines, *present[name])), _hints(name)
        inputs.append(Input(name, lines, present[name], is_list(name), name in clashing, choices, hints))
    return inputs


def changed_texts(form: Fields) -> Texts:
    """The form carries what each field said when it was shown, so that only the editor's own changes count."""
    was = _sent(form, "was.")
    return {name: lines for name, lines in _sent(form, "field.").items() if lines != was.get(name, ())}


def changed_meanwhile(entity: Entity, form: Fields) -> tuple[Change, ...]:
    """All that editors and runs have changed since the form was opened."""
    then, now = _sent(form, "was."), _texts_of(entity) | links_of(entity)
    names = [name for name in now | then if name.startswith(RELATIONSHIPS) or _is_editable(entity, name)]
    sides = ({name: _value(name, side[name]) for name in names if side.get(name)} for side in (then, now))
    return changes_between(*sides) if then else ()


def links_of(entity: Entity) -> Texts:
    links: Texts = {}
    for link in entity.relationships:
        if link.type != EDITION_GROUP:
            name = f"{RELATIONSHIPS}.{link.type}"
            links[name] = (*links.get(name, ()), f"{link.name} [{link.target}]")
    return links


def as_values(texts: Texts, entity: Entity) -> dict[str, str | Lines]:
    return {name: _value(field_name(entity.facts.type, name), lines) or "" for name, lines in texts.items()}


def removed_links(form: Fields) -> dict[str, list[str]]:
    removed: dict[str, list[str]] = {}
    for value in form.all("unlink"):
        role, _, target = value.partition(" ")
        removed.setdefault(f"{RELATIONSHIPS}.{role}", []).append(target)
    return removed


def added_links(form: Fields) -> dict[str, list[str]]:
    target, number = form.text("target"), form.text("number")
    return {f"{RELATIONSHIPS}.{form.get('role')}": [f"{target} ; {number}" if number else target]} if target else {}


def _texts_of(entity: Entity) -> Texts:
    facts = entity.facts
    plain = (name for name in PUBLISHED[facts.type] if FIELDS[name].container is not dict)
    values = {name: getattr(facts, name) for name in plain} | {"web_links": tuple(each.url for each in facts.web_links)}
    for scheme in dict.fromkeys((*USUAL_SCHEMES.get(facts.type, ()), *facts.identifiers)):
        values[f"identifiers.{scheme}"] = facts.identifiers.get(scheme, ())
    for own in "invalid_identifiers", "extra":
        values |= {f"{own}.{key}": each for key, each in getattr(facts, own).items()}
    return {name: tuple(_lines(*(each if isinstance(each, tuple) else [each or ""]))) for name, each in values.items()}


def _sent(form: Fields, prefix: str) -> Texts:
    """A list of choices sends its field once for each."""
    return {name: tuple(_lines(*form.all(prefix + name))) for name in form.under(prefix)}


def _lines(*values: object) -> Iterator[str]:
    return (line.strip() for value in values for line in str(value).splitlines() if line.strip())


def _value(name: str, lines: Lines) -> str | Lines | None:
    return (lines if is_list(name) else "\n".join(lines)) or None


def _is_editable(entity: Entity, name: str) -> bool:
    with suppress(UsageError):
        return field_name(entity.facts.type, name) == name and not name.startswith(RELATIONSHIPS)
    return False


def _choices(entity: Entity, name: str, own: Lines) -> dict[str, str]:
    """A value that a record gave stays on offer."""
    field = FIELDS[name.partition(".")[0]]
    if field.values == "language":
        return _languages() | {code: language_name(code) for code in own}
    terms = _KINDS_OF_EDITION if (entity.facts.type, name) == ("Edition", "kind") else field.terms_in(entity.facts.type)
    return {term: worded(term) for term in (*terms, *own)} if terms else {}


def _hints(name: str) -> Lines:
    usual = {*table("carriers", "named"), *table("carriers", "music")} if name == "carrier" else ()
    return tuple(sorted(usual, key=str.casefold))


@cache
def _languages() -> dict[str, str]:
    codes = {code for each in iter_langs() for code in language(each.pt2b)}
    return {code: language_name(code) for code in sorted(codes, key=language_name)}

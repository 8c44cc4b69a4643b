"""A few words that tell an entity from its namesakes."""

from collections.abc import Sequence

from mappings.model import CREATOR_ROLES, Description
from pipeline.entity import Relationship
from pipeline.matching.names import QUALIFIER, year_of


def disambiguation(facts: Description, relationships: Sequence[Relationship]) -> str:
    """Such as "Allen & Unwin, 1937" for an edition, or "1892-1973" for an author."""
    parts: Sequence[str]
    match facts.type:
        case "Edition":
            form = "" if facts.format == "print" else facts.format.replace("_", " ")
            parts = (*_names(relationships, ("publisher",))[:1], str(facts.year or ""), facts.edition_statement, form)
        case "Author":
            parts = (_life(facts) or _qualifier(facts),)
        case "Work" | "Series":
            parts = _names(relationships, CREATOR_ROLES)[:3] or (_qualifier(facts),)
        case "EditionGroup":
            parts = (*_names(relationships, CREATOR_ROLES)[:3], *facts.languages)
        case _:
            parts = (facts.kind,)
    return ", ".join(filter(None, parts))


def _names(relationships: Sequence[Relationship], roles: Sequence[str]) -> list[str]:
    """Each name once, though its bearer may both write and draw."""
    return list({related.name: None for related in relationships if related.type in roles and related.heading})


def _life(facts: Description) -> str:
    if not (facts.begin_date or facts.end_date):
        return ""
    years = (year_of(facts.begin_date), year_of(facts.end_date))
    return "-".join("" if year is None else str(year) if year >= 0 else f"{-year} BC" for year in years)


def _qualifier(facts: Description) -> str:
    return next((found for found in QUALIFIER.findall(facts.heading) if found not in facts.name), "")

"""What the statements on a title page say of whose work a book is, and of what it was made from."""

import re

from mappings.model import CREATOR_ROLES, Description, Link
from mappings.text import fold

_IN_EITHER = (
    r"hörspiel|nacherz|neu erzählt|retold|retelling|based on the (?:novel|book|stor|play)|graphic novel"
    r"|nach (?:dem|einem|der|d\.) (?:\w+ )?(?:roman|märchen|buch|erzählung|novelle)|d'après l[ea] (?:roman|conte)"
    r"|ein film von|a film by|radio play|audio drama|adapted from|soundtrack|from the motion picture|filmmusik"
)
_ADAPTED = re.compile(rf"{_IN_EITHER}|adapted by|adaptation|adaptad[oa] por|dramati[sz]|screenplay|drehbuch|textbearb")
_CALLED_ADAPTED = re.compile(rf"{_IN_EITHER}|^\[?nach [^ ]+ [^ ]+$|^(?:ein |a |the |das )?(?:comic|musical)$")
_IN_PICTURES = re.compile(r"(?:überw|nur|chiefly|all|mostly)\S* (?:col\S* |farb\S* )?ill", re.I)
_SELECTED = re.compile(
    r"(?:selections? from|a selection|a summary|auszüge aus|auswahl aus|eine (?:text)?ausw(?:ahl)?)\b"
    r"|(?:selections|auszüge|auswahl|extraits)$"
)
_AND_OTHERS = re.compile(
    r"\b(?:and|und|u\.|&|et|y|e) (?:other|selected|andere|ausgewählte|weitere|autres|otr[oa]s|outr[oa]s) (?:\w+ ){0,2}"
    r"(?:stories|tales|poems|verses|essays|plays|prose|works|writings|pieces|sketches|novels|papers|addresses|sermons"
    r"|erzählungen|geschichten|märchen|gedichte|prosa|novellen|schriften|texte|stücke|contes|nouvelles|poèmes|cuentos"
    r"|contos|poemas|histórias)\b"
    r"|\b(?:two|three|four|zwei|drei|vier|deux|trois) (?:complete )?(?:novels|romane|romans)\b"
    r"|: (?:the )?(?:selected|collected|prose) (?:works|writings|stories)$"
)
_CONTAINS_MORE = re.compile(r"Enth(?:\.|ält) (?:noch|außerdem|ausserdem)")
_NOT_WRITING = re.compile(
    r"\b(?:eds?|edit\w+|hrsg|hg|herausg\w+|comp\w*|bearb\w*|red\w*|ubers\w*|ubertr\w*|trans\w*|tr|ill\w*|mit|with|aus|from"
    r"|dir\w*|coord\w*|org\w*|sous|cura)\b"
)
_END_OF_STATEMENT = re.compile(r" ; |(?<=\w{3})\. (?!\.|[(\[]?(?:eds?|Hrsg|Hg)\b)")


def derivation(edition: Description) -> str:
    """ "film", "adaptation" or "selection", if the edition is not simply its author's work of this title."""
    if edition.kind == "film":
        return "film"
    statement, subtitle = edition.responsibility.lower(), edition.subtitle.lower()
    if _ADAPTED.search(statement) or (subtitle and _CALLED_ADAPTED.search(subtitle)):
        return "adaptation"
    # A cataloguer denies the named author the main entry when the story is told in someone else's pictures.
    if _IN_PICTURES.match(edition.illustrations) and not any(link.role in CREATOR_ROLES for link in edition.links):
        return "adaptation" if unmarked_author(edition, anywhere=True) else ""
    return "selection" if _SELECTED.match(statement) or _SELECTED.match(subtitle) else ""


def has_others(edition: Description) -> bool:
    """Whether the title is that of one piece, and it or a note says that there are others."""
    return bool(_AND_OTHERS.search(edition.name.lower())) or any(map(_CONTAINS_MORE.match, edition.notes))


def unmarked_author(edition: Description, *, anywhere: bool = False) -> Link | None:
    """In a record without a main entry, the contributor with whose name the statement of responsibility opens."""
    first = fold(edition.responsibility if anywhere else _END_OF_STATEMENT.split(edition.responsibility, 1)[0])
    if not first or _NOT_WRITING.search(first):
        return None
    opening = first.split()[:5]
    for link in edition.links:
        if link.role == "contributor" and link.target.kind == "person":
            surname = fold(link.target.sort_name.partition(",")[0]).rpartition(" ")[2]
            if surname in opening:
                return Link("author", link.key, link.target)
    return None

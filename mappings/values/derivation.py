"""What the statements on a title page say of whose work a book is, and of what it was made from."""

import re

from mappings.model import CREATOR_ROLES, Description, Link
from mappings.text import fold

# A search is several times faster if each of its alternatives starts with a plain character.
_IN_EITHER = (
    r"hörspiel|nacherz|neu erzählt|retold|retelling|based on the (?:novel|book|stor|play)|graphic novel"
    r"|nach (?:dem|einem|der|d\.) (?:\w+ )?(?:roman|märchen|buch|erzählung|novelle)|d'après l[ea] (?:roman|conte)"
    r"|ein film von|a film by|radio play|audio drama|adapted from|soundtrack|from the motion picture|filmmusik"
    r"|d['’]après (?:l['’](?:œ|oe)uvre|l[ea] (?:pièce|nouvelle|récit|livre)|une? (?:roman|conte))|adapté de"
    r"|un film d[ei] |dal(?:l['’]omonimo)? romanzo|liberamente tratt|riduzione (?:teatrale|radiofonica|a fumetti)"
)
_ADAPTED = re.compile(
    rf"{_IN_EITHER}|adapted by|adaptation|adaptad[oa] por|dramati[sz]|screenplay|drehbuch|textbearb|adaptiert"
    r"|adaptée?s? (?:par|pour)|adapt\. (?:de|par)|adattamento|adattat[oa] da|sceneggiatura|rinarrat"
)
_CALLED_ADAPTED = re.compile(_IN_EITHER)
_ADAPTED_FORM = re.compile(
    r"(?:\[?(?:nach|d['’]après) [^ ]+ [^ ]+|(?:ein |a |the |das )?(?:comic|musical)|(?:en |la )?bande dessinée"
    r"|a fumetti)$"
)
_AFTER = re.compile(r"(?:(?:^|[;.,] )\[?(?:nach|after|based on)|frei nach|d['’]après|tratt[oa] da) ((?:\S+ ?){1,4})")
_TRANSLATED_AFTER = re.compile(r"(?:trad|ill|grav|dessin|photo)[^;]*d['’]après")
_SEASON_WORD = "(?:seasons?|series|staffel|saison|stagione|temporada)"
_SEASON = re.compile(
    rf"\b{_SEASON_WORD} (?:\d|(?:[ivx]+|one|two|three|four|five|six|seven|eight|nine|ten)\b)"
    r"|\b(?:\d\w*\.?|first|second[ae]?|third|finale?|\w+(?:th|te|ère|ème|ima|ta)|terza|ottava|nona) "
    rf"{_SEASON_WORD}\b(?<!complete series)",
    re.I,
)
_CRITICAL = re.compile(
    r"critical (?:essays|stud|guide|comment|interpret|introd|compan|herit)|criticism|casebook|interpretation(?:s|en)"
    r"|the making of|erläuterungen|lektüre(?:schlüssel|hilfe)|études? critique|lectures? critique|essais? critique"
    r"|saggi critici|guida alla lettura"
)
_WITH_THE_TEXT = re.compile(r"text|test[oi]\b|edition|ausgabe|translat")
_JOINING = frozenset({"by", "written", "von", "par", "di", "de", "por", "and", "und", "u", "et", "e", "y"})
_IN_PICTURES = re.compile(r"(?:überw|nur|chiefly|all|mostly)\S* (?:col\S* |farb\S* )?ill", re.I)
_SELECTED = re.compile(
    r"(?:selections? from|a selection|a summary|auszüge aus|auswahl aus|eine (?:text)?ausw(?:ahl)?)\b"
    r"|(?:selections|auszüge|auswahl|extraits)$"
)
_OTHER = "other|selected|andere|ausgewählte|weitere|autres|otr[oa]s|outr[oa]s"
_SIGN_OF_OTHERS = re.compile(f" (?:{_OTHER}|novels|roman|collected|prose)")  # Spares most titles the slow pattern.
_AND_OTHERS = re.compile(
    rf"\b(?:and|und|u\.|&|et|y|e) (?:{_OTHER}) (?:\w+ ){{0,2}}"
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
_END_OF_STATEMENT = re.compile(r" ; |\.(?<=\w{3}\.) (?!\.|[(\[]?(?:eds?|Hrsg|Hg)\b)")


def derivation(edition: Description) -> str:
    """ "film", "adaptation" or "selection", if the edition is not simply its author's work of this title."""
    if edition.kind == "film":
        return "film"
    statement, subtitle = edition.responsibility.lower(), edition.subtitle.lower()
    if statement and (_ADAPTED.search(statement) or _is_after(edition, statement)):
        return "adaptation"
    if subtitle and (_CALLED_ADAPTED.search(subtitle) or _ADAPTED_FORM.match(subtitle)):
        return "adaptation"
    # A cataloguer denies the named author the main entry when the story is told in someone else's pictures.
    if _IN_PICTURES.match(edition.illustrations) and not any(link.role in CREATOR_ROLES for link in edition.links):
        return "adaptation" if unmarked_author(edition, anywhere=True) else ""
    return "selection" if _SELECTED.match(statement) or _SELECTED.match(subtitle) else ""


def _is_after(edition: Description, statement: str) -> bool:
    """Whether the statement has "d'après" or the like before one of the record's persons, and not before a source."""
    if not (found := _AFTER.search(statement)) or _TRANSLATED_AFTER.search(statement):
        return False
    following = fold(found[1]).split()
    return any(_surname(link) in following for link in edition.links if link.target.kind == "person")


def season_of(film: Description) -> str:
    """The part of its title or edition statement that names a season of a television series."""
    texts = film.part_number, film.part_name, film.subtitle, film.edition_statement, film.title
    return next(filter(_SEASON.search, texts), "")


def is_criticism(edition: Description, work: Description) -> bool:
    """Whether a book is about the work that its title names: it says so, or has that as its subject and no author."""
    if work.heading or work.aliases:
        return False
    if edition.subtitle and _CRITICAL.search(subtitle := edition.subtitle.lower()):
        return not _WITH_THE_TEXT.search(subtitle)
    if work.links and work.links[0].role in CREATOR_ROLES:
        return False
    about = (link.target for link in edition.links if link.role == "subject" and link.target.type == "Work")
    return any(fold(each.sort_name.partition(" (")[0]) == fold(_filed_title(edition)) for each in about)


def _filed_title(edition: Description) -> str:
    return edition.title[len(edition.name) - len(edition.sort_name) :]


def joint_authors(edition: Description, creators: tuple[Link, ...]) -> tuple[Link, ...]:
    """The contributors whom a book's statement of responsibility names with its author, and with no word on a role."""
    others = [link for link in edition.links if link.role == "contributor" and link.target.kind == "person"]
    if not (others and creators and edition.kind == "book"):
        return ()
    words = fold(_END_OF_STATEMENT.split(edition.responsibility, 1)[0]).split()
    keys = {link.key for link in creators}
    named = [link for link in others if _surname(link) in words and link.key not in keys]
    if not named or _surname(creators[0]) not in words:
        return ()
    names = {word for link in (*creators, *named) for word in fold(link.target.heading).split()} | _JOINING
    is_plain = all(word in names or len(word) == 1 for word in words)
    is_each_named = all(words.count(_surname(link)) > (_surname(link) == _surname(creators[0])) for link in named)
    return tuple(Link("author", link.key, link.target) for link in named) if is_plain and is_each_named else ()


def has_others(edition: Description) -> bool:
    """Whether the title is that of one piece, and it or a note says that there are others."""
    name = edition.name.lower()
    if _SIGN_OF_OTHERS.search(name) and _AND_OTHERS.search(name):
        return True
    return any(map(_CONTAINS_MORE.match, edition.notes))


def unmarked_author(edition: Description, *, anywhere: bool = False) -> Link | None:
    """In a record without a main entry, the contributor with whose name the statement of responsibility opens."""
    first = fold(edition.responsibility if anywhere else _END_OF_STATEMENT.split(edition.responsibility, 1)[0])
    if not first or _NOT_WRITING.search(first):
        return None
    opening = first.split()[:5]
    for link in edition.links:
        if link.role == "contributor" and link.target.kind == "person" and _surname(link) in opening:
            return Link("author", link.key, link.target)
    return None


def _surname(link: Link) -> str:
    return fold(link.target.sort_name.partition(",")[0]).rpartition(" ")[2]

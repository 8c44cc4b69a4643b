"""What an edition says that tells its work from others of the same title. Only the matcher reads it."""

from mappings.model import Description, Link
from mappings.values.derivation import is_criticism

_CONTENTS = {"score": "music", "music": "music", "audiobook": "recording", "map": "map", "article": "article"}
OMNIBUS = Description(type="Edition", kind="omnibus")


def clues(edition: Description, work: Description) -> Description | None:
    """The edition, cut down to those facts. A plain book has none.

    Its `kind` is music, recording, map, article or criticism, and its title is the one in the original script.
    """
    content = _CONTENTS.get(edition.kind) or ("criticism" if is_criticism(edition, work) else "")
    numbered = _numbered(edition, content, work)
    reports = edition.identifiers.get("report_number")
    if not (content or numbered or reports or edition.original_script):
        return None
    original = next((each.text for each in edition.original_script if each.field == "name"), "")
    title, _, subtitle = original.replace(" : ", ": ").partition(": ")
    found = Description(type="Edition", kind=content, title=title, subtitle=subtitle, links=numbered)
    if numbered:
        found.level = edition.level
    if reports:
        found.identifiers = {"report_number": reports}
    if content == "article":
        found.year = edition.year
    elif content == "map":
        found.name, found.part_number, found.sort_titles = edition.name, edition.part_number, edition.sort_titles
        found.scale, found.coordinates = edition.scale, edition.coordinates
    return found if content or numbered or reports or title else None


def _numbered(edition: Description, content: str, work: Description) -> tuple[Link, ...]:
    """An article's host, and the place of a sheet or a report in its series. A person's book is reissued in any."""
    if content == "article":
        return tuple([link for link in edition.links if link.role == "part_of"])
    if content != "map":
        for link in work.links:
            if link.target.kind in ("person", ""):
                return ()
    return tuple([link for link in edition.links if link.number and link.role in ("series", "part_of")])

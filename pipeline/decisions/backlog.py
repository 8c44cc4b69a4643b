"""How far the log is ahead of the entities. This module is quick to import."""

import sqlite3

from mappings.keys import own_id, stored_keys
from pipeline.decisions.database import connected, has_log, id_at, last_number, required_path
from pipeline.decisions.packing import packed_subject
from pipeline.entity import Entity
from pipeline.errors import BibmillError
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest

MARK = "decisions"
"""Among the manifest's marks, the id of the decision that its counter stands at."""


def unpublished(settings: Settings, manifest: Manifest) -> int:
    """How many decisions the entities do not reflect yet. Raises if the log is missing, or is another one."""
    if not manifest.decisions and not has_log(settings):
        return 0
    with connected(settings) as connection:
        check_log(connection, settings, manifest)
        return last_number(connection) - manifest.decisions


def may_concern(settings: Settings, manifest: Manifest, entity: Entity) -> bool:
    """False if nothing in the log can be waiting for this entity."""
    if not has_log(settings):
        return False
    if entity.status == "accepted" or unpublished(settings, manifest):
        return True
    keys = (key for source in entity.sources for key in stored_keys(source))
    subjects = map(packed_subject, (entity.bbid, *entity.former_bbids, *map(own_id, keys)))
    with connected(settings) as connection:
        return any(
            connection.execute("SELECT 1 FROM subjects WHERE subject = ?", [each]).fetchone() for each in subjects
        )


def check_log(connection: sqlite3.Connection, settings: Settings, manifest: Manifest) -> None:
    if id_at(connection, manifest.decisions) == manifest.marks.get(MARK, ""):
        return
    if not (last := last_number(connection)):
        fault = "is missing or empty"
    elif last < manifest.decisions:
        fault = f"ends at decision {last:,}"
    else:
        fault = "is another one"
    raise BibmillError(
        f"{required_path(settings)}: the entities reflect a log up to its decision {manifest.decisions:,}, and this "
        f"log {fault}. Put the right one back, or `bibmill review import` an export of it into an empty log. "
        "If both are lost, build a new workspace from the dumps."
    )

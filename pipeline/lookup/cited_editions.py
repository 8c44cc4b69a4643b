"""The editions that citations may mean, and the choice among them.

The matcher's keys find the candidates. They are compared as entities, which have their editors' corrections and the
names of the authors that Open Library gives only by key.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import replace
from polars import col

from mappings.model import CREATOR_ROLES, Description, Link
from mappings.values import mentions, publishers
from pipeline.entity import Entity, Relationship
from pipeline.lookup.citations import NOTHING, Citation, Finding
from pipeline.lookup.entities import entities_by_id, work_of
from pipeline.lookup.joining import bbids_of, holders_of
from pipeline.matching import match_keys
from pipeline.matching.editions.cited import Fit, fit_by_description, fit_by_number
from pipeline.matching.evidence import Member
from pipeline.matching.fields import label
from pipeline.workspace.ids import short_id
from pipeline.workspace.tables import IDENTIFIERS, LINKS, identifier_hash
from pipeline.workspace.workspace import Workspace

Fits = list[tuple[Fit, Entity]]

_MOST_CANDIDATES = 500


def by_number(workspace: Workspace, citations: Sequence[Citation]) -> list[Fits]:
    """For each citation, the editions and series that have one of its numbers."""
    numbers = [[(scheme, n) for scheme, values in each.identifiers.items() for n in values] for each in citations]
    rows = workspace.find(IDENTIFIERS, {identifier_hash(*number) for each in numbers for number in each})
    holders = dict(rows.group_by("hash").agg(col("id").sort().head(_MOST_CANDIDATES)).iter_rows())
    editions = _editions(workspace, [id_ for ids in holders.values() for id_ in ids], ("Edition", "Series"))
    found = []
    for cited, own in zip(map(Citation.as_edition, citations), numbers, strict=True):
        fits: dict[str, tuple[Fit, Entity]] = {}
        for scheme, value in own:
            for entity, member in filter(None, map(editions.get, holders.get(identifier_hash(scheme, value), ()))):
                fit = fit_by_number(cited, member, f"{label(scheme)} {value}")
                if value not in entity.facts.identifiers.get(scheme, ()):
                    fit = fit._replace(is_proven=False, reason=f"{fit.reason}; but its record calls that cancelled")
                fits[entity.bbid] = max(fits.get(entity.bbid, (fit, entity)), (fit, entity), key=_rank)
        found.append(list(fits.values()))
    return found


def by_title(workspace: Workspace, citations: Sequence[Citation]) -> list[Fits]:
    """For each citation, the editions that share a text key with it and may be meant."""
    keys = [match_keys(replace(citation, identifiers={}).as_edition()) for citation in citations]
    holders = holders_of(workspace, [key for each in keys for key in each])
    bbids = bbids_of(workspace, [id_ for ids in holders.values() for id_ in ids])
    ids = [{short_id(bbids[id_]) for key in each for id_ in holders.get(key, ()) if id_ in bbids} for each in keys]
    return _fitting(workspace, citations, ids)


def by_work(workspace: Workspace, citations: Sequence[Citation], works: Sequence[str]) -> list[Fits]:
    """The same among the editions of each citation's work. That needs no year, and no subtitle."""
    links = workspace.find(LINKS, {short_id(work) for work in works if work}).filter(role="work", type="Edition")
    editions = dict(links.group_by("target").agg(col("id").sort().head(_MOST_CANDIDATES)).iter_rows())
    return _fitting(workspace, citations, [editions.get(short_id(work), ()) if work else () for work in works])


def is_settled(fits: Fits) -> bool:
    return any(fit.is_proven for fit, _ in fits)


def chosen(fits: Fits) -> Finding:
    """A match if one edition alone is proven, or one alone among the proven is exact."""
    if not fits:
        return NOTHING
    (fit, entity), *others = sorted(fits, key=_rank, reverse=True)
    if fit.is_proven and (rivals := [other for other, _ in others if other[:2] == fit[:2]]):
        return Finding("likely", entity.bbid, entity.name, f"{fit.reason}; but {len(rivals) + 1} editions fit alike")
    return Finding("yes" if fit.is_proven else "likely", entity.bbid, entity.name, fit.reason)


def _rank(each: tuple[Fit, Entity]) -> tuple[bool, bool, int, int, str]:
    fit, entity = each
    return fit.is_proven, fit.is_proven and fit.is_exact, fit.agreements, len(entity.sources), entity.bbid


def _fitting(workspace: Workspace, citations: Sequence[Citation], candidates: Sequence[Iterable[bytes]]) -> list[Fits]:
    editions = _editions(workspace, [id_ for ids in candidates for id_ in ids], ("Edition",))
    found: dict[int, Fits] = defaultdict(list)
    for place, (citation, ids) in enumerate(zip(citations, candidates, strict=True)):
        cited = citation.as_edition()
        for entity, member in filter(None, map(editions.get, ids)):
            if fit := fit_by_description(cited, member, workspace.manifest.matching_off):
                found[place].append((fit, entity))
    return [found[place] for place in range(len(citations))]


def _editions(workspace: Workspace, ids: Iterable[bytes], types: Sequence[str]) -> dict[bytes, tuple[Entity, Member]]:
    """By short id. Open Library often names an edition's authors only in its work."""
    editions = [each for each in entities_by_id(workspace, set(ids)).values() if each.facts.type in types]
    uncredited = (work_of(each) for each in editions if not _creators(each))
    works = entities_by_id(workspace, {link.target for link in uncredited if link})
    return {short_id(each.bbid): (each, _as_member(each, works)) for each in editions}


def _as_member(edition: Entity, works: Mapping[str, Entity]) -> Member:
    work = works.get(link.target) if (link := work_of(edition)) else None
    related = (*edition.relationships, *(_creators(work) if work else ()))
    links = tuple(filter(None, map(_as_link, related)))
    return Member(next(iter(edition.sources), edition.bbid), replace(edition.facts, links=links), is_record=True)


def _creators(entity: Entity) -> list[Relationship]:
    return [link for link in entity.relationships if link.type in CREATOR_ROLES]


def _as_link(link: Relationship) -> Link | None:
    if link.target_type == "Publisher":
        return publishers.publisher(link.name)
    if link.target_type != "Author" or not link.heading:
        return None
    named = (
        Description(type="Author", name=link.name, kind=link.kind) if link.kind else mentions.named_author(link.heading)
    )
    return Link(link.type, link.target, named)

"""Finds the entities that citations mean. `bibmill match` and the reconciliation service both ask here."""

from collections.abc import Sequence

from mappings.keys import own_id
from mappings.model import EntityType
from pipeline.lookup.citations import NOTHING, Citation, Finding
from pipeline.lookup.cited_editions import Fits, by_number, by_title, by_work, chosen, is_settled
from pipeline.lookup.entities import work_of
from pipeline.lookup.joining import would_join
from pipeline.workspace.workspace import Workspace

_NOBODY = Citation()


def identify(workspace: Workspace, citations: Sequence[Citation], type_: EntityType) -> list[Finding]:
    """A finding for each citation, in their order. All are looked up at once."""
    if type_ == "Edition":
        return list(map(chosen, _editions(workspace, citations)))
    if type_ != "Work":
        return would_join(workspace, [citation.as_heading(type_) for citation in citations])
    both = zip(_works(workspace, citations), _editions(workspace, citations, with_works=False), strict=True)
    return [_better(_work_of(fits), work) for work, fits in both]


def _editions(workspace: Workspace, citations: Sequence[Citation], *, with_works: bool = True) -> list[Fits]:
    """By number if one is known here, else by title, and failing that among the editions of the work."""
    numbered = by_number(workspace, citations)
    waiting = [_NOBODY if fits else citation for citation, fits in zip(citations, numbered, strict=True)]
    titled = by_title(workspace, waiting)
    waiting = [
        each if with_works and not is_settled(fits) else _NOBODY for each, fits in zip(waiting, titled, strict=True)
    ]
    of_works = by_work(workspace, waiting, [finding.bbid for finding in _works(workspace, waiting)])
    return [
        list({entity.bbid: (fit, entity) for fits in each for fit, entity in fits}.values())
        for each in zip(numbered, titled, of_works, strict=True)
    ]


def _works(workspace: Workspace, citations: Sequence[Citation]) -> list[Finding]:
    """Works are compared by their authors' entities, so those are found first."""
    names = sorted({name for citation in citations for name in citation.authors})
    found = would_join(workspace, [Citation(name=name).as_heading("Author") for name in names])
    ids = {name: each.bbid if each.match == "yes" else own_id(name) for name, each in zip(names, found, strict=True)}
    works = [each.as_work((*each.author_ids, *map(ids.__getitem__, each.authors))) for each in citations]
    return would_join(workspace, [work if work.facts.name or work.facts.identifiers else None for work in works])


def _work_of(fits: Fits) -> Finding:
    """Several editions that fit alike are no doubt about their work, if it is one."""
    proven = [each for each in fits if each[0].is_proven]
    works = {work.target: (work, fit) for fit, edition in proven or fits if (work := work_of(edition))}
    if not works:
        return NOTHING
    work, fit = works[min(works)]
    if len(works) > 1:
        return Finding("likely", work.target, work.name, f"an edition: {fit.reason}; but {len(works)} works fit")
    return Finding("yes" if proven else "likely", work.target, work.name, f"an edition: {fit.reason}")


def _better(a: Finding, b: Finding) -> Finding:
    return min(a, b, key=lambda finding: ("yes", "likely", "no").index(finding.match))

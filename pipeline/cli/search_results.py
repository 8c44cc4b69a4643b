"""The results of `search`, `suggest` and `browse`, for people."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pipeline.cli.printing import print_table, print_text

if TYPE_CHECKING:
    from pipeline.search import BrowseResult, Hit, SearchResult, WorkHit

_MOST_LANGUAGES = 5


def print_search(result: "SearchResult", offset: int) -> None:
    if result.relaxed:
        print_text(result.relaxed.message)
    print_hits(result.results)
    shown = f"{offset + 1:,} to {offset + len(result.results):,} of " if 0 < len(result.results) < result.total else ""
    if result.without_filters:
        print_text(f"The filters leave nothing. Without them, {result.without_filters:,} would be found.")
    else:
        print_text(f"{shown}{result.total:,} found." if result.total else "Nothing found.")
    if result.did_you_mean and not (result.relaxed and result.relaxed.query == result.did_you_mean):
        print_text(f"Did you mean: {result.did_you_mean}")
    for facet, counts in result.facets.items():
        if counts:
            print_text(f"\n{facet} (estimated)" if result.facets_estimated else f"\n{facet}")
            print_table((count, value) for value, count in counts.items())


def print_hits(hits: Sequence["Hit"]) -> None:
    if hits:
        header = ["Type", "Name", "Status", "Id", *["Tenant"] * bool(hits[0].tenant)]
        rows = ((hit.type, _row_text(hit), hit.status, hit.bbid, hit.tenant)[: len(header)] for hit in hits)
        print_table(rows, header)


def print_headings(result: "BrowseResult", record_offset: int) -> None:
    if not result.headings:
        print_text("The index has no headings.")
        return
    rows: list[tuple[str, int | str, str]] = []
    for place, heading in enumerate(result.headings):
        count = heading.count if heading.count or not heading.see else ""
        rows.append((">" if place == result.target_offset else "", count, heading.heading))
        references = {"see": heading.see, "broader": heading.broader, "narrower": heading.narrower}
        for label, others in (references | {"see also": heading.see_also}).items():
            rows += [("", "", f"    {label} {one.heading} ({one.count:,})") for one in others]
        if records := heading.records:
            rows += [("", "", f"    {hit.type}: {_described(hit)}  {hit.bbid}") for hit in records]
            if (more := heading.count - record_offset - len(records)) > 0:
                rows.append(("", "", f"    and {more:,} more"))
    print_table(rows)


def _row_text(hit: "Hit") -> str:
    from pipeline.search import WorkHit

    if isinstance(hit, WorkHit) and hit.type == "Work" and hit.edition_count is not None:
        return _work_text(hit)
    return _described(hit)


def _work_text(work: "WorkHit") -> str:
    """Two lines: the work, and the edition that matched best."""
    languages = " ".join(work.languages[:_MOST_LANGUAGES]) + " …" * (len(work.languages) > _MOST_LANGUAGES)
    editions = f"{work.edition_count:,} edition{'s' * (work.edition_count != 1)}" if work.edition_count else ""
    facts = "; ".join(filter(None, (str(work.year or ""), languages, editions)))
    text = f"{_credited(work)} ({facts})" if facts else _described(work)
    edition = work.edition
    return f"{text}\n  best edition: {edition.name}{_details(edition)}" if edition else text


def _described(hit: "Hit") -> str:
    return _credited(hit) + _details(hit)


def _credited(hit: "Hit") -> str:
    return hit.name + (f" / {', '.join(hit.authors)}" if hit.authors else "")


def _details(hit: "Hit") -> str:
    # A work's disambiguation may be its author, who need not be named twice.
    details = hit.disambiguation
    for author in hit.authors:
        details = details.removeprefix(author).lstrip(",;& ")
    return f" ({details})" if details else ""

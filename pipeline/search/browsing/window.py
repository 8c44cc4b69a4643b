"""Browse: a window of headings in filing order, with their counts and cross-references."""

import re
from itertools import islice

from msgspec.structs import replace

from mappings.tables import word_lists
from mappings.text import clean
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.search.browsing.browse_list import BrowseList, Entry
from pipeline.search.collection import collections_of
from pipeline.search.documents.shelving import Place, place_of, places_of
from pipeline.search.filing import INDEXES, LONGEST_TEXT, SHELVES, Index, Role, filing_key, without_article
from pipeline.search.results import DEEPEST, BrowseResult, Heading, Records, Reference
from pipeline.settings import Settings

LARGEST_WINDOW = 1000

_ON_THE_SHELF = 3
_GAP = re.compile(r"(?<=\w)\W+")
_LANGUAGES = tuple(word_lists("languages", "articles"))


def browse(
    settings: Settings,
    index: Index,
    target: str = "",
    *,
    offset: int = 0,
    limit: int = 20,
    records: int = 0,
    record_offset: int = 0,
) -> BrowseResult:
    """`limit` headings, with the first one at or after `target` in place `offset` as far as the list's ends allow.

    Up to `records` records are listed under each heading, after the first `record_offset`.
    """
    if limit < 1 or max(limit, abs(offset)) > LARGEST_WINDOW:
        raise UsageError(f"The limit must be at least 1, and no limit or offset may exceed {LARGEST_WINDOW:,}.")
    _check_page(record_offset, records)
    headings = _list_of(settings, index)
    window, target_offset = _window(headings, _target_key(headings, clean(target).strip()), offset, limit)
    referred = {filing_key(index, term.target) for entry in window for term in entry.terms if term.target}
    counts = headings.counts(sorted(referred))
    listed = [_heading(headings, entry, counts, records, record_offset) for entry in window]
    return BrowseResult(len(window), target_offset, listed)


def records_under(settings: Settings, index: Index, heading: str, *, offset: int = 0, limit: int = 20) -> Records:
    """A page of the records under a heading, as `browse` shows it. An unknown heading has none."""
    _check_page(offset, limit)
    headings = _list_of(settings, index)
    return headings.records(_key_of_heading(headings, clean(heading).strip()), limit, offset)


def shelf(settings: Settings, entity: Entity, *, each_side: int = 4) -> BrowseResult | None:
    """The marks around a book's own, each with its first records, and its own with the book itself.

    None if it has no shelf mark or class number.
    """
    if not (own := own_place(entity)):
        return None
    around = browse(settings, own.shelf, own.mark, offset=each_side, limit=2 * each_side + 1, records=_ON_THE_SHELF)
    headings = [
        _with_book(settings, own, one, entity.bbid) if place == around.target_offset else one
        for place, one in enumerate(around.headings)
    ]
    return replace(around, headings=headings)


def own_place(entity: Entity) -> Place | None:
    """Where a book stands. A mark without a number, such as "Online", may be no place at all, and so comes last."""
    places = (place for place in places_of(entity.facts) if filing_key(*place))
    return min(places, key=lambda place: not any(map(str.isdigit, place.mark)), default=None)


def _with_book(settings: Settings, own: Place, heading: Heading, bbid: str) -> Heading:
    """Of many books under one mark, the one in question takes the place of the last that is listed."""
    listed = heading.records or []
    if any(hit.bbid == bbid for hit in listed):
        return heading
    found = _list_of(settings, own.shelf).records(filing_key(*own), 1, only=bbid).results
    return replace(heading, records=[*listed[:-1], *found]) if found else heading


def _list_of(settings: Settings, index: Index) -> BrowseList:
    if index not in INDEXES:
        raise UsageError(f"There is no index {index!r} to browse. Choose from: {', '.join(INDEXES)}.")
    return BrowseList(collections_of(settings)[0], index)


def _check_page(offset: int, limit: int) -> None:
    if min(offset, limit) < 0 or limit > LARGEST_WINDOW or offset > DEEPEST:
        raise UsageError(f"For records, the limit must be from 0 to {LARGEST_WINDOW:,}, and the offset to {DEEPEST:,}.")


def _key_of_heading(headings: BrowseList, heading: str) -> str:
    """Only the list can tell whether a title's first word was skipped as an article."""
    key = filing_key(headings.index, heading)
    if headings.index != "title":
        return key
    keys = [key, *(filing_key("title", heading[gap.end() :]) for gap in islice(_GAP.finditer(heading), 2))]
    shown = (entry.key for entry in headings.live(keys) if any(term.heading == heading for term in entry.terms))
    return next(shown, None) or _target_key(headings, heading)


def _window(headings: BrowseList, key: str, offset: int, limit: int) -> tuple[list[Entry], int]:
    """Reads outwards from the key. What one end of the list cuts off is made up from the other side."""
    forwards = headings.forwards(key, limit - offset)
    after = list(islice(forwards, max(limit - offset, 0)))
    wanted = max(offset, limit - len(after), 0)
    before = list(islice(headings.backwards(key, wanted), wanted))
    after += islice(forwards, max(limit - len(before) - len(after), 0))
    entries = before[::-1] + after
    start = max(min(len(before) - offset, len(entries) - limit), 0)
    return entries[start : start + limit], len(before) - start


def _target_key(headings: BrowseList, target: str) -> str:
    key = filing_key(headings.index, target)
    if headings.index in SHELVES:
        # It may be typed with its prefix, or be only the start of a class, such as "PR" or "6".
        return key or filing_key(headings.index, place_of(target).mark) or target.upper()[:LONGEST_TEXT]
    if headings.index == "title" and (bare := filing_key("title", without_article(target, _LANGUAGES))) != key:
        # Only the list can tell that "Die hard" begins with a verb and "Die Blechtrommel" with an article.
        first = next(headings.forwards(key, 1), None)
        return key if first and first.key.startswith(key) else bare
    return key


def _heading(headings: BrowseList, entry: Entry, counts: dict[str, int], records: int, offset: int) -> Heading:
    def references(role: Role, *better: Role) -> list[Reference]:
        """Without those that another authority gives a more exact role."""
        targets = [(filing_key(headings.index, term.target), term) for term in entry.terms if term.target]
        known = {key for key, term in targets if term.role in better}
        own = {key: term.target for key, term in targets if term.role == role and key not in known}
        return [Reference(own[key], counts[key]) for key in sorted(own)]

    # Of several spellings, the one that most records use. Without records, the roles' names put "established" first.
    shown = min(entry.terms, key=lambda term: (term.role, -entry.terms[term], term.heading))
    count = sum(documents for term, documents in entry.terms.items() if not term.role)
    listed = (headings.records(entry.key, records, offset).results if count else []) if records else None
    see, see_also = references("see"), references("see_also", "to_broader", "to_narrower")
    return Heading(shown.heading, count, see, see_also, listed, references("to_broader"), references("to_narrower"))

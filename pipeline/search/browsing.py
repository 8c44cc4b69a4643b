"""Browse: a window of headings in filing order, with their counts and cross-references."""

from itertools import islice

from mappings.tables import word_lists
from mappings.text import clean
from pipeline.errors import UsageError
from pipeline.search.browse_list import BrowseList, Entry
from pipeline.search.collection import Collection
from pipeline.search.filing import INDEXES, LONGEST_TEXT, Index, filing_key, without_article
from pipeline.search.results import BrowseResult, Heading, Reference
from pipeline.settings import Settings

LARGEST_WINDOW = 1000

_LANGUAGES = tuple(word_lists("languages", "articles"))


def browse(
    settings: Settings, index: Index, target: str = "", *, offset: int = 0, limit: int = 20, records: int = 0
) -> BrowseResult:
    """`limit` headings, with the first one at or after `target` in place `offset` as far as the list's ends allow.

    Up to `records` records are listed under each heading.
    """
    if index not in INDEXES:
        raise UsageError(f"There is no index {index!r} to browse. Choose from: {', '.join(INDEXES)}.")
    if limit < 1 or records < 0 or max(limit, abs(offset), records) > LARGEST_WINDOW:
        raise UsageError(f"The limit must be at least 1, and no limit or offset may exceed {LARGEST_WINDOW:,}.")
    headings = BrowseList(Collection.of(settings), index)
    window, target_offset = _window(headings, _target_key(headings, clean(target).strip()), offset, limit)
    referred = {filing_key(index, term.target) for entry in window for term in entry.terms if term.target}
    counts = headings.counts(sorted(referred))
    return BrowseResult(len(window), target_offset, [_heading(headings, entry, counts, records) for entry in window])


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
    if headings.index == "call-number":
        return key or target.upper()[:LONGEST_TEXT]  # The letters of a class alone, such as "PR".
    if headings.index == "title" and (bare := filing_key("title", without_article(target, _LANGUAGES))) != key:
        # Only the list can tell that "Die hard" begins with a verb and "Die Blechtrommel" with an article.
        first = next(headings.forwards(key, 1), None)
        return key if first and first.key.startswith(key) else bare
    return key


def _heading(headings: BrowseList, entry: Entry, counts: dict[str, int], records: int) -> Heading:
    def references(role: str) -> list[Reference]:
        targets = {filing_key(headings.index, term.target): term.target for term in entry.terms if term.role == role}
        return [Reference(targets[key], counts[key]) for key in sorted(targets)]

    # Of several spellings, the one that most records use. Without records, the roles' names put "established" first.
    shown = min(entry.terms, key=lambda term: (term.role, -entry.terms[term], term.heading))
    count = sum(documents for term, documents in entry.terms.items() if not term.role)
    listed = (headings.records(entry.key, records) if count else []) if records else None
    return Heading(shown.heading, count, references("see"), references("see_also"), listed)

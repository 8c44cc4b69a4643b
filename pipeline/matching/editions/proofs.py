"""When descriptions agree enough for a join. `materials` says which proof is for what, and its objections."""

from pipeline.matching.editions.credits import credits_of
from pipeline.matching.editions.extents import is_open_set, is_set
from pipeline.matching.editions.objections import are_equal_sets, has_generic_title, has_long_title
from pipeline.matching.editions.pair import Pair
from pipeline.matching.fields import AGREE, CLOSE, DIFFER, UNKNOWN
from pipeline.matching.titles import title_of

_LONG_BOOK = 100


def same_book(pair: Pair) -> bool:
    """The year, and two of author, publisher and pages. Two weaker signs count as one of those."""
    signs = (
        pair["place"] is AGREE,
        pair["title"] is AGREE and not has_generic_title(pair.a),
        all(map(has_long_title, pair.both)),
    )
    agreeing = pair.agrees("author", "publisher", "pages") + are_equal_sets(pair)
    return pair["year"] is AGREE and agreeing + sum(signs) // 2 >= 2


def same_but_for_the_year(pair: Pair) -> bool:
    """A year that is unknown or one apart takes author, imprint and pages exactly."""
    is_guess = pair.agrees("year") and any(each.facts.year_is_guessed or each.facts.decade for each in pair.both)
    may_stand_in = pair["publisher"] is UNKNOWN and pair["title"] is AGREE and (pair["place"] is AGREE or is_guess)
    same_imprint = pair["publisher"] is AGREE or may_stand_in
    return bool(same_imprint) and pair["author"] is AGREE and (pair["pages"] is AGREE or are_equal_sets(pair))


def same_set(pair: Pair) -> bool:
    """A library describes a set that is still appearing from the volumes that it has."""
    is_open = all(map(is_set, pair.both)) and any(map(is_open_set, pair.both))
    return is_open and pair.agrees("year", "author", "publisher") == 3


def same_but_for_the_subtitle(pair: Pair) -> bool:
    """One person does not publish two of equal length in a year. An agency may, with only the subtitle changed."""
    credits = credits_of(pair.a)
    is_long_monograph = bool(credits and credits.authors) and (pair.a.facts.pages or 0) >= _LONG_BOOK
    is_exact = all(pair[field] is AGREE for field in ("year", "author", "publisher", "pages"))
    return pair["title"] is DIFFER and is_exact and is_long_monograph and _share_a_subtitle_word(pair)


def same_publisher_number(pair: Pair) -> bool:
    return pair["publisher's number"] is AGREE and bool(pair.agrees("publisher", "author"))


def same_disc(pair: Pair) -> bool:
    return pair["year"] is AGREE and pair.agrees("author", "publisher", "running time") >= 2


def same_film(pair: Pair) -> bool:
    """Each country's distributor brings it out in the same year, with the same people and running time."""
    return same_disc(pair) and bool(pair.agrees("publisher"))


def same_score(pair: Pair) -> bool:
    return pair["year"] is AGREE and pair.agrees("author", "publisher", "pages") + pair.agrees("composition") >= 2


def same_map(pair: Pair) -> bool:
    """Maps of one area share their title, so it takes the scale, the sheet or an atlas's pages."""
    if pair["publisher"] is DIFFER:  # A survey has a name in each of its country's languages.
        return pair["year"] is AGREE and pair.agrees("scale", "sheet") == 2
    is_same_title = pair["title"] is AGREE and not has_generic_title(pair.a)
    more = is_same_title + pair.agrees("author", "publisher", "area")
    return pair["year"] is AGREE and (telling := pair.agrees("scale", "sheet", "pages")) > 0 and telling + more >= 2


def same_place_in_host(pair: Pair) -> bool:
    """Every issue has its editorial, so a short or common title takes the same issue and pages."""
    is_distinctive = all(has_long_title(each) and not has_generic_title(each) for each in pair.both)
    is_placed = any(link.number for link in pair.a.facts.links if link.role == "part_of")
    if pair["host"] is AGREE and is_placed:
        return pair["title"] is AGREE or is_distinctive
    return is_distinctive and pair.agrees("host", "author", "year") == 3


def same_serial(pair: Pair) -> bool:
    """Subtitles change over the years, but one more word in the title proper is another serial."""
    ours, theirs = (title_of(each.facts) for each in pair.both)
    if not (ours and theirs):
        return False
    same_proper = "".join(ours.proper + ours.number + ours.part) == "".join(theirs.proper + theirs.number + theirs.part)
    is_generic = any(map(has_generic_title, pair.both))
    same_title = pair["title"] is AGREE or (same_proper and (pair["title"] is CLOSE or not is_generic))
    return same_title and bool(pair.agrees("author", "publisher"))


def _share_a_subtitle_word(pair: Pair) -> bool:
    """Subtitles with nothing in common name two books of a uniform series."""
    ours, theirs = (title_of(each.facts) for each in pair.both)
    if not (ours and theirs):
        return False
    main = min(ours.proper, theirs.proper, key=len)
    return bool({*ours.words} & {*theirs.words} - {*main})

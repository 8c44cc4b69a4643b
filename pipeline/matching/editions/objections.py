"""The signs that two editions are not one, though no field conflicts. Each proof lists those that it heeds."""

import re
from collections.abc import Callable

from mappings.keys import source_of
from pipeline.matching.editions.credits import credits_of, have_no_author_in_common
from pipeline.matching.editions.extents import is_one_piece, is_open_set, is_set, volumes_of
from pipeline.matching.editions.fields import CONTINUING, is_later_edition, kind_of
from pipeline.matching.editions.imprints import places_of, publishers_of
from pipeline.matching.editions.numbering import hosts_of
from pipeline.matching.editions.pair import Objection, Pair
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, DIFFER, UNKNOWN
from pipeline.matching.titles import is_generic, title_of
from pipeline.matching.words import Words, numbers, significant, vocabulary

OF_THE_TRADE = ("isbn", "ismn", "ean")
"""A publisher gives one of these to a set and to each of its members too. A library's number names one record."""

_SHORT_TITLE, _LONG_TITLE = 2, 4
_FIRST_ISBNS = 1970
_COMPANIONS = vocabulary("companion")
_OF_MUSIC = vocabulary("music") | vocabulary("collective")
_BREAK = re.compile(r"[:;,(\[/=]|[.!?] | -|--| (?:or|oder|by|an?) ", re.I)
_OF_ONE_PIECE = ("composition", "sheet", "area", "host", "edition")


def _objection(says: str) -> Callable[[Callable[[Pair], object]], Objection]:
    """Make a function the objection of its name."""
    return lambda applies: Objection(f"unless.{applies.__name__.replace('_', '-')}", says, applies)


@_objection("their titles cannot be compared")
def no_title(pair: Pair) -> bool:
    """Titles in two scripts do not stand against a shared number that the year or the pages confirm."""
    if pair["title"] is not UNKNOWN:
        return False
    return not (pair.scheme and all(map(words_of, pair.both)) and pair.agrees("year", "years", "pages"))


@_objection("one is a set, and lists the ISBNs of its volumes")
def set_and_volume(pair: Pair) -> bool:
    return bool(pair.agrees("ISBN")) and any(
        is_set(whole) and not is_set(volume) and _isbns(whole) - _isbns(volume) for volume, whole in pair.either_way
    )


@_objection("each has an ISBN and pages of its own, as the volumes of a set do")
def two_volumes(pair: Pair) -> bool:
    return pair["ISBN"] is CLOSE and pair["pages"] is DIFFER


@_objection("one is a set that is still appearing, and the other a single piece")
def open_set(pair: Pair) -> bool:
    """An old book that is still open is most often one of which no more came out."""
    if not any(not whole.facts.pages and is_open_set(whole) and is_one_piece(one) for one, whole in pair.either_way):
        return False
    is_old_book = all(kind_of(each) == "book" and 0 < (each.facts.year or 0) < _FIRST_ISBNS for each in pair.both)
    return pair.scheme in OF_THE_TRADE or not (pair.scheme or is_old_book)


@_objection("the authors differ")
def other_authors(pair: Pair) -> bool:
    return pair["author"] is DIFFER and not (pair["title"] is pair["pages"] is AGREE and not has_generic_title(pair.a))


@_objection("the titles differ, and no pages or other fields confirm the number")
def other_title(pair: Pair) -> bool:
    is_unconfirmed = pair.scheme in OF_THE_TRADE and pair["pages"] is UNKNOWN
    return pair["title"] is DIFFER and (len(pair.differing) > 1 or is_unconfirmed)


@_objection("they differ in pages, and in title or edition")
def other_pages(pair: Pair) -> bool:
    return pair["pages"] is DIFFER and (pair["edition"] is DIFFER or _title_runs_on(pair))


@_objection("one title is longer, and no pages confirm that it is the same book")
def sequel(pair: Pair) -> bool:
    if pair.agrees("pages", "running time") or are_equal_sets(pair) or pair.scheme not in ("", "isbn"):
        return False
    return _may_be_a_sequel(pair) or (not pair.scheme and _title_runs_on(pair))


@_objection("a reproduction often carries the number of the printed book")
def reproduction(pair: Pair) -> bool:
    """A recording has a number of its own, so one that gives no pages and no format may be that."""
    if pair["format"] is not DIFFER or pair.scheme in OF_THE_TRADE:
        return False
    is_recorded = any(each.facts.format in ("audio", "video") for each in pair.both)
    return not is_recorded or any(each.facts.pages for each in pair.both)


@_objection("the number may be that of a box or a series, and they are other pieces in it")
def other_piece(pair: Pair) -> bool:
    return pair.scheme in OF_THE_TRADE and any(pair[field] is DIFFER for field in _OF_ONE_PIECE)


@_objection("one is an article or a track, and the other may be all of the book or disc")
def part_and_whole(pair: Pair) -> bool:
    is_confirmed = pair["pages"] is AGREE or pair.scheme not in ("", *OF_THE_TRADE)
    return not is_confirmed and any(_is_part(one) and not hosts_of(other) for one, other in pair.either_way)


@_objection("they are in one host, and nothing shows that it is the same issue")
def no_issue(pair: Pair) -> bool:
    return all(map(hosts_of, pair.both)) and pair["pages"] is not AGREE


@_objection("so common a title needs an author on both")
def generic_title(pair: Pair) -> bool:
    return not pair.agrees("author") and any(map(has_generic_title, pair.both))


@_objection("the title names only a form of music, and no number, key, pages or time confirm the piece")
def form_of_music(pair: Pair) -> bool:
    is_form = any(_OF_MUSIC.issuperset(words_of(each)) for each in pair.both)
    return is_form and not (pair.agrees("author") and pair.agrees("composition", "pages", "running time", "performers"))


@_objection("only one title has a number, as a sequel or a season has")
def number_in_title(pair: Pair) -> bool:
    ours, theirs = (bool(numbers(words_of(each))) for each in pair.both)
    return ours != theirs and not pair.agrees("running time", "composition")


@_objection("each is entered under another author, and neither the titles nor the pages are the same")
def other_main_entry(pair: Pair) -> bool:
    if pair["title"] is AGREE or pair.agrees("pages"):
        return False
    ours, theirs = map(credits_of, pair.both)
    return bool(ours and theirs and have_no_author_in_common(ours, theirs))


@_objection("one has an ISBN and a year before there were any, as a reprint has, and no publisher is the same")
def reprint(pair: Pair) -> bool:
    numbered = [each.facts.year or _FIRST_ISBNS for each in pair.both if "isbn" in each.facts.identifiers]
    return len(numbered) == 1 and numbered[0] < _FIRST_ISBNS and not pair.agrees("publisher")


@_objection("they link to different author records")
def other_author_records(pair: Pair) -> bool:
    return not pair.agrees("author") and all(map(_is_credited_by_key, pair.both))


@_objection("they name neither the same publisher nor the same place")
def other_imprint(pair: Pair) -> bool:
    """A printer may be anywhere, so all else must then agree exactly."""
    if pair.agrees("publisher", "place"):
        return False
    is_exact = all(pair[field] is AGREE for field in ("year", "title", "author")) and pair.agrees("pages", "volumes")
    is_named = all(publishers_of(each) and places_of(each) for each in pair.both)
    return is_named and not (is_exact and has_long_title(pair.a))


@_objection("they have different OCLC numbers, and no extent to show that these are duplicates")
def other_oclc_numbers(pair: Pair) -> bool:
    return not (pair.agrees("pages") or any(each.facts.extent for each in pair.both)) and _are_two_in_worldcat(pair)


@_objection("only one calls itself a special or later edition")
def special_edition(pair: Pair) -> bool:
    return is_later_edition(pair.a) != is_later_edition(pair.b)


@_objection("one catalogue keeps both under different OCLC numbers, as it does a map with and without relief")
def kept_twice(pair: Pair) -> bool:
    return source_of(pair.a.key) == source_of(pair.b.key) and _are_two_in_worldcat(pair)


@_objection("one is a serial, and the other may be one of its volumes")
def one_issue(pair: Pair) -> bool:
    return any(
        kind_of(other) not in CONTINUING and (other.facts.pages or other.facts.year not in (None, serial.facts.year))
        for serial, other in pair.either_way
    )


@_objection("they are issued by different bodies")
def other_bodies(pair: Pair) -> bool:
    """A ministry's departments each have an annual report, so for such a title the names must be the same."""
    ours, theirs = map(credits_of, pair.both)
    is_common = any(map(has_generic_title, pair.both))
    if ours and theirs and ours.bodies and theirs.bodies:
        return ours.bodies.isdisjoint(theirs.bodies) if is_common else not pair.agrees("author")
    if not is_common or pair.agrees("author"):
        return False
    names = [{publisher.words for publisher in publishers_of(each)} for each in pair.both]
    return bool(ours and theirs) or names[0].isdisjoint(names[1])


def words_of(member: Member) -> Words:
    return title.words if (title := title_of(member.facts)) else ()


def has_generic_title(member: Member) -> bool:
    return not (words := words_of(member)) or is_generic(words)


def has_long_title(member: Member) -> bool:
    return len(words_of(member)) >= _LONG_TITLE


def are_equal_sets(pair: Pair) -> bool:
    """The number of volumes is a set's extent."""
    return pair["pages"] is UNKNOWN and (volumes_of(pair.a) or 1) == volumes_of(pair.b) != 1


def _title_runs_on(pair: Pair) -> bool:
    """A short title with words added may be a sequel's or a companion's: "Dune", "Dune messiah"."""
    if pair["title"] is not CLOSE or len(significant(pair.a.facts.title)) == len(significant(pair.b.facts.title)):
        return False
    return any(len(words_of(each)) <= _SHORT_TITLE for each in pair.both)


def _may_be_a_sequel(pair: Pair) -> bool:
    """Whether a short title grows with no mark to set the new words off, or any gains a word such as "workbook"."""
    shorter, longer = sorted(pair.both, key=lambda each: len(words_of(each)))
    ours, theirs = words_of(shorter), words_of(longer)
    if pair["title"] is not CLOSE or len(ours) == len(theirs):
        return False
    if _COMPANIONS.isdisjoint(ours) and not _COMPANIONS.isdisjoint(theirs):
        return True
    start = significant(_BREAK.split(longer.facts.title)[0])
    return len(ours) <= _SHORT_TITLE and len(start) > len(ours) and set(ours) < set(start)


def _is_part(member: Member) -> bool:
    return bool(hosts_of(member)) and (kind_of(member) == "article" or not member.facts.extent)


def _isbns(member: Member) -> set[str]:
    return set(member.facts.identifiers["isbn"])


def _are_two_in_worldcat(pair: Pair) -> bool:
    ours, theirs = (set(each.facts.identifiers.get("oclc", ())) for each in pair.both)
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _is_credited_by_key(member: Member) -> bool:
    credits = credits_of(member)
    return bool(credits and credits.keys and not (credits.persons or credits.bodies))

"""For each material, the fields in which two editions are compared and the rules by which they join.

docs/matching.md has the same lists in words. Among fields, the cheap and decisive ones come first, since a comparison
ends at the first conflict.
"""

from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from pipeline.matching.editions import maps, proofs, slips, titles
from pipeline.matching.editions import objections as no
from pipeline.matching.editions.credits import AUTHOR, PERFORMERS
from pipeline.matching.editions.extents import DISCS, LEAVES, PAGES, PAGES_OF_MUSIC, RUNNING_TIME, VOLUMES
from pipeline.matching.editions.fields import (
    CARRIER,
    CONTINUING,
    DNB,
    DOI,
    EAN,
    EDITION,
    FORMAT,
    ISBN,
    ISMN,
    ISSN,
    KIND,
    LANGUAGE,
    LANGUAGE_OF_DISC,
    LCCN,
    LEVEL,
    kind_of,
)
from pipeline.matching.editions.imprints import PLACE, PUBLISHER
from pipeline.matching.editions.music import COMPOSITION, PUBLISHER_NUMBER
from pipeline.matching.editions.numbering import HOST, NUMBER_IN_SERIES, REPORT_NUMBER
from pipeline.matching.editions.pair import Proof
from pipeline.matching.editions.years import RUN, YEAR, YEAR_OF_RELEASE
from pipeline.matching.evidence import Member
from pipeline.matching.fields import Field
from pipeline.matching.words import CACHED

SCHEMES = ("isbn", "lccn", "oclc", "dnb", "doi", "ean", "ismn")
"""The numbers that name one edition."""
OF_SERIALS = ("issn", "zdb")


class Material(Struct, frozen=True, eq=False):
    name: str
    kinds: tuple[str, ...]
    fields: tuple[Field, ...]
    proofs: tuple[Proof, ...]


class _Any:
    def __contains__(self, _: object) -> bool:
        return True


_OF_ANY = (FORMAT, KIND, CARRIER, LEVEL, EDITION)
_OF_ITS_MAKERS = (AUTHOR, PUBLISHER, PLACE)
_OF_TEXT = (DNB, LCCN, YEAR, PAGES, LANGUAGE, *_OF_ANY, VOLUMES, LEAVES, titles.TITLE, *_OF_ITS_MAKERS)
_OF_DISCS = (DNB, LCCN, YEAR_OF_RELEASE, DISCS, LANGUAGE_OF_DISC, *_OF_ANY, titles.TITLE, *_OF_ITS_MAKERS, PERFORMERS)
_NUMBERS_OF_THE_TRADE = (ISBN, EAN, PUBLISHER_NUMBER)

_ALWAYS = (no.no_title, no.set_and_volume, no.two_volumes, no.open_set)
_AGAINST_NUMBERS = (*_ALWAYS, no.other_authors, no.other_title, no.other_pages, no.sequel, no.reproduction)
_AGAINST_WORDS = (*_ALWAYS, no.generic_title, no.other_author_records, no.sequel, no.other_oclc_numbers)
_AGAINST_IMPRINTS = (*_AGAINST_WORDS, no.other_imprint, no.other_main_entry, no.reprint)

_NUMBER = Proof("number", "a shared number", lambda _: True, _AGAINST_NUMBERS, SCHEMES, may_differ=_Any())
_NUMBER_OF_A_PIECE = replace(_NUMBER, unless=(*_AGAINST_NUMBERS, no.other_piece, no.part_and_whole))
_NUMBER_ON_A_DISC = Proof(
    "publisher-number",
    "the publisher's number, and the label or a name",
    proofs.same_publisher_number,
    (*_ALWAYS, no.part_and_whole, no.number_in_title),
    may_differ=("year", "language", "publisher", "performers", "running time"),
)
_DESCRIPTION = Proof(
    "description",
    "the year, and two of author, publisher and pages",
    proofs.same_book,
    _AGAINST_IMPRINTS,
    is_plainest=True,
)
_OTHER_YEAR = Proof(
    "other-year",
    "the same author, publisher and pages",
    proofs.same_but_for_the_year,
    (*_AGAINST_IMPRINTS, no.special_edition),
)

BOOK = Material(
    "book",
    (),
    (*_OF_TEXT, NUMBER_IN_SERIES, REPORT_NUMBER, ISBN, EAN),
    (
        _NUMBER,
        _DESCRIPTION,
        _OTHER_YEAR,
        Proof("open-set", "the same author and publisher", proofs.same_set, (*_AGAINST_WORDS, no.special_edition)),
        Proof("other-subtitle", "all else exactly", proofs.same_but_for_the_subtitle, _ALWAYS, may_differ=("title",)),
        Proof("one-slip", "all else", slips.has_one_slip, _ALWAYS, may_differ=slips.SLIPS, may_conflict=slips.SLIPS),
    ),
)
SERIAL = Material(
    "serial",
    CONTINUING,
    (DNB, LCCN, LANGUAGE, *_OF_ANY, titles.TITLE, RUN, *_OF_ITS_MAKERS, ISSN),
    (
        replace(_NUMBER, schemes=(*SCHEMES, *OF_SERIALS), unless=(*_AGAINST_NUMBERS, no.one_issue)),
        Proof(
            "description",
            "the same title with its part, and the publisher or the issuing body",
            proofs.same_serial,
            (no.no_title, no.one_issue, no.other_bodies),
            may_differ=("title", "publisher"),
            is_plainest=True,
        ),
    ),
)
MATERIALS = (
    SERIAL,
    Material(
        "article",
        ("article",),
        (*_OF_TEXT, HOST, DOI),
        (
            _NUMBER_OF_A_PIECE,
            Proof("host", "the same place in one host", proofs.same_place_in_host, _ALWAYS, may_differ=("publisher",)),
            replace(_DESCRIPTION, unless=(*_AGAINST_IMPRINTS, no.part_and_whole, no.no_issue)),
        ),
    ),
    Material(
        "recording",
        ("music", "audiobook"),
        (*_OF_DISCS, RUNNING_TIME, COMPOSITION, NUMBER_IN_SERIES, HOST, *_NUMBERS_OF_THE_TRADE),
        (
            _NUMBER_OF_A_PIECE,
            _NUMBER_ON_A_DISC,
            Proof(
                "description",
                "the year, and two of names, label and running time",
                proofs.same_disc,
                (*_AGAINST_WORDS, no.part_and_whole, no.form_of_music, no.number_in_title),
                is_plainest=True,
            ),
        ),
    ),
    Material(
        "film",
        ("film",),
        (*_OF_DISCS, RUNNING_TIME, NUMBER_IN_SERIES, HOST, *_NUMBERS_OF_THE_TRADE),
        (
            _NUMBER_OF_A_PIECE,
            _NUMBER_ON_A_DISC,
            Proof(
                "description",
                "the year, the publisher, and names or the running time",
                proofs.same_film,
                (*_AGAINST_WORDS, no.part_and_whole, no.number_in_title, no.special_edition),
                is_plainest=True,
            ),
        ),
    ),
    Material(
        "score",
        ("score",),
        (
            *(DNB, LCCN, YEAR, PAGES_OF_MUSIC, LANGUAGE_OF_DISC, *_OF_ANY, VOLUMES, titles.TITLE, *_OF_ITS_MAKERS),
            *(COMPOSITION, NUMBER_IN_SERIES, HOST, ISMN, *_NUMBERS_OF_THE_TRADE),
        ),
        (
            _NUMBER_OF_A_PIECE,
            replace(_NUMBER_ON_A_DISC, may_differ=("language",)),
            Proof(
                "description",
                "the year, and two of composer, publisher, pages and the work's number",
                proofs.same_score,
                (*_AGAINST_IMPRINTS, no.part_and_whole, no.form_of_music, no.number_in_title),
                is_plainest=True,
            ),
            _OTHER_YEAR,
        ),
    ),
    Material(
        "map",
        ("map",),
        (DNB, LCCN, YEAR, maps.SCALE, PAGES, *_OF_ANY, maps.TITLE, *_OF_ITS_MAKERS, maps.SHEET, maps.AREA, ISBN, EAN),
        (
            _NUMBER_OF_A_PIECE,
            Proof(
                "description",
                "the year, the scale or sheet, and one more sign. For two publishers it needs both scale and sheet",
                proofs.same_map,
                (*_ALWAYS, no.part_and_whole, no.kept_twice),
                may_differ=("publisher",),
                is_plainest=True,
            ),
        ),
    ),
    BOOK,
)
FIELDS = tuple(dict.fromkeys(field for material in reversed(MATERIALS) for field in material.fields))

_BY_KIND = {kind: material for material in MATERIALS for kind in material.kinds}


def material_of(*members: Member) -> Material:
    """Whatever has no rules of its own is taken for a book. Beside a book, the other's rules count."""
    return _material(*map(kind_of, members))


@lru_cache(CACHED)
def _material(*kinds: str) -> Material:
    return min([_BY_KIND.get(kind, BOOK) for kind in kinds], key=MATERIALS.index)

"""From what single fields or records say of copies, to one holding for each shelf and item type."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import product

from msgspec.structs import asdict, astuple, replace

from mappings.model import Holding
from mappings.text import fold

_HOLDING_FIELDS = len(Holding.__struct_fields__)


class Stated(Holding, frozen=True):
    """A holding as one field gives it."""

    tag: str = ""
    """Fields with one tag tell of different copies. Those with another may tell of the same ones again."""
    role: str = "location"
    """Or "item", which stands in a location, or "detail", which adds to one."""
    links: tuple[str, ...] = ()
    is_hidden: bool = False
    is_institution: bool = False
    """A location that names nothing finer."""
    hidden_field: int = 0
    """The digest of its field, if only a site's own rule hides it."""


def gathered(given: Sequence[Holding], library: str, names: Mapping[str, str]) -> tuple[Holding, ...]:
    """The holdings that one record offers. They are `library`'s unless they name another. `names` are for codes."""
    stated = [each if isinstance(each, Stated) else _as_stated(each, "") for each in given]
    if len(stated) > 1 or stated[0].is_hidden or stated[0].role == "detail":
        stated = _offered(stated)
    return _shelved([_named(each, library, names) for each in stated])


def joined(holdings: Iterable[Holding]) -> tuple[Holding, ...]:
    """Those of several records of one source. Their copies add up, except where a barcode repeats."""
    return _shelved([_as_stated(each, "") for each in holdings])


def with_holdings_records(own: Sequence[Holding], held: Sequence[Holding]) -> tuple[Holding, ...]:
    """A title's holdings and its holdings records'. A shelf that both give has the larger count, not the sum."""
    return _shelved([*(_as_stated(each, "held") for each in held), *(_as_stated(each, "own") for each in own)])


@lru_cache(maxsize=1024)
def same_mark(shelf_mark: str) -> str:
    """What two spellings of a shelf mark share.

    >>> same_mark("PR1125 .T8 1967") == same_mark("PR1125.T8 1967")
    True
    """
    return fold(shelf_mark).replace(" ", "")


def _as_stated(holding: Holding, tag: str) -> Stated:
    return Stated(**asdict(holding), tag=tag)


def _named(stated: Stated, library: str, names: Mapping[str, str]) -> Stated:
    place = stated.location
    if names:
        place = names.get(place) or ", ".join(filter(None, (names.get(code, code) for code in place.split(", "))))
    return replace(stated, library=names.get(stated.library, stated.library) or library, location=place)


def _offered(stated: Sequence[Stated]) -> list[Stated]:
    """The locations with their details and the items in their places, without all that is hidden."""
    locations, items = _detailed(stated), [each for each in stated if each.role == "item"]
    found = _housed(locations, items) if locations and items else locations + items
    hidden = {(each.library, barcode) for each in found if each.is_hidden for barcode in each.barcodes}
    shown = (each for each in found if not each.is_hidden)
    return [each for each in (_without(each, hidden) for each in shown) if each.copies] if hidden else list(shown)


def _detailed(stated: Sequence[Stated]) -> list[Stated]:
    """The locations. A detail goes to the one that it is linked to, or else to the last one before it."""
    locations = [each for each in stated if each.role == "location"]
    if not any(each.role == "detail" for each in stated):
        return locations
    linked, last, details = _by_link(locations), -1, defaultdict(list)
    for each in stated:
        last += each.role == "location"
        if each.role == "detail":
            at = next((linked[link] for link in each.links if link in linked), None)
            if at is not None or each.statement or each.note:
                details[max(last, 0) if at is None else at].append(each)
    locations = locations or [Stated()] * bool(details)
    for at, own in details.items():
        both = [locations[at], *own]
        locations[at] = replace(
            locations[at],
            library=_first(each.library for each in both),
            statement=_all(each.statement for each in both),
            note=_all(each.note for each in both),
            is_hidden=any(each.is_hidden for each in both),
        )
    return locations


def _by_link(locations: Sequence[Stated]) -> dict[str, int]:
    return {link: at for at in reversed(range(len(locations))) for link in locations[at].links}


def _housed(locations: list[Stated], items: list[Stated]) -> list[Stated]:
    """The items with what their locations say, after the locations that are more than a heading for them."""
    homes, placed, strays = _Homes(locations, items), list[Stated](), list[Stated]()
    is_inhabited: dict[int, bool] = {}
    for item in items:
        at, is_linked = homes.of(item)
        if at is None:
            strays.append(item)
            continue
        placed.append(item := _at_home(item, locations[at], is_linked))
        is_there = not item.is_hidden and _shelf(item) == _shelf(locations[at])
        is_inhabited[at] = is_there or is_inhabited.get(at, False)
    kept = [each for at, each in enumerate(locations) if is_inhabited.get(at, True) or not _is_bare(each)]
    if strays:
        if len({same_mark(each.shelf_mark) for each in locations}) == 1:
            marked = {name: getattr(locations[0], name) for name in ("shelf_mark", "prefix", "scheme")}
            strays = [each if each.shelf_mark else replace(each, **marked) for each in strays]
        # Some systems repeat in 852, by name, the places that their items give by code.
        marks = {same_mark(each.shelf_mark) for each in strays}
        vacant = [each for at, each in enumerate(locations) if at not in is_inhabited and _is_bare(each)]
        repeats = [each for each in vacant if not each.links and _may_repeat(each, marks)]
        if len({each.location for each in repeats}) <= len({each.location for each in strays}):
            dropped = set(repeats)
            kept = [each for each in kept if each not in dropped]
    return kept + placed + strays


def _is_bare(location: Stated) -> bool:
    return not (location.barcodes or location.statement or location.is_hidden)


def _may_repeat(location: Stated, marks: set[str]) -> bool:
    is_alike = location.is_institution or bool(location.shelf_mark and same_mark(location.shelf_mark) in marks)
    return is_alike and not location.note


class _Homes:
    """Finds the location that an item belongs to."""

    def __init__(self, locations: Sequence[Stated], items: Sequence[Stated]) -> None:
        self._locations, self._linked = locations, _by_link(locations)
        self._places = Counter(kind for kind, _ in {((each.tag, each.shelf_mark), each.location) for each in items})

    def of(self, item: Stated) -> tuple[int | None, bool]:
        """Its position unless that is in doubt, and whether a link says so."""
        for link in item.links:
            if link in self._linked:
                return self._linked[link], True
        if len(self._locations) == 1 and self._locations[0].is_institution:
            return 0, False
        place, mark = item.location.casefold() or None, same_mark(item.shelf_mark) or None
        keys = [(place, mark), (place, "")]
        # The two kinds of field may have different codes for one place, unless such items are in several.
        if self._places[item.tag, item.shelf_mark] == 1:
            keys.append((None, mark))
        fitting = (self._shelves[key] for key in keys if len(self._shelves.get(key, ())) == 1)
        return next((at for shelves in fitting for at in shelves.values()), None), False

    @cached_property
    def _shelves(self) -> dict[tuple[str | None, str | None], dict[tuple[str, str, str], int]]:
        """By place and mark, the distinct shelves with the first location of each. None stands for any."""
        found: dict[tuple[str | None, str | None], dict[tuple[str, str, str], int]] = defaultdict(dict)
        for at, each in enumerate(self._locations):
            if each.is_hidden and each.barcodes:  # It is one hidden copy, and says nothing of its neighbours.
                continue
            shelf, place = _shelf(each), each.location.casefold()
            marks = {same_mark(each.shelf_mark), same_mark(each.shelf_mark.removeprefix(each.prefix)), None}
            for key in product({*place.split(", "), place, None}, marks):
                found[key].setdefault(shelf, at)
        return found


def _at_home(item: Stated, home: Stated, is_linked: bool) -> Stated:
    """A linked item may be away from its location, as on a shelf of course reserves."""
    place = (is_linked and item.location) or home.location or item.location
    if home.is_institution and item.location.casefold() not in ("", home.location.casefold()):
        place = f"{home.location}, {item.location}"
    is_same = same_mark(item.shelf_mark) in ("", same_mark(home.shelf_mark.removeprefix(home.prefix)))
    marked = home if is_same else item
    return replace(
        item,
        location=place,
        shelf_mark=marked.shelf_mark,
        prefix=marked.prefix,
        scheme=marked.scheme or item.scheme,
        library=item.library or home.library,
        note=_all((home.note, item.note)) if (place, marked) != (home.location, home) else item.note,
        is_hidden=item.is_hidden or home.is_hidden,
    )


def _shelf(holding: Holding) -> tuple[str, str, str]:
    return holding.library, holding.location, same_mark(holding.shelf_mark)


def _without(stated: Stated, taken: set[tuple[str, str]]) -> Stated:
    """Less the copies with these libraries' barcodes."""
    own = tuple([barcode for barcode in stated.barcodes if (stated.library, barcode) not in taken])
    return replace(stated, barcodes=own, copies=stated.copies - len(stated.barcodes) + len(own))


def _shelved(stated: Sequence[Stated]) -> tuple[Holding, ...]:
    if len(stated) == 1:
        return (Holding(*astuple(stated[0])[:_HOLDING_FIELDS]),)
    return tuple(_as_one(alike) for alike in _alike(stated))


def _alike(stated: Sequence[Stated]) -> Iterable[list[Stated]]:
    """Those of each shelf and item type. A barcode stays where it was first met."""
    types = {_shelf(each): each.item_type for each in reversed(stated) if each.item_type}
    groups: dict[object, list[Stated]] = defaultdict(list)
    places: dict[tuple[str, str], object] = {}
    for each in stated:
        key = (shelf := _shelf(each)), each.item_type or types.get(shelf, "")
        copies = [(each.library, barcode) for barcode in each.barcodes]
        elsewhere = {copy for copy in copies if places.setdefault(copy, key) != key}
        if (rest := _without(each, elsewhere) if elsewhere else each).copies:
            groups[key].append(rest)
    return groups.values()


def _as_one(alike: Sequence[Stated]) -> Holding:
    if len(alike) == 1:
        return _shelved(alike)[0]
    barcodes = tuple(dict.fromkeys(barcode for each in alike for barcode in each.barcodes))
    counts = Counter(tag for tag, _ in {(each.tag, barcode) for each in alike for barcode in each.barcodes})
    for each in alike:
        counts[each.tag] += each.copies - len(each.barcodes)
    summary = _all(each.statement for each in alike if each.role == "location")
    return Holding(
        location=alike[0].location,
        shelf_mark=alike[0].shelf_mark,
        barcodes=barcodes,
        library=alike[0].library,
        copies=max(len(barcodes), *counts.values()),
        item_type=_first(each.item_type for each in alike),
        statement=summary or _all(each.statement for each in alike),
        note=_all(each.note for each in alike),
        scheme=_first(each.scheme for each in alike),
        prefix=alike[0].prefix,
    )


def _first(texts: Iterable[str]) -> str:
    return next(filter(None, texts), "")


def _all(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))

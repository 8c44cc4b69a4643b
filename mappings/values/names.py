"""The two orders of a person's name."""

import re
from functools import lru_cache

from mappings.tables import meanings, words
from mappings.text import fold

GENERATIONS = words("names", "generations")

_KINSHIP = words("names", "kinship")
_PREFIXES, _ARTICLES = words("names", "prefixes"), words("names", "articles")
_DOUBLE_PREFIXES = words("names", "double_prefixes")
_RANKS, _REALM_WORDS = words("names", "ranks"), words("names", "realm_words")
_DEGREES = frozenset(degree.rstrip(".") for degree in words("names", "degrees"))
_DUTIES = ("ed", "eds", "editor", "editors", "comp", "compiler", "translator", "illustrator", "Hrsg")
_JURISDICTIONS = words("places", "jurisdictions")
_OF_PLACES = _JURISDICTIONS | words("places", "qualifiers")
_LAST_QUALIFIER = re.compile(r"[(,:]([^(),:]+)\)")
_QUALIFIED = re.compile(r"([^()]+,[^()]+?) ?\([^()]*\)")
_REGNAL_NUMBER = re.compile(r" (?:[IVX]+\.?|\d{1,2}(?:er|re|e)?)$")
_KINDS = meanings("names", "kinds")
_NUMBERED_EVENT = re.compile(r"\((?:\d+\w{0,2}\.?[ :]+d?)?\d{4}\??(?:-\d+)?[ :]+[^\W\d]|\(\d+(?:st|nd|rd|th)\b")
_DATED_NAME = re.compile(r"(.+?),? \(?((?:[bd]\. |ca\. |fl\. |-)?\d{3,4}\b(?:[^()]|\(ca\.\))*?),?\)?\.?")
_FIRST_EAST_ASIAN = "\u2e80"
_A_YEAR = r"(?:(?:ca\.|circa|approximately) ?)?(?:1\d{3}|20[01]\d|[1-9]\d\d)(?:\?| or \d+|/\d+)?"
_INNER_DATES = re.compile(
    rf"(?:^|[ ,]+|(?=[(\[]))[(\[]? ?((?:b\.|d\.|born|died) ?{_A_YEAR}|(?:fl\.|active) ?{_A_YEAR}(?:[-–]{_A_YEAR})?"
    rf"|{_A_YEAR}(?: ?B\.C\.)? ?[-–] ?(?:{_A_YEAR}(?: ?B\.C\.)?)?|[-–]{_A_YEAR}) ?[)\]]?\.?(?:$|(,? ))",
    re.I,
)
_SHORTEST_LIFE = 15
_ANOTHER_NAME = re.compile(r"[&;\d]| and ")


def without_dates(name: str) -> tuple[str, str]:
    """A name, and the dates at its end.

    >>> without_dates("Jorge Amado (1912-2001)"), without_dates("Homer")
    (('Jorge Amado', '1912-2001'), ('Homer', ''))
    """
    dated = _DATED_NAME.fullmatch(name) if name[-1:] in "0123456789-)?" else None
    if not dated:
        return name, ""
    return dated[1] + ")" * (dated[1].count("(") > dated[1].count(")")), dated[2]


def with_dates_last(name: str) -> str:
    """A name whose dates stand elsewhere, as a heading. Booksellers turn "Ode, Ann, 1801-1870" round at its comma.

    >>> [with_dates_last(name) for name in ("Ann 1801-1870 Ode", "Ann B. 1801 Ode", "(1801- ) Ann Ode", "Ode 2000 Co")]
    ['Ode, Ann, 1801-1870', 'Ode, Ann, b. 1801', 'Ann Ode, 1801-', 'Ode 2000 Co']
    """
    if not (found := _INNER_DATES.search(name)):
        return name
    before, after = name[: found.start()], name[found.end() :]
    years = [int(year) for year in re.findall(r"\d{3,4}", found[1])]
    is_brief = len(years) == 2 and found[1][0].isdigit() and abs(years[1] - years[0]) < _SHORTEST_LIFE
    if is_brief or not (before or after) or _ANOTHER_NAME.search(before + after):
        return name
    is_in_order = "," in before or found[2] == ", " or _is_generation(after) or after.rstrip(".") in _DEGREES
    dates = re.sub(" ?[-–] ?", "-", found[1][0].lower() + found[1][1:]).replace("born", "b.").replace("died", "d.")
    return ", ".join(filter(None, (before, after, dates) if is_in_order else (after, before, dates)))


def without_qualifier(inverted: str) -> str:
    """An inverted name without the brackets at its end.

    >>> without_qualifier("Ode, Ann (Potter)"), without_qualifier("Sting (Musician)")
    ('Ode, Ann', 'Sting (Musician)')
    """
    return found[1].rstrip(",") if (found := _QUALIFIED.fullmatch(inverted)) else inverted


def filing_order(text: str) -> str:
    """Surname first, for a name that may be so already.

    >>> [filing_order(name) for name in ("Ann Ode", "Ode, Ann", "Ann Ode, Ph.D.", "Offa II, King of Mercia")]
    ['Ode, Ann', 'Ode, Ann', 'Ode, Ann, Ph.D.', 'Offa II, King of Mercia']
    """
    name, _, rest = text.partition(",")
    if "(" in name or "،" in name:
        return text
    if not rest:
        return inverted_order(text)
    if _is_degree(name, rest.strip()) or (ends_in_generation(text) and " " in name):
        return f"{inverted_order(name)},{rest}"
    return without_qualifier(text)


def ends_in_generation(text: str) -> bool:
    """Whether its one comma comes before "Jr." or the like, and so does not invert it."""
    return _is_generation(text.partition(",")[2].strip())


def natural_order(inverted: str) -> str:
    """Forenames first.

    >>> [natural_order(name) for name in ("Twain, Mark", "Alembert, Jean d'", "King, Martin Luther, Jr.", "村上, 春樹")]
    ['Mark Twain', "Jean d'Alembert", 'Martin Luther King, Jr.', '村上春樹']
    """
    if "(" in inverted:
        inverted = without_qualifier(inverted)
    surname, comma, rest = inverted.partition("،" if "،" in inverted else ",")
    if not comma or surname.count("(") > surname.count(")") or _is_addition(surname, rest.strip()):
        return inverted
    forenames, comma, addition = rest.strip().partition(",")
    if forenames == "...":
        return surname
    if not forenames or (len(forenames) < 5 and _is_generation(forenames)):
        return inverted
    if surname >= _FIRST_EAST_ASIAN and forenames >= _FIRST_EAST_ASIAN and not "\u30a0" <= surname < "\u3100":
        return surname + forenames  # Katakana, the exception, spells Western names.
    gap = "" if forenames[-1] in "'’-" and " " in forenames else " "
    return f"{forenames}{gap}{surname}{comma}{addition}"


def inverted_order(natural: str) -> str:
    """Surname first, for a name that does not say where its surname starts.

    >>> [inverted_order(name) for name in ("Ludwig van Beethoven", "Manuel Bandeira Filho", "Sammy Davis Jr.", "Homer")]
    ['Beethoven, Ludwig van', 'Bandeira Filho, Manuel', 'Davis, Sammy, Jr.', 'Homer']
    """
    forenames, _, surname = natural.rpartition(" ")
    if not forenames or surname >= _FIRST_EAST_ASIAN:
        return natural
    last = surname.lower().rstrip(".").replace("ú", "u")
    if len(last) < 4 and _is_generation(surname):
        return f"{inverted_order(forenames.rstrip(','))}, {surname}" if " " in forenames else natural
    if surname.rstrip(".") in _DEGREES and " " in forenames:
        return f"{inverted_order(forenames)}, {surname}"
    if last in _KINSHIP and " " in forenames:
        forenames, _, family = forenames.rpartition(" ")
        surname = f"{family} {surname}"
    forenames, surname = _with_prefixes(forenames, surname)
    if not forenames:
        return natural
    return natural if len(last) == 1 else f"{surname}, {forenames}"


def _with_prefixes(forenames: str, surname: str) -> tuple[str, str]:
    rest, _, word = forenames.rpartition(" ")
    others, _, first = rest.rpartition(" ")
    if first[:1].isupper() and not word.isupper() and fold(f"{first} {word}") in _DOUBLE_PREFIXES:
        return others, f"{first} {word} {surname}"
    folded = word.lower().rstrip(".")
    if word in ("du", "des") and rest:
        word = word.title()
    if not (word[:1].isupper() and (folded in _ARTICLES or (rest and folded in _PREFIXES))):
        return forenames, surname
    return rest, f"{word} {surname}"


def _is_addition(name: str, rest: str) -> bool:
    """Whether what follows the first comma is a rank or a degree, and not forenames.

    "Sade, marquis de" and "Ellington, Duke" are inverted all the same.
    """
    if _is_degree(name, rest):
        return True
    first, _, others = rest.partition(" ")
    if not _is_rank(first):
        return False
    realm = others.replace("'", " ").split()
    return bool(_REGNAL_NUMBER.search(name)) or (
        len(realm) > 1 and realm[0] in _REALM_WORDS and not realm[-1].islower()
    )


@lru_cache(maxsize=4096)
def _is_rank(word: str) -> bool:
    return len(word) > 2 and fold(word) in _RANKS


def _is_degree(name: str, rest: str) -> bool:
    addition = rest.partition(",")[0].rstrip(".")
    return " " in name and (addition in _DEGREES or addition in _DUTIES)


def _is_generation(word: str) -> bool:
    """ "Jun" and "Sen" are names, unless they have a stop."""
    return word.lower().rstrip(".") in GENERATIONS and word.lower() not in ("jun", "sen")


def guessed_kind(name: str) -> str:
    """Whether a name that is not coded is a person's, a body's or an event's.

    >>> [guessed_kind(name) for name in ("Jane Austen", "Museu Nacional (Brazil)", "Expo (1992 Seville)")]
    ['person', 'body', 'event']
    """
    if "(" in name and _NUMBERED_EVENT.search(name):
        return "event"
    whole = fold(name)
    folded = whole.split()
    if _KINDS.keys().isdisjoint(folded):
        return "body" if (whole in _JURISDICTIONS and "," not in name) or _names_a_place(name) else "person"
    return next(_KINDS[word] for word in folded if word in _KINDS)


def _names_a_place(name: str) -> bool:
    """As a government's heading starts, or as the brackets after a town or a body end."""
    if "(" in name and "," not in name.partition("(")[0]:
        return any(fold(qualifier) in _OF_PLACES for qualifier in _LAST_QUALIFIER.findall(name))
    start, mark, _ = name.replace(": ", ". ").partition(". ")
    return bool(mark) and len(start) > 3 and "," not in start and fold(start) in _JURISDICTIONS

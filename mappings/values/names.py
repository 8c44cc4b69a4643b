"""The two orders of a person's name."""

import re

from mappings.tables import meanings, words
from mappings.text import fold

GENERATIONS = words("names", "generations")

_KINSHIP = words("names", "kinship")
_KINDS = meanings("names", "kinds")
_NUMBERED_EVENT = re.compile(r"\((?:\d+\w{0,2}\.?[ :]+d?)?\d{4}\??(?:-\d+)?[ :]+[^\W\d]|\(\d+(?:st|nd|rd|th)\b")
_DATED_NAME = re.compile(r"(.+?),? \(?((?:[bd]\. |ca\. |fl\. |-)?\d{3,4}\b(?:[^()]|\(ca\.\))*?),?\)?\.?")
_FIRST_EAST_ASIAN = "\u2e80"


def without_dates(name: str) -> tuple[str, str]:
    """A name, and the dates at its end.

    >>> without_dates("Jorge Amado (1912-2001)"), without_dates("Homer")
    (('Jorge Amado', '1912-2001'), ('Homer', ''))
    """
    dated = _DATED_NAME.fullmatch(name) if name[-1:] in "0123456789-)?" else None
    return (dated[1], dated[2]) if dated else (name, "")


def natural_order(inverted: str) -> str:
    """Forenames first.

    >>> [natural_order(name) for name in ("Twain, Mark", "Alembert, Jean d'", "King, Martin Luther, Jr.", "村上, 春樹")]
    ['Mark Twain', "Jean d'Alembert", 'Martin Luther King, Jr.', '村上春樹']
    """
    surname, comma, rest = inverted.partition("،" if "،" in inverted else ",")
    if not comma:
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
    if last in _KINSHIP and " " in forenames:
        forenames, _, family = forenames.rpartition(" ")
        surname = f"{family} {surname}"
    return natural if len(last) == 1 else f"{surname}, {forenames}"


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
    folded = fold(name).split()
    if _KINDS.keys().isdisjoint(folded):
        return "person"
    return next(_KINDS[word] for word in folded if word in _KINDS)

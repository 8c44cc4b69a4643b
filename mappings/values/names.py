"""The two orders of a person's name."""

import re

from mappings.tables import meanings, words
from mappings.text import fold

GENERATIONS = words("names", "generations")

_KINSHIP = words("names", "kinship")
_KINDS = meanings("names", "kinds")
_NUMBERED_EVENT = re.compile(r"\((?:\d+\w{0,2}\.?[ :]+d?)?\d{4}\??(?:-\d+)?[ :]+[^\W\d]|\(\d+(?:st|nd|rd|th)\b")
_FIRST_EAST_ASIAN = "\u2e80"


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
    if not forenames or (len(forenames) < 5 and forenames.lower().rstrip(".") in GENERATIONS):
        return inverted
    if surname >= _FIRST_EAST_ASIAN and forenames >= _FIRST_EAST_ASIAN and not "\u30a0" <= surname < "\u3100":
        return surname + forenames  # Katakana, the exception, spells Western names.
    gap = "" if forenames[-1] in "'’-" and " " in forenames else " "
    return f"{forenames}{gap}{surname}{comma}{addition}"


def inverted_order(natural: str) -> str:
    """Surname first, for a name that does not say where its surname starts.

    >>> [inverted_order(name) for name in ("Ludwig van Beethoven", "Waldyr Grisard Filho", "Sammy Davis Jr.", "Homer")]
    ['Beethoven, Ludwig van', 'Grisard Filho, Waldyr', 'Davis, Sammy, Jr.', 'Homer']
    """
    forenames, _, surname = natural.rpartition(" ")
    if not forenames or surname >= _FIRST_EAST_ASIAN:
        return natural
    last = surname.lower().rstrip(".").replace("ú", "u")
    if last in GENERATIONS:
        return f"{inverted_order(forenames.rstrip(','))}, {surname}" if " " in forenames else natural
    if last in _KINSHIP and " " in forenames:
        forenames, _, family = forenames.rpartition(" ")
        surname = f"{family} {surname}"
    return natural if len(last) == 1 else f"{surname}, {forenames}"


def guessed_kind(name: str) -> str:
    """Whether a name that is not coded is a person's, a body's or an event's.

    >>> [guessed_kind(name) for name in ("Jane Austen", "Museu Nacional (Brazil)", "Semana Teológica (1996 Belém)")]
    ['person', 'body', 'event']
    """
    if "(" in name and _NUMBERED_EVENT.search(name):
        return "event"
    folded = fold(name).split()
    if _KINDS.keys().isdisjoint(folded):
        return "person"
    return next(_KINDS[word] for word in folded if word in _KINDS)

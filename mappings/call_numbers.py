"""Library of Congress and Dewey class numbers."""

import re

# No LC class starts with I, O, W, X or Y; "LAW", "MLCS 2003/1" and "IN PROCESS" lack a class number.
_LC_CLASS = re.compile(r"(?!CPB|LAW|MLC)([A-HJ-NP-VZ][A-Z]{0,2}) ?(\d{1,4})(?![\d/])(\.\d+)?")
_ORDINAL = re.compile(r"(?:ST|ND|RD|TH)\b")
_WORK_MARK = re.compile(r"(?<=\d)[A-Z]+$")
_PART = re.compile(
    r"^ ?\.?([A-Z])(?![A-Z\d.])|(?<![A-Z\d])([A-Z]\d+[A-Z]*?)(?=[A-Z]\d|[^A-Z\d]|$)|(?<=\d)([A-Z]\d+)|(\d+)|([A-Z]+)"
)
_DEWEY = re.compile(r"[\[(]?[A-Za-z]?(\d{3}(?:\.\d+)?)(?!\d)")


def shelf_key(call_number: str) -> str | None:
    """A string that sorts as LC call numbers stand on the shelf, or None for any other kind of number.

    Whole numbers get their count of digits in front; cutters are decimals and do not.

    >>> shelf_key("PR9199.3 1920 .L33 1475 .A6"), shelf_key("IN PROCESS")
    ('PR 49199.3 41920 L33 41475 A6', None)
    """
    text = call_number.strip().upper()
    found = _LC_CLASS.match(text)
    if not found:
        return None
    letters, whole, decimal = found.groups("")
    rest = text[found.end() :]
    if decimal and _ORDINAL.match(rest):  # In "PQ4453.9th", the stop is no decimal point.
        decimal, rest = "", decimal + rest
    parts = [letters, _counted(whole) + decimal]
    for lone, cutter, second_cutter, number, word in _PART.findall(rest):
        if cutter := lone or cutter or second_cutter:
            # A work mark stands nearer to its cutter than a second cutter does.
            parts.append(_WORK_MARK.sub(r" -\g<0>", cutter))
        else:
            parts.append(_counted(number) if number else f"_{word}")
    return " ".join(parts)


def lc_call_number(raw: str) -> str | None:
    """The call number, if it is one of LC's classification.

    >>> lc_call_number("QA76.73.P22 W35 2000"), lc_call_number("MLCS 2003/04567 (P)")
    ('QA76.73.P22 W35 2000', None)
    """
    text = raw.strip(" []")
    return text if _LC_CLASS.match(text) else None


def dewey(raw: str) -> str | None:
    """A Dewey number without its segmentation marks.

    >>> dewey("823/.912"), dewey("005.13'3 s"), dewey("[Fic]")
    ('823.912', '005.133', None)
    """
    found = _DEWEY.match(raw.replace("/", "").replace("'", "").strip())
    return found[1] if found else None


def _counted(digits: str) -> str:
    digits = digits.lstrip("0") or "0"
    return f"{min(len(digits), 9)}{digits}"

"""Valid identifiers, each distinct for each number."""

from stdnum import ean


def idn(number: int) -> str:
    """A record number of DNB or the GND.

    >>> idn(11854023)
    '118540238'
    """
    return _with_check_digit(str(number))


def isbn10(number: int) -> str:
    return _with_check_digit(_isbn_stem(number))


def isbn13(number: int) -> str:
    stem = f"978{_isbn_stem(number)}"
    return stem + ean.calc_check_digit(stem)


def lccn(number: int) -> str:
    """A year from 2001 on, and a serial number."""
    serial, year = divmod(number, 24)
    return f"{2001 + year + serial // 10**6 * 24}{serial % 10**6:06}"


def _isbn_stem(number: int) -> str:
    # The factor is coprime to the modulus: numbers scatter over the groups 0 to 3 and never collide.
    return f"{(number + 1) * 123_456_791 % 400_000_000:09}"


def _with_check_digit(digits: str) -> str:
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    return digits + "0123456789X"[-total % 11]

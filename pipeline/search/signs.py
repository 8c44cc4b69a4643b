"""The signs that are part of a word, spelled out as the configset's signs.txt does."""

import re

SIGN = re.compile(r"\+\+|[♭♯]|#(?<=[A-GJcfgj]#)")

_SPELLED = {"++": "plusplus", "♭": "flat", "♯": "sharp", "#": "sharp"}


def with_signs_spelled(text: str) -> str:
    """What the tokenizers keep as one word each.

    >>> with_signs_spelled("C++, C# and B♭, no. #5")
    'Cplusplus, Csharp and Bflat, no. #5'
    """
    return SIGN.sub(lambda sign: _SPELLED[sign[0]], text)

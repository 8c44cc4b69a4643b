"""One form for the spellings that readers take for the same: in Chinese, Japanese, Korean and Arabic, and of signs.

Documents get this form beside the text as it stands, and queries are turned into it.
"""

import re
from collections.abc import Callable
from functools import cache
from unicodedata import normalize

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
_HANGUL = "\uac00-\ud7a3"
UNSPACED = re.compile(f"[\u3040-\u30ff\uff66-\uff9f{_HAN}{_HANGUL}]")
"""A character of a script in which blanks do not tell where a word ends."""
_SIGN = re.compile(r"\+\+|[♭♯]|#(?<=[A-GJcfgj]#)")

_SPELLED = {"++": "plusplus", "♭": "flat", "♯": "sharp", "#": "sharp"}
_IS_HAN = re.compile(f"[{_HAN}]")
_KATAKANA = range(0x30A1, 0x30F7)
_TO_HIRAGANA = 0x60
_BLANK_IN_KOREAN = re.compile(f"(?<=[{_HANGUL}]) (?=[{_HANGUL}{_HAN}])|(?<=[{_HAN}]) (?=[{_HANGUL}])")
_VOWEL_SIGNS = "\u064b-\u0652"
_ARABIC_ARTICLE = re.compile(
    f"(?<![\\w{_VOWEL_SIGNS}])[اٱ][{_VOWEL_SIGNS}]*ل[{_VOWEL_SIGNS}]*(?=[\\w{_VOWEL_SIGNS}]{{2}})"
)
# Japanese has replaced these by another character of the same sound, or made one of its own. OpenCC sees no variants.
_REPLACED = dict(zip("洲働聯綜慾蒐廻註輯篇戯", "州動連總欲收回注集編戲", strict=True))


def unified(text: str) -> str:
    """Simplified characters, hiragana, Korean without blanks and Arabic without its article.

    >>> unified("鐵道"), unified("鉄道"), unified("ネコ"), unified("근대 소설"), unified("الأخبار"), unified("Café")
    ('铁道', '铁道', 'ねこ', '근대소설', 'أخبار', 'Café')
    """
    if text.isascii():
        return text
    if UNSPACED.search(text):
        text = _BLANK_IN_KOREAN.sub("", normalize("NFKC", text)).translate(_CHARACTERS)
    return _ARABIC_ARTICLE.sub("", text) if "ل" in text else text


def has_other_forms(text: str) -> bool:
    """A quick test: if not, `unified` leaves the text as it is."""
    return not text.isascii() and ("ل" in text or UNSPACED.search(text) is not None)


def with_unified(texts: list[str]) -> list[str]:
    """The texts, and after them the unified forms that differ."""
    return texts + [form for text in texts if not text.isascii() and (form := unified(text)) != text]


def may_have_signs(text: str) -> bool:
    """A quick test: if not, `with_signs_spelled` leaves the text as it is."""
    return "#" in text or "+" in text or "♭" in text or "♯" in text


def with_signs_spelled(text: str) -> str:
    """Spell out the signs that are part of a word, as the configset's signs.txt does.

    >>> with_signs_spelled("C++, C# and B♭, no. #5")
    'Cplusplus, Csharp and Bflat, no. #5'
    """
    return _SIGN.sub(lambda sign: _SPELLED[sign[0]], text)


class _Characters(dict[int, str]):
    """A table for `str.translate`. Each character is converted alone, so that a word and a title always agree."""

    def __missing__(self, code: int) -> str:
        form = chr(code - _TO_HIRAGANA if code in _KATAKANA else code)
        if _IS_HAN.match(form):
            form = _simplified(_simplified(form))
        self[code] = form
        return form


_CHARACTERS = _Characters()


def _simplified(char: str) -> str:
    """By way of the Japanese form, which stands for several traditional ones."""
    to_traditional, *others = _conversions()
    char = to_traditional(char)
    char = _REPLACED.get(char, char)
    for convert in others:
        char = convert(char)
    return char


@cache
def _conversions() -> list[Callable[[str], str]]:
    from opencc import OpenCC

    return [OpenCC(name).convert for name in ("s2t", "t2jp", "jp2t", "t2s")]

"""Synonyms, from the bundled file and the user's. They widen the query, so a change needs no new load."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from mappings.text import clean
from pipeline.errors import UsageError
from pipeline.search.words import Word, words_of
from pipeline.settings import Settings

Synonyms = dict[tuple[str, ...], list[list[Word]]]
"""For the keys of a word or phrase, the others that it finds."""

_BUNDLED = Path(__file__).with_name("synonyms.txt")
_LONGEST_PHRASE = 6


def synonyms_of(settings: Settings) -> Synonyms:
    if not settings.synonyms:
        return _read((_BUNDLED,), 0)
    own = Path(settings.synonyms)
    try:
        return _read((_BUNDLED, own), own.stat().st_mtime_ns)
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8"
        raise UsageError(f"{own}: the file that `synonyms` names cannot be read: {reason}.") from None


def synonyms_in(words: list[Word], synonyms: Synonyms) -> Iterator[tuple[list[Word], list[Word]]]:
    """Each run of the words that has a synonym, with that synonym."""
    keys = [word.key for word in words]
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1):
            for other in synonyms.get(tuple(keys[start:end]), ()):
                yield words[start:end], other


@lru_cache(maxsize=8)
def _read(paths: tuple[Path, ...], _modified: int) -> Synonyms:
    synonyms: Synonyms = defaultdict(list)
    for path in paths:
        for line in path.read_text(encoding="utf-8-sig").splitlines():
            if not line.lstrip().startswith("#"):
                left, arrow, right = clean(line).partition("=>")
                typed = _phrases(left)
                for keys in typed:
                    others = _phrases(right) if arrow else typed
                    synonyms[keys] += [words for other, words in others.items() if other != keys]
    return dict(synonyms)


def _phrases(text: str) -> dict[tuple[str, ...], list[Word]]:
    return {tuple(word.key for word in words): words for words in map(words_of, text.split(",")) if words}

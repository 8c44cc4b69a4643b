"""The words of a query that say what kind of thing is wanted, such as "dvd" or "map"."""

from typing import NamedTuple

from pipeline.search.words import Word, words_of

# For a Solr clause, the words that ask for it. docs/materials.md has the values.
_WORDS = {
    "kind:journal": "journal, magazine, periodical, newspaper, zeitschrift, zeitschriften, zeitung, revue, revista",
    "kind:article": "article, artikel, aufsatz",
    "kind:audiobook": "audiobook, audio book, talking book, hörbuch, hoerbuch, hörbücher, livre audio, audiolibro",
    "kind:map": "map, karte, karten, landkarte, landkarten, stadtplan, mapa",
    "kind:score": "score, sheet music, noten, partitur, partitura",
    "kind:film": "film, filme, movie, video, spielfilm",
    "kind:manuscript": "manuscript, handschrift, handschriften",
    "format:audio": "audio, recording, tonträger",
    "format:ebook": "ebook",
    "format:large_print": "large print, großdruck",
    "format:braille": "braille",
    "format:microform": "microform, microfilm, microfiche, mikrofilm, mikrofiche",
    "carrier:(DVD OR DVD-ROM OR videodisc)": "dvd",
    "carrier:Blu-ray": "blu-ray, blu ray",
    "carrier:(VHS OR videocassette)": "vhs",
    'carrier:(CD OR CD-ROM OR "audio disc")': "cd, compact disc",
    "carrier:CD-ROM": "cd-rom, cd rom",
    'carrier:(LP OR "45 rpm disc")': "lp, vinyl, schallplatte, schallplatten",
    "carrier:cassette": "cassette, kassette",
}
_CLAUSES = {
    " ".join(word.key for word in words_of(phrase)) + plural: clause
    for clause, phrases in _WORDS.items()
    for phrase in phrases.split(",")
    for plural in ("", "s")
}
# "Book" counts only as the last word. A work that has no editions is taken for one.
_BOOK = "(kind:book OR (+type:Work -edition_count:[1 TO *]))"
# In "history of film" and "women and film", it is the topic.
_BEFORE_A_TOPIC = ("of", "and", "about", "des", "und", "uber")


class Material(NamedTuple):
    words: list[Word]
    clause: str
    """Finds the editions of that kind, format or carrier."""


def materials_in(words: list[Word]) -> list[Material]:
    """Each run of the words that names a material.

    >>> [one.clause for one in materials_in(words_of("a history of film, audio books"))]
    ['kind:audiobook']
    """
    found: list[Material] = []
    for place, word in enumerate(words):
        if (found and word in found[-1].words) or (place and words[place - 1].key in _BEFORE_A_TOPIC):
            continue
        for run in (words[place : place + 2], [word]):
            if clause := _CLAUSES.get(" ".join(one.key for one in run)):
                found.append(Material(run, clause))
                break
        if place and word == words[-1] and word.key in ("book", "buch"):
            found.append(Material([word], _BOOK))
    return found

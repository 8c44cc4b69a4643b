"""Putting a title together, and finding where it starts to file."""

import re

from mappings.tables import word_lists, words
from mappings.text import NON_SORT_END, NON_SORT_START, fold
from mappings.values.punctuation import then

_ARTICLES = word_lists("languages", "articles")
_NO_ARTICLE = re.compile(rf"(?:{'|'.join(word_lists('languages', 'no_articles')['starts'])})\b", re.IGNORECASE)
_COLLECTIVE = words("titles", "collective")
_NOT_FILED = " \"'“„«»‘[(¿¡.…"


def with_part(title: str, number: str, name: str) -> str:
    """A title with the number and name of its part.

    >>> with_part("Faust", "Teil 2", "Helena")
    'Faust. Teil 2, Helena'
    """
    return then(title, f"{number}, {name}" if number and name else number or name)


def guessed_article(title: str, language: str = "unknown") -> str:
    """The leading article of a title that does not mark it.

    >>> guessed_article("The hobbit"), guessed_article("L'étranger"), guessed_article("Die hard", "eng")
    ('The ', "L'", '')
    >>> guessed_article("Il faut tuer Birgitt Haas"), guessed_article("Il fauno"), guessed_article("A is for alibi")
    ('', 'Il ', '')
    """
    articles = _ARTICLES.get(language, ())
    word, blank, rest = title.partition(" ")
    if rest and word.lower() in articles:
        return "" if _NO_ARTICLE.match(title) else word + blank
    if "'" in word:
        elided = word[: word.index("'") + 1]
        return elided if elided.lower() in articles and elided != title else ""
    return ""


def filed(title: str, article: str) -> str:
    """The title as it is sorted.

    >>> filed('The "Titanic" story', "The ")
    'Titanic" story'
    """
    return title.removeprefix(article).lstrip(_NOT_FILED) or title


def marked(title: str, article: str) -> str:
    """The title with non-sort marks around its article."""
    if article and title.startswith(article):
        return f"{NON_SORT_START}{article}{NON_SORT_END}{title[len(article) :]}"
    return title


def mark_article(title: str) -> str:
    """The title with non-sort marks around what looks like an article."""
    return marked(title, guessed_article(title))


def is_collective(uniform_title: str) -> bool:
    """Whether a uniform title only gathers works.

    >>> is_collective("Poems. Selections"), is_collective("Hamlet")
    (True, False)
    """
    form = fold(uniform_title)
    return form.removesuffix(" selections").removesuffix(" auswahl") in _COLLECTIVE or form.startswith("laws etc ")

"""What to search for instead of a query that finds nothing, or that finds something only by chance."""

from collections.abc import Callable, Iterator, Sequence

from msgspec.structs import replace

from pipeline.search.collection import Collection
from pipeline.search.queries.syntax import all_of, either
from pipeline.search.queries.word_clauses import WordClauses
from pipeline.search.results import Relaxed
from pipeline.search.searching.candidates import Finder
from pipeline.search.searching.readings import best_reading
from pipeline.search.searching.sentence import Sentence
from pipeline.search.searching.spelling import MANY_WORDS, PROMINENT_FIELDS, did_you_mean, near_words
from pipeline.search.words import first_words, without_stop_words

_WHOLE_WORD = 4
_FEWEST_ASKING_WORDS = 2


def relaxations(
    collections: Sequence[Collection], text: str, respelling: Callable[[], str | None]
) -> Iterator[Relaxed]:
    """The smallest and surest change first. Each is worked out only when those before it have found nothing."""
    tried: set[Relaxed] = set()
    for relaxed in filter(None, _guesses(collections, Sentence(text), respelling)):
        if relaxed not in tried:
            tried.add(relaxed)
            yield relaxed


def _guesses(
    collections: Sequence[Collection], sentence: Sentence, respelling: Callable[[], str | None]
) -> Iterator[Relaxed | None]:
    if not (words := sentence.words):
        return
    last = words[-1]
    # The "book" in "dune book" is no start of "bookshop".
    is_whole = len(last.text) >= _WHOLE_WORD and last not in sentence.telling and sentence.telling
    if may_be_cut_off := last.key.isalpha() and not is_whole:
        yield Relaxed("prefix", sentence.text[: last.end])
    if len(words) == 1:
        yield _respelled(respelling())
        return
    finder = Finder.of(collections, sentence)
    reading = best_reading(finder, {})
    if reading and reading.is_sure:
        yield from reading.searches()
    yield (shorter := sentence.without(sentence.asking))
    if reading and not (reading.missing or reading.slips):
        yield from reading.searches()
    if shorter and may_be_cut_off and last in sentence.telling:
        yield replace(shorter, how="prefix")
    # So long a query with such words is a citation or a request, which no respelling makes a title of.
    if not (shorter and len(words) > MANY_WORDS):
        yield _respelled(respelling())
    if reading and reading.is_only_a_title:
        yield from reading.searches()
    for rest in dict.fromkeys(filter(None, (shorter, sentence.without(sentence.asking | sentence.for_materials)))):
        yield _respelled(did_you_mean(collections, rest.query, 0), rest.dropped)
    for one in filter(None, (best_reading(finder, near_words(collections, sentence.telling)), reading)):
        yield from one.searches()


def is_request(text: str) -> bool:
    """Whether the text may be a sentence that asks for a book."""
    return len(Sentence(text).asking) >= _FEWEST_ASKING_WORDS


def requested(collections: Sequence[Collection], text: str) -> Iterator[Relaxed]:
    """What a sentence asks for, although some entity has all its words. A long summary has those of most sentences."""
    sentence = Sentence(text)
    if _is_in_a_heading(collections, sentence):
        return
    reading = best_reading(Finder.of(collections, sentence), {})
    sure = reading.searches() if reading and reading.is_sure and not reading.slips else []
    guesses = filter(None, [*sure, sentence.without(sentence.asking)])
    yield from (replace(one, how="request") for one in guesses if one.dropped)


def _is_in_a_heading(collections: Sequence[Collection], sentence: Sentence) -> bool:
    """Whether some entity has all the words in its titles, names and subjects, or as a title in its contents."""
    clauses, words = WordClauses(), first_words(sentence.words)
    each = clauses.each(without_stop_words(words), PROMINENT_FIELDS)
    params = {"q": either([all_of(each.values()), clauses.phrase(words, "other_titles_search")]), "rows": 0}
    return any(one.find(params | clauses.params)["response"]["numFound"] for one in collections)


def _respelled(text: str | None, dropped: tuple[str, ...] = ()) -> Relaxed | None:
    return Relaxed("spelling", text, dropped) if text else None

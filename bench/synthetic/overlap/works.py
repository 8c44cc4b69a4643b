"""Works, their look-alikes, and their editions in English and German."""

from collections.abc import Iterator
from typing import NamedTuple

from bench.synthetic.chance import Chance
from bench.synthetic.overlap import words
from bench.synthetic.overlap.imprints import Publisher, Series, draw_publisher, draw_series
from bench.synthetic.overlap.people import Agent, People
from bench.synthetic.overlap.subjects import Topic, draw_topic

_TITLES = {
    "eng": ("{}", "The {}", "{} and {}", "The {} of {}", "A history of {}", "{} {} in the {} of {}", "The {} {} of {}"),
    "ger": (
        "{}",
        "Die {}",
        "{} und {}",
        "Die {} der {}",
        "Geschichte der {}",
        "{} {} in der {} des {}",
        "Das {} im {}",
    ),
}
_SUBTITLES = {
    "eng": ("a novel", "an introduction", "a study of {} and {}", "{} and {} in {}"),
    "ger": ("Roman", "eine Einführung", "eine Studie zu {} und {}", "{} und {} im {}"),
}
_GENERIC = {
    "eng": ("Poems", "Selected poems", "Letters", "Essays", "Short stories", "Memoirs"),
    "ger": ("Gedichte", "Ausgewählte Gedichte", "Briefe", "Aufsätze", "Erzählungen", "Erinnerungen"),
}
_SEQUELS = {"eng": ("{} II", "Return to {}", "{} workbook"), "ger": ("{} II", "Neues von {}", "{} Arbeitsbuch")}
_OMNIBUS = {"eng": "{} and other stories", "ger": "{} und andere Erzählungen"}
_GUIDES = {"eng": ("{}", "Notes on {}"), "ger": ("{}", "Erläuterungen zu {}")}
_OTHER = {"eng": "ger", "ger": "eng"}
_MOST_EDITIONS = 150


class Work(NamedTuple):
    number: int
    language: str
    title: str
    subtitle: str
    creators: tuple[Agent, ...]
    editors: tuple[Agent, ...]
    topics: tuple[Topic, ...]
    edition_count: int


class Edition(NamedTuple):
    number: int
    work: Work
    language: str
    title: str
    subtitle: str
    translator: Agent | None
    revision: int
    """1 unless it is a numbered later edition."""
    publisher: Publisher
    series: Series | None
    volume: int
    year: int
    pages: int

    @property
    def credits(self) -> list[tuple[Agent, str]]:
        """With relator codes. The first is the main entry if it is an author."""
        roles = [(self.work.creators, "aut"), (self.work.editors, "edt"), ((self.translator,), "trl")]
        return [(agent, role) for agents, role in roles for agent in agents if agent]

    @property
    def has_isbn(self) -> bool:
        return self.year >= 1970


class Literature:
    def __init__(self, seed: int, records: int) -> None:
        self._seed, self._records, self._people = seed, records, People(seed, records)
        self._works: list[Work] = []
        self._titles: set[tuple[tuple[Agent, ...], str]] = set()

    def editions(self) -> Iterator[Edition]:
        """Without end, work by work."""
        for number in range(1 << 62):
            chance = Chance(f"work {self._seed}", number)
            work = self._work(number, chance)
            if (entry := (work.creators or work.editors, work.title)) not in self._titles:
                self._titles.add(entry)
                self._works.append(work)
                yield from self._editions(work, chance)

    def _work(self, number: int, chance: Chance) -> Work:
        language = "eng" if chance.share() < 0.6 else "ger"
        persons = tuple(dict.fromkeys(self._people.person(chance) for _ in range(1 + chance.rank(3, 1) // 2)))
        topics = tuple(dict.fromkeys(draw_topic(self._seed, self._records, chance) for _ in range(chance.below(4))))
        # One work in five has a second edition, and one in 160 has ten.
        count = min(int((1 - chance.share()) ** (-1 / 2.2)), _MOST_EDITIONS)
        work = Work(number, language, _title(language, chance), _subtitle(language, chance), persons, (), topics, count)
        kind = chance.share()
        if kind < 0.04:
            return work._replace(title=_one_of(_GENERIC[language], chance), subtitle="", creators=persons[:1])
        if kind < 0.14:
            return work._replace(creators=(), editors=persons)
        if kind < 0.20:
            return work._replace(creators=(self._people.body(chance),))
        return self._look_alike(work, chance) if kind < 0.26 and self._works else work

    def _look_alike(self, work: Work, chance: Chance) -> Work:
        """A sequel to an earlier work, an omnibus that begins with it, or someone else's guide to it."""
        model = max((self._works[chance.below(len(self._works))] for _ in range(4)), key=lambda w: w.edition_count)
        language, kind = model.language, chance.below(3)
        work = work._replace(language=language, subtitle="")
        if kind == 0 or not model.creators:
            subtitle = {"eng": "a study guide", "ger": "Interpretation"}[language]
            return work._replace(title=_one_of(_GUIDES[language], chance).format(model.title), subtitle=subtitle)
        pattern = _one_of(_SEQUELS[language], chance) if kind == 1 else _OMNIBUS[language]
        return work._replace(title=pattern.format(model.title), creators=model.creators)

    def _editions(self, work: Work, chance: Chance) -> Iterator[Edition]:
        persons = [agent for agent in work.creators + work.editors if not agent.is_body]
        year = min(persons[0].born + 25 + chance.below(30) if persons else 1900 + chance.below(120), 2022)
        other = _OTHER[work.language]
        first = self._published(work, work.language, work.title, work.subtitle, chance)._replace(year=year)
        translation = self._published(work, other, _title(other, chance), _subtitle(other, chance), chance)
        translator, revision = self._people.person(chance), 1
        for place in range(work.edition_count):
            kind, edition = chance.share(), first
            if place and kind < 0.3:
                # A second translation may have another title.
                title = _title(other, chance) if chance.share() < 0.15 else translation.title
                edition = self._published(work, other, title, translation.subtitle, chance)
                edition = edition._replace(
                    translator=None if translator in work.creators + work.editors else translator
                )
            elif place and kind < 0.6:
                revision += 1
                edition = first._replace(revision=revision, pages=first.pages + chance.below(12) * revision)
            elif place:
                subtitle = work.subtitle if chance.share() < 0.7 else _subtitle(work.language, chance)
                edition = self._published(work, work.language, work.title, subtitle, chance)
            later = min(year + 1 + chance.rank(max(2025 - year, 1), 8), 2025) if place else year
            yield edition._replace(number=work.number * _MOST_EDITIONS + place, year=later)

    def _published(self, work: Work, language: str, title: str, subtitle: str, chance: Chance) -> Edition:
        publisher = draw_publisher(self._seed, self._records, language, chance)
        series = draw_series(self._seed, publisher, language, chance) if chance.share() < 0.25 else None
        volume, pages = 1 + chance.rank(900, 30), 40 + chance.rank(800, 300)
        return Edition(0, work, language, title, subtitle, None, 1, publisher, series, volume, 0, pages)


def _title(language: str, chance: Chance) -> str:
    return _filled(_one_of(_TITLES[language], chance), chance)


def _subtitle(language: str, chance: Chance) -> str:
    return _filled(_one_of(_SUBTITLES[language], chance), chance) if chance.share() < 0.5 else ""


def _filled(pattern: str, chance: Chance) -> str:
    return pattern.format(*(words.noun(chance) for _ in range(pattern.count("{}"))))


def _one_of(choices: tuple[str, ...], chance: Chance) -> str:
    return choices[chance.below(len(choices))]

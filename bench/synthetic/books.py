"""Made-up books. Several records may describe one book, and several books be editions of one work."""

from bench.synthetic.chance import Chance, original
from bench.synthetic.headings import Heading, draw
from bench.synthetic.vocabulary import title_words

DUPLICATES = 0.03
"""The share of records that describe the same book as an earlier one."""
_LATER_EDITIONS = 0.1
_SIGNATURE_BASE, _COMMON_WORDS = 8191, 200


class Work:
    """Its words and headings come in the same order whenever it is made, so that its editions agree."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.chance = Chance("work", number)

    def words(self, count: int) -> str:
        vocabulary, pool = title_words(), 20_000 + self.number
        return " ".join([vocabulary[self.chance.rank(pool, 2)] for _ in range(count)])

    def title(self, length: int) -> str:
        """Its last two words spell the work's number, so that it is distinct and yet has only ordinary words."""
        signature = divmod((self.number + 1) * 41_466_143 % _SIGNATURE_BASE**2, _SIGNATURE_BASE)
        ending = " ".join(title_words()[_COMMON_WORDS + digit] for digit in signature)
        return f"{self.words(length - 2)} {ending}".lstrip().capitalize()

    def heading(self, kind: str) -> Heading:
        return draw(kind, self.chance, self.number)


class Book:
    def __init__(self, record: int) -> None:
        self.number = original("duplicate", record, DUPLICATES)
        self.work = Work(original("edition", self.number, _LATER_EDITIONS))
        self.chance = Chance("book", self.number)
        self.year = 2025 - self.chance.rank(56, 25)
        self.pages = 24 + self.chance.rank(900, 300)
        self.publisher = draw("publisher", self.chance, self.number)
        self.series = draw("series", self.chance, self.number)
        self.volume = 1 + self.chance.rank(2000, 30)
        self.cutter = f"{chr(ord('A') + self.chance.below(26))}{self.chance.below(9000) + 10}"

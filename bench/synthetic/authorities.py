"""Authority records for the headings of the made-up books, the commonest first. Most are persons, as in both files."""

from bench.synthetic.chance import Chance
from bench.synthetic.headings import Heading, heading
from bench.synthetic.vocabulary import title_words, topic_words
from mappings.marc_record import SUBFIELD, MarcRecord

_KINDS = (*["person"] * 16, *["body"] * 3, "subject")
_TAGS = {"person": "00", "body": "10", "subject": "50"}
_INDICATORS = {"person": "1 ", "body": "2 ", "subject": "  "}
_IN_BOTH_FILES = 0.3
"""The share of LC's records that give the GND's number for their heading."""


def gnd(number: int) -> MarcRecord:
    kind, name = _heading(number)
    numbers = [("024", f"7 $a{name.id}$2gnd"), ("035", f"  $a(DE-101){name.id}"), ("035", f"  $a(DE-588){name.id}")]
    return _record(name.id, "DE-101", [*numbers, *_fields(kind, name, Chance("gnd", number))])


def library_of_congress(number: int) -> MarcRecord:
    kind, name = _heading(number)
    lccn, chance = (
        f"{'sh' if kind == 'subject' else 'n'}{2001 + number // 10**6}{number % 10**6:06}",
        Chance("lc", number),
    )
    numbers = [("010", f"  $a{lccn}")]
    if chance.share() < _IN_BOTH_FILES:
        numbers.append(("024", f"7 $a{name.id}$2gnd"))
    return _record(lccn, "DLC", [*numbers, *_fields(kind, name, chance)])


def _heading(number: int) -> tuple[str, Heading]:
    group, place = divmod(number, len(_KINDS))
    kind = _KINDS[place]
    return kind, heading(kind, group * _KINDS.count(kind) + place - _KINDS.index(kind))


def _fields(kind: str, name: Heading, chance: Chance) -> list[tuple[str, str]]:
    """The heading, a few variants, and the source that it was found in."""
    dates = f"$d{name.dates}" if kind == "person" else ""
    variants = [_variant(kind, name, chance) for _ in range(chance.rank(12, 1))]
    forms = [("1", name.name), *(("4", variant) for variant in dict.fromkeys(variants))]
    found_in = " ".join(title_words()[chance.rank(20_000, 2)] for _ in range(6)).capitalize()
    return [
        *((f"{digit}{_TAGS[kind]}", f"{_INDICATORS[kind]}$a{form}{dates}") for digit, form in forms),
        ("670", f"  $a{found_in}, {2025 - chance.below(60)}:$btitle page ({name.spoken})"),
    ]


def _variant(kind: str, name: Heading, chance: Chance) -> str:
    if kind == "person":
        return f"{name.name} {chr(ord('A') + chance.below(26))}."
    return f"{name.name} {topic_words()[chance.rank(2000, 10)]}"


def _record(control: str, catalogue: str, fields: list[tuple[str, str]]) -> MarcRecord:
    head = [("001", control), ("003", catalogue), ("005", "20250101120000.0"), ("008", "250101n| azannaabn" + " " * 22)]
    return MarcRecord(
        "00000nz  a2200000n  4500", [*head, *((tag, text.replace("$", SUBFIELD)) for tag, text in fields)]
    )

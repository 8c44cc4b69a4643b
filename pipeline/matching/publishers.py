"""Publishers join by number, by the imprints that stand beside a number, and as the forms of one firm's name."""

from collections.abc import Iterator

from msgspec import Struct

from mappings.text import fold
from mappings.values.publishers import COMMON_WORDS
from pipeline.matching import authorities
from pipeline.matching.evidence import DESCRIPTION, LIKELIEST, VARIANT, Edge, Member
from pipeline.matching.fields import identifier_keys
from pipeline.matching.names import compatible
from pipeline.matching.rule import Block, Rule
from pipeline.matching.words import Words, vocabulary

_FORENAMES, _KIN, _LEGAL = vocabulary("forenames"), vocabulary("kin"), vocabulary("legal")
_SPELLED_OUT = {"chas": "charles", "geo": "george", "jas": "james", "thos": "thomas", "wm": "william"}
_NO_SURNAMES = vocabulary("firm") | vocabulary("issuer") | vocabulary("generic") | _FORENAMES | COMMON_WORDS
_LIKELY, _FEW = 60, 3


class _Firm(Struct, frozen=True, gc=False):
    """ "Charles Scribner's Sons" has the forenames ("charles",), the core "scribner", and kin."""

    forenames: Words
    core: str
    kin: bool

    def fits(self, other: "_Firm") -> bool:
        return compatible((*self.forenames, self.core), (*other.forenames, other.core))


_Forms = list[tuple[Member, _Firm]]


def keys(member: Member) -> list[str]:
    names = (member.facts.name, *member.facts.aliases)
    return identifier_keys(member, authorities.SCHEMES) + [f"firm:{firm.core}" for firm in map(_firm, names) if firm]


def _by_legal_form(block: Block) -> Iterator[Edge]:
    """The names differ only in "& Sons" or the like, and no house has a forename before that surname."""
    named, plain = _forms(block)
    return (_same(member, plain[0][0], DESCRIPTION) for member, _ in plain[1:] if not named)


def _by_founder(block: Block) -> Iterator[Edge]:
    """The surname is the same, and the forenames are too, or shortened."""
    for (first, _), *others in _families(_forms(block)[0]):
        yield from (_same(other, first, DESCRIPTION) for other, _ in others)


def _by_imprint(block: Block) -> Iterator[Edge]:
    """An imprint that records give beside a number is that publisher's."""
    holders = _holders(block)
    for member, _ in _forms(block)[1] if holders else ():
        for holder in holders:
            if holder is not member and not member.facts.identifiers:
                reason = f'records give "{member.facts.name}" as a name of "{holder.facts.name}"'
                yield Edge(member.key, holder.key, VARIANT, reason)


def _by_surname(block: Block) -> Iterator[Edge]:
    """The surname alone stands for the one house that is known by it. With a few houses, each is a likely pair."""
    named, plain = _forms(block)
    families, holders = _families(named), _holders(block)
    leading = _leading(families, plain)
    for member, _ in plain:
        if not member.facts.identifiers and any(holder is not member for holder in holders):
            continue
        if leading:
            yield _same(member, leading[0][0], VARIANT)
        elif len(families) <= _FEW:
            yield from (_same(member, family[0][0], _LIKELY // len(families)) for family in families)


def _forms(block: Block) -> tuple[_Forms, _Forms]:
    """The members whose own name has the block's surname: those with forenames, and those without."""
    own = [(each, firm) for each in block.members if (firm := _firm(each.facts.name)) and firm.core == block.value]
    return [form for form in own if form[1].forenames], [form for form in own if not form[1].forenames]


def _holders(block: Block) -> list[Member]:
    """The publishers with a number that have the block's name as an imprint."""
    imprint = _Firm((), block.value, False)
    return [member for member in block.members if imprint in map(_firm, member.facts.aliases)]


def _families(named: _Forms) -> list[_Forms]:
    """The forms that fit each other. "J. Murray" is alone where there are both a John and a James."""
    families: list[_Forms] = []
    for form in sorted(named, key=lambda form: (-len("".join(form[1].forenames)), form[0].key)):
        fitting = [family for family in families if all(form[1].fits(firm) for _, firm in family)]
        if len(fitting) == 1:
            fitting[0].append(form)
        else:
            families.append([form])
    return sorted(families, key=len, reverse=True)


def _leading(families: list[_Forms], plain: _Forms) -> _Forms | None:
    """The one house that the surname alone stands for. One form with a forename may be any namesake."""
    if not families:
        return None
    best, *rivals = families
    has_kin = any(each.kin for _, each in best)
    if not has_kin and any(each.kin for _, each in plain):
        return None
    if rivals:
        return best if len(rivals) == 1 and len(best) >= 3 * len(rivals[0]) else None
    return best if has_kin or len(best) > 1 else None


def _same(a: Member, b: Member, strength: int) -> Edge:
    verb = "are" if strength > LIKELIEST else "may be"
    return Edge(a.key, b.key, strength, f'"{a.facts.name}" and "{b.facts.name}" {verb} forms of one name')


def _firm(name: str) -> _Firm | None:
    """
    >>> _firm("G. P. Putnam's Sons"), _firm("Harper & Row").core
    (_Firm(forenames=('g', 'p'), core='putnam', kin=True), 'harper row')
    """
    words = [word for word in fold(name.replace("'s", "").replace("’s", "")).split() if word not in _LEGAL]
    kin = len(words) > 1 and words[-1] in _KIN
    *forenames, last = (words[:-1] if kin else words) or [""]
    if len(last) < 3 or (len(forenames) == 0 and last in _NO_SURNAMES):
        return None
    if last not in _NO_SURNAMES and all(len(word) == 1 or word in _FORENAMES for word in forenames):
        return _Firm(tuple(_SPELLED_OUT.get(word, word) for word in forenames), last, kin)
    return _Firm((), " ".join((*forenames, last)), kin)


RULES = (
    *authorities.number_rules("publisher"),
    Rule("publisher.legal-form", ("firm",), _by_legal_form),
    Rule("publisher.founder", ("firm",), _by_founder),
    Rule("publisher.imprint", ("firm",), _by_imprint),
    Rule("publisher.surname", ("firm",), _by_surname),
)

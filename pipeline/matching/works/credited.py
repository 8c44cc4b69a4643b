"""Works that share a creator or an editor, and a title: their own, or another that they go by."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, starmap

from pipeline.matching.evidence import VARIANT, Edge, Member
from pipeline.matching.names import could_be_one, has_creator, year_of
from pipeline.matching.rule import Block, Rule
from pipeline.matching.words import alike, numbers, significant
from pipeline.matching.works.fields import edges_of_title, may_be_one
from pipeline.matching.works.titles import in_original_script, inner_form, is_selection, is_uniform, title_form

_BREAK = re.compile(r" ; |: |, (?=(?:an?|the|or|eine?|oder|ou) )")


def _by_title(block: Block) -> Iterator[Edge]:
    """The title is the own one of each."""
    return edges_of_title(_titled(block), f"{_who(block)} and title")


def _by_original_script(block: Block) -> Iterator[Edge]:
    """The title is that of an 880, and another record has it so too, or as its own."""
    originals = [each for each in map(in_original_script, block.members) if each and title_form(each) == _form(block)]
    if keys := {each.key for each in originals}:
        members = originals + [member for member in _titled(block) if member.key not in keys]
        edges = edges_of_title(members, f"{_who(block)} and title in the original script")
        yield from (edge for edge in edges if edge.a in keys or edge.b in keys)


def _by_title_after_series(block: Block) -> Iterator[Edge]:
    """One has the other's title after that of a series."""
    in_series = [member for member in block.members if inner_form(member) == _form(block)]
    for work in _titled(block)[:1] if in_series else ():
        yield from _variants(in_series, work, f"{_who(block)}, and the same title after that of a series")


def _by_variant_title(block: Block) -> Iterator[Edge]:
    """The title is a variant of one work's uniform title, as that of a translation is."""
    if work := _meant(block):
        yield from _variants(_titled(block), work, f'{_who(block)}, and the title is a variant of "{work.facts.name}"')


def _by_mistyped_uniform_title(block: Block) -> Iterator[Edge]:
    """Editions with one title have the usual uniform title, and the same with a slip."""
    others = [member for member in block.members if member.facts.aliases and title_form(member) != _form(block)]
    if others and (titled := _titled(block)):
        usual = _meant(block) or titled[0]
        slips = [member for member in others if is_uniform(member) and _is_miswritten(member, title_form(usual))]
        yield from _variants(slips, usual, f"{_who(block)}, and nearly the same uniform title")


RULES = (
    Rule("work.title", ("work",), _by_title),
    Rule("work.original-script", ("work",), _by_original_script),
    Rule("work.title-after-series", ("work",), _by_title_after_series),
    Rule("work.variant-title", ("work",), _by_variant_title),
    Rule("work.mistyped-uniform-title", ("work",), _by_mistyped_uniform_title),
)


def by_creators_name(block: Block) -> Iterator[Edge]:
    """Any of those, where two entries for one person stay apart for their numbers or their namesakes."""
    if len({member.creators[0] for member in block.members}) > 1 and _have_one_name(block.members):
        yield from (edge for rule in RULES if rule.name not in block.off for edge in rule.judge(block))


def _have_one_name(members: Sequence[Member]) -> bool:
    authors = {member.facts.links[0].key: member.facts.links[0].target for member in members}.values()
    if sum(bool(author.identifiers) for author in authors) > 1 and len(significant(members[0].facts.title)) < 2:
        return False  # Two numbers may be one person's, but one word does not show it.
    years = sorted(year for author in authors if (year := year_of(author.begin_date)))
    return (not years or years[-1] - years[0] <= 1) and all(starmap(could_be_one, combinations(authors, 2)))


def _form(block: Block) -> str:
    return block.value.rpartition(" ")[2]


def _who(block: Block) -> str:
    if block.kind == "named":
        return "a creator of the same name"
    return "same creator" if any(map(has_creator, block.members)) else "same editor"


def _titled(block: Block) -> list[Member]:
    """The members that are in the block under their own title."""
    form = _form(block)
    return [each for each in block.members if not _has_further_titles(each) or title_form(each) == form]


def _has_further_titles(member: Member) -> bool:
    """It is quicker than reading the title again."""
    return bool(member.facts.aliases or member.facts.clues or inner_form(member))


def _variants(members: Sequence[Member], work: Member, reason: str) -> Iterator[Edge]:
    fitting = (member for member in members if member is not work and may_be_one(member, work))
    return (Edge(member.key, work.key, VARIANT, reason) for member in fitting)


def _meant(block: Block) -> Member | None:
    """The one work of which the block's title is a variant. A selection from it, or a slip in it, is no rival."""
    form = _form(block)
    works: dict[str, list[Member]] = defaultdict(list)
    for member in block.members:
        if is_uniform(member) and not is_selection(member.facts):
            works[title_form(member)].append(member)
    weights = {key: (any(each.is_record for each in own), len(own), key != form) for key, own in works.items()}
    if not works or (best := max(sorted(weights), key=weights.__getitem__)) == form:
        return None
    rivals = [key for key in works if key != best and not alike(key, best)]
    if any(weights[key][0] or 2 * len(works[key]) > len(works[best]) for key in rivals if key != form):
        return None
    return None if weights.get(form, (False,))[0] else works[best][0]


def _is_miswritten(member: Member, usual: str) -> bool:
    """Whether a uniform title is the usual one with a slip, or with its subtitle run on."""
    facts, form = member.facts, title_form(member)
    if form == usual or member.is_record or facts.part_number or facts.part_name or is_selection(facts):
        return False
    head = "".join(significant(_BREAK.split(facts.title)[0]))
    return numbers([form]) == numbers([usual]) and (alike(form, usual) or alike(head or form, usual))

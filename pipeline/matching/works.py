"""Works join by creator and title, and where records of one edition, or of parallel editions, belong to them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, starmap

from mappings.keys import is_mention
from mappings.model import CREATOR_ROLES, Description
from pipeline.matching import authorities
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, PARALLEL, SAME_EDITION, UNIFORM_TITLE, VARIANT, Edge, Member
from pipeline.matching.fields import (
    AGREE,
    CLOSE,
    CONFLICT,
    DIFFER,
    UNKNOWN,
    Agreement,
    Field,
    must_be_equal,
    must_overlap,
)
from pipeline.matching.names import could_be_one, has_creator, is_credit, own_name, year_of
from pipeline.matching.rule import Block, Rule
from pipeline.matching.shared_works import is_distinctive, name_form
from pipeline.matching.titles import compare_titles, title_of, volume_of
from pipeline.matching.uncredited import by_short_title, short_form
from pipeline.matching.words import Words, alike, numbers, significant, vocabulary
from pipeline.matching.work_titles import (
    anonymous_form,
    compare_subtitles,
    inner_form,
    is_by_body,
    is_expression,
    is_uniform,
    other_forms,
    subtitle_of,
    title_form,
)

_MOST_CREATORS = 3
_ANONYMOUS, _BY_NAME = "anonymous", "named "
_BREAK = re.compile(r" ; |: |, (?=(?:an?|the|or|eine?|oder|ou) )")
_SELECTIONS = vocabulary("selections")
_OTHER_SUBTITLE, _OTHER_EDITORS, _FEW = 50, 45, 12


def _numbers(scheme: str) -> Field:
    """LC has a record for each translation too, and a mention does not say of which kind its number is."""

    def read(member: Member) -> frozenset[str] | None:
        is_of_work = member.is_record or scheme == "gnd"
        numbers = member.facts.identifiers.get(scheme)
        return frozenset(numbers) if numbers and is_of_work and not is_expression(member) else None

    return Field(scheme.upper(), read, must_overlap)


def _medium(member: Member) -> str:
    """Only an edition tells whether its work is a film, an adaptation or a selection."""
    return member.facts.kind or ("the text itself" if is_mention(member.key) else "")


def _adapters(member: Member) -> frozenset[Words] | None:
    names = [own_name(link.target) for link in member.facts.links if is_credit(link)] if member.facts.kind else ()
    return frozenset(name[-1:] for name in names if name) or None


def _compare_adapters(a: frozenset[Words], b: frozenset[Words]) -> Agreement:
    """All adaptations of a book have its author in common."""
    return AGREE if len(a & b) > 1 else CONFLICT


_DECISIVE = (
    _numbers("gnd"),
    _numbers("lccn"),
    Field("medium", _medium, must_be_equal),
    Field("adapters", _adapters, _compare_adapters, most_values=20),
)
FIELDS = (*_DECISIVE, Field("subtitle", subtitle_of, compare_subtitles, most_values=20))


def keys(member: Member) -> list[str]:
    found, facts = authorities.number_keys(member), member.facts
    medium = f"{facts.kind} " if facts.kind else ""
    if form := title_form(member):
        forms = (form, *other_forms(member)) if facts.aliases else (form, inner_form(member))
        creators = member.creators[:_MOST_CREATORS] or (_ANONYMOUS,)
        if name := _creators_name(facts):
            creators += (name,)
        found += [f"work:{medium}{creator} {form}" for creator in creators for form in forms if form]
    # Editors change, and some records leave them out.
    if member.creators and not has_creator(member) and (form := anonymous_form(member)):
        found.append(f"work:{medium}{_ANONYMOUS} {form}")
    if not (medium or has_creator(member)) and (form := short_form(member)):
        found.append(f"uncredited:{form}")
    return found


def _creators_name(facts: Description) -> str:
    """Two entries for one person may stay apart, for their numbers or their namesakes. Their one book does not."""
    author = facts.links[0].target if facts.links and facts.links[0].role in CREATOR_ROLES else None
    if not (author and author.kind == "person" and is_distinctive(significant(facts.title))):
        return ""
    return f"{_BY_NAME}{name}" if (name := name_form(author)) else ""


def _by_title(block: Block) -> Iterator[Edge]:
    members = block.members
    creator, _, form = block.value.rpartition(" ")
    if creator.endswith(_ANONYMOUS):
        yield from _by_title_alone(members)
    elif _BY_NAME not in creator:
        yield from _by_creator(form, members)
    elif len({member.creators[0] for member in members}) > 1 and _have_one_name(members):
        yield from _by_creator(form, members, "a creator of the same name")


def _have_one_name(members: Sequence[Member]) -> bool:
    authors = {member.facts.links[0].key: member.facts.links[0].target for member in members}.values()
    if sum(bool(author.identifiers) for author in authors) > 1 and len(significant(members[0].facts.title)) < 2:
        return False  # Two numbers may be one person's, but one word does not show it.
    years = sorted(year for author in authors if (year := year_of(author.begin_date)))
    return (not years or years[-1] - years[0] <= 1) and all(starmap(could_be_one, combinations(authors, 2)))


def _by_creator(form: str, members: Sequence[Member], who: str = "") -> Iterator[Edge]:
    # Only a work with aliases, or with a series in its title, can have come here under another title than its own.
    forms = {each.key: title_form(each) if each.facts.aliases or inner_form(each) else form for each in members}
    named = [member for member in members if forms[member.key] == form]
    who = who or f"the same {'creator' if any(map(has_creator, named)) else 'editor'}"
    yield from _alike(named, f"{who.removeprefix('the ')} and title")
    if not named or len(named) == len(members):
        return
    work = _meant(members, forms, form)
    for member in members:
        own = forms[member.key]
        if work and own == form:
            yield Edge(member.key, work.key, VARIANT, f'{who}, and the title is a variant of "{work.facts.name}"')
        elif own != form and not is_uniform(member):
            yield Edge(member.key, named[0].key, VARIANT, f"{who}, and the same title after that of a series")
        elif own != form and _is_miswritten(member, own, forms[work.key] if work else form):
            yield Edge(member.key, (work or named[0]).key, VARIANT, f"{who}, and nearly the same uniform title")


def _is_miswritten(member: Member, form: str, usual: str) -> bool:
    """Whether a uniform title is the usual one with a slip, or with its subtitle run on."""
    facts = member.facts
    if form == usual or member.is_record or facts.part_number or facts.part_name or _is_selection(facts):
        return False
    head = "".join(significant(_BREAK.split(facts.title)[0]))
    return numbers([form]) == numbers([usual]) and (alike(form, usual) or alike(head or form, usual))


def _alike(members: Sequence[Member], reason: str) -> Iterator[Edge]:
    # Where a cataloguer has established the title as a work's, the subtitles of its editions say nothing more.
    established = any(map(is_uniform, members)) and not any(is_by_body(member.facts) for member in members)
    for a, b, found in pairs_of_profiles(_DECISIVE if established else FIELDS, members):
        if CONFLICT in found.values():
            continue
        if DIFFER not in found.values():
            yield Edge(a.key, b.key, UNIFORM_TITLE if established else DESCRIPTION, reason)
        elif len(members) <= _FEW and not is_by_body(a.facts):
            yield Edge(a.key, b.key, _OTHER_SUBTITLE, f"{reason}; but the subtitles differ")


def _by_title_alone(members: Sequence[Member]) -> Iterator[Edge]:
    """Those with an editor in common have a block of their own. Others join unless there are two sets of editors."""
    reason, edited = "same distinctive title, and no creator", [member for member in members if member.creators]
    strangers = [member for member in edited if set(member.creators).isdisjoint(edited[0].creators)]
    if not strangers or any(map(is_uniform, members)):
        yield from _alike(members, reason)
        return
    yield from _alike([member for member in members if not member.creators], reason)
    for member in strangers[:_FEW]:
        yield Edge(edited[0].key, member.key, _OTHER_EDITORS, f"{reason}; but the editors differ")


def _meant(members: Sequence[Member], forms: dict[str, str], form: str) -> Member | None:
    """The one work of which this title is a variant. A selection from it, or a slip in its title, is no rival."""
    works: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        if is_uniform(member) and not _is_selection(member.facts):
            works[forms[member.key]].append(member)
    weights = {key: (any(each.is_record for each in own), len(own), key != form) for key, own in works.items()}
    if not works or (best := max(sorted(weights), key=weights.__getitem__)) == form:
        return None
    rivals = [key for key in works if key != best and not alike(key, best)]
    if any(weights[key][0] or 2 * len(works[key]) > len(works[best]) for key in rivals if key != form):
        return None
    return None if weights.get(form, (False,))[0] else works[best][0]


def _by_edition(block: Block) -> Iterator[Edge]:
    """One edition filed under the wrong work must not join two works that a source has records of."""
    a, b = block.members[:2]
    if (
        not (a.is_record and b.is_record)
        or set(a.creators) & set(b.creators)
        or _titles(a.facts, b.facts) is not CONFLICT
    ):
        yield Edge(a.key, b.key, SAME_EDITION, "records of one edition belong to both")


def _by_parallel_editions(block: Block) -> Iterator[Edge]:
    """Volumes often name the e-book of their whole set, and a workbook the book that it goes with."""
    a, b = block.members[:2]
    is_akin = set(a.creators) & set(b.creators) or _titles(a.facts, b.facts) in (AGREE, CLOSE)
    if is_akin and _part(a) == _part(b):
        yield Edge(a.key, b.key, PARALLEL, "a record of one names a record of the other as another edition or form")


def _part(member: Member) -> tuple[Words, bool]:
    title = title_of(member.facts)
    return (volume_of(title), bool(title.part)) if title else ((), False)


def _titles(a: Description, b: Description) -> Agreement:
    ours, theirs = title_of(a), title_of(b)
    return compare_titles(ours, theirs) if ours and theirs else UNKNOWN


def _is_selection(facts: Description) -> bool:
    return not _SELECTIONS.isdisjoint(significant(facts.name)[1:])


RULES = (
    *authorities.number_rules("work", FIELDS),
    Rule("work.same-edition", ("credit",), _by_edition),
    Rule("work.linked-editions", ("parallel",), _by_parallel_editions),
    Rule("work.title", ("work",), _by_title),
    Rule("work.short-title", ("uncredited",), by_short_title),
)

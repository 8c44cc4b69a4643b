"""What BookBrainz's records join by, beyond the ordinary rules, and what keeps them apart.

Such a record names nodes: Open Library's by their ids, and the mentions of its publisher or series by its name. It
sends each a match key, so that only a record that itself gives a BBID has to carry one for it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations

from msgspec.structs import replace

from mappings.keys import BOOKBRAINZ, BOOKBRAINZ_MARK, bbid_in, is_mention, mention_key
from mappings.model import Description
from mappings.openlibrary.links import SOURCE as OPEN_LIBRARY
from mappings.text import fold
from mappings.values.mentions import series
from mappings.values.publishers import publisher
from pipeline.matching.evidence import DESCRIPTION, FORCED, IDENTIFIER, Edge, Member, Veto
from pipeline.matching.fields import CONFLICT, Field, Profile, findings
from pipeline.matching.names import is_credit
from pipeline.matching.rule import Block, Rule

APART = "BookBrainz has each as an entity of its own"

_BY_ID, _BY_NAME = "cited", "called"
_PROVEN, _SAME_ID, _SAME_NAME = 90, 80, 50


def cited_as(key: str) -> str:
    """The match key of a node and of the records that give its id."""
    return f"{_BY_ID}:{key}"


def is_by_id(match_key: str) -> bool:
    """Whether it is such a key. The node may be a redirect, which then leads on to its target."""
    return match_key.startswith(cited_as(""))


def id_keys(member: Member) -> list[str]:
    """The match keys of a record of BookBrainz's own BBID, or of those that another record gives."""
    if bbid_in(member.key):
        return [cited_as(member.key)]
    return [cited_as(BOOKBRAINZ_MARK + bbid.lower()) for bbid in member.facts.identifiers.get(BOOKBRAINZ, ())]


def named_nodes(facts: Description) -> list[tuple[str, str]]:
    """The key of each node that a record of BookBrainz's names, with the match key for the two."""
    cited = [f"{OPEN_LIBRARY}:{number}" for number in facts.identifiers.get(OPEN_LIBRARY, ())]
    called = {key for name in (facts.name, *facts.aliases) if (key := _mention_of(facts, name))}
    return [(key, f"{kind}:{key}") for kind, keys in ((_BY_ID, cited), (_BY_NAME, sorted(called))) for key in keys]


def _mention_of(facts: Description, name: str) -> str:
    """Nothing mentions an edition group, but two with one name and credit are to meet."""
    if facts.type == "EditionGroup":
        return mention_key(
            facts.type, " ".join([fold(name), *sorted(link.key for link in filter(is_credit, facts.links))])
        )
    link = publisher(name) if facts.type == "Publisher" else series(name) if facts.type == "Series" else None
    return link.key if link and not link.number else ""


def rules(fields_of: Callable[[Member, Member], Sequence[Field]]) -> tuple[Rule, ...]:
    """They are the same for all types."""
    return (
        Rule("bookbrainz.open-library-id", (_BY_ID,), partial(_by_id, OPEN_LIBRARY, fields_of)),
        Rule("bookbrainz.bbid", (_BY_ID,), partial(_by_id, BOOKBRAINZ, fields_of)),
        Rule("bookbrainz.name", (_BY_NAME,), _by_name),
    )


def _by_id(wanted: str, fields_of: Callable[[Member, Member], Sequence[Field]], block: Block) -> Iterator[Edge]:
    source, _, number = block.value.partition(":")
    if source != wanted:
        return
    reason = f"same {'BBID' if source == BOOKBRAINZ else 'Open Library id'} {number}"
    for a, b in combinations(block.members, 2):
        if CONFLICT not in findings(fields_of(a, b), Profile(a), Profile(b)).values():
            if block.value in (a.key, b.key):
                yield Edge(a.key, b.key, IDENTIFIER, reason)
            elif source != BOOKBRAINZ and may_be_duplicates(a, b):
                yield Edge(a.key, b.key, _SAME_ID, f"{reason}; but {APART}")


def _by_name(block: Block) -> Iterator[Edge]:
    """A record's own name beats another's alias. A name that fits several joins none."""
    records = [member for member in block.members if not is_mention(member.key)]
    best = [member for member in records if _mention_of(member.facts, member.facts.name) == block.value] or records
    for mention in (member for member in block.members if is_mention(member.key)):
        for record in best:
            reason = f'"{mention.facts.name}" is a name of {record.key}'
            if len(best) == 1:
                yield Edge(mention.key, record.key, DESCRIPTION, reason)
            else:
                yield Edge(mention.key, record.key, _SAME_NAME // len(best), f"{reason}; but it fits several")
    for a, b in combinations(records, 2):
        if may_be_duplicates(a, b):
            yield Edge(a.key, b.key, _SAME_NAME, f"same name: {a.facts.name}; but {APART}")


def may_be_duplicates(a: Member, b: Member) -> bool:
    """Whether BookBrainz's editors may have missed that two are one. They have not, if they linked the two."""
    if any(link.key == other.key for one, other in ((a, b), (b, a)) for link in one.facts.links):
        return False
    ours, theirs = a.facts.languages, b.facts.languages
    return not (ours and theirs) or not set(ours).isdisjoint(theirs)


def veto(edge: Edge, members: Sequence[Member]) -> Veto:
    """Refuse the evidence between two groups that have a record of BookBrainz's each, and make a likely pair of it."""
    a, b = (member for member in members if BOOKBRAINZ in member.pins)
    if edge.strength >= FORCED:  # A redirect or a decision is no entity that a pair could show.
        edge = replace(edge, a=a.key, b=b.key)
    return Veto(edge, APART, _PROVEN if may_be_duplicates(a, b) else 0)


def is_own_merge(edge: Edge) -> bool:
    """Whether an edge is one of BookBrainz's redirects, which no decision stops."""
    return edge.strength == FORCED and bool(bbid_in(edge.a))

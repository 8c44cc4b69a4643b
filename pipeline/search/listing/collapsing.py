"""The best match of each work."""

from collections.abc import Sequence

from pipeline.search.collection import Collection, Document, Params, group_of
from pipeline.search.listing.matches import Matches
from pipeline.search.queries.order import Key, in_order
from pipeline.search.queries.text_query import START_SCORE

# Of equal matches, Solr would keep any. Scores are whole quarters, so these only break ties, as `prominence` would.
_TIE_BREAKERS = "type:Author^=0.03 type:Work^=0.02 type:Edition^=0.01"
# For one count among very many matches, the string is twice as quick as `work_number`.
_ALL_WORKS = {"works": "unique(work_group)"}
# Under another order than relevance, a match that has the sorted field comes first. Of those, the best is the one
# that a row would show anyway: the work itself, unless it has only one edition.
_AS_SHOWN = "sum(if(exists({field}),1e13,0),if(eq(edition_count,1),0,prominence))"
_BY_RELEVANCE = Key("score", descending=True)
_WORTH_A_SHORTLIST = 30_000
_LISTED_FOR_EACH = 5
_LONGEST_SHORTLIST = 2000


def best_of_each_work(
    matches: Matches, query: Params, keys: Sequence[Key], front_runners: str
) -> tuple[list[Document], int]:
    """The page that the query asks for, and the number of works that match."""
    query = query | {"q": "{!bool must=$matching should=$ties}", "matching": query["q"], "ties": _TIE_BREAKERS}
    collection = matches.collection
    if matches.entities <= _WORTH_A_SHORTLIST or _shortlist_length(query) > _LONGEST_SHORTLIST:
        answer = collection.find(_collapsed(query, keys))
        return collection.documents(answer), answer["response"]["numFound"]
    counted = matches.count(_ALL_WORKS)
    page = _from_shortlist(collection, query, keys, front_runners) if query["rows"] else []
    if page is None:
        page = collection.documents(collection.find(_collapsed(query, keys)))
    return page, next(counted).get("works", 0)


def _collapsed(query: Params, keys: Sequence[Key]) -> Params:
    best = "" if keys[0].field == "score" else f"max={_AS_SHOWN.format(field=keys[0].field)}"
    return query | {"fq": [*query["fq"], f"{{!collapse field=work_group nullPolicy=expand {best}}}"]}


def _from_shortlist(
    collection: Collection, query: Params, keys: Sequence[Key], front_runners: str
) -> list[Document] | None:
    """Collapsing costs thrice as much as ranking, so only the works of the best matches are collapsed.

    No other work can come before the last of those matches. If the page goes beyond that one, there is no answer.
    """
    shortlist = _shortlist(collection, query, keys, front_runners)
    groups = ",".join(dict.fromkeys(map(group_of, shortlist)))
    only_those = {"fq": [*query["fq"], "{!terms cache=false f=work_group v=$shortlist}"], "shortlist": groups}
    page = collection.documents(collection.find(_collapsed(query | only_those, keys)))
    is_sure = len(page) == query["rows"] and in_order([page[-1], *shortlist[-1:]], keys)[0] is page[-1]
    return page if is_sure else None


def _shortlist(collection: Collection, query: Params, keys: Sequence[Key], front_runners: str) -> list[Document]:
    """The best matches, in order. Of a common word's million, the few names that start with it will usually do."""
    length, fields = _shortlist_length(query), ",".join(["work_group", *(key.field for key in keys)])
    best = query | {"start": 0, "rows": length, "minExactCount": length, "fl": fields}
    if front_runners and keys[0] == _BY_RELEVANCE:
        found = collection.documents(collection.find(best | {"matching": front_runners}))
        ahead = [one for one in found if one["score"] >= START_SCORE]
        if len(ahead) == length or len(set(map(group_of, ahead))) >= query["start"] + query["rows"]:
            return ahead
    return collection.documents(collection.find(best))


def _shortlist_length(query: Params) -> int:
    return _LISTED_FOR_EACH * int(query["start"] + query["rows"])

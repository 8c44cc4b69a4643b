"""The best match of each work."""

from collections.abc import Sequence

from pipeline.search.collection import Collection, Document, Params
from pipeline.search.matches import WORKS, Matches
from pipeline.search.order import Key, in_order
from pipeline.search.works import group_of

# Of equal matches, Solr would keep any. Scores are whole quarters, so these only break ties, as `prominence` would.
_TIE_BREAKERS = "type:Author^=0.03 type:Work^=0.02 type:Edition^=0.01"
_WORTH_A_SHORTLIST = 30_000
_LISTED_FOR_EACH = 5
_LONGEST_SHORTLIST = 2000


def best_of_each_work(matches: Matches, query: Params, keys: Sequence[Key]) -> tuple[list[Document], int]:
    """The page that the query asks for, and the number of works that match."""
    query = query | {"q": "{!bool must=$matching should=$ties}", "matching": query["q"], "ties": _TIE_BREAKERS}
    collection, length = matches.collection, _LISTED_FOR_EACH * (query["start"] + query["rows"])
    if matches.entities <= _WORTH_A_SHORTLIST or length > _LONGEST_SHORTLIST:
        answer = collection.find(_collapsed(query, keys))
        return collection.documents(answer), answer["response"]["numFound"]
    counted = matches.count(WORKS)
    page = _from_shortlist(collection, query, keys, length) if query["rows"] else []
    if page is None:
        page = collection.documents(collection.find(_collapsed(query, keys)))
    return page, next(counted).get("works", 0)


def _collapsed(query: Params, keys: Sequence[Key]) -> Params:
    """Under another order than relevance, the best match is the work itself if it matches."""
    best = "" if keys[0].field == "score" else "max=prominence"
    return query | {"fq": [*query["fq"], f"{{!collapse field=work_group nullPolicy=expand {best}}}"]}


def _from_shortlist(collection: Collection, query: Params, keys: Sequence[Key], length: int) -> list[Document] | None:
    """Collapsing costs thrice as much as ranking, so only the works of the best matches are collapsed.

    No other work can come before the last of those matches. If the page goes beyond that one, there is no answer.
    """
    fields = ",".join(["work_group", *(key.field for key in keys)])
    best = collection.find(query | {"start": 0, "rows": length, "minExactCount": length, "fl": fields})
    shortlist = collection.documents(best)
    groups = ",".join(dict.fromkeys(map(group_of, shortlist)))
    only_those = {"fq": [*query["fq"], "{!terms cache=false f=work_group v=$shortlist}"], "shortlist": groups}
    page = collection.documents(collection.find(_collapsed(query | only_those, keys)))
    is_sure = len(page) == query["rows"] and in_order([page[-1], *shortlist[-1:]], keys)[0] is page[-1]
    return page if is_sure else None

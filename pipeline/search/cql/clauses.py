"""One CQL search clause (index, relation, term) in Solr's syntax."""

import re
from collections.abc import Callable

from mappings.identifiers import SCHEMES
from pipeline.errors import UsageError
from pipeline.search.cql.errors import CqlError, Diagnostic
from pipeline.search.cql.indexes import ANY_NAME, IDENTIFIER_INDEXES, NUMBER_INDEXES, VALUE_INDEXES, text_index
from pipeline.search.cql.terms import Term
from pipeline.search.cql.texts import Texts
from pipeline.search.filing import SEPARATOR, filing_key, forwards_field
from pipeline.search.queries.filters import value_clause
from pipeline.search.queries.syntax import all_of, either, escaped, identifier_clause, identifier_forms, quoted
from pipeline.search.queries.word_clauses import WordClauses
from pipeline.search.synonyms import Synonyms

_WHOLE = ("==", "exact")
_EQUALS = ("=", "adj", *_WHOLE)
_YEAR_RANGES = {"<": "[* TO {}}}", "<=": "[* TO {}]", ">": "{{{} TO *]", ">=": "[{} TO *]"}
_RELATIONS = (*_EQUALS, "all", "any", "within", *_YEAR_RANGES)
_CLASS_LETTERS = re.compile("[A-Za-z]{1,3}")


class Clauses:
    """Writes the clauses of one query."""

    def __init__(self, synonyms: Synonyms) -> None:
        self.words = WordClauses(synonyms)
        self.has_identifier = False

    def clause(self, index: str, relation: str, term: Term) -> str:
        if index == "allrecords":
            return "*:*"
        if relation == "<>":
            return f"(*:* NOT {self.clause(index, '==', term)})"
        if index == ANY_NAME:
            return either([self.clause(each, relation, term) for each in ("name", "author")])
        if index == "year":
            return _years(relation, term)
        if index in VALUE_INDEXES:
            return _values(index, relation, term, lambda one: _facet_value(index, one))
        if index in IDENTIFIER_INDEXES:
            self.has_identifier = True
            if index == "callnumber":
                return _values(index, relation, term, lambda one: _call_number(one, is_whole=relation in _WHOLE))
            return _values(index, relation, term, lambda one: _identifier(index, one))
        known = text_index(index)
        clause = _text(index, Texts(known, self.words), relation, term)
        if index == "serverchoice" and relation == "=" and not term.is_masked:
            clause = either([clause, _identifier("identifier", term)])
        return f"({clause} AND filter({known.scope}))" if known.scope else clause


def _text(name: str, texts: Texts, relation: str, term: Term) -> str:
    index = texts.index
    if relation not in (*_EQUALS, "all", "any"):
        raise _unsupported(name, relation)
    if term.is_anchored and relation not in _EQUALS:
        raise CqlError(f"A CQL anchor (^) with {relation} is not supported. Use it with =.", Diagnostic.ANCHOR)
    if not (term.is_anchored or relation in _WHOLE):
        by_default = "all" if term.is_masked else index.equals
        return texts.words(by_default if relation == "=" else relation, term)
    if not (index.whole or index.facet or index.browsed):
        raise _unsupported(name, "==")
    return texts.whole(term.unanchored() if term.is_anchored else term)


def _values(index: str, relation: str, term: Term, clause: Callable[[Term], str]) -> str:
    """An index of codes or numbers, for which `any` and `all` take a list."""
    if relation in _EQUALS:
        return clause(term)
    if relation not in ("any", "all"):
        raise _unsupported(index, relation)
    return (either if relation == "any" else all_of)(clause(Term(value)) for value in term.written.split())


def _facet_value(facet: str, term: Term) -> str:
    if term.is_masked and facet != "decade":
        pattern = term.pattern(escaped)
        others = () if facet == "location" else (pattern.lower(), pattern.capitalize(), pattern.upper())
        return either(f"{facet}:{form}" for form in dict.fromkeys((pattern, *others)))
    try:
        return value_clause(facet, term.text)
    except UsageError as error:
        raise CqlError(str(error), Diagnostic.TERM, term.text) from None


def _years(relation: str, term: Term) -> str:
    if relation == "within":
        if len(years := term.text.split()) != 2:
            message = 'The CQL relation within takes two years: year within "1900 1950".'
            raise CqlError(message, Diagnostic.TERM, term.text)
        return f"years:[{_year(years[0])} TO {_year(years[1])}]"
    if relation in _YEAR_RANGES:
        return "years:" + _YEAR_RANGES[relation].format(_year(term.text))
    return _values("year", relation, term, lambda one: "years:[{0} TO {0}]".format(_year(one.text)))


def _year(text: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,4}", text):
        message = f'The CQL year {text!r} is not supported. Give a number, or a span: year within "1900 1950".'
        raise CqlError(message, Diagnostic.TERM, text)
    return int(text)


def _identifier(index: str, term: Term) -> str:
    """A number of the scheme that the index names, or else of any."""
    own = f"number_{index}" if index in NUMBER_INDEXES else ""
    if term.is_masked:
        pattern = term.pattern(_bare)
        clauses = [f"{own or 'identifiers_value'}:{pattern}"]
        if own == "number_isbn":
            clauses.append(f"{own}:978{pattern}")
        return either([*clauses, f"bbid:{term.pattern(escaped)}"] if index == "bbid" else clauses)
    text = (index in SCHEMES and SCHEMES[index](term.text)) or term.text
    if not own:
        return identifier_clause(text)
    in_scheme = either(f"{own}:{quoted(form)}" for form in (text, term.text))
    return f"(+{in_scheme}^=600 (identifiers_value:{identifier_forms(text)})^=1400)"


def _call_number(term: Term, *, is_whole: bool) -> str:
    """The call number or shelf mark itself, or unless `is_whole` all that start so."""
    start = Term(term.written.removesuffix("*"))
    if start.is_masked or not _bare(start.text):
        return _identifier("identifier", term)
    is_whole = is_whole and not term.is_masked
    clauses = [f"number_shelf:{quoted(start.text)}" if is_whole else f"number_shelf:{_bare(start.text)}*"]
    shelf = forwards_field("call-number")
    if key := filing_key("call-number", start.text):
        clauses.append(f"{shelf}:{escaped(key + SEPARATOR if is_whole else key)}*")
        # A subject's class number is on no shelf.
        clauses.append(f"identifiers_value:{quoted(start.text)}")
    elif _CLASS_LETTERS.fullmatch(start.text) and not is_whole:
        clauses.append(f"{shelf}:{escaped(start.text.upper() + ('' if term.is_masked else ' '))}*")
    return f"{either(clauses)}^=2000"


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


def _unsupported(index: str, relation: str) -> CqlError:
    diagnostic = Diagnostic.RELATION_WITH_INDEX if relation in _RELATIONS else Diagnostic.RELATION
    return CqlError(f"The CQL relation {relation!r} is not supported on the index {index}.", diagnostic, relation)

"""One CQL search clause (index, relation, term) in Solr's syntax."""

import re
from collections.abc import Callable

from mappings.identifiers import SCHEMES
from pipeline.errors import UsageError
from pipeline.search.cql.indexes import IDENTIFIER_INDEXES, VALUE_INDEXES, TextIndex, text_index
from pipeline.search.cql.terms import Term
from pipeline.search.facets import value_clause
from pipeline.search.filing import filing_key, forwards_field
from pipeline.search.filing import term as browse_term
from pipeline.search.syntax import NOTHING, either, escaped, identifier_clause, quoted, whole_form

_YEAR_RANGES = {"<": "[* TO {}}}", "<=": "[* TO {}]", ">": "{{{} TO *]", ">=": "[{} TO *]"}
_EQUALS = ("=", "==", "exact", "adj")


class Clauses:
    """Writes the clauses of one query. Words travel in parameters of their own, which collect in `texts`."""

    def __init__(self) -> None:
        self.texts: dict[str, str] = {}
        self.has_identifier = False

    def clause(self, index: str, relation: str, term: Term) -> str:
        if index == "allrecords":
            return "*:*"
        if relation == "<>":
            return f"(*:* NOT {self.clause(index, '==', term)})"
        if index == "year":
            return _year(relation, term)
        if index in VALUE_INDEXES:
            return _values(index, relation, term, lambda one: _facet_value(index, one))
        if index in IDENTIFIER_INDEXES:
            self.has_identifier = True
            return _values(index, relation, term, lambda one: _identifier(index, one))
        known = text_index(index)
        clause = self._text(index, known, relation, term)
        if index == "serverchoice" and relation == "=" and not term.is_masked:
            clause = either([clause, _identifier("identifier", term)])
        return f"({clause} AND filter({known.scope}))" if known.scope else clause

    def _text(self, name: str, index: TextIndex, relation: str, term: Term) -> str:
        if relation not in (*_EQUALS, "all", "any"):
            raise _unsupported(name, relation)
        if term.is_anchored:
            if relation not in _EQUALS:
                raise UsageError(f"A CQL anchor (^) with {relation} is not supported. Use it with =.")
            return _whole(name, index, term.unanchored())
        if relation in ("==", "exact"):
            return _whole(name, index, term)
        words = term.words()
        if relation == "adj" and term.is_masked and len(words) > 1:
            raise UsageError("CQL masking (* and ?) in a phrase is not supported. Use all, or == for the whole field.")
        if relation == "=":
            relation = index.equals
        text = f'"{" ".join(words)}"' if relation == "adj" and not term.is_masked else " ".join(words)
        return self._words(index.fields, text, "OR" if relation == "any" else "AND") if words else NOTHING

    def _words(self, fields: str, text: str, operator: str) -> str:
        if fields and not text.strip('"*'):  # To edismax a lone star is every document, with the field or without.
            return either(f"{field.partition('^')[0]}:*" for field in fields.split())
        name = f"cql{len(self.texts)}"
        self.texts[name] = text
        where = f"qf='{fields}' stopwords=false" if fields else ""
        return f"({{!edismax {where} q.op={operator} mm={'1' if operator == 'OR' else '100%'} uf=-* v=${name}}})"


def _whole(name: str, index: TextIndex, term: Term) -> str:
    """The whole of a name, title or heading."""
    value = term.pattern(whole_form) if term.is_masked else quoted(term.text)
    clauses = [f"{field}:{value}" for field in index.whole if term.pattern(whole_form)]
    if index.facet:
        clauses.append(f"{index.facet}:{term.pattern(escaped) if term.is_masked else value}")
    if browsed := index.browsed:
        key = term.pattern(lambda text: escaped(filing_key(browsed, text)))
        clauses.append(f"{forwards_field(browsed)}:{key}{escaped(browse_term(''))}*")
    if not (index.whole or index.facet or index.browsed):
        raise _unsupported(name, "==")
    return either(clauses)


def _values(index: str, relation: str, term: Term, clause: Callable[[Term], str]) -> str:
    """An index of codes or numbers, for which `any` and `all` take a list."""
    if relation in _EQUALS:
        return clause(term)
    if relation not in ("any", "all"):
        raise _unsupported(index, relation)
    clauses = [clause(Term(value)) for value in term.written.split()]
    return either(clauses) if relation == "any" or not clauses else f"({' AND '.join(clauses)})"


def _facet_value(facet: str, term: Term) -> str:
    if not term.is_masked:
        return value_clause(facet, term.text)
    pattern = term.pattern(escaped).lower()
    return f"{facet}:{pattern.capitalize() if facet == 'type' else pattern}"


def _identifier(index: str, term: Term) -> str:
    if term.is_masked:
        clauses = ["identifiers_value:" + term.pattern(lambda text: re.sub(r"[\W_]", "", text))]
        return either([*clauses, f"bbid:{term.pattern(escaped)}"] if index == "bbid" else clauses)
    return identifier_clause((index in SCHEMES and SCHEMES[index](term.text)) or term.text)


def _year(relation: str, term: Term) -> str:
    if relation == "within":
        if len(years := term.text.split()) != 2:
            raise UsageError('The CQL relation within takes two years: year within "1900 1950".')
        return f"year:[{_number(years[0])} TO {_number(years[1])}]"
    if relation in _YEAR_RANGES:
        return "year:" + _YEAR_RANGES[relation].format(_number(term.text))
    return _values("year", relation, term, lambda one: "year:[{0} TO {0}]".format(_number(one.text)))


def _number(text: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,4}", text):
        raise UsageError(f'The CQL year {text!r} is not supported. Give a number, or a span: year within "1900 1950".')
    return int(text)


def _unsupported(index: str, relation: str) -> UsageError:
    return UsageError(f"The CQL relation {relation!r} is not supported on the index {index}.")

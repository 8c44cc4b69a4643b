import json
import re
from hashlib import sha256
from string import ascii_letters

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from mappings.model import Holding, QualifiedIsbn, RelatedEdition, WebLink
from pipeline.search import browse, search
from pipeline.search.documents.document import _REVISION, document
from pipeline.search.scripts import with_signs_spelled
from pipeline.solr import configset
from tests.pipeline.search.catalogue import by, edition, link, loaded, person, put
from tests.pipeline.search.library import NAMELESS


def saying(text):
    """Entities with the text in every place that takes some."""
    many = (text,)
    links = by(text), link("subject", text), link("series", text), link("publisher", text)
    facts = {"aliases": many, "identifiers": {"x": many}, "extra": {"note": many}, "disambiguation": text}
    return [
        edition(f"Book {text}", *links, call_numbers=(f"PR1 {text}",), languages=("eng", "ger", "por"), **facts),
        person(f"A{text}", variants=(f"B{text}",), see_also=(f"C{text}",), **facts),
    ]


def test_solr_takes_any_text_of_any_length(solr_url):
    immense = [one for text in ("x", "\U00020000", "\ufdfa", "a-", "A1 ") for one in saying(text * 40_000)]
    with loaded(solr_url, immense) as settings:
        assert search(settings).total == len(immense)
        assert browse(settings, "author", limit=50).headings

        @given(st.lists(st.text(max_size=20) | st.text("a1.'-_ 中あア한é\t", max_size=20), min_size=5))
        def check(texts):
            entities = [one for text in texts for one in saying(text)]
            before = search(settings, facet_limit=0).total
            put(settings, entities)
            assert search(settings, facet_limit=0).total == before + len(entities)

        check()


def test_a_change_to_the_documents_comes_with_a_new_revision():
    """If this fails and the change is meant, raise `_REVISION` and put the new pair here."""
    book = edition(
        "The C++ salt law: a history",
        by("Ødegård, Åse, 1901-1980"),
        link("work", "Salt law"),
        identifiers={"isbn": ("9780804429573",)},
        year=1971,
        format="print",
        responsibility="by Åse Ødegård",
        notes=("Reprint.",),
        contents=("Brine", "Pans"),
        web_links=(WebLink("https://example.org/salt", "Contents"),),
        isbn_qualifiers=(QualifiedIsbn("9780804429573", "pbk."),),
        holdings=(Holding("Annex", "TN900 .O3", ("3901",)),),
        related_editions=(RelatedEdition("other_form", "Salz", identifiers=("oclc:1",)),),
    )
    documents = [document(replace(one, bbid="1", sources=("loc:1",))) for one in (book, *saying("Müller 鐵道"))]
    assert (_REVISION, sha256(json.dumps(documents, sort_keys=True).encode()).hexdigest()[:12]) == (5, "f67760fcb1dd")


def test_a_nameless_entity_has_nothing_to_be_found_by_but_its_identifiers():
    identifiers = {"identifiers_value", "number_openlibrary"}
    assert document(NAMELESS).keys() == {"bbid", "work_number", "type", "status", "name", "unnamed", *identifiers}


def test_the_isbn_10_is_worked_out_from_the_isbn_13():
    book = edition("Book", identifiers={"isbn": ("9780804429573", "9791090636071")}, sources=())
    assert document(book)["identifiers_value"] == ["9780804429573", "9791090636071", "080442957X"]


def test_a_series_or_author_counts_as_one_whatever_the_type_of_its_record():
    fields = document(
        edition("Salt law", link("series", "Harbour papers", "Edition"), link("author", "Ohio", "Subject"))
    )
    assert (fields["series_search"], fields["authors"]) == (["Harbour papers"], ["Ohio"])
    assert fields["browse_series"] == ["harbour papers\t\tHarbour papers"]
    assert fields["browse_author"] == ["ohio\t\tOhio"]


def test_signs_are_spelled_out_as_solr_does_it():
    lines = (configset.FOLDER / "signs.txt").read_text(encoding="utf-8")
    in_solr = {typed: spelled for typed, spelled in re.findall(r'"(.+)" => "(.+)"', lines) if "-" not in typed}
    signs = ["++", "♭", "♯", *(f"{letter}#" for letter in ascii_letters)]
    assert {sign: spelled for sign in signs if (spelled := with_signs_spelled(sign)) != sign} == in_solr

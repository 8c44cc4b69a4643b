import csv
import io
import json
from datetime import datetime

import openpyxl
import pytest

import bibmill
from tests.pipeline.mill import Mill, authority, book, isbn, open_library, work

ORCHARD, EMBER, POEMS, TWICE, FORMULA, KEYED = "loc:1", "loc:2", "loc:3", "loc:4", "loc:6", "openlibrary:OL1M"
LEADING_ZERO = "0261102214"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("library"))
    mill.run(
        book(1, "The glass orchard", f"020 ## $a{LEADING_ZERO}$z{isbn(9)}", "300 ## $a212 p."),
        book(2, "Ember :$ba tale of the salt marsh", author="Müller, Jörg", year=1961),
        book(3, "Poems", year=1970),
        book(4, "Bees in winter", f"020 ## $a{isbn(4)}", year=1980),
        book(5, "Bees in winter", f"020 ## $a{isbn(4)}", year=1990),
        book(6, '+HYPERLINK("x");@marsh', f"020 ## $a{isbn(6)}"),
        book(7, "Atlas of the marsh", "110 2# $aRand Heron", author="", year=1975),
        authority("n79000001", "100 1# $aQuill, Ada,$d1901-1980"),
        open_library("OL1A", name="Tom Pask"),
        work("OL1W", "Dykes of the north", "OL1A"),
        open_library("OL1M", title="Dykes of the north", publish_date="1999", works=[{"key": "/works/OL1W"}]),
    )
    return mill


def matched(library, content, name="list.csv", **options):
    (path := library.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return bibmill.match(library.settings, path, **options).rows


def outcomes(library, rows):
    keys = {entity["bbid"]: entity["sources"][0] for entity in library.export() if entity["sources"]}
    return [(row["match"], keys.get(row["bbid"])) for row in rows]


ROWS = {
    "an ISBN alone": (",,,0-261-10221-4", "yes", ORCHARD),
    "an ISBN that has lost its zero": (",,,261102214", "yes", ORCHARD),
    "an ISBN that a shop protects": (f',,,"=""{LEADING_ZERO}"""', "yes", ORCHARD),
    "an ISBN with a later printing's year": (f"Glass orchard,,2005,{LEADING_ZERO}", "yes", ORCHARD),
    "an ISBN with another title": (f"Gardening for beginners,,,{LEADING_ZERO}", "likely", ORCHARD),
    "a cancelled ISBN": (f",,,{isbn(9)}", "likely", ORCHARD),
    "an ISBN of two editions, with a year": (f",,1980,{isbn(4)}", "yes", TWICE),
    "title, author and year": ("The Glass Orchard,Ada Quill,1950,", "yes", ORCHARD),
    "a surname and a whole date": ("glass orchard,Quill,03/04/1950,", "yes", ORCHARD),
    "an unknown ISBN beside them": (f'The glass orchard,"Quill, A.",c1950,{isbn(77)}', "likely", ORCHARD),
    "a title without its subtitle": ("Ember,Jörg Müller; Tom Pask,1961,", "yes", EMBER),
    "an author whom only the work names": ("Dykes of the north,Tom Pask,1999,", "yes", KEYED),
    "a body that reads like a person": ("Atlas of the marsh,Rand Heron,1975,", "yes", "loc:7"),
    "another year": ("The glass orchard,Ada Quill,1957,", "likely", ORCHARD),
    "no year": ("The glass orchard,Ada Quill,,", "likely", ORCHARD),
    "a title that many have": ("Poems,Ada Quill,1970,", "likely", POEMS),
    "another author": ("The glass orchard,Tom Pask,1950,", "no", None),
    "a sequel": ("Ember returns,Jörg Müller,1961,", "no", None),
    "a rounded ISBN": (",,,9.78026E+12", "no", None),
    "a bad year beside a good ISBN": (f",,soon,{LEADING_ZERO}", "yes", ORCHARD),
    "a stray quotation mark": (f'"Glass orchard,,,{LEADING_ZERO}', "yes", ORCHARD),
    "an endless title": (f"{'x' * 200_000},,,", "no", None),
}


def test_each_row_gets_its_own_answer_in_the_lists_order(library):
    rows = matched(library, "\n".join(["Title,Author,Year,ISBN", *(row for row, *_ in ROWS.values())]))
    assert dict(zip(ROWS, outcomes(library, rows), strict=True)) == {name: row[1:] for name, row in ROWS.items()}
    reasons = dict(zip(ROWS, (row["reason"] for row in rows), strict=True))
    assert reasons["a rounded ISBN"].startswith('the ISBN "9.78026E+12" has lost digits')
    assert reasons["a bad year beside a good ISBN"] == 'same ISBN 9780261102217; the year "soon" cannot be read'


def test_an_isbn_of_two_editions_is_only_likely(library):
    (row,) = matched(library, isbn(4))
    assert (row["isbn"], row["match"], "2 editions fit alike" in row["reason"]) == (isbn(4), "likely", True)


CLEAN = "Title,Author,Year\nEmber,Jörg Müller,1961\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r").encode("mac-roman"),
        f"sep=|\n{CLEAN.replace(',', '|')}".encode("utf-8-sig"),
        f"Books, wanted\nTitle list\n\n,,\n{CLEAN},,\n\n",
        CLEAN.replace("Title,Author,Year", " BUCHTITEL ,Verfasser/in,Erscheinungsjahr (JJJJ)"),
        "Book title,Last name,First name,Date published\nEmber,Müller,Jörg,1961-03-01",
    ],
)
def test_a_list_as_people_save_it_gives_the_clean_ones_result(library, content):
    rows = matched(library, content)
    assert outcomes(library, rows) == [("yes", EMBER)]
    assert "Müller" in " ".join(rows[0].values())


def test_an_empty_row_among_the_others_comes_back_in_its_place(library):
    workbook = openpyxl.Workbook()
    for row in ["Title", "ISBN"], ["", LEADING_ZERO], [], ["", LEADING_ZERO], [None, " "]:
        workbook.active.append(row)
    workbook.save(saved := io.BytesIO())
    for content in saved.getvalue(), f"Title,ISBN\n,{LEADING_ZERO}\n,\n\n,{LEADING_ZERO}\n,\n":
        assert [row["match"] for row in matched(library, content)] == ["yes", "no", "yes"]


def test_a_column_of_names_does_not_stand_in_for_an_empty_title(library):
    rows = matched(library, f"Name,Title,ISBN\nLea Ormond,,{LEADING_ZERO}")
    assert outcomes(library, rows) == [("yes", ORCHARD)]


def test_columns_can_be_named_by_heading_or_number_and_unknown_ones_are_refused(library):
    odd = "What,Who,When\nEmber,Jörg Müller,1961"
    rows = matched(library, odd, columns={"title": "what", "author": "2", "year": "When"})
    assert outcomes(library, rows) == [("yes", EMBER)]
    with pytest.raises(bibmill.UsageError, match=r"list\.csv: none of .* rows names a column such as title"):
        matched(library, odd)
    with pytest.raises(bibmill.UsageError, match=r"no field `titel`\. Did you mean `title`"):
        matched(library, odd, columns={"titel": "What"})
    with pytest.raises(bibmill.BibmillError, match=r"is no \.xlsx workbook"):
        matched(library, b"PK\x03\x04 and no more")


def test_works_and_authors_are_matched_too(library):
    lines = "title,author,isbn", "Bees in winter,Ada Quill,", f",,{isbn(4)}", "Bees in summer,Ada Quill,"
    (bees,) = library.linked(TWICE, "work")
    works = matched(library, "\n".join(lines), type="Work")
    assert [(row["match"], row["bbid"]) for row in works] == [("yes", bees.bbid), ("yes", bees.bbid), ("no", None)]
    authors = matched(library, "name,born\nAda Quill,1901\nAda Quill,\nAda Quill,1850", type="Author")
    assert outcomes(library, authors) == [("yes", "lcauth:n79000001"), ("likely", "lcauth:n79000001"), ("no", None)]
    assert (authors[0]["name_1"], authors[0]["name"]) == ("Ada Quill", "Ada Quill")


def test_the_command_keeps_the_lists_own_cells_and_makes_no_formula_of_a_record(library):
    rows = [["ISBN", "Note", "Note"], [isbn(6), '=1+1;"x"', " two\nlines "], ["007", "", "-5"]]
    with (library.folder / "own.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
    answer = list(csv.reader(io.StringIO(library.command("match", "own.csv").stdout, newline=""), delimiter=";"))
    assert [row[:3] for row in answer] == rows
    assert answer[0][3:] == ["match", "bbid", "name", "reason"]
    assert answer[1][3:6] == ["yes", library.show(FORMULA).bbid, '\'+HYPERLINK("x"); @marsh']
    printed = json.loads(library.command("match", "own.csv", "--json").stdout)
    assert [row["match"] for row in printed["rows"]] == ["yes", "no"]


def test_a_workbook_comes_back_with_its_values_and_text_as_text(library):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me"])
    sheet, day = workbook.create_sheet("Books"), datetime(1950, 3, 1)
    for row in ["Wanted"], [], ["ISBN", "Published"], [int(isbn(6)), day], [261102214, None]:
        sheet.append(row)
    workbook.save(library.folder / "list.xlsx")
    bibmill.match(library.settings, library.folder / "list.xlsx", library.folder / "found.xlsx")
    _, first, second = openpyxl.load_workbook(library.folder / "found.xlsx").active.iter_rows()
    assert [cell.value for cell in first[:3]] == [int(isbn(6)), day, "yes"]
    assert (first[4].value, first[4].data_type) == (library.show(FORMULA).name, "s")
    matched(library, "ISBN\n=1+1", output=library.folder / "found.xlsx")
    assert openpyxl.load_workbook(library.folder / "found.xlsx").active["A2"].data_type == "s"
    assert second[3].value == library.show(ORCHARD).bbid


def test_only_an_earlier_answer_is_replaced(library):
    for _ in range(2):
        matched(library, CLEAN, output=library.folder / "found.tsv")
    assert (library.folder / "found.tsv").read_text().startswith("Title\tAuthor\tYear\tmatch")
    with pytest.raises(bibmill.RefusedError, match="is no earlier answer"):
        matched(library, CLEAN, output=library.folder / "list.csv")
    assert (library.folder / "list.csv").read_text() == CLEAN
    with pytest.raises(bibmill.UsageError, match=r"can be \.csv, \.tsv or \.xlsx"):
        matched(library, CLEAN, output=library.folder / "found.xls")

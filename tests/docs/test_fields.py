from scripts.field_table import PAGE, with_table


def test_the_manuals_table_of_fields_is_that_of_the_declarations():
    page = PAGE.read_text(encoding="utf-8")
    assert "| `awards` | Edition | list of text |" in page
    assert page == with_table(page), "Run `make docs`."

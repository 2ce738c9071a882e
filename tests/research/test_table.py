from refinecheck.research.table import TextTable


def test_text_is_set_to_the_left_and_numbers_to_the_right():
    table = TextTable("Title", ["Name", "Why", "N"], [["a", "because", "1,000"]], text_columns=2)
    assert list(table.lines()) == ["Name  Why          N", "a     because  1,000"]

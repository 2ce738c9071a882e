from refinecheck.study.table import Table


def test_text_is_set_to_the_left_and_numbers_to_the_right():
    table = Table("Title", ["Name", "Why", "N"], [["a", "because", "1,000"]], text_columns=2)
    assert list(table.lines()) == ["Name  Why          N", "a     because  1,000"]

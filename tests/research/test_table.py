from refinecheck.research.table import TextTable


def test_text_is_set_to_the_left_and_numbers_to_the_right():
    table = TextTable("Title", ["Name", "Why", "N"], [["a", "because", "1,000"]], text_columns=2)
    assert list(table.lines()) == ["Name  Why          N", "a     because  1,000"]


def test_users_text_stays_text_in_latex():
    table = TextTable("a\nb", ["Name", "%"], [["[\\input{x}] & $_#^~<", "1"]])
    lines = table.latex().splitlines()
    assert lines[1:4] == [r"\begin{tabular}{lr}", r"\hline", r"Name & \% \\"]
    assert lines[5] == (
        r"{[}\textbackslash{}input\{x\}{]} \& \$\_\#"
        r"\textasciicircum{}\textasciitilde{}\textless{} & 1 \\"
    )

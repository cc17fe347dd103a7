"""Suites as spreadsheets save them."""

import pytest

from ltag.errors import InputError
from ltag.suites import read_suite

ROWS = [('"Go," he said; ok', True, 2), ("b", False, None)]
CELL = '"""Go,"" he said; ok"'


def rows(tmp_path, text, name="s.csv", separator=None):
    (tmp_path / name).write_bytes(text.encode())
    suite = read_suite(tmp_path / name, separator)
    return [(row.sentence, row.grammatical, row.most) for row in suite.expectations]


@pytest.mark.parametrize("name", ["s.csv", "s.txt"])
@pytest.mark.parametrize(
    "text",
    [
        f"sentence,ok,most\n{CELL},1,2\nb,0,\n",
        f"sep=;\nMost;OK;Sentence\n2,0;WAHR;{CELL}\n;FALSCH;b\n",
        f'"sentence", "ok", "most"\n{CELL}, "1.0", "2.00"\n"b", "0.0"\n',
        f'My suite,,\n,,\n# format 1,,\nok,sentence,most\nTRUE,{CELL},2\n,,\n"# a, b",,\nfalse,b,',
        f";;sentence;;ok;most;\n;;{CELL};;1;2;\n;;;;;;\n;; note\n;;b;;0;;\n",
        'Title\n\nsentence\tok\tmost\n"Go," he said; ok\t1\t2\t\t\nb\t0\n',
        f'sentence\tok\tmost\tnote\n{CELL}\t1\t2\t"two\nlines"\nb\t0\t\t"a\ttab"\n',
        'sentence,ok,most\n"""Go,"" he\nsaid; ok",1,2\nb,0,\n',
    ],
)
def test_the_same_table(tmp_path, text, name):
    assert rows(tmp_path, text, name) == ROWS


def test_quotation_marks_between_tabs_are_text(tmp_path):
    found = rows(tmp_path, 'ok\tsentence\n1\t"a, b\n1\tc"\n', "s.tsv")
    assert [row[0] for row in found] == ['"a, b', 'c"']


def test_one_column_is_not_divided(tmp_path):
    assert [row[0] for row in rows(tmp_path, 'Sentence\na, b\n"c; d"\n')] == ["a, b", "c; d"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ok,sentence\n1,a, b", ":2:1: this row has 3 cells, the header 2; quote"),
        ('ok,sentence\n1,"a\n1,b', ":2:3: a quoted cell must end"),
        ('sentence,ok\n"a, b",2', ":2:8: 'ok' must be"),
        ("sentence;most\na;1.000", ":2:3: 'most' must be a whole number"),
        ("1,a\nok,sentence\n1,b", ":1:1: this row stands above the header in line 2"),
        ("a\nb", ":1:1: expected a header.*--separator none"),
    ],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        rows(tmp_path, text)


def test_the_flag_settles_a_doubt(tmp_path):
    text = "a\nid,sentence\n1,b\n"
    with pytest.raises(InputError, match=r":2:1: .* --separator comma or --separator none"):
        rows(tmp_path, text, "s.txt")
    assert rows(tmp_path, text, "s.txt", "comma") == [("b", True, None)]
    assert [row[0] for row in rows(tmp_path, text, "s.txt", "none")] == text.split()

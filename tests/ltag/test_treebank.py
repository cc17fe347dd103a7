import pytest

from ltag.errors import InputError
from ltag.treebank import Token, Word, from_lines, read_treebank


def row(identifier, form="x", head="_", feats="_"):
    return f"{identifier}\t{form}\tlemma\tX\t_\t{feats}\t{head}\tnmod:poss\t_\t_"


def test_words_tokens_and_comments(tmp_path):
    first = [
        "# newdoc",
        "# text = a = b",
        row("1-2", "im"),
        row(1, "in", 3),
        row(2, "dem", 3, "Case=Dat|Gender=Masc,Neut"),
        row("2.1"),
        row(3, "New York", 0),
    ]
    path = tmp_path / "bank.conllu"
    path.write_text("\r\n".join([*first, "", "", row(1, "#", 0)]), encoding="utf-8-sig")
    one, two = read_treebank(path)
    assert one.forms == ["in", "dem", "New York"]
    assert one.words[1] == Word(
        "dem", "lemma", "X", {"Case": "Dat", "Gender": "Masc,Neut"}, 3, "nmod:poss"
    )
    assert one.tokens == (Token("im", 2), Token("New York"))
    assert (one.comments, two.comments) == ({"text": "a = b"}, {})
    assert (two.forms, two.place.line) == (["#"], 10)


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        (["Dogs bark."], "1:1: expected 10 columns"),
        ([row(1, head=0), row(3, head=1)], "2:1: expected the ID 2"),
        ([row(1, " ", 0)], "1:3: the FORM is empty"),
        ([row(1)], "1:17: expected a number as the HEAD, and found '_'"),
        ([row(1, head=0, feats="Case")], "1:15: expected FEATS"),
        ([row(1, head=2)], "1:17: the HEAD is 2, but the last word is 1"),
        ([row(1, head=0), row(2, head=0)], "2:17: word 1 is the root already"),
        ([row(1, head=0), row(2, head=3), row(3, head=2)], "2:17: the heads of this word run"),
        ([row(1, head=1)], "1:17: the heads of this word run"),
        ([row("1-2"), row(1, head=0)], "1:1: the sentence ends before its word 2"),
        ([row("1-2"), row(1, head=0), row("2-3")], "3:1: expected a range of two or more words"),
        ([row("0.1")], "1:1: the sentence ends before its word 1"),
    ],
)
def test_a_fault_has_its_place(lines, error):
    with pytest.raises(InputError) as raised:
        list(from_lines(lines, "bank"))
    assert str(raised.value).startswith(f"bank:{error}")


def test_sentences_come_before_the_rest_is_read():
    sentences = from_lines([row(1, "a", 0), "", "faulty"], "bank")
    assert next(sentences).forms == ["a"]

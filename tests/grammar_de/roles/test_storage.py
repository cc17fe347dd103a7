import gzip

import pytest

from grammar_de.roles import counts, storage
from grammar_de.roles.rules import Collected
from grammar_de.roles.words import Noun
from ltag.errors import InputError

CAT, MOUSE = Noun("Katze", "animal", "f"), Noun("Maus", "animal", "f")
TUPLES = [
    Collected(CAT, "fangen", MOUSE, False, "agreement", "front definite bare near"),
    Collected(None, "fangen", Noun("Feldmaus", "animal", "f"), True, "passive"),
    Collected(CAT._replace(sort="name"), "sagen", None, True, "clausal-object"),
]
HEADER = "# ltag roles, version 1\n"


def test_counts_come_back_and_do_not_depend_on_the_order(tmp_path):
    one, other = tmp_path / "one.gz", tmp_path / "other.gz"
    storage.dump(counts.Counts.of(TUPLES), one)
    storage.dump(counts.Counts.of(TUPLES[::-1]), other)
    assert one.read_bytes() == other.read_bytes()
    loaded = storage.load(one)
    assert "tuple\tfangen\tKatze\tMaus\tagreement\t0\t1" in loaded.rows
    assert loaded.tally("fangen", False).heads[1] == {"Maus": 2}
    assert loaded.tally("fangen", True).heads[1] == {"Maus": 1}


def test_the_shipped_counts_pass_the_checks_that_parsing_leaves_out():
    assert storage.load(storage.SHIPPED).rows == storage.shipped().rows


def test_an_uncompressed_file_is_read_too(tmp_path):
    (tmp_path / "plain").write_text(HEADER + "head\tMaus\t1\t2")
    assert storage.load(tmp_path / "plain").pair("head", "Maus") == (1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1:1: this is no file that"),
        ("# ltag roles, version 2\n", ":1:23: the counts have version 2"),
        (HEADER + "head\tA\t1\t2\nhaed\tB\t1\t2\n", ":3:1: expected one of head, noun"),
        (HEADER + "head\tA\t-1\t2\n", ":2:8: expected a count"),
        (HEADER + "head\tA\t1\n", ":2:9: expected a second count"),
        (HEADER + "head\tA\t1\t2\t3\n", ":2:11: expected the end of the line"),
        (HEADER + "tuple\tv\tA\tB\tguess\t1\t2\n", ":2:13: expected the name of a rule"),
        (HEADER + "head\tB\t1\t2\nhead\tA\t1\t2\n", ":3:1: the rows must be sorted"),
    ],
)
def test_a_fault_is_reported_with_its_place(tmp_path, text, message):
    (tmp_path / "bad").write_bytes(gzip.compress(text.encode()))
    with pytest.raises(InputError, match=message):
        storage.load(tmp_path / "bad")


def test_a_file_that_is_cut_short_is_reported(tmp_path):
    storage.dump(counts.Counts.of(TUPLES), tmp_path / "cut")
    (tmp_path / "cut").write_bytes((tmp_path / "cut").read_bytes()[:-20])
    with pytest.raises(InputError, match=r"cut:\d+:1: the gzip data is damaged or cut short"):
        storage.load(tmp_path / "cut")


def test_only_counts_are_written_over(tmp_path):
    storage.dump(counts.Counts.of(TUPLES), tmp_path / "old")
    storage.check_replaceable(tmp_path / "old")
    (tmp_path / "corpus").write_text("Die Katze schläft.\n")
    with pytest.raises(InputError, match="holds no counts of roles"):
        storage.check_replaceable(tmp_path / "corpus")


def test_counts_that_an_editor_has_saved(tmp_path):
    text = "\r\n# ltag roles, version 1 \r\n\r\nhead\tBär\t0\t2\t\r\n \r\n"
    (path := tmp_path / "edited").write_bytes(text.encode("cp1252"))
    assert list(storage.load(path).rows) == ["head\tBär\t0\t2"]
    path.write_bytes(f"{text}head\tAal\t1\t1".encode())
    with pytest.raises(InputError, match="edited:6:1: the rows must be sorted"):
        storage.load(path)

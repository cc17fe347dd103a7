import gzip

import pytest

from ltag.errors import InputError
from ltag.suites import read_suite

RELATIONS = """item:
  i-id :integer :key  # unique
  i-wf :integer
  i-input :string

phenomenon:
  p-id :integer :key
  p-name :string

item-phenomenon:
  ip-id :integer :key
  i-id :integer :key
  p-id :integer :key
"""


def write(folder, contents):
    for name, data in contents.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder / next(iter(contents))


def rows(path):
    return [
        (row.sentence, "?" if row.doubtful else row.grammatical, *row.phenomena)
        for row in read_suite(path).expectations
    ]


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(text.encode("utf-8-sig")),
    ],
)
def test_a_plain_list(tmp_path, encode):
    text = "# note\n;; note\nä b\n\n## One\n * b a \n*\tc\n#\n##\n??d?\n1@example.org\n"
    assert rows(write(tmp_path, {"list.txt": encode(text)})) == [
        ("ä b", True),
        ("b a", False, "One"),
        ("c", False, "One"),
        ("d?", "?"),
        ("1@example.org", True),
    ]


def test_a_table_under_any_name_with_phenomena(tmp_path):
    text = 'ok\tPhenomenon\t"sentence"\n1\tOne|detail\ta\n?\t\t*b\n'
    assert rows(write(tmp_path, {"t.txt": text})) == [("a", True, "One"), ("*b", "?")]


@pytest.mark.parametrize("between", ["@", "@@@@"])
def test_items_without_relations(tmp_path, between):
    items = [(r"a\sb \\s\nc", 1), ("*d", 0), ("e", 2), ("f", "")]
    text = "".join(f"1@@@@1@S@{words}{between}{wf}@2@@me@\n" for words, wf in items)
    assert rows(write(tmp_path, {"old.items": text})) == [
        (r"a@b \s c", True),
        ("d", False),
        ("e", "?"),
        ("f", True),
    ]


@pytest.mark.parametrize("name", ["", "item.gz", "relations"])
def test_a_profile(tmp_path, name):
    contents = {
        "item.gz": gzip.compress(b"1@1@a\n2@0@b\n"),
        "relations": RELATIONS,
        "phenomenon": "7@One\n8@Two\n",
        "item-phenomenon": "1@1@7\n2@1@8\n",
    }
    write(tmp_path, contents)
    assert rows(tmp_path / name) == [("a", True, "One", "Two"), ("b", False)]
    assert read_suite(tmp_path / name).name == tmp_path.name


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ({"l.txt": "a\n*\n"}, "l.txt:2:1: expected a sentence after '*'"),
        ({"l.txt": "1\ta\n"}, "l.txt:1:2: a plain list has no columns"),
        ({"l.csv": "ok;text\n1;a"}, "l.csv:1:1: expected a header"),
        ({"l.txt": "# format 2\na"}, "l.txt:1:1: this is format 2"),
        ({"run": "# A saved run of ltag test\nsuite s"}, "give it to --compare"),
        ({"l.txt": "## One\n"}, "has no sentences"),
        ({"l.gz": gzip.compress(b"a b c")[:-6]}, "l.gz:1:1: the gzip data is damaged"),
        ({"item": "1@1@a"}, "item:1:1: an item has 15 or 12 fields, not 3"),
        ({"item": "1@1@a@b", "relations": RELATIONS}, r"an @ in a field is written \s"),
        ({"item": "1@yes@a", "relations": RELATIONS}, "item:1:3: i-wf must be"),
        ({"item": "1@1@", "relations": RELATIONS}, "item:1:5: this item has no i-input"),
        ({"item": "1@1@a", "relations": "item:\n  i-id integer"}, "relations:2:1: expected a"),
        ({"item": "1@1@a", "relations": "run:\n"}, "no table 'item'"),
        ({"relations": RELATIONS}, "has no file item or item.gz"),
    ],
)
def test_a_fault_has_its_place_and_cause(tmp_path, contents, message):
    with pytest.raises(InputError) as caught:
        read_suite(write(tmp_path, contents))
    assert message in str(caught.value)

from hypothesis import given
from hypothesis import strategies as st

from grammar_de.roles.lines import SortedLines

TEXTS = st.text("aä\t😀", max_size=4)


@given(st.sets(TEXTS.filter(bool)), st.integers(0, 700), TEXTS)
def test_a_search_finds_what_a_scan_finds(beginnings, length, prefix):
    lines = sorted(line + "z" * length for line in beginnings)
    rests = [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]
    kept = SortedLines.of(lines)
    assert kept.after(prefix) == rests
    assert kept.first_after(prefix) == next(iter(rests), None)

"""The table of lexemes is searched as text, and must find what a dictionary would."""

from hypothesis import given
from hypothesis import strategies as st

from ltag.lexemes import Lexeme, LexemeTable

STRINGS = st.text('ab"ä₂\x01😀', min_size=1, max_size=4)
IRREGULAR = st.dictionaries(st.just("past"), st.lists(STRINGS, max_size=30))
LEXEMES = st.lists(st.builds(Lexeme, STRINGS, st.integers(0, 3), IRREGULAR), max_size=30)


def strings_of(lexeme):
    return {lexeme.base}.union(*lexeme.irregular.values())


@given(LEXEMES, st.lists(st.text("ab\t\n0ä", max_size=4)))
def test_a_string_gives_the_lexemes_that_list_it(lexemes, others):
    table = LexemeTable.of(lexemes)
    for string in set(others).union(*map(strings_of, lexemes)):
        wanted = {n: lexeme for n, lexeme in enumerate(lexemes) if string in strings_of(lexeme)}
        assert dict(table.listing(string)) == wanted
    assert list(table) == lexemes


@given(LEXEMES, STRINGS, STRINGS)
def test_a_search_from_an_earlier_line_ends_at_the_same_place(lexemes, first, second):
    index = LexemeTable.of(lexemes).index
    earlier, later = sorted([first, second])
    assert index.find_from(index.find(earlier), later) == index.find(later)


def test_more_lexemes_than_are_kept_can_be_read():
    lexemes = [Lexeme(f"w{number}", 0, {}) for number in range(7000)]
    table = LexemeTable.of(lexemes)
    for number in [*range(7000), 0]:
        assert list(table.listing(f"w{number}")) == [(number, lexemes[number])]

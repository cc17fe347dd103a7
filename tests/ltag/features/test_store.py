"""The store and its correlated sets, against the combinations that they stand for."""

from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ltag
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.store import Store

VALUES = ["x", "y", "z", "any other"]
MASKS = st.builds(
    lambda names, negated: (
        atoms.complement(atoms.any_of(names)) if negated else atoms.any_of(names)
    ),
    st.sets(st.sampled_from(VALUES[:3]), min_size=1),
    st.booleans(),
)
TABLES = st.integers(1, 4).flatmap(
    lambda width: st.tuples(
        st.lists(st.integers(0, 4), min_size=width, max_size=width),
        st.lists(st.tuples(*[MASKS] * width), min_size=1, max_size=5),
    )
)


def fits(values, columns, rows):
    return any(
        all(atoms.atom(values[c]) & m for c, m in zip(columns, r, strict=True)) for r in rows
    )


def combinations(graph):
    tables = [*graph.correlations, *(([cell], [[mask]]) for cell, mask in enumerate(graph.cells))]
    every = product(VALUES, repeat=graph.size)
    allowed = (values for values in every if all(fits(values, *table) for table in tables))
    return {tuple(values[root] for root in graph.roots) for values in allowed}


def frozen(tables, kept):
    store = Store()
    cells = [store.new(atoms.ANY_ATOM) for _ in range(5)]
    for columns, rows in tables:
        for column, cell in zip(columns, store.correlate(rows), strict=True):
            assert store.unify(cells[column], cell)
    return store.freeze([cells[column] for column in kept])


@settings(max_examples=150)
@given(st.lists(TABLES, max_size=3), st.lists(st.integers(0, 4), max_size=4, unique=True))
def test_joined_tables_allow_what_all_of_them_do(tables, kept):
    every = product(VALUES, repeat=5)
    allowed = [values for values in every if all(fits(values, *table) for table in tables)]
    graph = frozen(tables, kept)
    assert (graph is None) == (not allowed)
    if graph is not None:
        assert combinations(graph) == {tuple(values[c] for c in kept) for values in allowed}
        assert frozen([(columns, rows[::-1]) for columns, rows in tables[::-1]], kept) == graph


def test_a_wide_table_of_overlapping_rows_stays_small():
    one = atoms.atom("x")
    store = Store()
    columns = store.correlate([one if n == m else -1 for m in range(200)] for n in range(200))
    [(_, rows)] = store.freeze(columns).correlations
    assert len(rows) == 200


@pytest.mark.parametrize(
    "parts",
    [
        ((1,), (-1,)),
        ((0,), ((("f", 1),),)),
        ((0,), ((("g", 1), ("f", 1)), -1)),
        ((0,), (0,)),
        ((0,), (-2,), [((0, 1), [(2, 2)])]),
        ((0,), ((("f", 1),), -2), [((0, 1), [(2, 2)])]),
    ],
)
def test_a_graph_that_could_mislead_the_core_is_refused(parts):
    with pytest.raises(ValueError):
        Graph(*parts)


def test_a_cell_that_a_store_lacks_is_refused():
    store = Store()
    cell = store.new()
    for call in (lambda: store.unify(cell, 1), lambda: store.freeze([-1]), lambda: store.find(9)):
        with pytest.raises(IndexError):
            call()


def test_threads_may_bring_new_features_and_sets_at_once():
    def work(n):
        first = ltag.read_features(f"[z{n}=a{n} f{n}=b] | [z{n}=c f{n}=d{n}|e]")
        return str(first.unify(ltag.read_features(f"[f{n}=d{n}|q]")))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(200))) == [f"[f{n}=d{n} z{n}=c]" for n in range(200)]

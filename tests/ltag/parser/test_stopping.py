"""Deadlines, the limit on the chart, Ctrl-C and the bound on the memo, inside the core's loops."""

import signal
import warnings
from itertools import count

import pytest
from charts import ATTACHMENT, chart_of, ranked

import ltag
from ltag.grammar import engine_of
from ltag.models.model import Model, dump
from ltag.models.probabilities import Counts
from ltag.parser import OutOfTime
from ltag.results import ranked as with_ranking

LONG = "n v n" + " p n" * 40


def test_a_chart_goes_on_where_its_deadline_stopped_it(monkeypatch):
    grammar = ltag.loads(ATTACHMENT)
    wanted = grammar.parse(LONG)
    chart, goal = chart_of(grammar, LONG)
    clock, sizes = count(), []
    monkeypatch.setattr("ltag.parser.watch.perf_counter", clock.__next__)
    while True:
        try:
            chart.fill(next(clock) + 3)
            break
        except OutOfTime:
            assert not chart.is_complete()
            sizes.append(chart.size())
    assert len(sizes) > 3 and sizes == sorted(sizes) and chart.is_complete()
    assert chart.forest(goal).count == wanted.count


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_a_signal_is_heard_while_the_chart_fills():
    def interrupt(*_):
        raise KeyboardInterrupt

    grammar = ltag.loads(ATTACHMENT)
    with ltag.limited(max_chart=10**9):
        chart, _ = chart_of(grammar, "n v n" + " p n" * 400)
    before = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
            chart.fill()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert not chart.is_complete()
    assert grammar.parse("n v n p n").count == 2


@pytest.fixture
def with_model(tmp_path):
    counts = Counts({"noun 0": {"after_noun": 9.0}, "verb 1": {"noun": 9.0}})
    dump(Model(counts), tmp_path / "model.npz")
    return ltag.loads(ATTACHMENT).with_model(tmp_path / "model.npz")


def test_the_timeout_bounds_the_ranking(with_model, monkeypatch):
    plain = ltag.loads(ATTACHMENT).parse("n v n p n")
    with warnings.catch_warnings(action="error"):
        assert with_model.parse("n v n p n")[0].score != plain[0].score
    late, shown = with_model.parse("n v n p n"), with_model.parse("n v n p n")
    monkeypatch.setattr("ltag.parser.watch.perf_counter", lambda: 1e18)
    with pytest.warns(RuntimeWarning, match="weights alone.*--timeout"):
        assert [parse.score for parse in late] == [parse.score for parse in plain]
    shown = with_ranking(shown)
    assert (shown.status, shown.count) == ("parsed", 2) and "--timeout" in shown.message


def test_the_limit_on_the_chart_bounds_the_ranking(with_model):
    result = with_model.parse(LONG)
    with ltag.limited(max_chart=1000):
        assert "--max-chart" in with_ranking(result).message


def test_a_full_memo_is_dropped_and_earlier_charts_keep_theirs(monkeypatch):
    grammar = ltag.loads(ATTACHMENT)
    parser = engine_of(grammar).parser
    chart, goal = chart_of(grammar, "n a v n p n")
    chart.fill()
    wanted, full = [str(derivation) for derivation, _ in ranked(chart.forest(goal))], parser.size
    monkeypatch.setattr("ltag.parser.parser.MOST_BYTES", 0)
    assert grammar.parse("n v n").count == 1 and parser.size < full
    assert [str(derivation) for derivation, _ in ranked(chart.forest(goal))] == wanted != []

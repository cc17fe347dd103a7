import gc
import itertools
import os
import pickle
import signal
import weakref
from queue import SimpleQueue

import psutil
import pytest
from mishaps import act, eventually, foresee

from ltag import GrammarError, InputError
from ltag.batch import GrammarSpec, Lost, Placement, Task, WorkerError, run
from ltag.batch.processes import Crew, Orders
from ltag.grammar import engine_of
from ltag.memory import collector_paused

HERE, ONE, TWO = Placement(), Placement(jobs=1), Placement(jobs=2)
everywhere = pytest.mark.parametrize("placement", [HERE, ONE], ids=["here", "workers"])
CATALAN = {" ".join("a" * n): count for n, count in enumerate([1, 1, 2, 5, 14, 42], 1)}
MANY = list(CATALAN) * 50


def results(spec, items, placement, limit=None):
    return [result for _, result in run(Task(spec, act, limit), items, placement)]


@everywhere
def test_results_come_in_order_with_their_items(spec, placement):
    assert list(run(Task(spec, act), MANY, placement)) == [(s, CATALAN[s]) for s in MANY]
    assert results(spec, [], placement) == []


def test_a_death_costs_one_item_of_its_batch(spec):
    found = results(spec, [*MANY, "die", *MANY], ONE)
    assert found.pop(len(MANY)) == Lost("refused", "the worker died of signal 9 (Killed)")
    assert found == [CATALAN[sentence] for sentence in MANY * 2]


@everywhere
def test_a_hang_costs_one_item(spec, placement):
    assert results(spec, ["hang", "a a a"], placement, limit=1) == [
        Lost("timeout", "not finished after 1 seconds, and stopped by force"),
        2,
    ]


@everywhere
def test_a_bug_costs_one_item_and_a_faulty_file_ends_the_run(spec, placement):
    stream = run(Task(spec, act), ["bug", "print", *MANY, "fault", "a"], placement)
    lost, *others = [result for _, result in itertools.islice(stream, 2 + len(MANY))]
    assert (lost.status, lost.message) == ("refused", "internal error: KeyError: 'oops'")
    assert "mishaps.py" in lost.details and others[-1] == 42
    with pytest.raises(InputError, match="a faulty file"):
        next(stream)


def test_an_error_in_the_input_comes_after_the_results_before_it(spec):
    def items():
        yield from MANY
        raise InputError("unreadable")

    found = []
    with pytest.raises(InputError, match="unreadable"):
        for item, _ in run(Task(spec, act), items(), ONE):
            found.append(item)
    assert found == MANY


@everywhere
def test_the_function_gets_what_the_preview_made_of_an_item(spec, placement):
    found = list(run(Task(spec, act, preview=foresee), ["a"] * 300, placement, at_hand=True))
    assert [item for item, _ in found] == ["a"] * 300
    assert 2 in {count for _, count in found} <= {1, 2}


@pytest.mark.parametrize(
    ("mishap", "placement"), [("bug", HERE), ("fault", HERE), ("hang", HERE), ("die", ONE)]
)
def test_a_preview_that_fails_costs_no_item(spec, placement, mishap):
    items = [*MANY, f"foresee {mishap}", *MANY]
    found = list(run(Task(spec, act, 1, preview=foresee), items, placement, at_hand=True))
    assert [item for item, _ in found] == items
    assert not any(isinstance(result, Lost) for _, result in found)


@pytest.mark.parametrize("at_hand", [False, True])
def test_reading_ahead_keeps_an_error_in_the_input_in_its_place(spec, at_hand):
    def items():
        yield from MANY
        raise InputError("unreadable")

    stream = run(Task(spec, act, preview=foresee), items(), HERE, at_hand=at_hand)
    assert [item for item, _ in itertools.islice(stream, len(MANY))] == MANY
    with pytest.raises(InputError, match="unreadable"):
        next(stream)


@everywhere
def test_no_answer_waits_for_the_next_item(spec, placement):
    pipe = SimpleQueue()
    stream = run(Task(spec, act, preview=foresee), iter(pipe.get, None), placement)
    for sentence, count in CATALAN.items():
        pipe.put(sentence)
        assert next(stream) == (sentence, count)
    pipe.put(None)
    assert list(stream) == []


def test_a_full_worker_is_replaced_and_only_an_item_that_is_too_big_is_refused(spec):
    items = ["hoard 50", "hoard 50", "hoard 130", "a"]
    assert results(spec, items, Placement(jobs=1, megabytes=120)) == [
        1,
        1,
        Lost("refused", "more than 120 MB of memory are needed"),
        1,
    ]


@pytest.mark.limits_memory
def test_a_nearly_full_worker_retires(spec):
    first, count, second = results(spec, ["pid", "hoard 185", "pid"], Placement(1, megabytes=250))
    assert count == 1 and first != second


def test_full_memo_tables_are_dropped_before_an_item_begins(spec, monkeypatch):
    def size_before(grammar, item):
        size = engine_of(grammar).parser.size
        grammar.parse(item)
        return size

    monkeypatch.setattr("ltag.parser.parser.MOST_BYTES", 0)
    first, second = (size for _, size in run(Task(spec, size_before), ["a a a"] * 2, HERE))
    assert first == second < engine_of(spec.grammar).parser.size


def test_a_death_between_batches_costs_nothing(spec):
    crew = Crew(Orders.of(Task(spec, act), 950))
    try:
        pid = pickle.loads(crew.work([pickle.dumps("pid")]).results[0])
        os.kill(pid, signal.SIGKILL)
        eventually(lambda: not psutil.pid_exists(pid))
        report = crew.work([pickle.dumps("a a a")])
    finally:
        crew.dismiss()
    assert list(map(pickle.loads, report.results)) == [2]
    assert report.warnings == ["the worker died of signal 9 (Killed); another takes its place"]


def test_workers_that_cannot_start_end_the_run(spec):
    with pytest.raises(GrammarError, match="'missing' is no file"):
        results(GrammarSpec("missing"), ["a"], ONE)
    with pytest.raises(WorkerError, match="no worker can start: more than 1 MB"):
        results(spec, ["a"], Placement(jobs=1, megabytes=1))


def test_an_endless_input_is_read_a_little_ahead_and_closing_stops_the_workers(spec):
    read = itertools.count()
    stream = run(Task(spec, act), ("pid" for _ in read), TWO)
    pids = {pid for _, pid in itertools.islice(stream, 5000)}
    stream.close()
    assert next(read) < 6000
    assert len(pids) == 2 and not any(map(psutil.pid_exists, pids))


def test_workers_have_one_blas_thread_unless_the_user_chose(spec, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    monkeypatch.setenv("MKL_NUM_THREADS", "3")
    items = ["getenv OPENBLAS_NUM_THREADS", "getenv MKL_NUM_THREADS"]
    assert results(spec, items, ONE) == ["1", "3"]


def test_cycles_are_collected_though_the_collector_is_off(spec):
    class Loop:
        def __init__(self, grammar, item):
            self.itself = self

    with collector_paused():
        made = [weakref.ref(loop) for _, loop in run(Task(spec, Loop), range(1000), HERE)]
        assert not gc.isenabled()
        assert sum(reference() is not None for reference in made) < 20

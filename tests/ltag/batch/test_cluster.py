"""A scheduler on loopback, with Dask workers that are processes of their own."""

import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest
from mishaps import act, eventually, is_gone

from ltag.batch import Lost, Placement, Task, WorkerError, cluster
from ltag.batch import run as run_task

distributed = pytest.importorskip("distributed")

SENTENCES = [" ".join("a" * (n % 6 + 1)) for n in range(200)]


def scheduler():
    """A task may outlive one death of a worker here, but not two."""
    return distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 1, "dashboard": False},
    )


@contextmanager
def local_cluster(folder, size):
    """No nanny restarts these workers."""
    with scheduler() as running:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", running.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads", "1", "--host", "127.0.0.1"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        workers = [
            subprocess.Popen(command, env=environment, cwd=folder, stderr=subprocess.DEVNULL)
            for _ in range(size)
        ]
        try:
            eventually(lambda: len(running.scheduler.workers) == size)
            yield running.scheduler_address, {worker.pid: worker for worker in workers}
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """Four workers, of which the tests kill three."""
    with local_cluster(tmp_path_factory.mktemp("dask"), 4) as running:
        yield running


def stalled_process(note):
    return psutil.Process(int(eventually(lambda: note.exists() and note.read_text())))


def outcomes(task, items, address, warnings):
    return [result for _, result in run_task(task, items, Placement(scheduler=address), warnings)]


def test_a_killed_dask_worker_changes_nothing(dask, spec, tmp_path):
    (address, workers), note, warnings = dask, tmp_path / "note", []
    task, items = Task(spec, act), [*SENTENCES, f"stall-once {note}", *SENTENCES]
    with ThreadPoolExecutor() as threads:
        found = threads.submit(outcomes, task, items, address, warnings.append)
        stalled = stalled_process(note)
        workers[stalled.ppid()].kill()
    assert found.result() == [result for _, result in run_task(task, items, Placement())]
    assert len(warnings) == 1 and "is gone; what it was doing is redone" in warnings[0]
    assert eventually(lambda: is_gone(stalled))


def test_an_item_that_outlasts_too_many_dask_workers_is_refused(dask, spec, tmp_path):
    (address, workers), note = dask, tmp_path / "note"
    with ThreadPoolExecutor() as threads:
        items = [f"stall-once {note}", "a a a"]
        found = threads.submit(outcomes, Task(spec, act), items, address, [].append)
        for _ in range(2):
            host = workers[stalled_process(note).ppid()]
            note.unlink()
            host.kill()
    assert found.result() == [Lost("refused", "each Dask worker that took this up has died"), 2]


def test_a_crash_or_a_hang_costs_one_item_and_no_dask_worker(dask, spec):
    warnings = []
    died, hung, count, pid = outcomes(
        Task(spec, act, 1), ["die", "hang", "a a a", "pid"], dask[0], warnings.append
    )
    assert (died.status, hung.status, count, warnings) == ("refused", "timeout", 2, [])
    assert not psutil.pid_exists(pid)


def test_parse_gives_the_same_output(dask, run, pairs, monkeypatch):
    monkeypatch.chdir(pairs.parent)
    arguments = "parse", "-g", pairs.name, "-n", "2", "--format", "conllu"
    text = "\n".join([*SENTENCES, "b"])
    there = run(*arguments, "--scheduler", dask[0], stdin=text)
    assert (there.exit_code, there.stderr) == (1, "")
    assert there.stdout == run(*arguments, stdin=text).stdout


def test_a_scheduler_that_goes_away(spec):
    with scheduler() as running:
        warnings = []
        with ThreadPoolExecutor() as threads:
            arguments = Task(spec, act), ["a"], running.scheduler_address, warnings.append
            found = threads.submit(outcomes, *arguments)
            assert "has no workers; waiting" in eventually(lambda: warnings)[0]
            running.close()
    with pytest.raises(WorkerError, match="lost the Dask scheduler"):
        found.result()


def test_a_scheduler_that_does_not_answer(run, pairs, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        result = run("parse", "-g", pairs, "--scheduler", address, "a")
    assert (result.exit_code, result.stderr) == (2, f"no Dask scheduler answers at '{address}'\n")


def test_without_dask(run, pairs, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run("parse", "-g", pairs, "--scheduler", "unused", "a")
    assert (result.exit_code, "pip install 'ltag[dask]'" in result.stderr) == (2, True)

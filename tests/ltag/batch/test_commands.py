"""`ltag parse` with workers, also as a process of its own among pipes and signals."""

import gzip
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress

import conllu
import psutil
import pytest
from mishaps import eventually, is_gone

# A test run in the background would pass on that it ignores Ctrl-C.
MAIN = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
from ltag.cli import main
main()
"""
SLOW = "a " * 2000 + "\n"
TEXT = "".join(f"{'a ' * (n % 5 + 1)}{'b' * (n % 7 == 0)}\n" for n in range(60))


@pytest.fixture
def start(pairs):
    """Start `ltag parse -j 1`, and have it answer one line while its input stays open."""
    program = [sys.executable, "-c", MAIN]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    arguments = ["parse", "-g", pairs, "-j", "1", "-n", "0", "--format", "json"]
    process = subprocess.Popen([*program, *arguments], **pipes, text=True, start_new_session=True)
    try:
        write(process, "a a a\n")
        assert json.loads(process.stdout.readline())["count"] == 2
        [worker] = psutil.Process(process.pid).children()
        yield process, worker
    finally:
        process.kill()
        with suppress(ValueError):
            process.communicate()


def write(process, text):
    process.stdin.write(text)
    process.stdin.flush()


def occupy(process, worker):
    idle = worker.cpu_times().user
    write(process, SLOW)
    eventually(lambda: worker.cpu_times().user > idle + 0.05)


@pytest.mark.parametrize("format_name", ["text", "json"])
def test_workers_give_the_same_output(run, pairs, format_name):
    arguments = "parse", "-g", pairs, "-n", "3", "--format", format_name
    here, there = run(*arguments, stdin=TEXT), run(*arguments, "--jobs", "2", stdin=TEXT)
    timeless = [re.sub(r'"seconds": [^,]+', "", result.stdout) for result in (here, there)]
    assert timeless[0] == timeless[1] and len(timeless[0].splitlines()) >= 60
    assert (there.exit_code, there.stderr) == (1, here.stderr)


def test_workers_draw_the_same_pictures(run, pairs, tmp_path):
    run("parse", "-g", pairs, "--svg", tmp_path / "here", "a a")
    run("parse", "-g", pairs, "--svg", tmp_path / "there", "-j", "1", "a a")
    here, there = [
        {file.name: file.read_bytes() for file in (tmp_path / name).iterdir()}
        for name in ("here", "there")
    ]
    assert here == there and len(here) == 2


def test_a_killed_worker_is_reported_in_the_result_and_on_standard_error(start):
    process, worker = start
    occupy(process, worker)
    worker.kill()
    out, err = process.communicate("a a\n")
    lost, after = map(json.loads, out.splitlines())
    assert (lost["status"], lost["count"], len(lost["tokens"])) == ("refused", 0, 2000)
    assert err == f"warning: sentence 2: refused: {lost['message']}\n" and "signal 9" in err
    assert (after["status"], process.returncode) == ("parsed", 1)


@pytest.mark.limits_memory
def test_a_lost_sentence_keeps_its_words_in_conllu(run, pairs):
    arguments = "parse", "-g", pairs, "--format", "conllu", "--max-memory", "80"
    lost, after = conllu.parse(run(*arguments, stdin=SLOW + "a a").stdout)
    assert (len(lost), lost.metadata["status"]) == (2000, "refused")
    assert (after.metadata["sent_id"], after.metadata["status"]) == ("2", "parsed")


@pytest.mark.parametrize(
    ("sent", "said"), [(signal.SIGINT, "Aborted!"), (signal.SIGKILL, "")], ids=["Ctrl-C", "kill"]
)
def test_a_signal_leaves_no_workers(start, sent, said):
    process, worker = start
    occupy(process, worker)
    os.killpg(process.pid, sent)
    assert process.stderr.read().strip() == said
    assert eventually(lambda: is_gone(worker))


def test_a_closed_pipe_leaves_no_workers(start):
    process, worker = start
    process.stdout.close()
    write(process, "a\n" + SLOW)
    assert (process.wait(), process.stderr.read(), is_gone(worker)) == (1, "", True)


def test_the_progress_bar_is_for_terminals_or_on_request(run, pairs):
    plain = run("parse", "-g", pairs, stdin=TEXT)
    asked = run("parse", "-g", pairs, "--progress", stdin=TEXT)
    assert (plain.stderr, plain.stdout) == ("", asked.stdout)
    assert "60 sentences" in asked.stderr


def test_the_command_line_has_one_blas_thread(run, pairs, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    run("parse", "-g", pairs, "a")
    assert os.environ["OPENBLAS_NUM_THREADS"] == "1"


def test_compressed_input(run, pairs, tmp_path):
    arguments = "parse", "-g", pairs, "-n", "0", "--format", "brackets"
    (tmp_path / "in.txt.gz").write_bytes(data := gzip.compress(b"a a a\na a a a\n"))
    (tmp_path / "in.conllu.gz").write_bytes(gzip.compress(b"1\ta\n2\ta\n3\ta\n"))
    (tmp_path / "cut.gz").write_bytes(data[:-4])
    assert run(*arguments, "-i", tmp_path / "in.txt.gz").stdout == "2\n5\n"
    assert run(*arguments, stdin=data).stdout == "2\n5\n"
    assert run(*arguments, "-i", tmp_path / "in.conllu.gz").stdout == "2\n"
    cut = run(*arguments, "-i", tmp_path / "cut.gz")
    assert (cut.exit_code, cut.stdout) == (2, "2\n5\n")
    assert "cut.gz:3:1: the gzip data is damaged or cut short" in cut.stderr

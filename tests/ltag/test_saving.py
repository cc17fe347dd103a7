import errno
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from toy import GRAMMAR

import ltag
from ltag.saving import check_writable, write_whole

FULL = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def fail_at(monkeypatch, owner, name, number, error):
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == number:
            raise error
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "words.ltag").write_text(GRAMMAR)
    (tmp_path / "main.ltag").write_text('include "words.ltag"\naccept "dogs see cats"\n')
    return tmp_path / "main.ltag"


@pytest.mark.parametrize("error", [FULL, KeyboardInterrupt()])
def test_no_file_is_replaced_before_all_are_whole(tmp_path, monkeypatch, error):
    write_whole({tmp_path / "a": "old", tmp_path / "b": "old"})
    fail_at(monkeypatch, os, "fsync", 2, error)
    with pytest.raises(type(error)):
        write_whole({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert contents(tmp_path) == {"a": "old", "b": "old"}


def test_an_interrupt_does_not_part_files_that_belong_together(tmp_path, monkeypatch):
    fail_at(monkeypatch, Path, "replace", 2, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_whole({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert contents(tmp_path) == {"a": "new", "b": "new"}


def test_links_and_permissions_are_kept(tmp_path):
    file, link = tmp_path / ("n" * 255), tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file.name)
    write_whole({link: "new"})
    assert link.is_symlink()
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == ("new", 0o600)


def test_a_pipe_and_standard_output_are_written_to(tmp_path, capfd):
    os.mkfifo(pipe := tmp_path / "pipe")
    (tmp_path / "out").symlink_to("/dev/stdout")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    os.write(1, b"before ")
    write_whole({pipe: "piped", tmp_path / "out": "shown"})
    assert (os.read(reader, 99), capfd.readouterr().out) == (b"piped", "before shown")
    os.close(reader)


def test_what_cannot_be_written_is_known_beforehand(tmp_path, grammar):
    check_writable(tmp_path / "new" / "file")
    with pytest.raises(NotADirectoryError, match="report"):
        check_writable(grammar / "report")
    with pytest.raises(IsADirectoryError):
        check_writable(tmp_path)


@pytest.mark.parametrize(
    "command",
    ["test --save a", "test --html a", "test --junit a", "convert --to ltag -o a.ltag",
     "convert --to xmg -o a.xml", "draw noun -o a.svg", "parse --start NP dogs --svg ."],
)  # fmt: skip
def test_a_full_disk_keeps_the_old_file(run, grammar, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    assert run(*command.split(), "-g", grammar).exit_code == 0
    before = contents(tmp_path)
    fail_at(monkeypatch, os, "fsync", 1, FULL)
    result = run(*command.split(), "-g", grammar)
    assert (result.exit_code, contents(tmp_path)) == (2, before)
    assert "No space left" in result.stderr
    assert ".partial" not in result.stderr


@pytest.mark.parametrize("flag", ["--html", "--junit", "--save"])
def test_a_report_does_not_replace_a_file_of_the_grammar(run, grammar, tmp_path, flag):
    assert run("test", "-g", grammar, flag, tmp_path / "words.ltag").exit_code == 2
    assert (tmp_path / "words.ltag").read_text() == GRAMMAR


def test_several_can_fill_the_cache_at_once(grammar, tmp_path, monkeypatch):
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "cache"))
    ltag.load(grammar)
    [file] = (tmp_path / "cache").iterdir()
    data = file.read_bytes()

    def fill(_):
        write_whole({file: data})
        return file.read_bytes()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(fill, range(20))) == {data}
    assert list(file.parent.iterdir()) == [file]

"""A wrong path is an error that names it, in each place where a command takes one."""

import pytest
from toy import GRAMMAR

READERS = [
    "parse -g @", "check -g @", "translate --from @ --to toy.ltag", "evaluate @ @",
    "translate --from a --to b --pairing @", "parse -g toy.ltag -i @", "test -g toy.ltag @",
    "parse -g toy.ltag --model @", "mine -g toy.ltag --results @",
    "train -g toy.ltag --treebank @ -o model",
]  # fmt: skip


@pytest.mark.parametrize("command", READERS)
def test_what_cannot_be_read(run, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.ltag").write_text(GRAMMAR)
    (tmp_path / "folder").mkdir()
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    (tmp_path / "loop").symlink_to("loop")
    for name in ("missing", "folder", "binary", "loop", "toy.ltag/below", "n" * 300):
        done = run(*command.replace("@", name).split())
        assert done.exit_code == 2
        assert name in done.output
        assert "cannot write" not in done.output

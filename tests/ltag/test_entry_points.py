"""The entry points are those that `importlib.metadata` finds."""

import os.path
import sys
import zipfile
from importlib import metadata

from ltag.entry_points import EntryPoint, entry_points

TEXT = """
[console_scripts]
toy = toy:main

[toy.grammars]
# old = gone
first = os
 second=os : path.join [extra]
"""


def install(folder, name, text):
    (folder / name).mkdir(parents=True)
    (folder / name / "METADATA").write_text(f"Name: {name.partition('-')[0]}\n")
    (folder / name / "entry_points.txt").write_text(text)


def expected(group):
    return [EntryPoint(group, own.name, own.value) for own in metadata.entry_points(group=group)]


def test_the_first_of_two_installs_counts(tmp_path, monkeypatch):
    install(tmp_path / "a", "My_Toy-2.0.dist-info", TEXT)
    install(tmp_path / "b", "my.toy-1.0.egg-info", "[toy.grammars]\nthird = sys")
    (tmp_path / "b" / "bare-1.0.dist-info").mkdir()
    monkeypatch.setattr(sys, "path", [str(tmp_path / name) for name in ("a", "none", "b")])
    first, second = found = entry_points("toy.")
    assert found == expected("toy.grammars")
    assert (first.load(), second.module, second.load()) == (os, "os", os.path.join)


def test_a_package_in_an_archive_is_found(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "toy.zip", "w") as archive:
        archive.writestr("toy-1.0.dist-info/METADATA", "Name: toy\n")
        archive.writestr("toy-1.0.dist-info/entry_points.txt", TEXT)
    monkeypatch.syspath_prepend(tmp_path / "toy.zip")
    assert [point.name for point in entry_points("toy.")] == ["first", "second"]


def test_the_installed_grammars_are_found():
    assert entry_points("ltag.grammars") == expected("ltag.grammars") != []

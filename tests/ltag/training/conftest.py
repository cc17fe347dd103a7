import pytest
import toy


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The toy grammar and its treebank."""
    path = tmp_path_factory.mktemp("toy")
    (path / "toy.ltag").write_text(toy.GRAMMAR)
    (path / "toy.conllu").write_text(toy.treebank(80))
    return path

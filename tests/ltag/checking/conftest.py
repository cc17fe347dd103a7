import pytest

from ltag.checking import check


@pytest.fixture
def findings(tmp_path):
    """Check a grammar given as the text of its main file, and of others by their stems."""

    def of(text, suffix=".ltag", **others):
        for stem, content in {"grammar": text, **others}.items():
            (tmp_path / f"{stem}{suffix}").write_text(content, encoding="utf-8")
        return check(tmp_path / f"grammar{suffix}")

    return of

import pytest
from foreign import write

import ltag


@pytest.fixture
def load(tmp_path):
    """Write files into a folder, and load that."""
    return lambda files, **options: ltag.load(write(tmp_path / "source", files), **options)


@pytest.fixture
def refusal(tmp_path, run):
    """Write files into a folder, and give the message with which `ltag parse` refuses them."""

    def message(files):
        result = run("parse", "-g", write(tmp_path / "source", files), "dogs bark")
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr.replace(f"{tmp_path / 'source'}/", "")

    return message

import pytest
from mishaps import PAIRS

from ltag.batch import GrammarSpec


@pytest.fixture
def pairs(tmp_path):
    """A grammar file in which n times `a` has a Catalan number of parses."""
    (tmp_path / "pairs.ltag").write_text(PAIRS)
    return tmp_path / "pairs.ltag"


@pytest.fixture
def spec(pairs):
    return GrammarSpec(str(pairs))

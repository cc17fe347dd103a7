"""The validator and scorer of Universal Dependencies. They are GPL, so only tests use them."""

import io
from functools import cache

from udtools import udeval
from udtools.validator import Validator

_SAID = io.StringIO()


@cache
def _validator():
    return Validator(lang="ud", level=2, output=_SAID)


def faults(text):
    """What the validator says of a file at level 2, warnings included."""
    start = _SAID.tell()
    state = _validator().validate_end(_validator().validate_file_handle(io.StringIO(text)))
    said = _SAID.getvalue()[start:]
    assert state.passed() or said
    return said


def scores(gold, system):
    """The official counts of two files by metric: correct, gold and system."""
    loaded = (udeval.load_conllu(io.StringIO(text), "", {}) for text in (gold, system))
    found = udeval.evaluate(*loaded)
    return {name: (s.correct, s.gold_total, s.system_total) for name, s in found.items()}

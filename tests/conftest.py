import gc
import os
from importlib import import_module

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import ltag
from buildtools import core
from ltag.cli import main
from ltag.containers import COMPILED

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The memo tables of `de` and `en` live to the end, and are not worth searching for garbage often.
gc.set_threshold(200_000, 20, 50)
# Two workers whose PyTorch each spins on every core take ten times as long.
os.environ.setdefault("OMP_NUM_THREADS", "1")

SLOWEST = ["test_networks.py", "test_against_oracle.py", "test_translation.py", "test_grammar.py"]


def pytest_sessionstart():
    if COMPILED and not core.is_current():
        advice = "run `make core`, or set LTAG_INTERPRETED=1 to test the sources"
        raise pytest.UsageError(f"the compiled core is older than its sources; {advice}")
    # To collect its doctests, pytest would load a module's source in the compiled one's place.
    for name in core.modules():
        import_module(name)


def pytest_report_header():
    return f"core: {'compiled' if COMPILED else 'interpreted'}"


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: [*SLOWEST, item.path.name].index(item.path.name))


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """One for the whole run, so that its workers compile each grammar only once."""
    own = tmp_path_factory.getbasetemp()
    folder = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LTAG_CACHE", str(folder / "cache"))
        yield


@pytest.fixture(scope="session")
def en():
    return ltag.load("en")


@pytest.fixture
def run():
    """Run the command line. An exception other than an exit fails the test."""

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)

    return invoke


@pytest.fixture(scope="session")
def de():
    return ltag.load("de")

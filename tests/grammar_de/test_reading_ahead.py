import numpy as np
import pytest
from click.testing import CliRunner

from ltag.cli import main
from ltag.grammar import engine_of
from ltag.models.model import load
from ltag.models.network import Network
from ltag.parsing import tokens_of
from ltag.reading_ahead import read_ahead

TEXTS = [
    f"Der Hund sieht {'sehr ' * (n % 7)}alte Katzen{' im Garten' * (n % 5)}." for n in range(23)
]


def test_a_sentence_gets_the_same_bits_in_any_batch(de):
    engine = engine_of(de)
    network, tokens = engine.ranker.model.network, [tokens_of(engine, text) for text in TEXTS]
    alone = [network.states([own])[0] for own in tokens]
    for part in (slice(None), slice(None, None, -1), slice(3, 8), slice(1, None, 2)):
        assert all(map(np.array_equal, network.states(tokens[part]), alone[part]))


def test_the_time_is_shared_out_and_a_refused_sentence_has_none(de):
    short, refused, long = read_ahead(engine_of(de), [["Ja"], "ja " * 100_000, ["Ja", "."]])
    assert refused == 0 and long == 2 * short > 0


@pytest.mark.parametrize(("flags", "sizes"), [(["--robust"], [3]), ([], [3]), (["-n", "0"], [])])
def test_a_file_is_one_batch_if_the_model_is_needed(de, tmp_path, monkeypatch, flags, sizes):
    # Loading a model runs its network once, and other tests may have put it out of memory.
    load(engine_of(de).definition.model)
    seen, states = [], Network.states
    monkeypatch.setattr(Network, "states", lambda *own: seen.append(len(own[1])) or states(*own))
    (tmp_path / "text").write_text("\n".join(TEXTS[:3]))
    arguments = ["parse", "-g", "de", "-i", str(tmp_path / "text"), *flags]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    assert seen == sizes


@pytest.mark.parametrize("most_pairs", [0, 500, 30_000])
def test_odds_that_are_read_ahead_are_those_of_the_sentence_alone(de, monkeypatch, most_pairs):
    monkeypatch.setattr("ltag.models.ranker._MOST_PAIRS_AHEAD", most_pairs)
    engine = engine_of(de)
    ranker, sentences = engine.ranker, [tokens_of(engine, text) for text in TEXTS]
    read_ahead(engine, [])
    alone = [ranker.odds(tokens, ranker.estimate(tokens)) for tokens in sentences]
    read_ahead(engine, TEXTS, pruned=True)
    for tokens, wanted in zip(sentences, alone, strict=True):
        odds = ranker.odds(tokens, ranker.estimate(tokens))
        assert odds.entries == wanted.entries and np.array_equal(odds.spans, wanted.spans)

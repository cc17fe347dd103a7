"""`ltag train --network`, and what its model does: rank, prune and join."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
import toy
from click.testing import CliRunner

import ltag
from ltag.cli import main
from ltag.grammar import engine_of
from ltag.models import archive, ranker
from ltag.models import model as models
from ltag.models.network import Estimate, Vocabulary
from ltag.sketching import estimates

torch = pytest.importorskip("torch")

LONG = ["dogs", "see", "cats", "of", "owls", "of", "mice", "in", "parks", "in", "towns"]


@pytest.fixture(scope="module")
def model(folder):
    random, text = Random(2), folder / "text.txt"
    text.write_text("".join(" ".join(toy.sentence(random, n % 5)) + "\n" for n in range(120)))
    arguments = ["-g", folder / "toy.ltag", "--treebank", folder / "toy.conllu", "--text", text]
    arguments += ["--network", "--epochs", 24, "-o", folder / "network.npz"]
    result = CliRunner().invoke(main, ["train", *map(str, arguments)], catch_exceptions=False)
    assert "text: 120 of 120 sentences have a parse" in result.stderr
    return folder / "network.npz"


@pytest.fixture(scope="module")
def grammar(model):
    return ltag.loads(toy.GRAMMAR).with_model(model)


def changed(model, path, **settings):
    old = models.load(model)
    models.dump(replace(old, settings=replace(old.settings, **settings)), path)
    return ltag.loads(toy.GRAMMAR).with_model(path)


def test_the_arcs_alone_rank_the_intended_parse_first(model, tmp_path):
    grammar, random = changed(model, tmp_path / "arcs.npz", probabilities=0.0), Random(3)
    sentences = [toy.sentence(random, 3) for _ in range(20)]
    assert all(toy.is_intended(words, grammar.parse(words)[0]) for words in sentences)


def test_only_a_robust_search_is_pruned_and_it_says_so(grammar):
    strict, pruned = grammar.parse(LONG), grammar.parse(LONG, robust=True)
    whole = grammar.parse(LONG, robust=True, prune=False)
    assert (strict.count, strict.pruned) == (whole.count, whole.pruned) == (42, False)
    assert pruned.status == "parsed" and pruned.pruned and 0 < pruned.count < 42
    assert pruned[0].dependencies == strict[0].dependencies


def test_what_waits_gets_its_turn(model, tmp_path):
    grammar = changed(model, tmp_path / "wary.npz", sure=100.0, hopeless=-100.0)
    assert grammar.parse(LONG, robust=True).status == "parsed"
    grammar = changed(model, tmp_path / "hasty.npz", sure=100.0, items=0, items_per_word=0)
    result = grammar.parse(LONG, robust=True)
    assert (result.status, result.pruned) == ("partial", True)
    assert "no complete S was found in a pruned search" in result.message
    assert grammar.parse(LONG[:9], robust=True).status == "parsed"


def test_a_tree_that_the_model_never_saw_is_not_pruned(model):
    more = "tree adverb { VP_r(VP_f* ADV<>:advmod) }\nword often: adverb\n"
    result = ltag.loads(toy.GRAMMAR + more).with_model(model).parse([*LONG, "often"], robust=True)
    assert result.status == "parsed"


def test_the_network_joins_the_pieces(grammar):
    result = grammar.parse("dogs see cats of yaks in parks", robust=True)
    assert result.status == "partial" and result.message.startswith("unknown word 'yaks'; joined")
    assert " ".join(map(str, result[0].dependencies)) == (
        "nsubj(2,1) root(0,2) obj(2,3) case(5,4) nmod(3,5) case(7,6) obl(2,7)"
    )


def test_a_line_too_long_for_the_networks_is_pruned_by_stretches(grammar, monkeypatch):
    monkeypatch.setattr(ranker, "LONGEST", 10)
    result = grammar.parse("dogs see cats in parks . owls chase mice ! cats see dogs", robust=True)
    assert result.message.endswith("joined 5 pieces: S 1-5, X 6, S 7-9, X 10, S 11-13")
    result = grammar.parse("dogs see cats" + " in parks" * 60, robust=True)
    assert (result.status, result.pruned) == ("partial", True)
    assert len(result[0].dependencies) == 123


def test_every_array_that_is_missing_or_does_not_fit_is_found_on_loading(model, tmp_path):
    header, arrays = archive.load(model)
    for name, array in arrays.items():
        spoiled = [{k: v for k, v in arrays.items() if k != name}]
        if name != "network/source.weight":
            spoiled.append({**arrays, name: array[:-1]})
        for own in spoiled:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(archive, "load", lambda path, own=own: (header, own))
                with pytest.raises(ltag.InputError, match="is damaged"):
                    models.load(tmp_path / "bad.npz")


def test_weights_must_be_finite(model, tmp_path):
    header, arrays = archive.load(model)
    arrays["network/tag.bias"][0] = np.nan
    (path := tmp_path / "bad.npz").write_bytes(archive.dumps(header, arrays))
    with pytest.raises(ltag.InputError, match="bias' has numbers that are not finite"):
        models.load(path)


def test_an_arc_of_a_treebank_without_relations_is_dep():
    ones = np.ones((3, 3, 1), np.float32)
    estimate = Estimate(Vocabulary([], [], ["_"], []), ones, ones, ones, ones)
    assert (estimate.relation(0, 1), estimate.relation(1, 2)) == ("root", "dep")


def test_a_model_is_stored_as_it_is(model, tmp_path):
    models.dump(models.load(model), tmp_path / "again.npz")
    assert (tmp_path / "again.npz").read_bytes() == model.read_bytes()


def test_sentences_together_get_the_estimates_that_they_get_alone(grammar):
    engine = engine_of(grammar)
    texts = ["dogs see cats", "owls see mice in parks", "cats chase dogs"]
    tokens = [engine.tokenizer.read(engine.tokenizer.split(text)) for text in texts]
    for own, together in zip(tokens, estimates(engine.ranker.model.network, tokens), strict=True):
        assert np.array_equal(together.arcs, engine.ranker.estimate(own).arcs)
        assert together.arcs[1:].sum((1, 2)) == pytest.approx(1, abs=1e-4)


def test_the_recurrent_layer_runs_as_it_was_trained():
    from ltag.models import layers
    from ltag.training.layers import TwoWay

    layer, inputs = TwoWay(5, 4), torch.randn(2, 6, 5)
    weights = {f"x.{name}": weight.numpy() for name, weight in layer.state_dict().items()}
    padded = layer(inputs, torch.tensor([6, 3])).detach().numpy()
    packing = layers.Packing([6, 3])
    packed = packing.pack([inputs[0].numpy(), inputs[1, :3].numpy()])
    states = layers.TwoWay(weights, "x")(packed, packing)
    for row, length in enumerate([6, 3]):
        assert np.allclose(states[packing.rows[row]], padded[row, :length], atol=1e-5)

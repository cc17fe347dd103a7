"""`ltag train`."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

import click

from ltag import batch, sentences
from ltag.cli import options
from ltag.errors import InputError
from ltag.treebank import Sentence, read_treebank


@click.command(epilog="Example: ltag train -g en --text sentences.txt -o english.npz")
@options.grammar_spec
@click.option(
    "--treebank",
    "treebanks",
    type=options.FILE,
    multiple=True,
    help="A CoNLL-U file with trees. Of several, the first sets the conventions.",
)
@click.option(
    "--text", "texts", type=options.FILE, multiple=True, help="A file with a sentence a line."
)
@click.option("-o", "--output", type=options.FILE, required=True, help="The model file to write.")
@click.option(
    "--iterations",
    type=click.IntRange(min=1),
    default=5,
    show_default=True,
    help="The rounds of EM over the text, without --network.",
)
@click.option(
    "--network",
    is_flag=True,
    help="Also train the networks that estimate arcs and prune. Needs a treebank, and ltag[train].",
)
@click.option(
    "--epochs",
    type=click.IntRange(min=1),
    default=30,
    show_default=True,
    help="How often the network goes through the treebanks.",
)
@click.option(
    "--sample",
    type=click.IntRange(min=0),
    default=14_000,
    show_default=True,
    metavar="N",
    help="How many sentences of the text are parsed, with --network.",
)
@options.timeout
@options.jobs
def train(
    spec: batch.GrammarSpec,
    treebanks: tuple[Path, ...],
    texts: tuple[Path, ...],
    output: Path,
    iterations: int,
    network: bool,
    epochs: int,
    sample: int,
    timeout: float | None,
    jobs: int | None,
) -> None:
    """Learn a model that ranks parses, from dependency treebanks, plain text, or both."""
    if not treebanks and (network or not texts):
        wanted = "--network needs a --treebank" if network else "give a --treebank or a --text"
        raise click.UsageError(f"{wanted} to learn from")
    if network and find_spec("torch") is None:
        raise InputError("--network needs PyTorch: pip install 'ltag[train]'")
    from ltag.models.archive import check_replaceable
    from ltag.models.model import dump
    from ltag.training.course import Classroom, train_probabilities

    check_replaceable(output)

    def report(message: str) -> None:
        click.echo(message, err=True)

    room = Classroom(spec, report, jobs, timeout or Classroom.timeout)
    gold = list(map(_trees, treebanks))
    text = [sentence for path in texts for sentence in sentences.from_file(path)]
    if not gold and not text:
        raise InputError("the files hold no sentence, so there is nothing to learn")
    if network:
        from ltag.training.networks import train_networks

        model = train_networks(room, gold, text, epochs, sample)
    else:
        model = train_probabilities(room, gold, text, iterations)
    dump(model, output)
    report(f"wrote {output}")


def _trees(path: Path) -> list[Sentence]:
    """In the output of `ltag parse`, neither a placeholder nor a worse parse is to be learned."""
    trees = [
        tree
        for tree in read_treebank(path)
        if tree.comments.get("rank", "1") == "1" and tree.comments.get("tree") != "placeholder"
    ]
    if not trees:
        raise InputError(f"'{path}' holds no sentence with a tree, so there is nothing to learn")
    return trees

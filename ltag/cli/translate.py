"""`ltag translate`."""

from __future__ import annotations

from pathlib import Path

import click

from ltag import output
from ltag.cli import options
from ltag.translation.examples import failures
from ltag.translation.results import Translations
from ltag.translation.translator import Translator, load_translator


@click.command(epilog='Example: ltag translate --from en --to de "Who does this dog belong to?"')
@click.option(
    "--from",
    "source",
    required=True,
    metavar="GRAMMAR",
    shell_complete=options.grammar_names,
    help="Parse with this grammar.",
)
@click.option(
    "--to",
    "target",
    required=True,
    metavar="GRAMMAR",
    shell_complete=options.grammar_names,
    help="Write in this grammar.",
)
@click.option(
    "--pairing", type=options.FILE, help="Use this .pairs file, and not the grammars' own."
)
@click.argument("sentence", required=False)
@options.input_file
@options.encoding
@options.split
@options.text_or_json
@click.option(
    "-n",
    "most",
    type=click.IntRange(min=1),
    default=1,
    show_default=True,
    metavar="K",
    help="How many translations to print, best first. Above 1, an empty line ends each sentence.",
)
@options.timeout
@options.grammar_limits
@click.option(
    "--svg",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write the two linked derivations of each translation into this folder.",
)
@click.option("--examples", is_flag=True, help="Run the pairing's examples, in both directions.")
def translate(
    source: str,
    target: str,
    pairing: Path | None,
    sentence: str | None,
    input_file: Path | None,
    split: bool,
    format_name: str,
    most: int,
    timeout: float | None,
    svg: Path | None,
    examples: bool,
) -> None:
    """Translate SENTENCE, a file, or standard input, by a synchronous grammar."""
    if examples and (sentence is not None or input_file is not None):
        raise click.UsageError("give --examples or sentences, not both")
    translator = load_translator(source, target, pairing=pairing)
    if examples:
        click.get_current_context().exit(0 if _run_examples(translator) else 1)
    all_translated = True
    sentences = options.read_input(sentence, input_file, translator.source if split else None)
    for number, words in enumerate(sentences, 1):
        text = words if isinstance(words, str) else " ".join(words)
        result = translator.translate(text, n=most, timeout=timeout)
        if format_name == "json":
            click.echo(output.translations_as_json(result), nl=False, color=True)
        else:
            click.echo(_as_text(result, most), color=True)
        if not result:
            all_translated = False
            click.echo(f"sentence {number}: {result.status}: {result.message}", err=True)
        elif svg is not None:
            import viz

            drawn = {f"{rank}-translation.svg": viz.svg(t) for rank, t in enumerate(result, 1)}
            options.write_pictures(svg, number, text, drawn)
    click.get_current_context().exit(0 if all_translated else 1)


def _run_examples(translator: Translator) -> bool:
    outcomes = list(failures(translator))
    for failure in filter(None, outcomes):
        click.echo(failure)
    click.echo(f"{outcomes.count('')} of {len(outcomes)} translations are as the examples say")
    return not any(outcomes)


def _as_text(result: Translations, most: int) -> str:
    return "\n".join([translation.text for translation in result] + [""] * (most > 1))

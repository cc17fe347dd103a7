"""`ltag check`."""

from __future__ import annotations

import click

from ltag.cli import options


@click.command(epilog="Example: ltag check -g en")
@options.grammar_choice
@click.option("--strict", is_flag=True, help="Exit with 1 if there are warnings.")
def check(grammar_name: str, empty_leaves: bool, strict: bool) -> None:
    """Report all faults of a grammar, each with its file and line.

    Exit status: 2 if there are errors, which keep the grammar from loading; else 0.
    """
    from ltag import checking

    findings = checking.check(grammar_name, empty_leaves=empty_leaves)
    for finding in findings:
        click.echo(finding)
    errors = sum(finding.severity == "error" for finding in findings)
    click.echo(f"{_count(errors, 'error')}, {_count(len(findings) - errors, 'warning')}")
    if errors or (strict and findings):
        raise click.exceptions.Exit(2 if errors else 1)


def _count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"

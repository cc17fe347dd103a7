"""A run as one HTML page with its trees. It has no script and loads nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from html import escape
from importlib.resources import files

from ltag.derivation import Derivation
from ltag.grammar import Grammar
from ltag.reports import measures
from ltag.reports.comparison import Comparison
from ltag.reports.running import Outcome, SuiteRun, trees_of
from ltag.reports.usage import unused_trees
from ltag.trees import Tree

_MOST_UNUSED_DRAWN = 200
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"

Draw = Callable[[Tree | Derivation], str]
"""Gives the SVG of a tree."""


def dumps(
    grammar: Grammar,
    runs: Sequence[SuiteRun],
    draw: Draw,
    most: int,
    comparison: Comparison | None = None,
) -> str:
    """The page, with pictures of the best `most` parses of each sentence."""
    title = escape(f"ltag test: {', '.join(run.name for run in runs)}")
    right, judged = measures.right([outcome for run in runs for outcome in run.outcomes])
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<h1>{right} of {judged} right</h1>",
        f'<p class="note">{title} · <a href="#unused">unused trees</a></p>',
        *_table(runs),
        *(() if comparison is None else _changes(comparison)),
        '<main><input type="checkbox" id="failures"> <label for="failures">Only failures</label>',
    ]
    for run in runs:
        parts.append(f"<section><h2>{escape(run.name)}</h2>")
        parts += [line for outcome in run.outcomes for line in _sentence(outcome, draw, most)]
        parts.append("</section>")
    parts += ["</main>", *_unused(grammar, runs, draw), "</body>\n</html>\n"]
    return "\n".join(parts)


def _table(runs: Sequence[SuiteRun]) -> Iterator[str]:
    headings = "".join(f'<th scope="col">{name}</th>' for name in ("", *measures.HEADINGS))
    yield f'<div class="scroll"><table>\n<tr>{headings}</tr>'
    for name, outcomes, nested in measures.groups(runs):
        cells = "".join(f"<td>{figure}</td>" for figure in measures.figures(outcomes))
        kind = "nested" if nested else "suite"
        yield f'<tr class="{kind}"><th scope="row">{escape(name)}</th>{cells}</tr>'
    yield "</table></div>"
    yield (
        '<p class="note">Coverage: good sentences that parse. Overgeneration: bad ones that parse.'
        " Parses and most: the mean and the maximum for a good sentence that parses.</p>"
    )


def _changes(comparison: Comparison) -> Iterator[str]:
    yield f"<h2>Against the saved run</h2>\n<p>{'<br>'.join(comparison.summary)}</p>"
    for change in comparison.changes:
        wrong = change.new.wrong if change.new.wrong or change.old.wrong else None
        yield _opening(wrong, change.kind, change.new.text, change.summary) + "<ul>"
        for kind, sign, readings in (("gained", "+", change.gained), ("lost", "−", change.lost)):
            for reading in readings:
                yield f'<li class="{kind}">{sign} <code>{escape(reading)}</code></li>'
        yield "</ul></details>"
    for kind, records in (("added", comparison.added), ("removed", comparison.removed)):
        if records:
            yield _opening(None, kind, _counted(len(records), "sentence"), "") + "<ul>"
            yield from (f"<li>{escape(record.text)}</li>" for record in records)
            yield "</ul></details>"


def _sentence(outcome: Outcome, draw: Draw, most: int) -> Iterator[str]:
    expected = outcome.expectation
    wrong = None if expected.doubtful else bool(outcome.faults)
    count = "timeout" if outcome.timed_out else _counted(outcome.count, "parse")
    note = " · ".join([*expected.phenomena, count, f"{outcome.seconds:.2f} s"])
    yield _opening(wrong, {None: "?", True: "FAIL", False: "ok"}[wrong], outcome.text, note)
    yield from (f'<p class="fault">{escape(fault)}</p>' for fault in outcome.faults)
    notes = [str(expected.place or ""), outcome.start and f"as {outcome.start}"]
    notes.append("" if outcome.message in outcome.faults else outcome.message)
    yield f'<p class="note">{escape(" · ".join(filter(None, notes)))}</p>'
    for rank, parse in enumerate(outcome.parses[:most], 1):
        arcs = " ".join(map(str, parse.dependencies))
        caption = escape(f"parse {rank} of {outcome.count}, score {parse.score:g}: {arcs}")
        pictures = f'<div class="pictures">{draw(parse.derived)}{draw(parse.derivation)}</div>'
        yield f"<figure><figcaption>{caption}</figcaption>{pictures}</figure>"
    yield "</details>"


def _unused(grammar: Grammar, runs: Sequence[SuiteRun], draw: Draw) -> Iterator[str]:
    unused = unused_trees(grammar, trees_of(runs))
    total = sum(map(len, unused.values()))
    yield f'<h2 id="unused">Unused trees: {total} of {len(grammar.trees)}</h2>'
    for family, names in unused.items():
        yield _opening(None, str(len(names)), family or "in no family", "")
        for name in names:
            tree = grammar.trees[name]
            caption = escape(
                " · ".join(filter(None, (name, tree.description, str(tree.place or ""))))
            )
            picture = (
                draw(tree) if total <= _MOST_UNUSED_DRAWN else f"<code>{escape(str(tree))}</code>"
            )
            picture = f'<div class="pictures">{picture}</div>'
            yield f"<figure><figcaption>{caption}</figcaption>{picture}</figure>"
        yield "</details>"


def _opening(wrong: bool | None, mark: str, text: str, note: str) -> str:
    kind = {None: "plain", True: "fail", False: "ok"}[wrong]
    return (
        f'<details class="{kind}"><summary><span class="mark">{mark}</span> '
        f'<bdi>{escape(text)}</bdi> <span class="note">{escape(note)}</span></summary>'
    )


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"

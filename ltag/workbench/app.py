"""The routes. They read the query and leave the work to the other modules.

Only `/` and its query are a promise to users. `/api/` and `/static/` serve the page alone.
"""

from __future__ import annotations

import mimetypes
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from flask import Flask, Response, request, send_file
from werkzeug.exceptions import HTTPException

from ltag.errors import InputError, LtagError
from ltag.grammar import Grammar
from ltag.naming import find_trees
from ltag.reloading import LiveGrammar
from ltag.results import Parse
from ltag.workbench import guards, verdicts
from ltag.workbench.catalogue import Catalogue, describe_entry, describe_tree
from ltag.workbench.pictures import describe_reading, shown_stage
from ltag.workbench.pool import Pool
from ltag.workbench.readings import MOST_READINGS, Choice, Question
from viz.formats import file_content
from viz.scene import Item

Json = dict[str, Any]

_TREES_AT_ONCE = 24
_DOWNLOADS = {"svg": "image/svg+xml", "tex": "application/x-tex"}


def create_app(live: LiveGrammar, name: str, timeout: float = 30) -> Flask:
    """The workbench for a grammar. `timeout` is the seconds that one parse may take."""
    # Windows may have scripts registered as plain text, and browsers refuse such modules.
    mimetypes.add_type("text/javascript", ".js")
    app, pool = Flask(__name__), Pool(live)
    app.before_request(guards.refuse_strangers)
    guards.keep_limits(app)
    app.after_request(guards.add_headers)
    latest = Catalogue(pool.edition().definition)

    def catalogue() -> Catalogue:
        nonlocal latest
        definition = pool.edition().definition
        if latest.definition is not definition:
            latest = Catalogue(definition)
        return latest

    @contextmanager
    def chosen_parse() -> Iterator[Parse]:
        question, rank = _question(), _number("reading", 1) or 1
        with pool.lend(question.sentence) as reader:
            result = reader.readings(question, timeout).result
            if rank > min(result.count, MOST_READINGS):
                raise InputError(result.message or f"there is no reading {rank} to show")
            yield result[rank - 1]

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/status")
    def status() -> Json:
        edition = pool.edition()
        definition = edition.definition
        return {
            "name": name,
            "version": edition.version,
            "error": edition.error,
            "start": definition.start,
            "trees": len(definition.trees),
            "families": len(definition.families),
            "examples": [
                {"sentence": example.sentence, "start": example.start}
                for example in definition.examples
                if example.grammatical
            ][:6],
        }

    @app.get("/api/parse")
    def parse() -> Json:
        question = _question()
        with pool.lend(question.sentence) as reader:
            return reader.outcome(question, timeout)

    @app.get("/api/reading")
    def reading() -> Json:
        with chosen_parse() as parse:
            return describe_reading(parse, _number("step", 1), _features())

    @app.get("/api/contents")
    def contents() -> Json:
        return catalogue().contents()

    @app.get("/api/trees")
    def trees() -> Json:
        first = _number("first", 0) or 0
        return catalogue().describe(_text("name"), _features(), first, _TREES_AT_ONCE)

    @app.get("/api/tree")
    def tree() -> Json:
        found = pool.edition().definition.trees.get(_text("name"))
        if found is None:
            raise InputError(f"the grammar has no tree '{_text('name')}'")
        return describe_tree(found, features=True)

    @app.get("/api/lexicon")
    def lexicon() -> Json:
        word = _text("word")
        with pool.lend() as reader:
            entries = reader.grammar.lookup(word) if word else []
        return {"entries": list(map(describe_entry, entries)), **catalogue().lemmas(word)}

    @app.get("/api/suites")
    def suites() -> Json:
        return {"suites": verdicts.list_suites(Grammar(pool.edition().definition))}

    @app.get("/api/verdicts")
    def some_verdicts() -> Json:
        suite, first = _number("suite", 0) or 0, _number("first", 0) or 0
        with pool.lend() as reader:
            return {"verdicts": verdicts.next_verdicts(reader.grammar, suite, first, timeout)}

    @app.get("/api/download/<any(derived, derivation, trees):what>.<any(svg, tex):suffix>")
    def download(what: str, suffix: str) -> Response:
        if what == "trees":
            name = _text("name")
            return _attachment(find_trees(pool.edition().definition, name), name, suffix)
        with chosen_parse() as parse:
            derived = shown_stage(parse, _number("step", 1)).tree
            title = f"{_text('s')[:50].lower()} {_number('reading', 1) or 1} {what}"
            return _attachment(derived if what == "derived" else parse.derivation, title, suffix)

    @app.errorhandler(LtagError)
    def faulty_input(error: LtagError) -> tuple[Json, int]:
        return {"error": str(error)}, 400

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    return app


def _attachment(item: Item, title: str, suffix: str) -> Response:
    content = file_content(item, f".{suffix}", features=_features()).encode()
    stem = "-".join(re.findall(r"\w+", title)) or "tree"
    return send_file(
        BytesIO(content), _DOWNLOADS[suffix], as_attachment=True, download_name=f"{stem}.{suffix}"
    )


def _question() -> Question:
    parts = [choice.partition(":") for choice in request.args.getlist("choice")]
    if any(answer not in ("yes", "no") for answer, _, _ in parts):
        raise InputError("a choice is 'yes:' or 'no:' and the key of a discriminant")
    choices = tuple(Choice(key, answer == "yes") for answer, _, key in parts)
    return Question(_text("s"), _text("start") or None, choices)


def _text(name: str) -> str:
    return request.args.get(name, "").strip()


def _features() -> bool:
    return _text("features") == "1"


def _number(name: str, least: int) -> int | None:
    text = _text(name)
    if text and not (re.fullmatch(r"[0-9]{1,9}", text) and int(text) >= least):
        raise InputError(f"'{name}' must be a whole number from {least}, not '{text}'")
    return int(text) if text else None

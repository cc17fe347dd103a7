"""Completion of commands, trees, families, nodes, files and listed words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ltag.errors import InputError
from ltag.grammar import definition_of
from ltag.naming import LETTERS
from ltag.nodes import Kind
from ltag.shell.commands import COMMANDS, find_command
from ltag.shell.session import Session
from ltag.trees import initial_categories

_MOST_WORDS = 200
_SPELLED_OUT = {letter: name for name, letter in LETTERS.items()}


class ShellCompleter(Completer):
    """Offers what the command's usage line names at the cursor."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        *earlier, typed = re.split(r"\s+", document.text_before_cursor.lstrip())
        if not earlier and typed.startswith(":"):
            for command in COMMANDS.values():
                if command.name.startswith(typed[1:]):
                    yield Completion(f":{command.name}", -len(typed), display_meta=command.summary)
            return
        name, kind = _expected(earlier)
        if kind == "FILE":
            paths = PathCompleter(expanduser=True)
            yield from paths.get_completions(Document(typed), complete_event)
            return
        for text in dict.fromkeys(self._candidates(name, kind, typed)):
            spellings = [text]
            if text[:1] in _SPELLED_OUT and kind == "TREE":
                spellings += [text[1:], _SPELLED_OUT[text[0]] + text[1:]]
            if any(spelling.startswith(typed) for spelling in spellings):
                yield Completion(text, -len(typed))

    def _candidates(self, command: str, kind: str, typed: str) -> Iterable[str]:
        grammar = self._session.grammar
        match kind:
            case "TREE":
                trees = grammar.trees.items()
                if command not in ("substitute", "adjoin", "attach"):
                    return grammar.trees
                kind_of = command == "adjoin", command == "attach"
                return [name for name, t in trees if (t.is_auxiliary, bool(t.members)) == kind_of]
            case "FAMILY":
                return grammar.families
            case "CATEGORY":
                return sorted(initial_categories(grammar.trees.values()))
            case "NODE":
                return self._nodes(command == "substitute")
            case "COMMAND":
                return COMMANDS
            case "WORD" | "SENTENCE" if typed:
                table = definition_of(grammar).lexicon.lexemes.text
                listed = re.finditer(rf"\n({re.escape(typed)}[^\t]*)", f"\n{table}")
                return [match[1] for match in islice(listed, _MOST_WORDS)]
        return kind.split("|") if "|" in kind else ()

    def _nodes(self, substitution: bool) -> list[str]:
        """The nodes that take the operation: by name, or by address if the name is not unique."""
        if not self._session.steps:
            return []
        tree = self._session.steps[-1][0]
        names = [node.name for node in tree.nodes]
        return [
            node.name if names.count(node.name) == 1 else str(address)
            for address, node in zip(tree.addresses, tree.nodes, strict=True)
            if (node.kind is Kind.SUBSTITUTION if substitution else node.takes_adjunction)
        ]


def _expected(earlier: list[str]) -> tuple[str, str]:
    """The command, and the word of its usage line for the argument after these."""
    if not earlier or not earlier[0].startswith(":"):
        return "", "SENTENCE"
    try:
        command = find_command(earlier[0][1:])
    except InputError:
        return "", ""
    kinds = [word.strip("[]") for word in command.arguments.split()]
    if kinds == ["SENTENCE"]:
        return command.name, "SENTENCE"
    return command.name, "".join(kinds[len(earlier) - 1 : len(earlier)])

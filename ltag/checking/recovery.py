"""Reading a faulty .ltag grammar to its end.

The reader stops at its first error. So the faulty declaration is blanked out, together with those
that use it, and the rest is read again. Lines and columns stay as they were.
"""

from __future__ import annotations

import re
from pathlib import Path

from ltag.checking.outline import Declaration, File, Outline, fits
from ltag.checking.syntax_errors import parse, syntax_errors
from ltag.checking.undefined import undefined_names
from ltag.definition import Definition
from ltag.errors import GrammarError, InputError, Place
from ltag.files import real_path
from ltag.naming import has_letter
from ltag.notation.reader import read_grammar

_LEXEME = re.compile(r'("([^"\\\n]|\\.)+"|[^\s(){},]+)(\([^()]*\))?')
_MISSING = re.compile(
    r"(undefined (?!value|cell|parameter)[^']*|no initial tree has the root )'(.*?)'"
)
_MOST_REREAD = 500_000
"""How many words may be read again in all, which keeps a large grammar's check to seconds."""
_LEAST_COST = 1000


class Recovery:
    """The `errors` of a grammar. It is `legible` if all its files can be read and parsed."""

    def __init__(self, outline: Outline) -> None:
        self.errors: list[InputError] = []
        self.legible = not outline.unread
        self._outline = outline
        self._texts = {file: file.text for file in outline.files.values()}
        self._blanked: set[Declaration] = set()

    def read(self, main: Path, first: GrammarError) -> Definition | None:
        """What is left of a grammar whose `first` error is known, if anything is."""
        if first.cause.startswith("this is format"):
            self.errors, self.legible = [first], False
            return None
        self._survey()
        if not self.errors and not self._mend(first):
            return None
        budget = _MOST_REREAD
        while budget > 0:
            budget -= max(_LEAST_COST, sum(len(text.split()) for text in self._texts.values()))
            try:
                return read_grammar(self._open(main), main, self._open)
            except GrammarError as error:
                if not self._mend(error):
                    return None
        cause = "the search for errors stopped here; mend these and check again"
        self.errors.append(InputError(cause, Place(str(main), 1)))
        return None

    def _open(self, path: Path, wanted_at: Place | None = None) -> str:
        if real_path(path) not in self._outline.files:
            raise GrammarError(f"cannot read '{path}'", wanted_at)
        return self._texts[self._outline.files[real_path(path)]]

    def _survey(self) -> None:
        """Find the errors that need no compiling, since each compilation finds only one."""
        faults: list[tuple[Declaration, InputError]] = []
        parsed = {}
        for declaration in self._outline.declarations:
            if (syntax := parse(declaration)) is None:
                faults += [(declaration, error) for error in syntax_errors(declaration)]
                self.legible = False
            else:
                parsed[declaration] = syntax
        faults += [fault for fault in self._outline.unread.items() if fault[0] in parsed]
        faults += undefined_names(self._outline, parsed)
        for declaration, error in faults:
            self.errors.append(error)
            self._drop(declaration)

    def _mend(self, error: GrammarError) -> bool:
        """Note an error and take its cause away. False if that cannot be done."""
        declaration = self._outline.at(error.place)
        if not self._follows(error):
            self.errors.append(error)
        if error.place is None or declaration is None or declaration in self._blanked:
            return False
        file = declaration.file
        position = file.position(error.place)
        listed = declaration.keyword == "words" and position > declaration.tokens[-1].position
        if listed and (lexeme := _LEXEME.match(self._texts[file], position)):
            self._blank(file, *lexeme.span())
        else:
            self._drop(declaration, with_users="already defined" not in error.cause)
        return error.cause != "the grammar has no trees"

    def _follows(self, error: GrammarError) -> bool:
        """Whether an error may come only from what was blanked out."""
        if error.cause == "the grammar has no trees":
            return bool(self.errors)
        missing = _MISSING.match(error.cause)
        if missing is None or "(in '" in error.cause:
            return False
        if self._outline.unread:
            return True
        name, gone = missing[2], self._blanked
        if "node" in missing[1] or "root" in missing[1]:
            pieces = {piece for d in gone if d.name for piece in self._outline.pieces(d)}
            written = {text for piece in pieces for text in piece.mentions}
            return any(fits(name, text) or fits(name, text.partition("_")[0]) for text in written)
        in_family = has_letter(name)
        return any(d.name == name or (in_family and d.keyword == "family") for d in gone)

    def _drop(self, declaration: Declaration, with_users: bool = True) -> None:
        pending = [declaration]
        while pending:
            dropped = pending.pop()
            if dropped not in self._blanked:
                self._blanked.add(dropped)
                self._blank(dropped.file, dropped.start, dropped.end)
                if dropped.name and with_users:
                    pending += [d for d in self._outline.declarations if _uses(d, dropped.name)]

    def _blank(self, file: File, start: int, end: int) -> None:
        text = self._texts[file]
        # A semicolon on each line, as the lexer needs quadratic time for a run of blank lines.
        blank = "\n".join(line and ";".ljust(len(line)) for line in text[start:end].split("\n"))
        self._texts[file] = text[:start] + blank + text[end:]


def _uses(declaration: Declaration, name: str) -> bool:
    return name in declaration.mentions and declaration.name != name

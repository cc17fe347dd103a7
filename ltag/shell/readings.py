"""The commands about the current sentence."""

from __future__ import annotations

from ltag import explaining
from ltag.errors import InputError
from ltag.results import Result
from ltag.shell.rendering import outcome, parse_text
from ltag.shell.session import Session

_MOST_CHOICES = 20


def parse(session: Session, sentence: str) -> str:
    """Parse a sentence and show its best reading."""
    session.sentence, session.results, session.offered = None, [], []
    result = session.grammar.parse(sentence, start=session.start, timeout=session.timeout)
    session.sentence, session.results = sentence, [result]
    if not result:
        session.status, session.shown = max(session.status, 1), None
        return outcome(result) + " (:explain says why)" * (result.status == "no-parse")
    hint = " (:next steps through them, :choices tells them apart)" * (result.count > 1)
    return f"{outcome(result, hint)}\n\n{_show(session, 0)}"


def following(session: Session) -> str:
    """Show the next reading."""
    return _show(session, session.rank + 1)


def previous(session: Session) -> str:
    """Show the reading before."""
    return _show(session, session.rank - 1)


def reading(session: Session, number: str | None = None) -> str:
    """Show the reading of this number, or the current one again."""
    return _show(session, session.rank if number is None else _number(number) - 1)


def explain(session: Session, *words: str) -> str:
    """Say why the sentence has no parse, or what its readings differ in."""
    if words:
        parse(session, " ".join(words))
    return "\n".join(explaining.explain(session.grammar, _current(session), session.start))


def choices(session: Session) -> str:
    """List the discriminants that tell the remaining readings apart."""
    result = _parsed(session)
    found = explaining.discriminants(result)
    session.offered = found[:_MOST_CHOICES]
    if not found:
        return "one reading is left" if result.count == 1 else "no choice tells the readings apart"
    lines = [
        f"{number:3}  {choice.text}  ({choice.readings} of {result.count})"
        for number, choice in enumerate(session.offered, 1)
    ]
    if more := len(found) - len(session.offered):
        lines.append(f"     and {more} more")
    return "\n".join([*lines, ":yes N keeps the readings with a choice, and :no N the others"])


def yes(session: Session, number: str) -> str:
    """Keep the readings that make this choice."""
    return _choose(session, number, True)


def no(session: Session, number: str) -> str:
    """Drop the readings that make this choice."""
    return _choose(session, number, False)


def back(session: Session) -> str:
    """Take back the last :yes or :no."""
    if len(session.results) < 2:
        raise InputError("no choice has been made")
    session.results.pop()
    return f"{_show(session, 0)}\n\n{choices(session)}"


def _choose(session: Session, number: str, wanted: bool) -> str:
    result = _parsed(session)
    if not session.offered:
        choices(session)
    if not 1 <= _number(number) <= len(session.offered):
        raise InputError(f"there is no choice {number}; :choices lists them")
    key = session.offered[_number(number) - 1].key
    session.results.append(explaining.narrow(result, {key: wanted}))
    return f"{_show(session, 0)}\n\n{choices(session)}"


def _show(session: Session, rank: int) -> str:
    result = _parsed(session)
    if not 0 <= rank < result.count:
        raise InputError(f"there is no reading {rank + 1}: the sentence has {result.count}")
    found = result[rank]
    session.rank, session.shown = rank, found
    heading = f"reading {rank + 1} of {result.count}, score {found.score:g}"
    return f"{heading}\n\n{parse_text(result, found, session.features)}"


def _current(session: Session) -> Result:
    if not session.results:
        raise InputError("type a sentence first")
    return session.results[-1]


def _parsed(session: Session) -> Result:
    if not (result := _current(session)):
        raise InputError("the sentence has no readings; :explain says why")
    return result


def _number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise InputError(f"expected a number, not '{text}'") from None

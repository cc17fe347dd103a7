"""What programs can rely on, as docs/stability.md lists it, is all still there.

stored/surface.txt has a line for each public name, parameter and flag. Lines may be added, by
running this file, and never removed.
"""

import dataclasses
import inspect
from enum import Enum
from importlib import import_module
from pathlib import Path

import click
from commands import all_commands

RECORD = Path(__file__).parent / "stored" / "surface.txt"
PACKAGES = "ltag", "ltag.checking", "viz", "grammar_de", "grammar_de.roles"


def parameters(name, function):
    """A positional parameter keeps its place, and an optional one stays optional."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if not parameter.name.startswith("_") and parameter.name not in ("self", "cls"):
            where = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}:"
            yield f"{name}({where}{parameter.name}{'=' * (parameter.default != parameter.empty)})"


def members(name, owner):
    yield name
    if issubclass(owner, Enum):
        yield from (f"{name}.{member.name}" for member in owner)
        return
    fields = [f.name for f in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    for attribute in [*fields, *vars(owner)]:
        value = inspect.getattr_static(owner, attribute, None)
        if isinstance(value, classmethod) or inspect.isfunction(value):
            if not attribute.startswith("_"):
                yield from parameters(f"{name}.{attribute}", getattr(owner, attribute))
        elif not attribute.startswith("_"):
            yield f"{name}.{attribute}"


def surface():
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value = getattr(package, name)
            describe = members if inspect.isclass(value) else parameters
            yield from describe(f"{package.__name__}.{name}", value)
    for path, command in all_commands().items():
        words = " ".join(["$ ltag", *path])
        yield words
        for option in (own for own in command.params if isinstance(own, click.Option)):
            yield from (f"{words} {flag}" for flag in option.opts + option.secondary_opts)
            choices = getattr(option.type, "choices", ())
            yield from (f"{words} {option.opts[-1]} {choice}" for choice in choices)


def test_the_surface_is_the_recorded_one():
    recorded, present = set(RECORD.read_text("utf-8").splitlines()), set(surface())
    assert sorted(recorded - present) == [], "this breaks programs"
    assert sorted(present - recorded) == [], "if these are meant to be public, record them"


if __name__ == "__main__":
    lines = {*RECORD.read_text("utf-8").splitlines(), *surface()}
    RECORD.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")

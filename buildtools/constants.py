"""Writing a module's constants out, so that the C compiler can fold them.

A constant is a number that a module of the package assigns to a name in capitals.
"""

from __future__ import annotations

import ast
from collections.abc import Mapping


def written_out(text: str, modules: Mapping[str, ast.Module]) -> str:
    """A module's source with each use of a constant replaced by its value, line for line."""
    module, lines = ast.parse(text), text.encode().splitlines(keepends=True)
    values = _defined_in(module)
    for node in module.body:
        if isinstance(node, ast.ImportFrom) and node.module and node.module in modules:
            theirs = _defined_in(modules[node.module])
            values |= {a.name: theirs[a.name] for a in node.names if a.name in theirs}
    uses = [
        (node.lineno - 1, node.col_offset, node.id)
        for node in ast.walk(module)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in values
    ]
    for row, column, name in sorted(uses, reverse=True):
        line = lines[row]
        lines[row] = line[:column] + f"({values[name]})".encode() + line[column + len(name) :]
    return b"".join(lines).decode()


def _defined_in(module: ast.Module) -> dict[str, int | float]:
    values: dict[str, int | float] = {}
    for node in module.body:
        if isinstance(node, ast.Assign):
            names = {part.id for part in ast.walk(node.value) if isinstance(part, ast.Name)}
            if names <= {"range"}:
                exec(ast.unparse(node), {}, values)
    return {
        name: value
        for name, value in values.items()
        if name.isupper() and type(value) in (int, float)
    }

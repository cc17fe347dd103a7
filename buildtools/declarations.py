"""Cython's declarations (a .pxd file) for a module, read off its ordinary type annotations.

So the core is plain Python that runs without Cython, and mypy checks the types that C gets:

- `int`, `float` and `bool` are machine numbers. A number of any size needs another name, as `Mask`.
- A class has the attributes that are annotated in its body, and no others. It stays an ordinary
  class if it has a decorator, or a base class that is not compiled.
- A function becomes a C function, unless it is a generator, has a decorator or a `*` in its
  parameters, or is a special method. Python code can call it unless its name begins with `_`.
- The types of local variables are inferred. Annotate those that come out of a Python container.
- A variable of the module is a C variable if it is private and annotated.
"""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping

_NUMBERS = {"int": "Py_ssize_t", "float": "double", "bool": "bint"}
_BUILTINS = ("list", "dict", "set", "frozenset", "tuple", "str", "bytes")


class Declarations:
    """`modules` has every module of the package by its name, and `compiled` names some of them."""

    def __init__(self, modules: Mapping[str, ast.Module], compiled: Collection[str]) -> None:
        self._modules = modules
        classes = [
            (name, node)
            for name in compiled
            for node in modules[name].body
            if isinstance(node, ast.ClassDef) and not node.decorator_list
        ]
        self._homes: dict[str, str] = {}
        """The module of each compiled class."""
        for _ in classes:
            for name, node in classes:
                if all(ast.unparse(base) in self._homes for base in node.bases):
                    assert self._homes.setdefault(node.name, name) == name, f"two {node.name}s"
        self._bases = {ast.unparse(base) for _, node in classes for base in node.bases}
        self._visible: set[str] = set()

    def of(self, module: str) -> str:
        """The text of a module's .pxd file."""
        body = self._modules[module].body
        self._visible = {name for name, home in self._homes.items() if home == module}
        lines = ["cimport cython", *(f"cdef class {name}" for name in sorted(self._visible))]
        for node in body:
            if isinstance(node, ast.ImportFrom) and node.module in self._modules:
                lines += self._imports(str(node.module), [alias.name for alias in node.names])
        for node in body:
            if isinstance(node, ast.ClassDef) and node.name in self._visible:
                lines += self._class(node)
            elif isinstance(node, ast.FunctionDef):
                lines += self._function(node, "")
            elif isinstance(node, ast.AnnAssign) and ast.unparse(node.target).startswith("_"):
                lines.append(f"cdef {self._type(node.annotation)} {ast.unparse(node.target)}")
        return "\n".join(lines) + "\n"

    def _imports(self, module: str, names: list[str]) -> Iterator[str]:
        for name in names:
            if self._homes.get(name) == module:
                self._visible.add(name)
                yield f"from {module} cimport {name}"

    def _class(self, node: ast.ClassDef) -> Iterator[str]:
        if node.name not in self._bases and not node.bases:
            yield "@cython.final"
        yield f"cdef class {node.name}{''.join(f'({ast.unparse(b)})' for b in node.bases)}:"
        yield "    pass"
        for member in node.body:
            if isinstance(member, ast.AnnAssign):
                name = ast.unparse(member.target)
                access = "cdef" if name.startswith("_") else "cdef public"
                yield f"    {access} {self._type(member.annotation)} {name}"
            elif isinstance(member, ast.FunctionDef):
                yield from self._function(member, "    ")

    def _function(self, node: ast.FunctionDef, indent: str) -> Iterator[str]:
        inside, arguments = list(ast.walk(node))[1:], node.args
        is_private = node.name.startswith("_")
        closures = () if is_private else (ast.Lambda, ast.GeneratorExp, ast.FunctionDef)
        if (
            node.decorator_list
            or node.name.startswith("__")
            or (arguments.vararg or arguments.kwarg or arguments.kwonlyargs)
            or any(isinstance(part, (ast.Yield, ast.YieldFrom, *closures)) for part in inside)
        ):
            return
        variables = {
            part.target.id: self._type(part.annotation)
            for part in inside
            if isinstance(part, ast.AnnAssign) and isinstance(part.target, ast.Name)
        }
        if typed := [f"{name}={kind}" for name, kind in variables.items()]:
            yield f"{indent}@cython.locals({', '.join(typed)})"
        required = len(arguments.args) - len(arguments.defaults)
        parameters = [
            (f"{self._type(argument.annotation)} " if argument.annotation else "")
            + argument.arg
            + ("" if number < required else "=*")
            for number, argument in enumerate(arguments.args)
        ]
        returned = self._type(node.returns)
        signature = f"{returned} {node.name}({', '.join(parameters)})"
        # The default, -1, is a common result, and each would cost a look for an exception.
        failure = " except? -2147483647" if returned == _NUMBERS["int"] else ""
        yield f"{indent}{'cdef' if is_private else 'cpdef'} {signature}{failure}"

    def _type(self, annotation: ast.expr | None) -> str:
        """The C type for an annotation. None is an object, which is faster than `void`."""
        match annotation:
            case ast.Name(name) if name in _NUMBERS:
                return _NUMBERS[name]
            case ast.Name(name) | ast.Subscript(ast.Name(name)):
                return name if name in _BUILTINS or name in self._visible else "object"
            case ast.BinOp(left, ast.BitOr(), ast.Constant(None)):
                kind = self._type(left)
                return "object" if kind in _NUMBERS.values() else kind
        return "object"

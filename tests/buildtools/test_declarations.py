import ast

from buildtools.constants import written_out
from buildtools.declarations import Declarations

OTHER = """
LEFT, RIGHT = range(2)
WIDE = 1 << 4
NAME = "text"
class Vector: ...
"""
SOURCE = """
from other import NAME, RIGHT, WIDE, Vector
_NONE = -1
_shared: Vector = Vector()

class Record(NamedTuple):
    size: int

class Walker:
    size: int
    _seen: Vector | None
    mask: Mask

    def __init__(self, size: int) -> None: ...

    def walk(self, side: int, weight: float = 0.0) -> bool:
        step: Vector = self.steps["ä", RIGHT]
        return side - _NONE == WIDE or NAME

    def _count(self, limit: int | None) -> int: ...

    def each(self):
        yield self
"""
MODULES = {"other": ast.parse(OTHER), "own": ast.parse(SOURCE)}


def test_the_c_types_are_read_off_the_annotations():
    assert Declarations(MODULES, MODULES).of("own").splitlines() == [
        "cimport cython",
        "cdef class Walker",
        "from other cimport Vector",
        "cdef Vector _shared",
        "@cython.final",
        "cdef class Walker:",
        "    pass",
        "    cdef public Py_ssize_t size",
        "    cdef Vector _seen",
        "    cdef public object mask",
        "    @cython.locals(step=Vector)",
        "    cpdef bint walk(self, Py_ssize_t side, double weight=*)",
        "    cdef Py_ssize_t _count(self, object limit) except? -2147483647",
    ]


def test_constants_are_written_out_and_every_line_keeps_its_number():
    pairs = zip(SOURCE.splitlines(), written_out(SOURCE, MODULES).splitlines(), strict=True)
    assert [new.strip() for old, new in pairs if new != old] == [
        'step: Vector = self.steps["ä", (1)]',
        "return side - (-1) == (16) or NAME",
    ]

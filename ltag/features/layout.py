"""How a feature graph is laid out as a sequence of integers, its *code*.

    roots  cells  size  |  root ...  |  cell ...  arcs ...  |  table ...
    the header                          the body

The header counts the roots, the cells, and the integers of the body.
A cell is a number shifted left by two bits, and a tag in those:

- ATOMS: the number of a set of atoms.
- STRUCTURE: the distance to its arcs. They begin with their count, and each is the number of a
  feature and the distance from the cell to its value, in the alphabetical order of the features.
- FORWARD, only in a store: the place of the cell that it was unified with.

A table is the number of a correlated set, followed by the cell of each of its columns.
Since a body holds only distances, loading it into a store is one copy of memory.
"""

ROOTS, CELLS, SIZE, HEADER = range(4)

ATOMS, STRUCTURE, FORWARD = range(3)
TAG = 3

NO_ATOMS, FREE_SET, ANY_ATOM_SET = range(3)
"""The numbers of the empty set, of `atoms.FREE` and of `atoms.ANY_ATOM`."""

FREE_CELL, ANY_ATOM_CELL = 1 << 2, 2 << 2

NO_COLUMNS = 0
"""The number of the table at which every row ends."""

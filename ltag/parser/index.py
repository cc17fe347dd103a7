# cython: infer_types=True
"""The chart's indexes, and its queue of what is put off."""

from __future__ import annotations

from ltag.containers import Ints, IntTable


class Index:
    """Items by a place of three numbers, and there in *groups* by a key.

    A *view* is an item as its neighbour sees it: with its far edge, and the gap that it then has.
    Groups and views are linked lists in the order of their coming, and end with -1.
    """

    keys: Ints
    next_groups: Ints
    first_views: Ints
    items: Ints
    far_edges: Ints
    gaps: Ints
    next_views: Ints
    _places: IntTable
    """The first group of each place."""
    _groups: IntTable
    _last_groups: Ints
    """By the first group of a place."""
    _last_views: Ints

    def __init__(self) -> None:
        self.keys, self.next_groups, self.first_views = Ints(), Ints(), Ints()
        self.items, self.far_edges, self.gaps, self.next_views = Ints(), Ints(), Ints(), Ints()
        self._places, self._groups = IntTable(), IntTable()
        self._last_groups, self._last_views = Ints(), Ints()

    def first_group(self, a: int, b: int, c: int) -> int:
        """The first group at a place."""
        return self._places.get(a, b, c, 0)

    def first_view(self, a: int, b: int, c: int) -> int:
        """The first view at a place that has only one group."""
        group = self._places.get(a, b, c, 0)
        return -1 if group < 0 else self.first_views.data[group]

    def has_group(self, a: int, b: int, c: int, key: int) -> bool:
        """Whether a place has the group of a key."""
        return self._groups.get(a, b, c, key) >= 0

    def group(self, a: int, b: int, c: int, key: int) -> int:
        """The group of a key at a place, which is made if there is none."""
        group = self._groups.get(a, b, c, key)
        if group < 0:
            group, first = self.keys.size, self._places.get(a, b, c, 0)
            self._groups.put(a, b, c, key, group)
            self.keys.append(key)
            self.next_groups.append(-1)
            self.first_views.append(-1)
            self._last_views.append(-1)
            self._last_groups.append(group)
            if first < 0:
                self._places.put(a, b, c, 0, group)
            else:
                self.next_groups.data[self._last_groups.data[first]] = group
                self._last_groups.data[first] = group
        return group

    def add(self, group: int, item: int, far_edge: int, gap: int) -> int:
        """A new view, the last of its group. With the group -1 it stands alone."""
        view = self.items.size
        self.items.append(item)
        self.far_edges.append(far_edge)
        self.gaps.append(gap)
        self.next_views.append(-1)
        if group >= 0:
            if self._last_views.data[group] < 0:
                self.first_views.data[group] = view
            else:
                self.next_views.data[self._last_views.data[group]] = view
            self._last_views.data[group] = view
        return view


class Queue:
    """Tasks by their cost, the least first, and among equals in the order of their coming.

    A task is a place in `tasks`. Its cost stands there, and whoever adds it appends the rest.
    """

    tasks: Ints
    heap: Ints

    def __init__(self) -> None:
        self.tasks, self.heap = Ints(), Ints()

    def least(self) -> int:
        """The cost of the next task. There must be one."""
        return self.tasks.data[self.heap.data[0]]

    def push(self, cost: int) -> None:
        """Begin a task."""
        heap, task, place = self.heap, self.tasks.size, self.heap.size
        self.tasks.append(cost)
        heap.append(task)
        while place and self._precedes(task, heap.data[(place - 1) >> 1]):
            heap.data[place] = heap.data[(place - 1) >> 1]
            place = (place - 1) >> 1
        heap.data[place] = task

    def pop(self) -> int:
        """Take the next task."""
        heap, first, place = self.heap, self.heap.data[0], 0
        last = heap.pop()
        while 2 * place + 1 < heap.size:
            child = 2 * place + 1
            if child + 1 < heap.size and self._precedes(heap.data[child + 1], heap.data[child]):
                child += 1
            if self._precedes(last, heap.data[child]):
                break
            heap.data[place], place = heap.data[child], child
        if heap.size:
            heap.data[place] = last
        return first

    def _precedes(self, task: int, other: int) -> bool:
        cost, other_cost = self.tasks.data[task], self.tasks.data[other]
        return cost < other_cost or (cost == other_cost and task < other)

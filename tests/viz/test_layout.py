"""The geometry, on random trees: nothing overlaps, and leaves keep their order."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltag.nodes import preorder
from viz import arcs, text_writer
from viz.figure import figure_of
from viz.geometry import trace
from viz.layout import Size, Spacing, lay_out
from viz.matrices import Value
from viz.scene import Scene, Vertex

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)


@st.composite
def scenes(draw):
    rng = draw(st.randoms(use_true_random=True))
    vertices = []
    for number in range(draw(st.integers(1, 24))):
        vertex = Vertex(f"<{number}{'w' * rng.choice([0, 0, 2, 14])}>")
        vertex.constraint = rng.choice(["", "", "", "SA(βone, βtwo)"])
        for side in rng.choice(["", "", "t", "tb"]):
            rows = [Value("f", atoms="x" * rng.randint(1, 20)) for _ in range(rng.randint(1, 5))]
            vertex.matrices.append(Value(side, children=rows))
        if vertices:
            rng.choice(vertices[-5:]).children.append(vertex)
        vertices.append(vertex)
    vertices = preorder(vertices[0])
    pairs = list(combinations(vertices, 2))
    return Scene("", vertices, rng.sample(pairs, min(2, len(pairs))))


def apart(a, b):
    return a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


def assert_clear(points, rects):
    for rect in rects:
        left, top, right, bottom = rect
        assert not any(left < x < right and top < y < bottom for x, y in points)


@seeded
@given(scenes())
def test_boxes_are_apart_and_leaves_in_order(scene):
    rects = {vertex: node.rect for vertex, node in figure_of(scene).nodes.items()}
    assert all(apart(a, b) for a, b in combinations(rects.values(), 2))
    leaves = [rects[vertex] for vertex in scene.vertices if not vertex.children]
    assert all(a.right < b.left for a, b in pairwise(leaves))


@seeded
@given(scenes())
def test_edges_and_arcs_avoid_labels_and_matrices(scene):
    figure = figure_of(scene)
    curves = [(start, start, end, end) for start, end, _ in figure.edges]
    curves += [curve for arc in figure.arcs for curve in arc]
    assert len(figure.arcs) == len(scene.links)
    points = [point for curve in curves for point in trace(curve, 100)]
    assert_clear(points, [rect.grown(-0.01) for rect in figure.inked])


@seeded
@given(scenes())
def test_an_arc_finds_a_way_where_no_single_curve_fits(scene):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arcs, "_candidates", lambda first, second: [])
        figure = figure_of(scene)
    for arc in figure.arcs:
        assert all(a[-1] == b[0] for a, b in pairwise(arc))
        assert_clear([point for curve in arc for point in trace(curve, 100)], figure.inked)


@seeded
@given(scenes())
def test_text_has_every_label_and_leaves_in_order(scene):
    lines = text_writer._picture(scene)
    spans = []
    for vertex in scene.vertices:
        [column] = [line.index(vertex.label) for line in lines if vertex.label in line]
        if not vertex.children:
            spans.append((column, column + len(vertex.label)))
    assert all(a[1] < b[0] for a, b in pairwise(spans))


def test_a_shallow_leaf_does_not_stand_over_a_deep_one():
    shallow, deep = Vertex("a"), Vertex("b")
    root = Vertex("S", children=[shallow, Vertex("X", children=[Vertex("Y", children=[deep])])])
    scene = Scene("", preorder(root))
    sizes = dict.fromkeys(scene.vertices, Size(1, 1, 1)) | {deep: Size(20, 20, 1)}
    boxes = lay_out(scene, sizes, Spacing(across=2, below=1, level=1, slope=0, snap=0))
    assert boxes[deep].left - boxes[shallow].right == 2

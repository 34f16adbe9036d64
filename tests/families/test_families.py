"""Each family against its definition, by brute force."""

import pickle
from contextlib import suppress
from dataclasses import FrozenInstanceError
from functools import reduce
from itertools import accumulate, combinations, count, cycle, pairwise, product, repeat

import numpy as np
import pytest

import dary_fp as dp
from dary_fp import families, interop, laws
from dary_fp.families import Dissection, DyckPath, Partition, PlaneTree
from dary_fp.internal.display import in_full
from tests.helpers import comb, long, refused

MAPS = [families.dyck_path, families.plane_tree, families.partition, families.dissection]
EACH = pytest.mark.parametrize("to", MAPS, ids=lambda to: to.name)


# Each of these gives every candidate of one size, and whether the definition allows it.


def paths(d, n):
    for word in map("".join, product("()", repeat=d * n)):
        heights = list(accumulate((d - 1 if s == "(" else -1 for s in word), initial=0))
        yield (word,), min(heights) == heights[-1] == 0


def plane_trees(d, n):
    edges = (d - 1) * n
    for cuts in combinations(range(2 * edges), edges):  # every way to deal the edges to the nodes
        degrees = [b - a - 1 for a, b in zip((-1, *cuts), (*cuts, 2 * edges), strict=True)]
        is_tree = all(total >= k for k, total in enumerate(accumulate(degrees[:-1]), 1))
        yield (degrees,), is_tree and not any(k % (d - 1) for k in degrees)


def set_partitions(size):
    for blocks in set_partitions(size - 1) if size else ():
        yield [*blocks, [size - 1]]
        yield from ([*blocks[:i], [*b, size - 1], *blocks[i + 1 :]] for i, b in enumerate(blocks))
    if not size:
        yield []


def cross(one, other):
    (a, b), (c, d) = sorted([one, other])
    return a < c < b < d


def partitions(d, n):
    for blocks in set_partitions((d - 1) * n):
        chords = (
            product(combinations(a, 2), combinations(b, 2)) for a, b in combinations(blocks, 2)
        )
        is_planar = not any(cross(*pair) for pairs in chords for pair in pairs)
        yield (blocks,), is_planar and not any(len(block) % (d - 1) for block in blocks)


def dissections(d, n):
    sides = (d - 1) * n + 2
    every = [(a, b) for a, b in combinations(range(sides), 2) if 1 < b - a < sides - 1]
    for diagonals in (c for k in range(n + 1) for c in combinations(every, k)):
        faces = [list(range(sides))] * bool(n)
        is_planar = not any(cross(*pair) for pair in combinations(diagonals, 2))
        for a, b in diagonals if is_planar else ():
            faces.remove(face := next(f for f in faces if a in f and b in f))
            faces += [c for c in face if a <= c <= b], [c for c in face if not a < c < b]
        yield (sides, diagonals), is_planar and all(len(face) == d + 1 for face in faces)


@pytest.mark.parametrize(("d", "n"), [(2, 0), (2, 1), (2, 4), (3, 0), (3, 3), (4, 2), long(2, 6)])
@pytest.mark.parametrize(
    ("to", "kind", "candidates"),
    list(
        zip(
            MAPS,
            [DyckPath, PlaneTree, Partition, Dissection],
            [paths, plane_trees, partitions, dissections],
            strict=True,
        )
    ),
    ids=[to.name for to in MAPS],
)
def test_every_value_that_the_definition_allows_is_hit_once(to, kind, candidates, d, n):
    allowed = []
    for arguments, is_allowed in candidates(d, n):
        value = None
        with suppress(dp.DaryError):
            allowed.append(value := kind(*arguments, d))
        assert (value is not None) == is_allowed, arguments
    assert len(allowed) == dp.count(d, n)
    assert {repr(to(tree)) for tree in dp.all_trees(d, n)} == set(map(repr, allowed))
    laws.check_bijection(to, dp.all_trees(d, n), allowed)
    assert {to.inverse(value).d for value in allowed} == {d}


@pytest.mark.parametrize(
    ("code", "word", "degrees", "blocks", "diagonals"),
    [
        ("110100100", "(()())()", (2, 2, 0, 0, 0), ((0, 3), (1, 2)), ((0, 3), (1, 3), (3, 5))),
        (
            "1010001000",
            "()()))())",
            (4, 0, 2, 0, 0, 0, 0),
            ((0, 1, 4, 5), (2, 3)),
            ((1, 4), (4, 7)),
        ),
    ],
)
def test_the_worked_values_hold(code, word, degrees, blocks, diagonals):
    a, b, c, d = (to(dp.Tree.from_code(code)) for to in MAPS)
    assert (a.word, b.degrees, c.blocks, d.diagonals) == (word, degrees, blocks, diagonals)


@EACH
def test_any_depth_will_do(to):
    for tree in (comb(2, 3000, "left"), comb(3, 3000, "right"), dp.sample(5, 3000, seed=1)):
        assert to.inverse(to(tree)) == tree


@EACH
def test_a_value_is_immutable_hashable_picklable_and_prints_as_code(to):
    for d, n in (2, 0), (2, 5), (3, 4), (3, 100):
        value = to(dp.sample(d, n, seed=1))
        assert {value: 1}[pickle.loads(pickle.dumps(value))] == 1
        assert eval(in_full(value), vars(families).copy()) == value
        assert repr(value) == (in_full(value) if n < 100 else f"<{type(value).__name__} d=3 n=100>")
        with pytest.raises(FrozenInstanceError):
            value.d = 4
    assert to(dp.Tree.leaf(2)) != to(dp.Tree.leaf(3))
    assert pickle.loads(pickle.dumps(to)) == to


def test_blocks_and_diagonals_are_taken_in_any_order_and_from_numpy():
    assert Partition([[2, 1], {3, 0}]).blocks == ((0, 3), (1, 2))
    polygon = Dissection(np.int64(6), np.array([[5, 3], [3, 1], [0, 3]]))
    assert repr(polygon) == "Dissection(6, ((0, 3), (1, 3), (3, 5)))"


def test_a_path_is_taken_in_each_usual_spelling():
    for word in "UUDD", "uudd", "1100", [1, 1, 0, 0], np.array([1, 1, -1, -1]), iter("UUDD"):
        assert DyckPath(word).word == "(())"
    assert {DyckPath(word, 3).word for word in ("UDD", [1, 0, 0], [2, -1, -1])} == {"())"}
    assert DyckPath([]) == DyckPath("")


def test_numbers_from_1_are_kept_from_0_and_the_advice_to_say_so_works():
    for make, wanted in [
        (lambda **k: Partition([[1, 4], [2, 3]], **k), Partition([[0, 3], [1, 2]])),
        (lambda **k: Dissection(4, [(2, 4)], **k), Dissection(4, [(1, 3)])),
    ]:
        with refused("give start=1"):
            make()
        assert make(start=1) == wanted and repr(make(start=1)) == repr(wanted)
    with refused("from 1 to 4", "give start=0"):
        Dissection(4, [(0, 2)], start=1)
    for make in lambda: Partition([[0, 2]]), lambda: Dissection(5, [(0, 2), (2, 5)]):
        with pytest.raises(dp.DaryError) as caught:
            make()
        assert "start" not in str(caught.value)


@pytest.mark.parametrize(("d", "n"), [(2, 0), (2, 1), (2, 5), (3, 3), (5, 2)])
def test_the_faces_are_the_polygons_that_sides_and_diagonals_enclose(d, n):
    for value in map(families.dissection, dp.all_trees(d, n)):
        lines = {*value.diagonals, *pairwise(range(value.sides)), (0, value.sides - 1)}
        rounds = combinations(range(value.sides), d + 1)
        assert value.faces == tuple(f for f in rounds if {*pairwise(f), (f[0], f[-1])} <= lines)
        assert len(value.faces) == n and pickle.loads(pickle.dumps(value)) == value


def test_nested_lists_of_any_depth_make_a_plane_tree():
    for d in (2, 3):
        for tree in map(families.plane_tree, dp.all_trees(d, 4)):
            assert PlaneTree.from_nested(tree.fold(tuple, lambda *row: row), d) == tree
    assert PlaneTree.from_nested(reduce(lambda x, _: [x], range(5000), [])).height == 5000
    shared = [[], []]
    assert PlaneTree.from_nested([shared, [shared]]).degrees == (2, 2, 0, 0, 1, 2, 0, 0)
    shared.append([shared])
    with refused("inside itself"):
        PlaneTree.from_nested(shared)


def test_a_plane_tree_folds_and_converts():
    tree = PlaneTree([3, 0, 2, 0, 1, 0, 0])
    assert (len(tree), tree.height) == (7, 3)
    assert tree.fold(lambda: "x", lambda *c: f"({''.join(c)})") == "(x(x(x))x)"
    assert interop.to_parents(tree).tolist() == [-1, 0, 0, 2, 2, 4, 0]
    assert interop.to_depths(tree).tolist() == [0, 1, 1, 2, 2, 3, 1]
    assert list(interop.to_networkx(tree).out_edges(0, "letter")) == [
        (0, 1, 0),
        (0, 2, 1),
        (0, 6, 2),
    ]
    path = families.plane_tree(comb(2, 5000))
    assert path.height == path.fold(int, lambda below: below + 1) == 5000


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: families.partition(comb(1, 2)), "d=2 or more"),
        (lambda: families.dyck_path("100"), "type Tree"),
        (lambda: families.dissection.inverse(DyckPath("")), "type Dissection"),
        (lambda: DyckPath("."), "not '.' at index 0"),
        (lambda: DyckPath(")("), "closes nothing"),
        (lambda: DyckPath("UU00"), "not '0' at index 2"),
        (lambda: DyckPath([1, 1, 0, -1]), "0 stands at index 2"),
        (lambda: DyckPath({0, 1}), "fixed order"),
        (lambda: DyckPath(cycle([1, 0])), "must have an end"),
        (lambda: PlaneTree(repeat(0)), "must have an end"),
        (lambda: PlaneTree(repeat(1)), "must have an end"),
        (lambda: PlaneTree(0 for _ in count()), "go on"),
        (lambda: PlaneTree(k + 1 for k in count()), "past the limit"),
        (lambda: PlaneTree(repeat(1, 15 * 10**8)), "past the limit"),
        (lambda: PlaneTree.from_nested(["a"]), "list of its children"),
        (lambda: PlaneTree.from_nested([[]], 3), "multiple of d - 1"),
        (lambda: PlaneTree.from_nested(reduce(lambda x, _: [x, x], range(99), [])), "the limit"),
        (lambda: Partition([range(10**10)]), "past the limit"),
        (lambda: Partition([range(10**30)]), "past the limit"),
        (lambda: Partition([range(10**8)] * 20), "past the limit"),
        (lambda: Partition(repeat([0])), "must have an end"),
        (lambda: Partition([(1, 3), (2, 4)], start=1), "(1, 3) and (2, 4) cross"),
        (lambda: Partition([[0]], start=0.0), "start must be an integer"),
        (lambda: Dissection(5, [range(10**9)]), "two corners"),
        (lambda: Dissection(5, repeat((0, 2))), "must have an end"),
        (lambda: PlaneTree([]), "end before"),
        (lambda: PlaneTree({1, 0}), "fixed order"),
        (lambda: PlaneTree([0, 0]), "go on"),
        (lambda: PlaneTree([1.0, 0]), "must be an integer"),
        (lambda: PlaneTree([3, -1, 0]), "node 1 has -1"),
        (lambda: Partition([(0, 2, 5), (1, 4), (3,)]), "(0, 2, 5) and (1, 4) cross"),
        (lambda: Partition([(0, 1), (1,)]), "1 is listed twice"),
        (lambda: Partition([(1, 2)]), "2 is out of range"),
        (lambda: Partition([(0,), ()]), "has 0 numbers"),
        (lambda: Dissection(6, [(0, 2), (0, 4), (3, 5)]), "(0, 4) and (3, 5) cross"),
        (lambda: Dissection(5, [(0, 2), (2, 0)]), "(0, 2) is listed twice"),
        (lambda: Dissection(4, [(0, 3)]), "no diagonal"),
        (lambda: Dissection(4, [(0, 4)]), "from 0 to 3"),
        (lambda: Dissection(4, [0, 2]), "collection"),
        (lambda: Dissection(5, [], d=3), "not 5"),
        (lambda: Dissection(1, []), "not 1"),
        (lambda: Dissection(10**30, []), "number of diagonals: 0"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()


@pytest.mark.parametrize("text", ["U U D D", "UUDD\n", " UU\tDD\r\n", "1, 1, 0, 0", "( ( ) )"])
def test_a_path_takes_a_line_as_loads_does(text):
    path = families.DyckPath(text)
    assert (path.word, families.dyck_path.inverse(path)) == ("(())", dp.loads(text, "dyck"))


@pytest.mark.parametrize("text", ["UD\nUD", "(,)", "U,,D", "11, 00"])
def test_a_path_refuses_what_loads_does_not_read_as_one_tree(text):
    for read in families.DyckPath, lambda text: dp.loads(text, "dyck"):
        with refused():
            read(text)

"""The rule "marckert", and its two directions as plain functions."""

from typing import cast

from dary_fp import maps, reference
from dary_fp.bijections.cut import cut
from dary_fp.growth.engines import Routine, moves, undoing
from dary_fp.growth.rules.definition import Engine, Reversible
from dary_fp.internal.checks import IntLike
from dary_fp.trees.marked import EdgeMarked, LeafMarked


def enlarge(marked: EdgeMarked, letter: IntLike) -> LeafMarked:
    """Marckert's step, which adds one internal node to a tree. Inverse: `reduce`. O(d log n).

    `marked` is an `EdgeMarked`: a tree with `d - 1` marks on its edges and buds. `letter` is a
    number in `range(d)`. The step has three stages, each of which is a function too.

    1. Cut: `cut` breaks the tree at its marks, into a row of `d` pieces. Each mark makes a new
       leaf, which is marked.
    2. Rotate: `rotate` turns that row, so that piece number `letter` comes first.
    3. AddRoot: `add_root` hangs the pieces from a new root.

    The result is a `LeafMarked`, whose `tree` is the larger tree. If the tree, the marks and the
    letter are uniform, then so is that tree. `grow` takes such steps at random.

    >>> from dary_fp import Tree
    >>> marked = EdgeMarked(Tree.from_code("1011000"), edges=[(1, 0)])
    >>> enlarge(marked, letter=1)
    LeafMarked(Tree.from_code('110010100'), leaves=[(1, 1, 0)])
    """
    return maps.enlarge((marked, cast(int, letter)))  # Cut checks it


def reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Undo `enlarge`: the marked tree and the letter that give `leaf_marked`. O(d log n).

    That is any `LeafMarked` tree with an internal node and `d - 1` marked leaves.

    >>> from dary_fp import Tree
    >>> reduce(LeafMarked(Tree.from_code("110010100"), leaves=[(1, 1, 0)]))
    (EdgeMarked(Tree.from_code('1011000'), edges=[(1, 0)], buds=[]), 1)
    """
    return maps.reduce(leaf_marked)


def _measure(marked: EdgeMarked, letter: int) -> list[int]:
    return [*(len(part.tree) for part in cut(marked)), 0, 0]


RULE = Reversible(
    name="marckert",
    bijection=maps.enlarge,
    title="Enlarge",
    function="Enlarge",
    reference=(reference.enlarge, reference.reduce),
    engine=Engine(Routine.MARCKERT, _measure, moves.of_cuts, undoing.returns_of_cuts),
)

"""Hypothesis strategies for trees and all that is made of them.

Sizes are numbers of internal nodes, and are spread over the whole range allowed. Examples shrink
towards the smallest size, with nodes, marks and letters as far to the left as they can go.
Importing this module makes `st.from_type(Tree)` work.

>>> from hypothesis import find
>>> find(trees(3), lambda tree: tree.height >= 3)
Tree.from_code('1110000000')
"""

from collections.abc import Sequence
from functools import lru_cache

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from dary_fp._internal.errors import DaryError
from dary_fp._internal.limits import check_arity, natural
from dary_fp.bijections.root import remove_root
from dary_fp.bijections.rotate import unrotate
from dary_fp.growth.history import History, replay
from dary_fp.growth.rules import RuleLike, as_rule
from dary_fp.growth.step import Step, choice_of, to_step
from dary_fp.trees import trusted
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree

__all__ = [
    "edge_marked_trees",
    "excursion_forests",
    "forests",
    "histories",
    "leaf_marked_trees",
    "letters",
    "trees",
]

# Hypothesis gives up on an example that takes too many choices.
_MAX_SIZE = 1_000
_MAX_MARKED_ARITY = 1_000
_MAX_HISTORY_MARKS = 2_000
_SPAN = 30  # of sizes, when `max_size` is left out

_integers = lru_cache(maxsize=4_096)(st.integers)  # building one costs more than a draw from it


def letters(d: int) -> SearchStrategy[int]:
    """Letters of `range(d)`. They shrink to 0."""
    return st.integers(0, check_arity(d) - 1)


def trees(d: int, *, min_size: int = 0, max_size: int | None = None) -> SearchStrategy[Tree]:
    """Trees. They shrink to the left comb of size `min_size`."""
    return _trees(check_arity(d), _sizes(min_size, max_size))


def edge_marked_trees(
    d: int, *, min_size: int = 0, max_size: int | None = None
) -> SearchStrategy[EdgeMarked]:
    """Trees with `d - 1` marked edges and buds, for `cut` and `enlarge`. Marks shrink to buds."""
    return _edge_marked(trees(_marked_arity(d), min_size=min_size, max_size=max_size))


def leaf_marked_trees(
    d: int, *, min_size: int = 1, max_size: int | None = None
) -> SearchStrategy[LeafMarked]:
    """Trees of size 1 or more with `d - 1` marked leaves, for `remove_root` and `reduce`."""
    sizes = _sizes(max(1, natural(min_size, "min_size")), max_size)
    return _leaf_marked(_trees(_marked_arity(d), sizes))


def forests(d: int, *, min_size: int = 0, max_size: int | None = None) -> SearchStrategy[Forest]:
    """Forests, for `add_root` and `unrotate`. The size is that of all their trees together."""
    sizes = _sizes(min_size, max_size)
    with_root = range(sizes.start + 1, sizes.stop + 1)
    return _leaf_marked(_trees(_marked_arity(d), with_root)).map(remove_root)


def excursion_forests(
    d: int, *, min_size: int = 0, max_size: int | None = None
) -> SearchStrategy[Forest]:
    """Forests that are excursions, for `rotate` and `uncut`."""
    return forests(d, min_size=min_size, max_size=max_size).map(lambda f: unrotate(f)[0])


def histories(
    d: int, *, min_size: int = 0, max_size: int | None = None, rule: RuleLike = "marckert"
) -> SearchStrategy[History]:
    """Histories, whose size is their number of steps. Steps shrink to buds and the letter 0."""
    d = check_arity(d)
    sizes = _sizes(min_size, max_size, limit=min(_MAX_SIZE, _MAX_HISTORY_MARKS // d))
    return _histories(d, sizes, as_rule(rule, d).as_given)


def _marked_arity(d: int) -> int:
    if (arity := check_arity(d)) > _MAX_MARKED_ARITY:
        raise DaryError(
            f"d={arity} is past the limit of {_MAX_MARKED_ARITY:,} for marked trees and forests, "
            f"as Hypothesis bounds the choices in one example"
        )
    return arity


def _sizes(min_size: int, max_size: int | None, limit: int = _MAX_SIZE) -> range:
    low = natural(min_size, "min_size")
    high = max(low, min(low + _SPAN, limit)) if max_size is None else natural(max_size, "max_size")
    if high < low:
        raise DaryError(f"max_size={high} is less than the least size, {low}")
    if high > limit:
        raise DaryError(
            f"a size of {high} is past the limit of {limit:,}, as Hypothesis bounds the choices "
            f"in one example: draw a seed for `sample` or `grow` instead"
        )
    return range(low, high + 1)


@st.composite
def _trees(draw: DrawFn, d: int, sizes: range) -> Tree:
    """Nodes are added in turns. Each names an earlier turn's node to hang from, and a letter.

    Fewer turns give a part of the same tree. A turn that `min_size` does not need may also pass,
    which removes its node and leaves the other turns their meaning. No choice is ever refused.
    """
    spare = (len(sizes) + 2) // 4  # turns to make up for those that pass
    turns = draw(st.integers(sizes[0], sizes[-1] + spare))
    children = [[0] * d] if turns else []  # of each internal node; 0 stands for a leaf
    nodes = [0]  # of each turn
    for turn in range(1, turns):
        if len(children) == sizes[-1]:
            break
        move = draw(_integers(d - (turn >= sizes[0]), d * turn + d - 1))
        back, letter = divmod(move, d)
        if back:  # the one move below d passes
            parent = nodes[-back]
            while children[parent][letter]:
                parent = children[parent][letter]
            children[parent][letter] = len(children)
            children.append([0] * d)
        nodes.append(len(children) - 1)
    if not children:
        return Tree.leaf(d)
    code, pending = ["1"], children[0][::-1]
    while pending:
        node = pending.pop()
        code.append("1" if node else "0")
        pending += children[node][::-1] if node else []
    return trusted.from_code("".join(code), d)


def _subset(draw: DrawFn, values: Sequence[int], count: int) -> list[int]:
    remaining = list(values)
    return sorted(remaining.pop(draw(_integers(0, len(remaining) - 1))) for _ in range(count))


def _step(draw: DrawFn, d: int, n: int, letter: int) -> Step:
    return to_step([*_subset(draw, range(2 - d, d * n + 1), d - 1), letter])


@st.composite
def _edge_marked(draw: DrawFn, trees: SearchStrategy[Tree]) -> EdgeMarked:
    tree = draw(trees)
    return choice_of(tree, _step(draw, tree.d, tree.n, 0))[0]


@st.composite
def _leaf_marked(draw: DrawFn, trees: SearchStrategy[Tree]) -> LeafMarked:
    tree = draw(trees)
    ranks = _subset(draw, range(len(tree.leaves)), tree.d - 1)
    return LeafMarked.at(tree, map(tree.leaf_position, ranks))


@st.composite
def _histories(draw: DrawFn, d: int, sizes: range, rule: RuleLike) -> History:
    n = draw(st.integers(sizes[0], sizes[-1]))
    return replay(d, [_step(draw, d, k, draw(letters(d))) for k in range(n)], rule=rule)


st.register_type_strategy(Tree, st.sampled_from([2, 3, 1, 4, 5]).flatmap(trees))

"""The paper's maps on literal sets of words, to be read with the paper open.

Slow, trusting of its input, and sharing no code with the rest of the library, which is tested
against it. A tree is a PSet of words; `Tree.to_pset` gives one.

>>> t = pset([(), (0,), (1,)])
>>> grown = enlarge(EdgeMarked(2, t, edges=pset([(1,)]), buds=pset()), 1)
>>> sorted(grown.tree), sorted(grown.leaves)
([(), (0,), (1,), (1, 0), (1, 1)], [(1, 1)])
>>> reduce(grown) == (EdgeMarked(2, t, pset([(1,)]), pset()), 1)
True

This module has its own kinds of marked tree. An `EdgeMarked` of the library comes here and goes
back as below, and a `LeafMarked` does likewise, with `tree` and `leaves`.

>>> import dary_fp as dp
>>> marked = dp.EdgeMarked(dp.Tree.from_code("100"), edges=[(1,)])
>>> literal = EdgeMarked(marked.tree.d, marked.tree.to_pset(), marked.edges, marked.buds)
>>> dp.EdgeMarked(dp.Tree(literal.tree, literal.d), literal.edges, literal.buds) == marked
True
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from pyrsistent import PSet, PVector, pset, pvector
from toolz import pipe

__all__ = [
    "EdgeMarked",
    "LeafMarked",
    "add_root",
    "cut",
    "enlarge",
    "is_excursion",
    "leaf_sequence",
    "reduce",
    "remove_root",
    "remy_enlarge",
    "remy_reduce",
    "rotate",
    "third_enlarge",
    "third_reduce",
    "uncut",
    "unrotate",
]

Word: TypeAlias = tuple[int, ...]
Words: TypeAlias = PSet[Word]


class EdgeMarked(NamedTuple):
    """A `tree` with `d - 1` marks on its `edges` and `buds`. `d` is given, as {ε} hides it.

    >>> EdgeMarked(2, pset([(), (0,), (1,)]), edges=pset([(1,)]), buds=pset()).edges
    pset([(1,)])
    """

    d: int
    tree: Words
    edges: Words
    buds: PSet[int]


class LeafMarked(NamedTuple):
    """A `tree` with some of its `leaves` marked.

    >>> LeafMarked(pset([(), (0,), (1,)]), leaves=pset([(1,)])).leaves
    pset([(1,)])
    """

    tree: Words
    leaves: Words


Forest: TypeAlias = PVector[LeafMarked]

_NONE: Words = pset()
_ROOT: Words = pset([()])
_BUD = LeafMarked(_ROOT, _ROOT)


def _prefixed(u: Word, words: Iterable[Word]) -> Words:
    """uS = {uw : w in S}."""
    return pset(u + w for w in words)


def _below(u: Word, words: Words) -> Words:
    """{w : uw in S}."""
    return pset(w[len(u) :] for w in words if w[: len(u)] == u)


def _replace(u: Word, words: Words, new: Words) -> Words:
    """S without the descendants of u, and with u·new."""
    return pset([*(w for w in words if w[: len(u)] != u), *(u + w for w in new)])


def _join(sets: Iterable[Words]) -> Words:
    """The union of the sets i·S_i."""
    return pset((i, *w) for i, words in enumerate(sets) for w in words)


# Section 1: the leaf sequence


def leaf_sequence(forest: Sequence[LeafMarked]) -> tuple[int, ...]:
    """s_0 = 0, and each tree of the `forest` adds its number of marked leaves, less one.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> leaf_sequence(forest)
    (0, 0, -1)
    """
    return tuple(accumulate((len(f.leaves) - 1 for f in forest), initial=0))


def is_excursion(forest: Sequence[LeafMarked]) -> bool:
    """In the leaf sequence of the `forest`, s_i >= 0 for i < d, and s_d = -1.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> is_excursion(forest)
    True
    """
    *before, last = leaf_sequence(forest)
    return min(before) >= 0 and last == -1


# Section 2.2: Cut


def cut(marked: EdgeMarked) -> Forest:
    """The buds of `marked` take their own indices in the forest.

    The largest edge's subtree takes the largest index left.

    >>> root = pset([()])
    >>> marked = EdgeMarked(2, root, pset(), pset([0]))
    >>> leaf_sequence(cut(marked))
    (0, 0, -1)
    """
    d, t, edges, buds = marked
    g = dict.fromkeys(buds, _BUD)
    remaining = [i for i in range(d) if i not in buds]
    leaves = _NONE
    for u in sorted(edges, reverse=True):
        g[remaining.pop()] = LeafMarked(_below(u, t), _below(u, leaves))
        t, leaves = _replace(u, t, _ROOT), _replace(u, leaves, _ROOT)
    g[remaining.pop()] = LeafMarked(t, leaves)
    return pvector(g[i] for i in range(d))


def uncut(forest: Forest) -> EdgeMarked:
    """From the first tree of `forest` that is no bud, plug each next into the first marked leaf.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> uncut(forest).buds
    pset([0])
    """
    buds = pset(i for i, g in enumerate(forest) if g == _BUD)
    (t, leaves), *others = (g for g in forest if g != _BUD)
    edges = _NONE
    for g in others:
        u = min(leaves)
        t, leaves, edges = _replace(u, t, g.tree), _replace(u, leaves, g.leaves), edges.add(u)
    return EdgeMarked(len(forest), t, edges, buds)


# Section 2.3: Rotate


def rotate(forest: Forest, letter: int) -> Forest:
    """f_i = g_(i + `letter` mod d), where g is the `forest`.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> leaf_sequence(rotate(forest, 1))
    (0, -1, -1)
    """
    d = len(forest)
    return pvector(forest[(i + letter) % d] for i in range(d))


def unrotate(forest: Forest) -> tuple[Forest, int]:
    """One shift b of the `forest` is an excursion. It undoes the letter, which is thus -b mod d.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> unrotate(rotate(forest, 1)) == (forest, 1)
    True
    """
    d = len(forest)
    (b,) = (b for b in range(d) if is_excursion(rotate(forest, b)))
    return rotate(forest, b), -b % d


# Section 2.4: AddRoot


def add_root(forest: Forest) -> LeafMarked:
    """Tree i of the `forest` becomes the subtree of child i.

    >>> root = pset([()])
    >>> forest = pvector([LeafMarked(root, root), LeafMarked(root, pset())])
    >>> add_root(forest).leaves
    pset([(0,)])
    """
    return LeafMarked(_join(f.tree for f in forest).add(()), _join(f.leaves for f in forest))


def remove_root(leaf_marked: LeafMarked) -> Forest:
    """The subtrees of the root's children in `leaf_marked`, in order.

    >>> grown = LeafMarked(pset([(), (0,), (1,)]), pset([(1,)]))
    >>> leaf_sequence(remove_root(grown))
    (0, -1, -1)
    """
    t, leaves = leaf_marked
    children = sorted(u for u in t if len(u) == 1)
    return pvector(LeafMarked(_below(u, t), _below(u, leaves)) for u in children)


# Lemma 4: Enlarge and Reduce


def enlarge(marked: EdgeMarked, letter: int) -> LeafMarked:
    """AddRoot ∘ Rotate ∘ Cut, on the tree `marked`. Rotate takes the `letter`.

    >>> root = pset([()])
    >>> marked = EdgeMarked(2, root, pset(), pset([0]))
    >>> enlarge(marked, 1).leaves
    pset([(1,)])
    """
    grown: LeafMarked = pipe(marked, cut, partial(rotate, letter=letter), add_root)
    return grown


def reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Cut⁻¹ ∘ Rotate⁻¹ ∘ AddRoot⁻¹, on the tree `leaf_marked`.

    >>> grown = LeafMarked(pset([(), (0,), (1,)]), pset([(1,)]))
    >>> reduce(grown)
    (EdgeMarked(d=2, tree=pset([()]), edges=pset(), buds=pset([0])), 1)
    """
    choice: tuple[EdgeMarked, int] = pipe(leaf_marked, remove_root, unrotate, _uncut_with_letter)
    return choice


def _uncut_with_letter(pair: tuple[Forest, int]) -> tuple[EdgeMarked, int]:
    """Cut⁻¹ on the forest. The letter goes along as it is."""
    forest, letter = pair
    return uncut(forest), letter


# Section 4: two more bijections for d = 2, where letter 0 is left and 1 is right


def remy_enlarge(marked: EdgeMarked, letter: int) -> LeafMarked:
    """A new node replaces the node u below the mark of `marked`, with u and a marked leaf below.

    That leaf is on the side `letter`.

    >>> root = pset([()])
    >>> marked = EdgeMarked(2, root, pset(), pset([0]))
    >>> remy_enlarge(marked, 1).leaves
    pset([(1,)])
    """
    (u,) = marked.edges or _ROOT
    return LeafMarked(_insert(u, marked.tree, _ROOT, letter), pset([(*u, letter)]))


def remy_reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """In `leaf_marked`, the marked leaf's sibling takes the place of their parent.

    >>> grown = LeafMarked(pset([(), (0,), (1,)]), pset([(1,)]))
    >>> remy_reduce(grown)
    (EdgeMarked(d=2, tree=pset([()]), edges=pset(), buds=pset([0])), 1)
    """
    t, (leaf,) = leaf_marked
    u, letter = leaf[:-1], leaf[-1]
    return _marked_at(u, _replace(u, t, _below((*u, 1 - letter), t))), letter


def third_enlarge(marked: EdgeMarked, letter: int) -> LeafMarked:
    """The node u below the mark of `marked` stays as a marked leaf, and its subtree moves.

    It goes to the side `letter` of a new node v, just above p(u).

    >>> root = pset([()])
    >>> marked = EdgeMarked(2, root, pset(), pset([0]))
    >>> third_enlarge(marked, 1).leaves
    pset([(1,)])
    """
    if marked.buds:
        return remy_enlarge(marked, letter)
    t, (u,) = marked.tree, marked.edges
    v = u[:-1]
    grown = _insert(v, _replace(u, t, _ROOT), _below(u, t), letter)
    return LeafMarked(grown, pset([(*v, 1 - letter, u[-1])]))


def third_reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """In `leaf_marked`, the marked leaf's grandparent v goes.

    The other subtree of v replaces that leaf.

    >>> grown = LeafMarked(pset([(), (0,), (1,)]), pset([(1,)]))
    >>> third_reduce(grown)
    (EdgeMarked(d=2, tree=pset([()]), edges=pset(), buds=pset([0])), 1)
    """
    t, (leaf,) = leaf_marked
    if len(leaf) == 1:
        return remy_reduce(leaf_marked)
    v, letter = leaf[:-2], 1 - leaf[-2]
    u = (*v, leaf[-1])
    without_v = _replace(v, t, _below(leaf[:-1], t))
    return _marked_at(u, _replace(u, without_v, _below((*v, letter), t))), letter


def _insert(u: Word, t: Words, new: Words, side: int) -> Words:
    """A node at u, with `new` on one side and the old subtree of u on the other."""
    fork = _ROOT.update(_prefixed((side,), new)).update(_prefixed((1 - side,), _below(u, t)))
    return _replace(u, t, fork)


def _marked_at(u: Word, t: Words) -> EdgeMarked:
    """The edge above u is marked; above the root, that is the bud."""
    return EdgeMarked(2, t, pset([u]), pset()) if u else EdgeMarked(2, t, _NONE, pset([0]))

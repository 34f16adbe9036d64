"""Dissections of a polygon, whose sides are the leaves of a tree and its root.

Leaf `i` is the side from corner `i` to corner `i + 1`, and the root has the remaining side. Each
other internal node is the diagonal that spans its leaves.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, pairwise
from operator import itemgetter
from typing import TypeAlias

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import (
    Member,
    advice_on_start,
    check_family_arity,
    fill,
    integers,
    listed,
    unchecked,
)
from dary_fp.internal.checks import IntLike, instance, integer, length_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree

Span: TypeAlias = tuple[int, int]  # two corners, the lower first


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Dissection(Member):
    """A polygon with `sides` sides, cut into (d + 1)-gons by `diagonals` that do not cross.

    At the default `d` of 2 it is a triangulation. A diagonal is a pair of corners, which are
    numbered from 0, and any order will do. The map `dissection` makes one from a tree.

    With `start=1` corners are read as numbered from 1, as in most books, but are still kept from 0.
    Take care: such diagonals may be valid from 0 too, and then stand for another dissection. To
    draw the corners from 1, give a picture `labels="from-1"`.

    >>> Dissection(5, [(4, 1), (1, 3)], start=1).diagonals
    ((0, 2), (0, 3))
    >>> Dissection(5, [(0, 2), (1, 3)])
    Traceback (most recent call last):
    dary_fp.DaryError: the diagonals (0, 2) and (1, 3) cross
    """

    sides: int
    diagonals: tuple[Span, ...]
    d: int

    def __init__(
        self,
        sides: IntLike,
        diagonals: Iterable[Iterable[IntLike]],
        d: IntLike = 2,
        *,
        start: IntLike = 0,
    ) -> None:
        sides, d, start = integer(sides, "sides"), check_family_arity(d), integer(start, "start")
        spans = sorted(map(_span, listed(diagonals, "the diagonals")))
        _check_corners(spans, sides, start)
        _check_crossings(spans)
        _check_faces(spans, sides, d)
        if start:
            spans = [(first - start, last - start) for first, last in spans]
        fill(self, sides=sides, diagonals=tuple(spans), d=d)

    @cached_property
    def faces(self) -> tuple[tuple[int, ...], ...]:
        """The `d + 1` corners of each face, all sorted. O(n log n), the first time.

        >>> Dissection(5, [(0, 2), (0, 3)]).faces
        ((0, 1, 2), (0, 2, 3), (0, 3, 4))
        """
        sides, faces = pairwise(count()), []

        def face(*children: Span) -> Span:
            faces.append((children[0][0], *(last for _, last in children)))
            return children[0][0], children[-1][1]

        from_dissection(self).fold(lambda: next(sides), face)
        return tuple(sorted(faces))

    def _size(self) -> int:
        return (self.sides - 2) // (self.d - 1)


def to_dissection(tree: Tree) -> Dissection:
    """Read the code backwards, so that a node comes after its children. Inverse: `from_dissection`.

    O(n log n), as the diagonals are sorted.
    """
    d = check_family_arity(instance(tree, Tree, "the tree").d)
    corner, spans = len(tree.leaves), []
    ends = []  # the last corner of each subtree that has no parent yet, the leftmost on top
    for symbol in reversed(tree.code[1:]):  # the root is a side, and no diagonal
        if symbol == "0":
            ends.append(corner)
            corner -= 1
        else:
            del ends[1 - d :]  # a node ends where its last child does
            spans.append((corner, ends[-1]))
    spans.reverse()  # which leaves little for the sort to do
    return unchecked(Dissection, sides=len(tree.leaves) + 1, diagonals=tuple(sorted(spans)), d=d)


def from_dissection(dissection: Dissection) -> Tree:
    """In the code, each leaf follows a `1` for every span that starts where it does. O(n)."""
    starts = [0] * (instance(dissection, Dissection, "the dissection").sides - 1)
    starts[0] = int(dissection.sides > 2)  # the root
    for first, _ in dissection.diagonals:
        starts[first] += 1
    return Tree.from_code("".join(["1" * many + "0" for many in starts]), dissection.d)


dissection: Bijection[Tree, Dissection] = Bijection(to_dissection, from_dissection, "dissection")


def _span(ends: Iterable[IntLike]) -> Span:
    corners = integers(ends, "a diagonal") if length_of(ends, "a diagonal") <= 2 else []
    if len(corners) != 2:
        raise DaryError(f"a diagonal is two corners, not {brief(ends)}")
    a, b = corners
    return (a, b) if a < b else (b, a)


def _check_corners(spans: list[Span], sides: int, start: int) -> None:
    for first, last in spans:
        if first < start or last >= start + sides:
            raise DaryError(
                f"a diagonal is two corners from {brief(start)} to {brief(start + sides - 1)}, "
                f"not {brief((first, last))}{advice_on_start(chain(*spans), sides, start)}"
            )
        if not 1 < last - first < sides - 1:
            raise DaryError(
                f"{brief((first, last))} is no diagonal: its corners are neighbours, or the same"
            )


def _check_crossings(spans: list[Span]) -> None:
    """From the left, longest first, each span must lie inside the last one that is still open."""
    unfinished: list[Span] = []
    for span in sorted(spans, key=itemgetter(0), reverse=True)[::-1]:
        while unfinished and unfinished[-1][1] <= span[0]:
            unfinished.pop()
        if unfinished and unfinished[-1][1] < span[1]:
            raise DaryError(f"the diagonals {unfinished[-1]} and {span} cross")
        if unfinished and unfinished[-1] == span:
            raise DaryError(f"the diagonal {span} is listed twice")
        unfinished.append(span)


def _check_faces(spans: list[Span], sides: int, d: int) -> None:
    """If each diagonal cuts off a part that (d + 1)-gons can fill, their number decides."""
    faces, rest = divmod(sides - 2, d - 1)
    if faces < 0 or rest:
        raise DaryError(
            f"{d + 1}-gons fill polygons of 2, {d + 1}, {2 * d}, ... sides, not {brief(sides)}"
        )
    for first, last in spans:
        if (last - first - 1) % (d - 1):
            raise DaryError(f"{d + 1}-gons cannot fill what the diagonal {first, last} cuts off")
    if len(spans) != max(0, faces - 1):
        raise DaryError(
            f"wrong number of diagonals: {len(spans)}, where a polygon of {brief(sides)} sides "
            f"needs {brief(faces - 1)} to be cut into {d + 1}-gons"
        )

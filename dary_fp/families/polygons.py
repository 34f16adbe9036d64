"""Dissections of a polygon, whose sides are the leaves of a tree and its root.

Leaf `i` is the side from corner `i` to corner `i + 1`, and the root has the remaining side. Each
other internal node is the diagonal that spans its leaves.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, pairwise
from operator import itemgetter
from typing import TypeAlias

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member, check_family_arity, fill, integers
from dary_fp.internal.checks import IntLike, instance, integer, items
from dary_fp.internal.errors import DaryError, show
from dary_fp.trees.tree import Tree

Span: TypeAlias = tuple[int, int]  # two corners, the lower first


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Dissection(Member):
    """A polygon cut into (d + 1)-gons by diagonals that do not cross: triangles, for d = 2.

    Its corners are numbered from 0. Diagonals, and their ends, may be given in any order.

    >>> Dissection(5, [(3, 0), (0, 2)]).diagonals
    ((0, 2), (0, 3))
    >>> Dissection(5, [(0, 2), (1, 3)])
    Traceback (most recent call last):
    dary_fp.DaryError: the diagonals (0, 2) and (1, 3) cross
    """

    sides: int
    diagonals: tuple[Span, ...]
    d: int

    def __init__(
        self, sides: IntLike, diagonals: Iterable[Iterable[IntLike]], d: IntLike = 2
    ) -> None:
        sides, d = integer(sides, "sides"), check_family_arity(d)
        spans = sorted(_diagonal(ends, sides) for ends in items(diagonals, "the diagonals"))
        _check_crossings(spans)
        _check_faces(spans, sides, d)
        fill(self, sides=sides, diagonals=tuple(spans), d=d)

    def _size(self) -> int:
        return (self.sides - 2) // (self.d - 1)


def to_dissection(tree: Tree) -> Dissection:
    """Inverse: `from_dissection`. O(n log n), as the diagonals are sorted."""
    sides, spans = pairwise(count()), []

    def span(*children: Span) -> Span:
        spans.append((children[0][0], children[-1][1]))
        return spans[-1]

    _, last = instance(tree, Tree, "the tree").fold(lambda: next(sides), span)
    return Dissection(last + 1, spans[:-1], tree.d)  # the root's span comes last, and is a side


def from_dissection(dissection: Dissection) -> Tree:
    """In the code, each leaf follows a `1` for every span that starts where it does. O(n)."""
    starts = [0] * (instance(dissection, Dissection, "the dissection").sides - 1)
    starts[0] = int(dissection.sides > 2)  # the root
    for first, _ in dissection.diagonals:
        starts[first] += 1
    return Tree.from_code("".join(["1" * many + "0" for many in starts]), dissection.d)


dissection: Bijection[Tree, Dissection] = Bijection(to_dissection, from_dissection, "dissection")


def _diagonal(ends: Iterable[IntLike], sides: int) -> Span:
    corners = integers(ends, "a diagonal")
    corners.sort()
    if len(corners) != 2 or corners[0] < 0 or corners[1] >= sides:
        raise DaryError(f"a diagonal is two corners from 0 to {show(sides - 1)}, not {show(ends)}")
    first, last = corners
    if not 1 < last - first < sides - 1:
        raise DaryError(f"{show(ends)} is no diagonal: its corners are neighbours, or the same")
    return first, last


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
            f"{d + 1}-gons fill polygons of 2, {d + 1}, {2 * d}, ... sides, not {show(sides)}"
        )
    for first, last in spans:
        if (last - first - 1) % (d - 1):
            raise DaryError(f"{d + 1}-gons cannot fill what the diagonal {first, last} cuts off")
    if len(spans) != max(0, faces - 1):
        raise DaryError(
            f"wrong number of diagonals: {len(spans)}, where a polygon of {show(sides)} sides "
            f"needs {show(faces - 1)} to be cut into {d + 1}-gons"
        )

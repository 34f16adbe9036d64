"""A persistent balanced rope over a code.

A code is read as a walk that rises by `d - 1` at a `1` and falls by 1 at a `0`. Every rope knows
its `length`, the `total` of its walk, and the `least` height on that walk, the start included.
That is enough to find where a subtree ends without reading it.

Two invariants hold after every operation:

- Balanced: the two sides of a branch differ by at most 1 in `level`.
- Chunky: no piece is longer than `LONGEST`, and no piece in a branch is shorter than `SHORTEST`.

Functions here recurse on the rope, which is shallow, and never on the tree that it spells.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

import numpy as np

SHORTEST = 128
LONGEST = 512


# Neither class is ever changed. They are not frozen, since that makes them slow to build.
@dataclass(slots=True)
class Piece:
    length: int
    total: int
    least: int
    level: int
    text: str
    d: int


@dataclass(slots=True)
class Branch:
    length: int
    total: int
    least: int
    level: int
    left: "Rope"
    right: "Rope"


Rope: TypeAlias = Piece | Branch


def from_text(text: str, d: int) -> Rope:
    """The rope that spells `text`. O(length).

    >>> from_text("00100", 3)
    Piece(length=5, total=-2, least=-2, level=0, text='00100', d=3)
    """
    if len(text) > LONGEST:
        middle = len(text) // 2
        return _balanced(from_text(text[:middle], d), from_text(text[middle:], d))
    ones = text.count("1")
    return Piece(len(text), d * ones - len(text), _least(text, ones, d), 0, text, d)


def whole(code: str, d: int) -> Piece:
    """The one piece of a short tree. The walk of a tree ends at -1, and is never lower before."""
    return Piece(len(code), -1, -1, 0, code, d)


def to_text(rope: Rope) -> str:
    """What `rope` spells. O(length)."""
    return rope.text if isinstance(rope, Piece) else "".join([piece.text for piece in pieces(rope)])


def pieces(rope: Rope) -> list[Piece]:
    """The pieces of `rope`, from left to right."""
    pending, found = [rope], []
    while pending:
        rope = pending.pop()
        while isinstance(rope, Branch):
            pending.append(rope.right)
            rope = rope.left
        found.append(rope)
    return found


def same(one: Rope, other: Rope) -> bool:
    """Whether two ropes of one length spell the same. What they share is skipped, not read.

    Each side is a stack of the ropes that it has yet to read, the next on top. One side is `ahead`:
    it has read `surplus` more than the side `behind`, and all before that has matched. Only with no
    surplus do both stand at one place, where a rope that is on top of both can be skipped.

    `unshared` counts the symbols since the last skip. The larger it is, the less likely another
    skip, so the larger the ropes that are read whole, which is quicker than splitting them.
    """
    ahead, behind, surplus, unshared = [one], [other], "", 0
    while behind:
        rope = behind.pop()
        if not surplus and rope is ahead[-1]:
            ahead.pop()
            unshared = 0
        elif not surplus and rope.length < ahead[-1].length:  # the longer is to be split first
            behind.append(rope)
            ahead, behind = behind, ahead
        elif isinstance(rope, Branch) and 4 * rope.length > unshared:
            behind += rope.right, rope.left
        elif surplus.startswith(text := to_text(rope)):  # this side catches up
            surplus, unshared = surplus[len(text) :], unshared + len(text)
        elif text.startswith(surplus):  # it overtakes the other
            ahead, behind = behind, ahead
            surplus, unshared = text[len(surplus) :], unshared + len(text)
        else:
            return False
    return True


def concat(left: Rope, right: Rope) -> Rope:
    """One rope after the other. A short piece melts into its neighbour. O(log length)."""
    if isinstance(left, Branch) and (left.level > right.level + 1 or right.length < SHORTEST):
        return _balanced(left.left, concat(left.right, right)) if right.length else left
    if isinstance(right, Branch) and (right.level > left.level + 1 or left.length < SHORTEST):
        return _balanced(concat(left, right.left), right.right) if left.length else right
    if isinstance(left, Piece) and isinstance(right, Piece):
        length = left.length + right.length
        if length <= LONGEST:
            least = min(left.least, left.total + right.least)
            text = left.text + right.text
            return Piece(length, left.total + right.total, least, 0, text, left.d)
        if min(left.length, right.length) < SHORTEST:
            return from_text(left.text + right.text, left.d)
    return _branch(left, right)


def join(ropes: list[Rope]) -> Rope:
    """Many ropes in a row. A join with the longest is slow, so each side of it is joined first."""
    lengths = [rope.length for rope in ropes]
    longest = lengths.index(max(lengths))
    sides = ropes[:longest], ropes[longest : longest + 1], ropes[longest + 1 :]
    return reduce(concat, [reduce(concat, side) for side in sides if side])


def section(rope: Rope, start: int, stop: int) -> Rope:
    """The symbols from `start` up to `stop`. O(log length)."""
    if stop - start == rope.length:
        return rope
    if isinstance(rope, Piece):
        return from_text(rope.text[start:stop], rope.d)
    middle = rope.left.length
    if stop <= middle:
        return section(rope.left, start, stop)
    if start >= middle:
        return section(rope.right, start - middle, stop - middle)
    return concat(section(rope.left, start, middle), section(rope.right, 0, stop - middle))


def splice(rope: Rope, start: int, stop: int, new: Rope) -> Rope:
    """`rope` with `new` in place of the symbols from `start` up to `stop`. O(log length)."""
    if isinstance(rope, Branch):
        middle = rope.left.length
        if stop <= middle:
            return concat(splice(rope.left, start, stop, new), rope.right)
        if start >= middle:
            return concat(rope.left, splice(rope.right, start - middle, stop - middle, new))
    return concat(concat(section(rope, 0, start), new), section(rope, stop, rope.length))


def subtree(rope: Rope, start: int) -> Rope:
    """The code of the subtree whose root is at `start`. O(log length).

    >>> to_text(subtree(from_text("1011000", 2), 3))
    '100'
    """
    piece, offset = _piece_at(rope, start)
    stop, drop = _fall(piece, offset, 1)
    if drop:
        return section(rope, start, skip(rope, start, 1))
    return whole(piece.text[offset:stop], piece.d)


def graft(rope: Rope, start: int, new: Rope) -> Rope:
    """`rope` with the code of a tree in place of the subtree at `start`. O(log length).

    All trees have the same total and least height. So a change that stays inside one piece, as
    most do, alters the lengths above that piece and nothing else.
    """
    path, piece, offset = [], rope, start
    while isinstance(piece, Branch):
        left = piece.left
        path.append((piece, goes_left := offset < left.length))
        piece, offset = (left, offset) if goes_left else (piece.right, offset - left.length)
    stop, drop = _fall(piece, offset, 1)
    if not drop and stop - offset == new.length == 1:
        return rope
    change = new.length - (stop - offset)
    fits = (SHORTEST if path else 0) <= piece.length + change <= LONGEST
    if drop or not fits or isinstance(new, Branch):
        return splice(rope, start, skip(rope, start, 1), new)
    text = piece.text[:offset] + new.text + piece.text[stop:]
    rope = Piece(len(text), piece.total, piece.least, 0, text, piece.d)
    for old, went_left in reversed(path):
        left, right = (rope, old.right) if went_left else (old.left, rope)
        rope = Branch(old.length + change, old.total, old.least, old.level, left, right)
    return rope


def symbol(rope: Rope, index: int) -> str:
    """The symbol at `index`. O(log length)."""
    piece, offset = _piece_at(rope, index)
    return piece.text[offset]


def skip(rope: Rope, start: int, subtrees: int) -> int:
    """The index reached from `start` by passing this number of whole `subtrees`. O(log length).

    >>> skip(from_text("1011000", 2), 2, 1)
    7
    """
    return _fall(rope, start, subtrees)[0] if subtrees else start


def ancestors(rope: Rope, index: int) -> Iterator[tuple[int, int]]:
    """The index of each ancestor, nearest first, with the letter taken there. O(log length) each.

    >>> list(ancestors(from_text("1011000", 2), 5))
    [(3, 1), (2, 0), (0, 1)]
    """
    pending = [section(rope, 0, index)]
    passed = 0  # whole subtrees between here and the last ancestor found
    while pending:
        rope = pending.pop()
        if passed + rope.least > rope.total:
            passed -= rope.total
            index -= rope.length
        elif isinstance(rope, Branch):
            pending += rope.left, rope.right
        else:
            for character in reversed(rope.text):
                index -= 1
                if character == "0":
                    passed += 1
                elif passed >= rope.d:
                    passed -= rope.d - 1
                else:
                    yield index, passed
                    passed = 0


def nth_zero(rope: Rope, rank: int, d: int) -> int:
    """The index of the `0` that has `rank` others before it. O(log length)."""
    start = 0
    while isinstance(rope, Branch):
        left = rope.left
        zeros = left.length - (left.length + left.total) // d
        if rank < zeros:
            rope = left
        else:
            rope, rank, start = rope.right, rank - zeros, start + left.length
    return start + rope.text.replace("0", "x", rank).index("0")


def _piece_at(rope: Rope, index: int) -> tuple[Piece, int]:
    while isinstance(rope, Branch):
        left = rope.left
        rope, index = (left, index) if index < left.length else (rope.right, index - left.length)
    return rope, index


def _fall(rope: Rope, start: int, drop: int) -> tuple[int, int]:
    """Walk from `start` until `drop` lower, or to the end: the index, and the drop left to go."""
    if start == 0 and rope.least > -drop:
        return rope.length, drop + rope.total
    if isinstance(rope, Piece):
        length, text, d = rope.length, rope.text, rope.d
        while drop and start + drop <= length:  # the walk cannot get there any sooner
            start, drop = start + drop, d * text.count("1", start, start + drop)
        if drop:
            return length, drop + d * text.count("1", start) - (length - start)
        return start, 0
    middle = rope.left.length
    if start < middle:
        start, drop = _fall(rope.left, start, drop)
        if not drop:
            return start, 0
    index, drop = _fall(rope.right, start - middle, drop)
    return middle + index, drop


def _least(text: str, ones: int, d: int) -> int:
    if ones < 32:  # too few to repay a call to numpy
        height = least = 0
        for zeros in text.split("1"):
            least, height = min(least, height - len(zeros)), height - len(zeros) + d - 1
        return least
    walk = np.where(np.frombuffer(text.encode(), np.uint8) == ord("1"), d - 1, -1).cumsum()
    return min(0, int(walk[walk.argmin()]))


def _branch(left: Rope, right: Rope) -> Branch:
    length, total, least, level = left.length, left.total, left.least, left.level
    if total + right.least < least:
        least = total + right.least
    if right.level > level:
        level = right.level
    return Branch(length + right.length, total + right.total, least, level + 1, left, right)


def _balanced(left: Rope, right: Rope) -> Branch:
    """A balanced branch from sides that differ by at most 2 in level."""
    if left.level > right.level + 1 and isinstance(left, Branch):
        outer, inner = left.left, left.right
        if inner.level > outer.level and isinstance(inner, Branch):
            return _branch(_branch(outer, inner.left), _branch(inner.right, right))
        return _branch(outer, _branch(inner, right))
    if right.level > left.level + 1 and isinstance(right, Branch):
        inner, outer = right.left, right.right
        if inner.level > outer.level and isinstance(inner, Branch):
            return _branch(_branch(left, inner.left), _branch(inner.right, outer))
        return _branch(_branch(left, inner), outer)
    return _branch(left, right)

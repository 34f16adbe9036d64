"""The texts that go beside nodes."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from dary_fp.families import PlaneTree
from dary_fp.internal.checks import MAX_LETTERS
from dary_fp.interop import ancestry
from dary_fp.trees.tree import Tree
from dary_fp.trees.words import too_many_letters

WORDS, POSITIONS = KINDS = "words", "positions"
FROM_1 = "from-1"  # for points and corners. Any other value takes it too, and gets no labels

T = TypeVar("T")


def for_trees(labels: T) -> T | None:
    """What a tree gets of these labels. So does anything else that is not drawn on a circle."""
    is_from_1 = isinstance(labels, str) and labels == FROM_1  # an array would compare item by item
    return None if is_from_1 else labels


def texts(labels: str | Sequence[str], tree: Tree | PlaneTree) -> Sequence[str]:
    """The label of each position."""
    if labels == WORDS:
        parents, depths = ancestry(tree)
        if depths.sum(dtype=np.int64) > MAX_LETTERS:
            raise too_many_letters(repr(tree))
        words, children = [list[int]()], [0] * len(tree)
        for parent in parents[1:].tolist():
            words.append([*words[parent], children[parent]])
            children[parent] += 1
        widest = max(children)
        return [spelt(word, widest) for word in words]
    return list(map(str, range(len(tree)))) if labels == POSITIONS else labels


def spelt(word: Sequence[int], d: int) -> str:
    """A word as the paper writes it. Letters that may have two digits are kept apart.

    >>> spelt((), 3), spelt((2, 1), 3), spelt((2, 1), 11)
    ('ε', '21', '2.1')
    """
    return ("." if d > 10 else "").join(map(str, word)) or "ε"

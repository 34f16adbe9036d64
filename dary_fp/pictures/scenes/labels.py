"""The texts that go beside nodes."""

from collections.abc import Iterable, Sequence, Sized
from itertools import islice
from typing import TypeAlias

from dary_fp.families import PlaneTree
from dary_fp.internal.checks import MAX_LETTERS, choice, in_order
from dary_fp.internal.errors import DaryError
from dary_fp.interop import ancestry
from dary_fp.pictures.shapes import printable
from dary_fp.trees.tree import Tree
from dary_fp.trees.words import too_many_letters

Labels: TypeAlias = str | Iterable[object] | None

WORDS, POSITIONS = KINDS = "words", "positions"


def check_labels(labels: Labels, tree: Tree | PlaneTree | None) -> str | Sequence[str] | None:
    """A kind of label, or else a text for each position of `tree`, if that is all that is drawn."""
    if labels is None or isinstance(labels, str):
        return labels if labels is None else choice(labels, {k: k for k in KINDS}, "kind of labels")
    if tree is None:
        raise DaryError(
            "your own labels are for one tree: for anything else give 'words' or 'positions'"
        )
    listed = islice(in_order(labels, "labels", "the order of positions"), len(tree) + 1)
    texts = [printable(str(label)) for label in listed]
    if len(texts) != len(tree):
        many = len(labels) if isinstance(labels, Sized) else len(texts)
        count = f"{many:,}{' or more' * (many > len(tree) and not isinstance(labels, Sized))}"
        raise DaryError(f"there are {count} labels, but the tree has {len(tree):,} nodes")
    return texts


def texts(labels: str | Sequence[str], tree: Tree | PlaneTree) -> Sequence[str]:
    """The label of each position."""
    if labels == WORDS:
        parents, depths = ancestry(tree)
        if depths.sum() > MAX_LETTERS:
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

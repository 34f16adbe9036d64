"""Words, and the passage between a set of words and a code."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.checks import MAX_LETTERS, MAX_NODES, IntLike, check_arity, integer, length_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees import scans
from dary_fp.trees.codes import leaf_arity

if TYPE_CHECKING:
    from dary_fp.trees.tree import Tree

Word: TypeAlias = tuple[int, ...]
WordLike: TypeAlias = Sequence[IntLike] | NDArray[np.integer[Any]]


def check_spellable(tree: "Tree") -> None:
    """Refuse a tree whose words are too long to be built, without building any."""
    if len(tree) * tree.n <= MAX_LETTERS:
        return
    if len(tree) <= MAX_LETTERS:
        counts = scans.profile(tree._internal_positions(), tree.d)
        if scans.total_depth(counts) <= MAX_LETTERS:
            return
    raise too_many_letters(repr(tree))


def too_many_letters(name: str) -> DaryError:
    return DaryError(
        f"the words of {name} are past the limit of {MAX_LETTERS:,} letters in all: "
        f"use a tree's code, or the format 'code' or 'newick', which grow only as n"
    )


def as_word(word: object, nodes: int = MAX_NODES) -> Word:
    """`word` as a tuple of plain ints.

    If it is longer than its tree has `nodes`, it is refused unread: a range can be vast.

    >>> as_word([np.int8(2), 0])
    (2, 0)
    """
    if type(word) is not tuple:
        word = _sequence(word, nodes)
    if set(map(type, word)) <= {int}:
        return tuple(word)
    name = f"a letter of the word {brief(word)}"
    return tuple(integer(letter, name) for letter in word)


def _sequence(word: object, nodes: int) -> Sequence[Any]:
    is_a_row = isinstance(word, np.ndarray) and word.ndim == 1
    if not is_a_row and (not isinstance(word, Sequence) or isinstance(word, str | bytes)):
        raise DaryError(f"a word is a tuple or list of integers, not {brief(word)}")
    if length_of(word, "a word") > nodes:
        raise not_in_the_tree(word)
    return cast(Sequence[Any], word.tolist() if isinstance(word, np.ndarray) else word)


def not_in_the_tree(word: object) -> DaryError:
    return DaryError(f"the word {brief(word)} is not in the tree")


def spell(code: str, d: int, wanted: str = "01") -> Iterator[Word]:
    """The words of the nodes whose symbol is `wanted`, in lexicographic order.

    >>> list(spell("10100", 2))
    [(), (0,), (1,), (1, 0), (1, 1)]
    """
    path: list[int] = []
    for symbol in code:
        if symbol in wanted:
            yield tuple(path)
        if symbol == "1":
            path.append(0)
            continue
        while path and path[-1] == d - 1:
            path.pop()
        if path:
            path[-1] += 1


def encode(words: Iterable[WordLike], d: IntLike | None) -> tuple[str, int]:
    """The code and the arity of a set of words, which must be a tree.

    >>> encode([(), (0,), (1,)], None)
    ('100', 2)
    """
    nodes = {as_word(word) for word in words}
    if () not in nodes:
        raise DaryError("the set lacks the root, which is the empty word ()")
    ordered = sorted(nodes)
    if len(ordered) == 1:
        return "0", leaf_arity(d)
    d = check_arity(max(0, *(word[-1] for word in ordered[1:])) + 1 if d is None else d)
    for word in ordered[1:]:
        if not 0 <= word[-1] < d:
            raise DaryError(f"the word {brief(word)} has a letter that is not from 0 to {d - 1}")
        if word[:-1] not in nodes:
            raise DaryError(f"the set lacks {brief(word[:-1])}, the parent of {brief(word)}")
    children = Counter(word[:-1] for word in ordered[1:])
    for parent, count in children.items():
        if count < d:
            missing = next((*parent, a) for a in range(d) if (*parent, a) not in nodes)
            raise DaryError(
                f"the set lacks the sibling {brief(missing)}: "
                f"{brief(parent)} has {count} of the d={d} children of an internal node"
            )
    return "".join("1" if word in children else "0" for word in ordered), d

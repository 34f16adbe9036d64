"""Each map paired with its inverse, with the paper's types: the letter travels with the tree."""

from typing import TypeAlias, TypeVar

from dary_fp.bijections import binary, root
from dary_fp.bijections import cut as cutting
from dary_fp.bijections import rotate as rotating
from dary_fp.bijections.bijection import ONE_VALUE, Bijection
from dary_fp.internal.checks import check_letter
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked

T = TypeVar("T")

Choice: TypeAlias = tuple[EdgeMarked, int]


def _cut(choice: Choice) -> tuple[Forest, int]:
    marked, letter = _pair(choice)
    return cutting.cut(marked), check_letter(letter, marked.tree.d)


def _uncut(pair: tuple[Forest, int]) -> Choice:
    forest, letter = _pair(pair)
    marked = cutting.uncut(forest)
    return marked, check_letter(letter, marked.tree.d)


def _rotate(pair: tuple[Forest, int]) -> Forest:
    return rotating.rotate(*_pair(pair))


def _remy(choice: Choice) -> LeafMarked:
    return binary.remy_enlarge(*_pair(choice))


def _third(choice: Choice) -> LeafMarked:
    return binary.third_enlarge(*_pair(choice))


def _pair(value: tuple[T, int]) -> tuple[T, int]:
    if not isinstance(value, (tuple, list)) or len(value) != 2:
        raise DaryError(f"{brief(value)} is not a pair: {ONE_VALUE}")
    return value


cut: Bijection[Choice, tuple[Forest, int]] = Bijection(_cut, _uncut, "cut")
rotate: Bijection[tuple[Forest, int], Forest] = Bijection(_rotate, rotating.unrotate, "rotate")
add_root: Bijection[Forest, LeafMarked] = Bijection(root.add_root, root.remove_root, "add_root")
remy: Bijection[Choice, LeafMarked] = Bijection(_remy, binary.remy_reduce, "remy")
third: Bijection[Choice, LeafMarked] = Bijection(_third, binary.third_reduce, "third")

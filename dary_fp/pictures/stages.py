"""What a picture shows, as stages: each a row of marked trees, with a title and a caption."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from pyrsistent import PVector

from dary_fp._internal.errors import DaryError, show
from dary_fp.growth.explanation import Explanation
from dary_fp.trees.forest import check_forest, leaf_sequence
from dary_fp.trees.marked import EdgeMarked, LeafMarked, Marked
from dary_fp.trees.tree import Tree

Drawable: TypeAlias = Tree | EdgeMarked | LeafMarked | Sequence[LeafMarked] | Explanation

_BINARY_TITLES = {"remy": "Rémy's bijection", "third": "The third bijection"}


class Stage(NamedTuple):
    title: str
    caption: str
    trees: tuple[Marked, ...]
    indices: tuple[int, ...] = ()  # in a forest, the index that each tree had after Cut

    @property
    def nodes(self) -> int:
        return sum(len(marked.tree) for marked in self.trees)


def stages(value: Drawable) -> list[Stage]:
    """Four stages for a step of Enlarge, two for a binary rule's, and one for anything else."""
    if isinstance(value, Explanation):
        return _of_step(value)
    if isinstance(value, Tree):
        return [Stage("", "", (LeafMarked(value),))]
    if isinstance(value, Marked):
        return [Stage("", "", (value,))]
    if isinstance(value, PVector | list | tuple):
        return [_of_forest("", check_forest(value), 0)]
    raise DaryError(f"expected a tree, a marked tree, a forest or an Explanation: {show(value)}")


def _of_step(step: Explanation) -> list[Stage]:
    marked, result, cut, rotated = step.marked, step.result, step.cut, step.rotated
    marks = [_listed("edge", "at ", marked._positions), _listed("bud", "", marked._buds)]
    chosen = "; ".join([*filter(None, marks), f"letter {step.letter}"])
    before = Stage(f"Marked tree, n = {marked.tree.n}", chosen, (marked,))
    last = _BINARY_TITLES.get(step.rule, "AddRoot")
    leaves = _listed("marked leaf", "at ", result._positions).replace("leafs", "leaves")
    after = Stage(f"{last}, n = {result.tree.n}", leaves, (result,))
    if cut is None or rotated is None:
        return [before, after]
    turned = _of_forest(f"Rotate by {step.letter}", rotated, step.letter)
    return [before, _of_forest("Cut", cut, 0), turned, after]


def _of_forest(title: str, forest: Sequence[LeafMarked], first: int) -> Stage:
    indices = tuple((first + i) % len(forest) for i in range(len(forest)))
    return Stage(title, f"leaf sequence {_some(leaf_sequence(forest))}", tuple(forest), indices)


def _listed(noun: str, link: str, numbers: Sequence[int]) -> str:
    return f"{noun}{'s' * (len(numbers) > 1)} {link}{_some(numbers)}" if numbers else ""


def _some(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:12])) + (", ..." if len(numbers) > 12 else "")

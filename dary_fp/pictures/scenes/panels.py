"""What a picture shows, as panels: each a row of marked trees, with a title and a caption."""

import operator
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from pyrsistent import PVector

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member
from dary_fp.families.plane_trees import PlaneTree
from dary_fp.growth.histories.explanation import Explanation, stages_of
from dary_fp.growth.rules.step import Step
from dary_fp.growth.rules.table import BIJECTIONS
from dary_fp.internal.errors import DaryError, brief
from dary_fp.pictures.scenes.labels import WORDS, spelt
from dary_fp.trees.forest import check_forest, leaf_sequence
from dary_fp.trees.marked import EdgeMarked, LeafMarked, Marked
from dary_fp.trees.tree import Tree

AnyTree: TypeAlias = Tree | Marked | PlaneTree
Drawable: TypeAlias = Tree | Marked | Member | Iterable[Tree | Marked | Member] | Explanation

_TITLES: dict[Bijection[Any, Any], str] = {
    maps.cut: "Cut",
    maps.rotate: "Rotate",
    maps.add_root: "AddRoot",
    **{rule.bijection: rule.title or rule.name for rule in BIJECTIONS.values()},
}


class Bare(NamedTuple):
    """A plane tree, as a marked tree without marks."""

    tree: PlaneTree
    positions: tuple[int, ...] = ()


Shown: TypeAlias = Marked | Bare


class Panel(NamedTuple):
    title: str
    caption: str
    trees: tuple[Shown, ...]
    indices: tuple[int, ...] = ()  # in a forest, the index that each tree had after Cut
    letter: int | None = None  # if one travels with the trees
    made_by: Bijection[Any, Any] | None = None  # from the panel shown before this one
    labels: str | Sequence[str] | None = None  # a kind, or a text for each position

    @property
    def nodes(self) -> int:
        return sum(len(marked.tree) for marked in self.trees)


def unmarked(tree: AnyTree) -> Tree | PlaneTree:
    return tree.tree if isinstance(tree, Marked) else tree


def is_forest(value: object) -> bool:
    """Whether it is a list of `d` leaf-marked trees, with `d - 1` marks in all."""
    with suppress(DaryError):
        return isinstance(value, PVector | list | tuple) and bool(check_forest(value))
    return False


def panels(value: Drawable, labels: str | Sequence[str] | None = None) -> list[Panel]:
    """For a step, its marked tree and one for each stage that can be drawn. Else just one."""
    if isinstance(value, Explanation):
        return [panel._replace(labels=labels) for panel in _of_step(value, labels)]
    if isinstance(value, Tree):
        return [Panel("", "", (LeafMarked(value),), labels=labels)]
    if isinstance(value, Marked):
        return [Panel("", "", (value,), labels=labels)]
    if isinstance(value, PlaneTree):
        return [Panel("", "", (Bare(value),), labels=labels)]
    if isinstance(value, PVector | list | tuple):
        trees = tuple(check_forest(value))
        caption = f"leaf sequence {_some(leaf_sequence(trees))}".replace("-", "−")
        return [Panel("", caption, trees, tuple(range(len(trees))), labels=labels)]
    refuse_a_bare_step(value)
    raise DaryError(f"expected a tree, a marked tree, a forest or a step, not {brief(value)}")


def refuse_a_bare_step(value: object) -> None:
    """What pictures call a step is an `Explanation`, so a `Step` needs an error of its own."""
    if isinstance(value, Step):
        raise DaryError(
            f"there is no picture of {brief(value)}, which does not know its tree: "
            "draw h.explain(k), or explain(marked, letter), one step at a time"
        )


def _of_step(step: Explanation, labels: object) -> list[Panel]:
    d, n = step.before.d, step.result.tree.n  # an own rule's result is checked here
    marked, letter = step.marked, step.letter
    caption = _marks(marked, letter, labels)
    shown = [Panel(f"Marked tree, n = {n - 1}", caption, (marked,), letter=letter)]
    is_next = True
    for bijection, value in stages_of(step):
        if panel := _of_value(value, d, labels):
            title, made_by = _TITLES.get(bijection, bijection.name), bijection if is_next else None
            shown.append(_following(shown[-1], panel._replace(title=title, made_by=made_by)))
        is_next = panel is not None
    return [*shown[:-1], shown[-1]._replace(title=f"{shown[-1].title}, n = {n}")]


def _of_value(value: Any, d: int, labels: object) -> Panel | None:
    """The panel of trees of arity `d`, alone or paired with a letter. None for anything else."""
    letter = None
    if isinstance(value, tuple | list) and len(value) == 2 and isinstance(value[1], Integral):
        value, letter = value[0], int(value[1])
    with suppress(DaryError):
        panel = panels(value)[-1]._replace(letter=letter)
        if isinstance(first := panel.trees[0], Marked) and first.tree.d == d:
            return panel._replace(caption=panel.caption or _marks(first, letter, labels))
    return None


def _following(before: Panel, panel: Panel) -> Panel:
    """In a forest after a forest, each tree keeps its number."""
    if not (before.indices and panel.indices):
        return panel
    if panel.made_by == maps.rotate:
        turned = before.indices[before.letter :] + before.indices[: before.letter]
        return panel._replace(title=f"Rotate by {before.letter}", indices=turned)
    # A tree is known as the same object, or else as an equal one. The rest pair off in order.
    unclaimed, numbers = dict(zip(before.indices, before.trees, strict=True)), {}
    for matches in (operator.is_, operator.eq, lambda *_: True):
        for place, tree in enumerate(panel.trees):
            found = (index for index, old in unclaimed.items() if matches(old, tree))
            if place not in numbers and (index := next(found, None)) is not None:
                numbers[place] = index
                del unclaimed[index]
    return panel._replace(indices=tuple(numbers[place] for place in range(len(panel.trees))))


def _marks(marked: Marked, letter: int | None, labels: object) -> str:
    """Marks are named as the nodes are labelled. Where nodes have no labels, they are counted."""
    tree, marks, is_edge = marked.tree, marked.positions, isinstance(marked, EdgeMarked)
    noun = "edge" if is_edge else "marked leaf"
    if labels is None:
        found = f"{len(marks)} {'marked ' * is_edge}{noun}{'s' * (len(marks) > 1)}" * bool(marks)
    else:
        names = [spelt(tree.word(mark), tree.d) if labels == WORDS else mark for mark in marks[:13]]
        found = _listed(noun, "at ", names)
    buds = _listed("bud", "", sorted(marked.buds)) if isinstance(marked, EdgeMarked) else ""
    parts = found.replace("leafs", "leaves"), buds, "" if letter is None else f"letter {letter}"
    return "; ".join(filter(None, parts))


def _listed(noun: str, link: str, numbers: Sequence[object]) -> str:
    return f"{noun}{'s' * (len(numbers) > 1)} {link}{_some(numbers)}" if numbers else ""


def _some(numbers: Sequence[object]) -> str:
    return ", ".join(map(str, numbers[:12])) + (", ..." if len(numbers) > 12 else "")

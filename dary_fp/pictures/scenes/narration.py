"""What the player says at each stage, going forwards and going back. The terms are the tutorial's.

Words belong to a stage, whatever rule it is part of. A stage that has none here, such as a user's
own, is only said to be applied, or undone.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, cast

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.pictures.scenes.panels import Panel
from dary_fp.trees.marked import EdgeMarked
from dary_fp.trees.tree import Tree

_SIDES = "left", "right"  # for the letters of a binary step
_MOST_LISTED = 6  # numbers in one list


class Told(NamedTuple):
    """A move from one panel to the next, in words."""

    done: str  # said on reaching the next panel
    undone: str  # said on coming back from it
    undoing: str = ""  # the heading of `undone`


def of_the_start(tree: Tree) -> str:
    """The first tree that is shown."""
    if tree.n:
        return f"This tree has {_nodes(tree)}. Each step adds one internal node."
    children = _count(tree.d, "child", "children")
    return (
        "The growth starts from the lone root, which is a leaf (hollow). "
        f"Each step adds one internal node (filled), and each of those has {children}."
    )


def of_step(shown: list[Panel], result: Tree) -> list[Told]:
    """The moves from a tree to each panel of its step, and last to the tree that results."""
    stages = [_of_stage(before, after) for before, after in pairwise(shown)]
    return [_marking(*shown[:2]), *stages, _forgetting(result)]


def _of_stage(before: Panel, after: Panel) -> Told:
    name = after.title.rsplit(", n = ", 1)[0]
    if tell := _STAGES.get(after.made_by):
        told, name = tell(before, after), name.replace("The ", "the ")
    else:
        told = Told(f"The stage “{name}” is applied.", f"The stage “{name}” is undone.")
    return told._replace(undoing=f"Reduce: undo {name}")


def _marking(panel: Panel, following: Panel) -> Told:
    marked = _edge_marked(panel)
    d, edges, buds = marked.tree.d, len(marked.positions), sorted(marked.buds)
    letter = f"a letter, a number from 0 to {d - 1}"
    if d == 1:
        done = "With one child for each node there is no choice: no marks, and the letter 0."
        return Told(done, "This is the tree from before the step.", "Reduce is done")
    if marked.tree.n == 0:
        done = (
            "The lone root has no edge to mark, so each mark goes on a bud: a spare place, drawn "
            f"as a diamond. A random step also picks {letter}: here it is {panel.letter}."
        )
    else:
        chosen = [f"{_count(edges, 'edge')} (barred)"] if edges else []
        chosen += [f"{_named('bud', buds)} (ringed)"] if buds else []
        colours = "; colours show the pieces to come" if following.made_by == maps.cut else ""
        spare = "spare places, drawn as diamonds" if d > 2 else "a spare place, drawn as a diamond"
        done = (
            f"A random step puts {_count(d - 1, 'mark')} among the {d * marked.tree.n:,} edges and "
            f"{_count(d - 1, 'bud')} ({spare}), and picks {letter}. "
            f"This one marks {' and '.join(chosen)}, and picks the letter {panel.letter}{colours}."
        )
    undone = (
        "Forget the marks and the letter, and this is the tree from before the step. "
        "Tree, marks and letter were all worked out from the larger tree and its marked leaves."
    )
    return Told(done, undone, "Reduce is done")


def _forgetting(tree: Tree) -> Told:
    done = f"The tree now has {_nodes(tree)}."
    undone = "Reduce undoes a step. It starts from the tree that the step gave"
    if tree.d > 1:
        done += " The marks of the last step are forgotten."
        undone += f", with its {_marked_leaves(tree.d - 1)} (ringed), and needs nothing else"
    return Told(done, f"{undone}.", "Reduce starts")


def _cut(before: Panel, after: Panel) -> Told:
    """Its undoing is told over the marked tree, where the pieces have colours but no numbers."""
    buds = sorted(_edge_marked(before).buds)
    rest, *cut_off = (place for place in range(len(after.trees)) if place not in buds)
    of_buds, the_buds = _named("piece", buds), _named("bud", buds)
    if not cut_off:
        done = f"No edge is marked, so nothing is cut, and the whole tree is piece {rest}"
        undone = "The last piece had no marked leaf: it is the old tree, and no edge was marked."
    elif len(cut_off) == 1:
        done = (
            f"The part below the marked edge comes off as piece {cut_off[0]}, and a new marked "
            f"leaf (ringed) takes its place. The rest of the tree is piece {rest}"
        )
        undone = (
            "The piece with no marked leaf replaces the marked leaf inside another piece, "
            "so the edge there (barred) was a marked one."
        )
    else:
        done = (
            f"The parts below the marked edges come off as {_named('piece', cut_off)}, and a new "
            f"marked leaf (ringed) takes the place of each. The rest of the tree is piece {rest}"
        )
        undone = (
            "The pieces join up again, from the left: each replaces the leftmost marked leaf so "
            "far, and the edges there (barred) were the marked ones."
        )
    if len(buds) == 1:
        done += f"; {the_buds} becomes {of_buds}, which is just a new marked leaf"
        undone += f" A piece that was just a marked leaf stood for {the_buds}, which was marked."
    elif buds:
        done += f"; {the_buds} become {of_buds}, each just a new marked leaf"
        undone += f" Pieces that were just marked leaves stood for {the_buds}, which were marked."
    return Told(f"{done}.", undone)


def _rotate(before: Panel, after: Panel) -> Told:
    letter, first = before.letter, after.indices[0]
    done = f"The letter says which piece comes first. It is {letter}, so the row "
    undone = (
        "The leaf sequence is a running total of each piece's marked leaves, less 1, and of all "
        "ways to turn the row, only this one keeps it from going below 0 before the end. "
    )
    if letter == 0:
        done += "stays as it is."
        undone += "No turn was needed, so the letter was 0."
    else:
        done += f"turns round until piece {first} is on the left."
        undone += (
            f"The piece that was leftmost is now in place {letter}, counting from 0, "
            f"so the letter was {letter}."
        )
    return Told(done, undone)


def _add_root(before: Panel, after: Panel) -> Told:
    d, marks = len(before.trees), [len(marked.positions) for marked in before.trees]
    if d == 1:
        return Told("The one piece hangs from a new root.", "Take the root away: a piece is left.")
    return Told(
        f"A new root goes on top, and the {d} pieces hang from it, in the order of the row. "
        f"With its {_marked_leaves(d - 1)} (ringed), this tree tells enough to undo the step.",
        f"Take the root away, and its {d} subtrees are the pieces. "
        f"From the left, they hold {_listed(marks)} marked leaves.",
    )


def _remy(before: Panel, after: Panel) -> Told:
    if _edge_marked(before).buds:
        done = "The bud stands for an edge above the root, so the tree hangs from a new root."
        undone = "Remove the marked leaf and its parent: that was the root, so the bud was marked."
    else:
        done = "A new node goes into the marked edge, and the part below hangs from it."
        undone = "Remove the marked leaf and its parent: the edge that closes the gap was marked."
    letter, side = before.letter, _side(before)
    return Told(
        f"{done} Its other child is a new marked leaf (ringed), which the letter {letter} puts on "
        f"the {side}.",
        f"{undone} The leaf was on the {side}, so the letter was {letter}.",
    )


def _third(before: Panel, after: Panel) -> Told:
    if _edge_marked(before).buds:
        return _remy(before, after)
    letter, side = before.letter, _side(before)
    return Told(
        "The part below the marked edge comes off, and a new marked leaf (ringed) takes its place. "
        "A new node goes in just above that leaf's parent, and the part hangs from it: on the "
        f"{side}, as the letter is {letter}.",
        "The subtree beside the marked leaf's parent takes the leaf's place, below the edge that "
        "was marked, and the node that it hung from goes. "
        f"It hung on the {side}, so the letter was {letter}.",
    )


_STAGES: dict[Bijection[Any, Any] | None, Callable[[Panel, Panel], Told]] = {
    maps.cut: _cut,
    maps.rotate: _rotate,
    maps.add_root: _add_root,
    maps.remy: _remy,
    maps.third: _third,
}


def _edge_marked(panel: Panel) -> EdgeMarked:
    """The tree of a panel from which a step starts."""
    return cast(EdgeMarked, panel.trees[0])


def _side(panel: Panel) -> str:
    return _SIDES[cast(int, panel.letter)]


def _nodes(tree: Tree) -> str:
    leaves = _count(len(tree) - tree.n, "leaf", "leaves")
    return f"{_count(tree.n, 'internal node')} (filled) and {leaves} (hollow)"


def _marked_leaves(number: int) -> str:
    return _count(number, "marked leaf", "marked leaves")


def _count(number: int, noun: str, plural: str = "") -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {plural or noun + 's'}"


def _named(noun: str, numbers: Sequence[int]) -> str:
    """
    >>> _named("bud", [2]), _named("bud", [0, 1, 3]), _named("piece", range(40))
    ('bud 2', 'buds 0, 1 and 3', 'pieces 0, 1, 2, … and 39')
    """
    return f"{noun}{'s' * (len(numbers) > 1)} {_listed(numbers)}"


def _listed(numbers: Sequence[int]) -> str:
    texts = list(map(str, numbers))
    if len(texts) > _MOST_LISTED:
        texts[3:-1] = ["…"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))

"""Following each node through the stages of a step, so that it keeps its colour and can glide."""

from typing import NamedTuple

from dary_fp.growth.explanation import Explanation
from dary_fp.pictures.stages import Drawable, Stage
from dary_fp.trees.marked import EdgeMarked

NEW = -1  # the origin of a node that a stage adds
PLAIN = -1  # the tint of a node that belongs to no fragment


class Trace(NamedTuple):
    """For each node of a stage, tree after tree. The buds of an edge-marked tree come last."""

    tints: list[int]  # the index of its fragment
    origins: list[int]  # its index in the stage before


def traces(value: Drawable, shown: list[Stage]) -> list[Trace]:
    """A trace for each of the stages of `value`. O(nodes × d)."""
    if isinstance(value, Explanation):
        return _through_enlarge(value) if len(shown) == 4 else _through_binary(value)
    (stage,) = shown
    first = stage.trees[0]
    if isinstance(first, EdgeMarked):
        return [_unmoved(_fragments(first))]
    if stage.indices:
        return [_unmoved([i for i, marked in enumerate(stage.trees) for _ in marked.tree.code])]
    return [_unmoved([PLAIN] * stage.nodes)]


def _unmoved(tints: list[int]) -> Trace:
    nodes = list(range(len(tints)))
    return Trace(tints, nodes)


def _span(marked: EdgeMarked, node: int) -> range:
    return range(node, node + len(marked.tree._subtree_at(node)))


def _fragments(marked: EdgeMarked) -> list[int]:
    """The index that Cut gives to the fragment of each node, and to each marked bud."""
    d, buds = marked.tree.d, set(marked._buds)
    tints = [PLAIN] * len(marked.tree)
    free = (index for index in range(d) if index not in buds)
    for index, root in zip(free, (0, *marked._positions), strict=True):
        span = _span(marked, root)
        tints[span.start : span.stop] = [index] * len(span)
    return tints + [bud if bud in buds else PLAIN for bud in range(d - 1)]


def _through_enlarge(step: Explanation) -> list[Trace]:
    marked, d = step.marked, step.before.d
    tints, edges = _fragments(marked), set(marked._positions)
    members: list[list[int]] = [[] for _ in range(d)]
    for node, tint in enumerate(tints):
        if node in edges:  # Cut leaves a copy of this node in its parent's fragment
            members[tints[next(marked.tree._ancestors(node))[0]]].append(node)
        if tint != PLAIN:
            members[tint].append(node)
    cut = Trace([i for i in range(d) for _ in members[i]], [n for part in members for n in part])
    nodes, turn = list(range(len(cut.tints))), sum(map(len, members[: step.letter]))
    rotated = Trace(cut.tints[turn:] + cut.tints[:turn], nodes[turn:] + nodes[:turn])
    return [_unmoved(tints), cut, rotated, Trace([PLAIN, *rotated.tints], [NEW, *nodes])]


def _through_binary(step: Explanation) -> list[Trace]:
    """A new node takes the place of the subtree `old`, with `new` on the side of the letter."""
    marked = step.marked
    tints, edge = _fragments(marked), (*marked._positions, 0)[0]
    below = _span(marked, edge)
    if step.rule == "third" and edge:
        old = _span(marked, next(marked.tree._ancestors(edge))[0])
        new, kept = list(below), [*range(old.start, edge), NEW, *range(below.stop, old.stop)]
    else:
        old = below
        new, kept = [NEW if edge else len(marked.tree)], list(below)
    sides = kept + new if step.letter else new + kept
    origins = [*range(old.start), NEW, *sides, *range(old.stop, len(marked.tree))]
    return [_unmoved(tints), Trace([PLAIN if o == NEW else tints[o] for o in origins], origins)]

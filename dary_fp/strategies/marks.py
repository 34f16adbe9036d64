"""Drawing marked trees. A mark is a slot of the plan, so it stays put when other nodes go.

If a mark's node is removed, the mark moves to the edge above that node. A mark is drawn as two
choices, a node and a letter, so it can also shrink to the same child of an earlier node.
"""

from collections.abc import Iterable
from itertools import chain, islice

from hypothesis.strategies import DrawFn

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.planning import choose_plan
from dary_fp.strategies.plans import Plan, Slot
from dary_fp.strategies.pruning import Pruned, choose_keeps, prune
from dary_fp.trees.marked import EdgeMarked, LeafMarked

_ABOVE = -1  # stands for the root's parent. In a slot of it, the letter is a bud


def draw_edge_marked(draw: DrawFn, d: int, sizes: range) -> EdgeMarked:
    """A mark that finds no edge of its own takes the first free bud."""
    pruned, slots = _draw_slots(draw, d, sizes, first_node=_ABOVE)
    taken: set[Slot] = set()
    for node, letter in slots:
        if node != _ABOVE:
            taken.update(_first_free(node, _letters_from(letter, d), taken))
    edges = [pruned.position(*slot) for slot in taken]
    buds = {letter for node, letter in slots if node == _ABOVE and letter < d - 1}
    return EdgeMarked.at(pruned.tree, edges, _topped_up(buds, range(d - 1), d - 1 - len(edges)))


def draw_leaf_marked(draw: DrawFn, d: int, sizes: range) -> LeafMarked:
    """A mark goes down by its letter to a leaf, or to a free sibling, or else to any free leaf."""
    pruned, slots = _draw_slots(draw, d, sizes, first_node=0)
    tree, kept, taken = pruned.tree, pruned.kept, set[Slot]()
    for node, letter in slots:
        if node != _ABOVE:
            while letter in kept[node]:
                node = kept[node][letter]
            letters = (a for a in _letters_from(letter, d) if a not in kept[node])
            taken.update(_first_free(node, letters, taken))
    leaves = {pruned.position(*slot) for slot in taken}
    return LeafMarked.at(tree, _topped_up(leaves, map(tree.leaf_position, range(d)), d - 1))


def _draw_slots(draw: DrawFn, d: int, sizes: range, first_node: int) -> tuple[Pruned, list[Slot]]:
    """A tree, and at most `d - 1` of its slots. One that has moved up may be there twice."""
    choices = Choices(draw)
    size = choices.size(sizes)
    plan, nodes = choose_plan(choices, size, [range(d, d + 1)], None), range(first_node, size)
    slots = {(nodes[choices.below(len(nodes))], choices.below(d)) for _ in range(d - 1)}
    pruned = Pruned(prune(plan, choose_keeps(choices, size, sizes[0]), sizes[0]), d)
    refuges = _refuges(plan, pruned)
    return pruned, [refuges.get(node, (node, letter)) for node, letter in sorted(slots)]


def _refuges(plan: Plan, pruned: Pruned) -> dict[int, Slot]:
    """For each node that is gone, the lowest slot above it that is still there."""
    found: dict[int, Slot] = {} if 0 in pruned.kept else {0: (_ABOVE, 0)}
    for node, children in enumerate(plan.children):
        for letter, child in children.items():
            if child not in pruned.kept:
                found[child] = found.get(node, (node, letter))
    return found


def _letters_from(letter: int, d: int) -> Iterable[int]:
    return chain(range(letter, d), range(letter))


def _first_free(node: int, letters: Iterable[int], taken: set[Slot]) -> list[Slot]:
    """The first of these slots that has no mark, if there is one."""
    return list(islice(((node, a) for a in letters if (node, a) not in taken), 1))


def _topped_up(chosen: set[int], others: Iterable[int], count: int) -> list[int]:
    return [*chosen, *islice((x for x in others if x not in chosen), count - len(chosen))]

"""Drawing a shape: a plan, and then for each of its nodes the choice to keep it.

Nearly every node is kept, so the plan decides what examples reach. Shrinking works on the choices,
so it can remove any one node, whatever the plan. That never makes a tree higher.
"""

from collections.abc import Sequence

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.heights import Bound, BoundedPlan
from dary_fp.strategies.plans import STYLES, Plan
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

_LEAF = -1


def draw_tree(draw: DrawFn, d: int, sizes: range, bound: Bound | None = None) -> Tree:
    """A tree with one of these sizes, all of which fit within the bound."""
    size, choices = draw(st.integers(sizes[0], sizes[-1])), Choices(draw)
    plan = choose_plan(choices, size, [range(d, d + 1)], bound)
    keeps = choices.each(lambda _: choices.almost_surely(), size if size > sizes[0] else 0)
    kept = prune(plan, keeps or [True] * size, sizes[0])  # at the least size, no node can go
    parts: list[str] = []
    pending: list[int | str] = [next(iter(kept), "0")]
    while pending:
        if isinstance(node := pending.pop(), str):
            parts.append(node)
            continue
        end = d
        for letter, child in sorted(kept[node].items(), reverse=True):
            pending += "0" * (end - letter - 1), child
            end = letter
        parts.append("1" + "0" * end)
    return trusted.from_code("".join(parts), d)


def choose_plan(choices: Choices, size: int, palette: Sequence[range], bound: Bound | None) -> Plan:
    style, seed = STYLES[choices.below(len(STYLES))], choices.below(2**32)
    if bound is None:
        return Plan(size, palette, style, seed)
    return BoundedPlan(size, palette, style, seed, bound)


def prune(plan: Plan, keeps: list[bool], fewest: int) -> dict[int, dict[int, int]]:
    """The nodes that stay, from the root on, each with its children.

    A node that is not kept gives its place to its first internal child, or else to a leaf. It
    stays all the same if fewer than `fewest` nodes would be left.
    """
    spare, size = len(keeps) - fewest, len(keeps)
    heirs, sizes = [_LEAF] * size, [0] * (size + 1)  # what takes each node's place, and its size
    children: dict[int, dict[int, int]] = {}
    for node in reversed(range(size)):
        below = {a: heirs[child] for a, child in plan.children[node].items() if heirs[child] >= 0}
        children[node], sizes[node] = below, 1 + sum(map(sizes.__getitem__, below.values()))
        heirs[node] = node
        if not keeps[node]:
            heir = below[min(below)] if below else _LEAF
            if (lost := sizes[node] - sizes[heir]) <= spare:
                heirs[node], spare = heir, spare - lost
    staying = [root for root in heirs[:1] if root != _LEAF]
    for node in staying:
        staying += children[node].values()
    return {node: children[node] for node in staying}

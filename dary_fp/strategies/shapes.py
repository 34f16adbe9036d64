"""Drawing a shape: a plan, and then for each of its nodes the choice to keep it.

Nearly every node is kept, so the plan decides what examples reach. Shrinking works on the choices,
so it can remove any one node, whatever the plan.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.plans import STYLES, Plan
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

Functions: TypeAlias = Mapping[int, SearchStrategy[Callable[..., Any]]]

_LEAF = -1


def draw_tree(draw: DrawFn, d: int, sizes: range) -> Tree:
    """A tree with one of these sizes."""
    size, choices = draw(st.integers(sizes[0], sizes[-1])), Choices(draw)
    plan = _choose_plan(choices, size, [d])
    keeps = choices.each(lambda _: choices.almost_surely(), size if size > sizes[0] else 0)
    kept = _prune(plan, keeps or [True] * size, sizes[0])  # at the least size, no node can go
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


def draw_term(draw: DrawFn, leaves: SearchStrategy[Any], functions: Functions, sizes: range) -> Any:
    """A node takes over the leaf whose place it fills, as its first, and draws its other leaves.

    It does so whether it is kept or not. So removing a node changes nothing else.
    """
    arities = sorted(functions)
    palettes = [*([arity] for arity in arities), *[arities] * (2 * len(arities) - 2)]
    term, size, choices = draw(leaves), draw(st.integers(sizes[0], sizes[-1])), Choices(draw)
    plan = _choose_plan(choices, size, palettes[choices.below(len(palettes))])
    inherited, calls = {0: term}, []

    def keeps(node: int) -> bool:
        arity = plan.arities[node]
        function, others = draw(functions[arity]), (draw(leaves) for _ in range(arity - 1))
        calls.append((function, arguments := [inherited.pop(node), *others]))
        inherited.update({child: arguments[a] for a, child in plan.children[node].items()})
        return choices.almost_surely()

    values: dict[int, Any] = {}
    for node, children in reversed(_prune(plan, choices.each(keeps, size), sizes[0]).items()):
        function, arguments = calls[node]
        for letter, child in children.items():
            arguments[letter] = values.pop(child)
        term = values[node] = function(*arguments)
    return term


def _choose_plan(choices: Choices, size: int, palette: Sequence[int]) -> Plan:
    return Plan(size, palette, STYLES[choices.below(len(STYLES))], choices.below(2**32))


def _prune(plan: Plan, keeps: list[bool], fewest: int) -> dict[int, dict[int, int]]:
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

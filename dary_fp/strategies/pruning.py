"""Drawing a shape: a plan, and then for each of its nodes the choice to keep it.

Nearly every node is kept, so the plan decides what examples reach. Shrinking works on the choices,
so it can remove any one node, whatever the plan. That never makes a tree higher.
"""

from hypothesis.strategies import DrawFn

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.heights import Bound
from dary_fp.strategies.planning import choose_plan
from dary_fp.strategies.plans import Plan
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

_LEAF = -1


def draw_tree(draw: DrawFn, d: int, sizes: range, bound: Bound | None = None) -> Tree:
    """A tree with one of these sizes, all of which fit within the bound."""
    choices = Choices(draw)
    size = choices.size(sizes)
    plan = choose_plan(choices, size, [range(d, d + 1)], bound)
    return Pruned(prune(plan, choose_keeps(choices, size, sizes[0]), sizes[0]), d).tree


class Pruned:
    """The tree that is left of a plan. Its nodes keep the numbers that they had there."""

    def __init__(self, kept: dict[int, dict[int, int]], d: int) -> None:
        """`kept` is as `prune` gives it."""
        self.kept, self._d = kept, d
        self._sizes: dict[int, int] = {}
        for node, children in reversed(kept.items()):
            self._sizes[node] = 1 + sum(map(self._sizes.__getitem__, children.values()))
        self._positions: dict[int, int] = {}
        code = bytearray(b"0") * (d * len(kept) + 1)
        for node, children in kept.items():
            position = self._positions.setdefault(node, 0)
            code[position] = ord("1")
            for letter, child in sorted(children.items()):
                self._positions[child] = position + 1 + letter
                position += d * self._sizes[child]
        self.tree = trusted.from_code(code.decode(), d)

    def position(self, node: int, letter: int) -> int:
        """The position of a child of a node that is kept."""
        before = sum(self._sizes[child] for a, child in self.kept[node].items() if a < letter)
        return self._positions[node] + 1 + letter + self._d * before


def choose_keeps(choices: Choices, size: int, fewest: int) -> list[bool]:
    """Whether to keep each of `size` nodes. If there are no more than `fewest`, none can go."""
    return [choices.coin() for _ in range(size)] if size > fewest else [True] * size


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

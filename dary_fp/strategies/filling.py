"""Drawing a term, from the root down. A plan gives its shape, but only by loading the coins.

Each subterm has a *span* of choices to itself. The first is a coin: is it a node, or a leaf?

    (b + -c)      [True  arity 2  [False  b]  [True  arity 1  [False  c]  -]  +]

So the choices alone say what the term is, and keep their meaning wherever they are moved. That
lets Hypothesis shrink it as it would one of `st.recursive`: it turns a subterm into a leaf, puts it
in the place of one above it, or swaps it with a sibling.

A node's function comes last, beside that of its last child. So deleting a few choices can merge the
two nodes, and keep the child's function: `d + (a * a)` becomes `d * a`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.descriptions import Functions
from dary_fp.strategies.heights import Bound, Room
from dary_fp.strategies.plans import STYLES, Plan
from dary_fp.strategies.pruning import choose_plan
from dary_fp.strategies.sizes import choose_sizes
from dary_fp.strategies.supply import Supply

_SMALL = 1 / 4  # the share of small examples. A failure is far quicker to shrink from one of those
_NO_PLAN = Plan(0, [range(1, 2)], STYLES[0], seed=0)


def draw_term(
    draw: DrawFn,
    leaves: SearchStrategy[Any],
    functions: Functions,
    sizes: range,
    bound: Bound | None,
) -> Any:
    """A term with one of these sizes, all of which fit within the bound."""
    kinds = sorted(functions, key=lambda arities: (arities[0], len(arities)))
    choices = Choices(draw)
    limits = Bound(bound.height if bound else sizes[-1], kinds)
    # The simplest shape of the least size needs no coins. Were they drawn, a few large terms would
    # fail Hypothesis's check on the simplest example, and shrinking would try each coin in vain.
    if sizes[0] and not choices.member((False, True), likely=True):
        return _Filler(choices, leaves, functions, _NO_PLAN, sizes, limits).fill(has_coins=False)
    allowed = choose_sizes(choices, sizes, small=_SMALL)
    # A term keeps its shape without its plan, which is thus the first thing to go in shrinking.
    plan = choices.optional(lambda: _choose_plan(choices, kinds, sizes, allowed[-1], bound))
    return _Filler(choices, leaves, functions, plan or _NO_PLAN, allowed, limits).fill()


def _choose_plan(
    choices: Choices, kinds: list[range], sizes: range, greatest: int, bound: Bound | None
) -> Plan:
    # Most examples go on varying the subterms of an earlier one, and the largest size is seldom
    # drawn. So the range is lifted past its top, and all that lies above counts as the top. The
    # lift is a fifth of the range. Past 100 sizes it is more, as Hypothesis favours small numbers:
    # twice the range at 1,000.
    lift = max(len(sizes) // 5, len(sizes) ** 2 // 500)
    size = min(greatest, choices.draw(st.integers(sizes[0], sizes[-1] + lift)))
    # A palette is the kinds of node that one example may use. Each kind comes alone once, to give
    # extreme shapes, and all come together about twice as often: for kinds a and b, a, b, ab, ab.
    palettes = [*([kind] for kind in kinds), *[kinds] * (2 * len(kinds) - 2)]
    return choose_plan(choices, size, palettes[choices.below(len(palettes))], bound)


@dataclass(slots=True)
class _Node:
    """A node whose children are being drawn."""

    kind: range
    arity: int
    planned: dict[int, int]  # the plan's nodes below it, by letter
    has_span: bool
    children: list[Any] = field(default_factory=list)  # so far. None holds the place of a node


class _Call(NamedTuple):
    """A function, and the place among its siblings where its result goes."""

    function: Callable[..., Any]
    arguments: list[Any]
    siblings: list[Any]
    letter: int


class _Filler:
    """Fills one slot after another. Without coins, or room for them, it just follows the plan."""

    def __init__(
        self,
        choices: Choices,
        leaves: SearchStrategy[Any],
        functions: Functions,
        plan: Plan,
        sizes: range,
        bound: Bound,
    ) -> None:
        self._choices, self._supply, self._plan = choices, Supply(choices), plan
        self._leaves, self._functions, self._kinds = leaves, functions, bound.kinds
        self._room, self._height, self._nodes_left = Room(sizes[0], bound), bound.height, sizes[-1]
        self._top: list[Any] = []  # the one slot above the root
        self._path: list[_Node] = []  # from the root down to the next slot
        self._calls: list[_Call] = []  # each after those below it

    def fill(self, has_coins: bool = True) -> Any:
        """The term. Its functions are called last, as one may change a leaf that is repeated."""
        self._fill_slot(self._top, 0 if self._plan.arities else None, has_coins)
        while self._path:
            node = self._path[-1]
            is_drawn = has_coins and self._supply.has_room()
            if not is_drawn:
                self._pass_leaves(node)
            if len(node.children) < node.arity:
                self._fill_slot(node.children, node.planned.get(len(node.children)), is_drawn)
            else:
                self._close(self._path.pop())
        for function, arguments, siblings, letter in self._calls:
            siblings[letter] = function(*arguments)
            arguments.clear()  # or a deep term would keep the text of each of its subterms
        return self._top[0]

    def _fill_slot(self, siblings: list[Any], planned: int | None, is_drawn: bool) -> None:
        """Add a leaf to the `siblings`, or open a node. `planned` is the plan's node, if any."""
        levels = self._height - len(self._path)
        forced = self._forced(levels)
        is_a_node = planned is not None if forced is None else forced
        has_span = is_drawn and self._choices.start_span()
        if is_drawn:
            is_a_node = self._choices.coin(is_a_node, forced)
        if is_a_node:
            siblings.append(None)
            self._open(planned, levels, is_drawn, has_span)
            return
        self._room.add_leaves(levels, 1)
        siblings += self._supply.take(self._leaves, 1, must_copy=True)
        if has_span:
            self._choices.stop_span()

    def _forced(self, levels: int) -> bool | None:
        """Whether the next slot must hold a node, or must not. None if the limits allow both."""
        if not self._nodes_left or not levels:
            return False
        return True if self._room.needs_a_node(levels) else None

    def _pass_leaves(self, node: _Node) -> None:
        """Fill the slots before the plan's next node in one go, as a wide term has very many."""
        letters = range(len(node.children), node.arity)
        stop = next(filter(node.planned.__contains__, letters), node.arity)
        count = self._room.add_leaves(self._height - len(self._path), stop - letters.start)
        node.children += self._supply.take(self._leaves, count, must_copy=True)

    def _open(self, planned: int | None, levels: int, is_drawn: bool, has_span: bool) -> None:
        plan, kinds = self._plan, self._kinds
        if planned is None:
            kind, arity, below = kinds[0], kinds[0][0], {}
        else:
            kind, arity, below = plan.kinds[planned], plan.arities[planned], plan.children[planned]
        if is_drawn:
            kind = self._choices.member(kinds, likely=kind)
            arity = self._choices.member(kind, likely=arity if arity in kind else kind[0])
        kind, arity = self._room.add_node(levels, kind, arity)
        self._path.append(_Node(kind, arity, below, has_span))
        self._nodes_left -= 1

    def _close(self, node: _Node) -> None:
        [function] = self._supply.take(self._functions[node.kind], 1)
        siblings = self._path[-1].children if self._path else self._top
        self._calls.append(_Call(function, node.children, siblings, len(siblings) - 1))
        if node.has_span:
            self._choices.stop_span()

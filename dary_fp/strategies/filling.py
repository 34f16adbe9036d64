"""Drawing a term, from the root down. Biased coins give its shape, and a plan sets their bias.

Each subterm has a *span* of choices to itself. The first is a coin: is it a node, or a leaf?

    (b + -c)      [True  arity 2  [False  b]  [True  arity 1  [False  c]  -]  +]

So the choices alone say what the term is, and keep their meaning wherever they are moved. That
lets Hypothesis shrink it as it would one of `st.recursive`: it turns a subterm into a leaf, puts it
in the place of one above it, or swaps it with a sibling.

A node's function comes last, beside that of its last child. So deleting a few choices can merge the
two nodes, and keep the child's function: `d + (a * a)` becomes `d * a`.

Hypothesis would spend six examples in seven on copying spans within a term. The label of our spans
forbids that. But copies are also how two subterms come to be equal, so one term in five is *open*:
its top levels get no spans, and the subterms just below them can be copied over each other.
"""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hypothesis.strategies import DrawFn

from dary_fp.strategies.choices import PLAN_LABEL, SUBTERM_LABEL, Choices
from dary_fp.strategies.descriptions import Grammar
from dary_fp.strategies.heights import Bound, Room
from dary_fp.strategies.planning import choose_plan
from dary_fp.strategies.plans import STYLES, Plan
from dary_fp.strategies.supply import Supply

# How many levels are open. One level costs just one near copy, which makes the root's children
# equal. More levels cost all six near copies, so we seldom open more.
_OPEN_LEVELS = [0] * 52 + [1] * 13 + [2, 4]
# A term with one open level is also small, so that a test which `assume`s a small term gets enough.
_FEW_NODES = 1, 1, 2, 2, 3, 3, 4, 5, 6, 8  # above the least size
_MOSTLY_TRUE = [False] + [True] * 10  # drawn as a number, which shrinks before any coin


class _Guide(NamedTuple):
    """What biases a term's choices. The choices alone fix the term, so shrinking can drop this."""

    plan: Plan = Plan(0, [range(1, 2)], STYLES[0], seed=0)
    open_levels: int = 0
    forces_arities: bool = False


def draw_term(draw: DrawFn, grammar: Grammar, sizes: range, bound: Bound | None) -> Any:
    """A term with one of these sizes, all of which fit within the bound."""
    limits = Bound(bound.height if bound else sizes[-1], list(grammar.functions))
    with closing(Choices(draw)) as choices:
        # The simplest shape of the least size needs no coins. With them, a few large terms would
        # fail the health check `large_base_example`, and shrinking would try each coin in vain.
        if sizes[0] and not choices.loaded(_MOSTLY_TRUE, True):
            return _Filler(choices, grammar, _Guide(), sizes, limits).fill(has_coins=False)
        # Large terms meet more of a grammar. So we draw past the top of the range, and cut back.
        size = min(sizes[-1], choices.size(range(sizes.start, sizes.stop + len(sizes) // 4)))
        choices.start_span(PLAN_LABEL)
        guide = _Guide()
        if choices.loaded(_MOSTLY_TRUE, True):
            guide = _choose_guide(choices, grammar, sizes[0], size, bound)
        choices.stop_span()
        # At most twice the drawn size: lowering that shrinks the term, and yet a copy still fits.
        allowed = sizes[: 2 * (size - sizes[0] + 1)]
        return _Filler(choices, grammar, guide, allowed, limits).fill()


def _choose_guide(
    choices: Choices, grammar: Grammar, least: int, size: int, bound: Bound | None
) -> _Guide:
    open_levels = choices.member(_OPEN_LEVELS)
    if open_levels == 1:
        size = min(size, least + choices.member(_FEW_NODES))
    plan = choose_plan(choices, size, choices.member(grammar.palettes), bound)
    # In an open term the arities stay free, so that a copied subterm keeps its shape.
    return _Guide(plan, open_levels, forces_arities=not open_levels)


@dataclass(slots=True)
class _Node:
    """A node whose children are being drawn."""

    kind: range
    arity: int
    planned: dict[int, int]  # the plan's nodes below it, by letter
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
        self, choices: Choices, grammar: Grammar, guide: _Guide, sizes: range, bound: Bound
    ) -> None:
        self._choices, self._supply = choices, Supply(choices)
        self._grammar, self._guide, self._kinds = grammar, guide, bound.kinds
        self._room, self._height, self._nodes_left = Room(sizes[0], bound), bound.height, sizes[-1]
        self._top: list[Any] = []  # the one slot above the root
        self._path: list[_Node] = []  # from the root down to the next slot
        self._calls: list[_Call] = []  # each after those below it

    def fill(self, has_coins: bool = True) -> Any:
        """The term. Its functions are called last, as one may change a leaf that is repeated."""
        self._fill_slot(self._top, 0 if self._guide.plan.arities else None, has_coins)
        while self._path:
            node = self._path[-1]
            is_drawn = has_coins and self._supply.can_choose()
            if not is_drawn:
                self._pass_leaves(node)
            if len(node.children) < node.arity:
                self._fill_slot(node.children, node.planned.get(len(node.children)), is_drawn)
            else:
                self._end_node(self._path.pop())
        for function, arguments, siblings, letter in self._calls:
            siblings[letter] = function(*arguments)
            arguments.clear()  # or a deep term would keep the text of each of its subterms
        return self._top[0]

    def _fill_slot(self, siblings: list[Any], planned: int | None, is_drawn: bool) -> None:
        """Add a leaf to the `siblings`, or open a node. `planned` is the plan's node, if any."""
        levels = self._height - len(self._path)
        forced = self._forced(levels)
        is_a_node = planned is not None if forced is None else forced
        has_span = is_drawn and len(self._path) >= self._guide.open_levels
        self._choices.start_span(SUBTERM_LABEL if has_span else None)
        if is_drawn:
            is_a_node = self._choices.coin(is_a_node, forced)
        if is_a_node:
            siblings.append(None)
            self._start_node(planned, levels, is_drawn)
            return
        self._room.add_leaves(levels, 1)
        siblings += self._supply.take(self._grammar.leaves, 1, must_copy=True)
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
        node.children += self._supply.take(self._grammar.leaves, count, must_copy=True)

    def _start_node(self, planned: int | None, levels: int, is_drawn: bool) -> None:
        plan, kinds = self._guide.plan, self._kinds
        if planned is None:
            kind, arity, below = kinds[0], kinds[0][0], {}
        else:
            kind, arity, below = plan.kinds[planned], plan.arities[planned], plan.children[planned]
        if is_drawn:
            is_forced = self._guide.forces_arities
            kind = self._choices.loaded(kinds, kind, is_forced)
            arity = self._choices.loaded(kind, arity if arity in kind else kind[0], is_forced)
        kind, arity = self._room.add_node(levels, kind, arity)
        self._path.append(_Node(kind, arity, below))
        self._nodes_left -= 1

    def _end_node(self, node: _Node) -> None:
        [function] = self._supply.take(self._grammar.functions[node.kind], 1)
        siblings = self._path[-1].children if self._path else self._top
        self._calls.append(_Call(function, node.children, siblings, len(siblings) - 1))
        self._choices.stop_span()

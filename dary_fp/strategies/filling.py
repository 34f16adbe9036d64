"""Drawing a term: a shape, with a function at each node and a value at each leaf."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from copy import deepcopy
from itertools import takewhile
from typing import Any, TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from dary_fp.internal.values import is_fixed, is_hashable
from dary_fp.strategies.choices import Choices
from dary_fp.strategies.descriptions import Functions
from dary_fp.strategies.heights import Bound
from dary_fp.strategies.pruning import choose_plan, prune

T = TypeVar("T")

_MOST_DRAWS = 1_500  # in one term. More would take too long for Hypothesis on a slow machine


def draw_term(
    draw: DrawFn,
    leaves: SearchStrategy[Any],
    functions: Functions,
    sizes: range,
    bound: Bound | None,
) -> Any:
    """A node takes over the leaf whose place it fills, as its first, and draws its other leaves.

    It does so whether it is kept or not. So removing a node, or a leaf, changes nothing else.
    """
    kinds = sorted(functions, key=lambda arities: (arities[0], len(arities)))
    # A palette is the kinds of node that one example may use. Each kind comes alone once, to give
    # extreme shapes, and all come together about twice as often: for kinds a and b, a, b, ab, ab.
    palettes = [*([kind] for kind in kinds), *[kinds] * (2 * len(kinds) - 2)]
    choices = Choices(draw)
    room, term = choices.room(), choices.draw(leaves)
    # If leaves take choices, most examples go on varying those, and the largest size is seldom
    # drawn. So the range is lifted past its top, and all that lies above counts as the top. The
    # lift is a fifth of the range. Past 100 sizes it is more, as Hypothesis favours small numbers:
    # twice the range at 1,000. About a third of the examples then have the largest size.
    lift = max(len(sizes) // 5, len(sizes) ** 2 // 500) if choices.room() < room else 0
    size = min(sizes[-1], draw(st.integers(sizes[0], sizes[-1] + lift)))
    plan = choose_plan(choices, size, palettes[choices.below(len(palettes))], bound)
    supply, inherited, calls = _Supply(choices, size, {id(leaves): [term]}), {0: term}, []

    def keeps(node: int) -> bool:
        kind, arity = plan.kinds[node], plan.arities[node]
        [function] = supply.take(functions[kind], 1)
        arguments = [inherited.pop(node), *supply.take(leaves, arity - 1, must_copy=True)]
        starts = range(0, arity - kind.step + 1, kind.step) if arity > kind[0] else ()
        spared = [range(a, a + kind.step) for a in supply.dropped(starts)]
        calls.append((function, arguments, spared))
        inherited.update({child: arguments[a] for a, child in plan.children[node].items()})
        return supply.keeps_a_node()

    values: dict[int, Any] = {}
    for node, children in reversed(prune(plan, choices.each(keeps, size), sizes[0]).items()):
        (function, arguments, spared), kind = calls[node], plan.kinds[node]
        for letter, child in children.items():
            arguments[letter] = values.pop(child)
        for letters in reversed(spared):
            if len(arguments) > kind[0] and children.keys().isdisjoint(letters):
                del arguments[letters.start : letters.stop]
        term = values[node] = function(*arguments)
    return term


class _Supply:
    """Fresh values, then repeats after `_MOST_DRAWS` or half of Hypothesis's budget."""

    def __init__(self, choices: Choices, size: int, drawn: dict[int, list[Any]]) -> None:
        self._choices, self._drawn, self._draws, self._repeats = choices, drawn, 0, 0
        self._constants: dict[int, object] | None = None
        self._reserve = choices.room() // 2 + size + 64  # each node's own coin takes a byte

    def take(self, strategy: SearchStrategy[T], count: int, must_copy: bool = False) -> list[T]:
        drawn: list[T] = self._drawn.setdefault(id(strategy), [])
        values: list[T] = []
        while len(values) < count and (not drawn or self._may_draw()):
            drawn.append(self._choices.draw(strategy))
            values.append(drawn[-1])
        if len(values) == count:
            return values
        start, self._repeats = self._repeats, self._repeats + count - len(values)
        repeats = [drawn[k % len(drawn)] for k in range(start, self._repeats)]
        return values + [
            x if not must_copy or is_fixed(x) else self._copy(x, drawn) for x in repeats
        ]

    def dropped(self, leaves: Iterable[int]) -> list[int]:
        asked = takewhile(lambda _: self._may_draw(), leaves)
        return [leaf for leaf in asked if not self._choices.almost_surely()]

    def keeps_a_node(self) -> bool:
        self._reserve -= 1
        return self._choices.almost_surely()

    def _may_draw(self) -> bool:
        self._draws += 1
        return self._draws <= _MOST_DRAWS and self._choices.room() > self._reserve

    def _copy(self, leaf: T, drawn: list[T]) -> T:
        if self._constants is None:
            self._constants = _constants(drawn)
        with suppress(Exception):
            return deepcopy(leaf, self._constants.copy())
        return leaf


def _constants(drawn: list[Any]) -> dict[int, object]:
    """The hashable objects that a strategy picks and does not build, by their ids.

    Their identity may be their meaning, so they are not copied. An object that two draws share is
    one. So are the others of its type that stand as it does: as whole leaves, or inside leaves.
    """
    found = []
    for leaf in drawn:
        memo: dict[int, Any] = {}
        with suppress(Exception):
            deepcopy(leaf, memo)
        copied = memo.get(id(memo), ())  # where `deepcopy` lists all that it has copied
        found += [(each, (type(each), each is leaf)) for each in copied if is_hashable(each)]
    times = Counter(id(each) for each, _ in found)
    picked = {kind for each, kind in found if times[id(each)] > 1}
    return {id(each): each for each, kind in found if kind in picked}
